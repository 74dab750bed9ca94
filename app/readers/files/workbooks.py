"""XLSX, XLS and ODS. calamine aborts the whole process on some damaged or sparse files, so it runs in a child."""

import io
import json
import subprocess
import sys
import zipfile
from itertools import groupby

from ... import limits
from ...errors import refusal
from ..cells.numbers import Stored
from .sheet import Sheet, bounded

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNREADABLE = (
    "This workbook cannot be read. It may be damaged, protected by a password, or have cells very far apart. "
    "Copy the table into a new workbook, or save it as CSV."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(data: bytes) -> list[Sheet]:
    if data.startswith(_ZIP):
        _check_unpacked_size(data)
    command = [sys.executable, "-P", "-m", f"{__package__}.workbook_process"]
    try:
        child = subprocess.run(command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise refusal("This workbook takes too long to read. Save the table as CSV.") from None
    if child.returncode:
        raise refusal(child.stderr.decode(errors="replace") if child.returncode == 2 else _UNREADABLE)
    decoder = json.JSONDecoder(parse_float=Stored, parse_int=Stored)
    lines = (decoder.decode(line.decode()) for line in io.BytesIO(child.stdout))
    sheets, name = [], ""
    for is_name, group in groupby(lines, lambda line: isinstance(line, str)):
        if is_name:
            *_, name = group
        else:
            sheets.append(Sheet(bounded(group), name))
    return sheets


def _check_unpacked_size(data: bytes) -> None:
    try:
        size = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise refusal(_UNREADABLE) from None
    if size > limits.WORKBOOK_UNPACKED_BYTES:
        raise refusal(
            f"This workbook unpacks to more than {limits.WORKBOOK_UNPACKED_BYTES >> 20} MB. Save the table as CSV."
        )
