"""Any file or pasted text as sheets. Files are known by their content, since standard input has no name."""

from .. import cost
from ..errors import quoted, refusal
from .copied.splitting import SEPARATOR_NAMES, split
from .formats.decoding import decode, tidy_text
from .formats.html import is_html, read_html
from .formats.prism import SAVE_AS_PZFX, is_binary_prism, is_prism, read_prism
from .formats.prism_archive import read_prism_archive
from .formats.sheet import Sheet
from .formats.workbooks import is_workbook, read_workbook, zipped_parts


def open_sheets(source: bytes | str) -> tuple[list[Sheet], list[str]]:
    """The sheets, and what there is to say about the file."""
    if isinstance(source, bytes):
        if is_binary_prism(source):
            raise refusal(SAVE_AS_PZFX)
        if "document.json" in (parts := zipped_parts(source)):
            return read_prism_archive(source, sum(parts.values())), []
        if is_workbook(source):
            return read_workbook(source), []
    text, remarks = decode(source) if isinstance(source, bytes) else (tidy_text(source), [])
    cost.expect(len(text) > cost.FEW_BYTES // 4)
    if is_prism(text):
        return read_prism(text), remarks
    return read_html(text) if is_html(text) else [split(text)], remarks


def origin_of(sheet: Sheet, among: int) -> list[str]:
    if sheet.separator:
        return [f"The cells are separated by {SEPARATOR_NAMES[sheet.separator]}."]
    return [f"The table is on the sheet {quoted(sheet.name)}."] if among > 1 else []
