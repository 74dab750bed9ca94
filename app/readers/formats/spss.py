"""An SPSS data file as rows, with its value labels and user-missing values. It runs in the child process."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

import pyreadstat

from ... import limits
from ..cells.vocabulary import USER_MISSING

# A labelled scale of this many steps may be the outcome, so its numbers are offered beside its labels.
_STEPS_OF_A_SCALE = 4


def spss_rows(data: bytes) -> Iterator[Sequence[object]] | None:
    """None where the file is too large."""
    _, about = pyreadstat.read_sav(io.BytesIO(data), metadataonly=True, output_format="dict")
    most = min(limits.TABLE_CELLS // max(len(about.column_names), 1), limits.TABLE_ROWS)
    if (about.number_rows or 0) > most:
        return None
    found, about = pyreadstat.read_sav(io.BytesIO(data), output_format="dict", user_missing=True, row_limit=most + 1)
    columns = [it for name, values in found.items() for it in _columns(name, list(values), about)]
    return None if any(len(it) > most + 1 for it in columns) else zip(*columns, strict=True)


def _columns(name: str, values: list[Any], about: Any) -> Iterator[list[object]]:
    labels, ranges = about.variable_value_labels.get(name, {}), about.missing_ranges.get(name, [])

    def cell(value: Any) -> object:
        if value is None or value != value:
            return ""
        return USER_MISSING if any(it["lo"] <= value <= it["hi"] for it in ranges) else value

    cells = list(map(cell, values))
    steps = set(cells) - {"", USER_MISSING}
    # Labels for a few values only, such as a scale's ends, leave the variable a number.
    if not labels or 2 * len(steps & labels.keys()) <= len(steps):
        yield [name, *cells]
        return
    yield [name, *(labels.get(it, f"{it:g}" if isinstance(it, float) else it) for it in cells)]
    if len(steps) >= _STEPS_OF_A_SCALE and about.variable_measure.get(name) in ("ordinal", "scale"):
        yield [f"{name} (number)", *cells]
