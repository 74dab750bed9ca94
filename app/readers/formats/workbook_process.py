"""The child process of `workbooks`: a file in, and one JSON line out for each sheet and then each of its rows."""

import io
import json
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ... import cost, limits
from .workbook_extras import Extras, examined

Sheets = Iterator[tuple[dict[str, Any], Iterable[Sequence[object]]]]


def _cap_memory(most: int) -> None:
    if sys.platform == "linux":
        import resource

        caps = [it for it in resource.getrlimit(resource.RLIMIT_AS) if it != resource.RLIM_INFINITY]
        cap = min([most, *caps])
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        # A core dump would hold the user's data.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _as_json(value: object) -> str:
    if isinstance(value, float) and math.isfinite(value):
        # Fifteen digits are what a spreadsheet shows; further ones are binary residue.
        return f"{value:.15g}"
    return json.dumps(value if type(value) is int else str(value).strip())


def _workbook(data: bytes) -> Sheets:
    data, all_extras = examined(data)
    workbook, room = CalamineWorkbook.from_filelike(io.BytesIO(data)), limits.TABLE_CELLS
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        extras = all_extras.get(about.name, Extras())
        sheet = None if extras.too_large else workbook.get_sheet_by_name(about.name)
        height, width = (sheet.end[0] + 1, sheet.end[1] + 1) if sheet and sheet.end else (0, 0)
        if sheet is None or height * width > room or width > limits.TABLE_COLUMNS or height > limits.TABLE_ROWS:
            yield {"name": about.name, "too_large": True}, []
            continue
        room -= height * width
        merged = sheet.merged_cell_ranges or []
        yield {"name": about.name, **asdict(extras), "merged": merged}, sheet.to_python(skip_empty_area=False)


def _spss(data: bytes) -> Sheets:
    from .spss import spss_rows

    rows = spss_rows(data)
    yield {"name": "", "too_large": rows is None}, rows or []


def main() -> None:
    """With the argument "small", it gives up on a file that turns out to hold much."""
    small, data, cells = "small" in sys.argv, sys.stdin.buffer.read(), 0
    _cap_memory(limits.WORKBOOK_MEMORY_BYTES // (4 if small else 1))
    with open(sys.stdout.fileno(), "w", encoding="ascii", closefd=False) as output:
        for about, rows in _spss(data) if data.startswith(b"$FL") else _workbook(data):
            output.write(json.dumps(about) + "\n")
            for row in rows:
                if small and (cells := cells + len(row)) > cost.FEW_CELLS:
                    sys.exit(1)
                output.write(f"[{','.join(map(_as_json, row))}]\n")


if __name__ == "__main__":
    main()
