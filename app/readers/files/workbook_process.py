"""The child process of `workbooks`: a workbook in, and one JSON line out for each sheet name and each row."""

import io
import json
import math
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ... import limits

TOO_LARGE = 2


def _cap_memory() -> None:
    if sys.platform == "linux":
        import resource

        caps = [it for it in resource.getrlimit(resource.RLIMIT_AS) if it != resource.RLIM_INFINITY]
        cap = min([limits.WORKBOOK_MEMORY_BYTES, *caps])
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        # A core dump would hold the user's data.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _as_json(value: object) -> str:
    if isinstance(value, float) and math.isfinite(value):
        # Fifteen digits are what a spreadsheet shows; further ones are binary residue.
        return f"{value:.15g}"
    return json.dumps(value if type(value) is int else str(value).strip())


def main() -> int:
    _cap_memory()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    cells = 0
    with open(sys.stdout.fileno(), "w", encoding="ascii", closefd=False) as output:
        for about in workbook.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
                continue
            sheet = workbook.get_sheet_by_name(about.name)
            cells += (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
            if cells > limits.TABLE_CELLS:
                sys.stderr.write(
                    f"This workbook spans more than {limits.TABLE_CELLS:,} cells. Remove what is not needed."
                )
                return TOO_LARGE
            output.write(json.dumps(about.name) + "\n")
            output.writelines(f"[{','.join(map(_as_json, row))}]\n" for row in sheet.to_python(skip_empty_area=False))
    return 0


if __name__ == "__main__":
    sys.exit(main())
