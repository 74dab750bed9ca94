"""A table of observations, as the request of an analysis."""

from array import array
from collections.abc import Iterator

from .. import limits
from ..errors import listed, quoted, refusal
from ..shapes import Shape
from ..stats.sample import TOO_MANY
from .cell_text import is_missing, split_size
from .numbers import is_number
from .observation_layout import Arrangement, arrange
from .observation_table import ObservationTable, find_observations
from .questions import Answers
from .reading import Reading
from .runs import Levels, Run, fill, merge_spellings

SURROGATE_NOTE = "Surrogate data (Larson 1992): valid only for methods that use n, mean and SD alone"
_NO_LABEL = frozenset({"", "NA", "NaN", "nan", "N/A", "n/a", "#N/A", "<NA>"})


def read_observations(table: ObservationTable, shape: Shape, answers: Answers) -> Reading:
    table = _with_numeric_heading(table, answers)
    _refuse_overflow(table)
    arrangement = arrange(table, shape, answers)
    reading = Reading(table.sheet, observed=True)
    runs: dict[Levels, Run] = {}
    missing = count = 0
    for levels, value, row, column in _cells(table, arrangement, shape, reading.remarks):
        if is_missing(value) or not _NO_LABEL.isdisjoint(levels):
            missing += 1
            continue
        count += 1
        if count > limits.OBSERVATIONS:
            raise refusal(TOO_MANY)
        (runs.get(levels) or _new_run(runs, levels, shape)).add(value, row, column)
    fill(reading, shape, merge_spellings(runs, answers))
    reading.remarks[:0] = _description(table, arrangement, shape, count, missing)
    if shape.kind == "cells":
        reading.name_factors([*(it.title for it in arrangement.factors), "", ""][:2])
    return reading


def _new_run(runs: dict[Levels, Run], levels: Levels, shape: Shape) -> Run:
    if shape.kind in ("groups", "cells") and len(runs) >= limits.GROUPS:
        raise refusal(f"The table has more than {limits.GROUPS:,} groups, which is the limit.")
    if shape.kind != "groups" and len(runs) >= limits.MARGIN_OBSERVATIONS:
        raise refusal(f"In this layout, the limit is {limits.MARGIN_OBSERVATIONS:,} observations.")
    runs[levels] = Run()
    return runs[levels]


def _with_numeric_heading(table: ObservationTable, answers: Answers) -> ObservationTable:
    """Doses or years over the columns look like data."""
    cells = [cell for cell in table.sheet.rows[table.start] if is_number(cell)]
    if table.top >= 0 or len(cells) < 2:
        return table
    numbers = [float(cell) if cell.replace(".", "", 1).isdecimal() else -1 for cell in cells]
    later = [cell for column in table.columns if column.numeric for cell in column.filled[1:]]
    round_start = all(map(str.isdecimal, cells)) and (numbers[0] <= 1 or not all(map(str.isdecimal, later)))
    rising = numbers == sorted(set(numbers)) and numbers[0] >= 0 and (round_start or numbers[0] == 0)
    choices = {"data": "Observations", "heading": "The names of the columns"}
    if answers.assume("first_row", "What does the first row hold?", choices, None if rising else "data") == "data":
        return table
    return find_observations(table.sheet, first_row_is_heading=True) or table


def _refuse_overflow(table: ObservationTable) -> None:
    sheet = table.sheet
    if sheet.separator == "," and table.top >= 0:
        width = len(sheet.rows[table.top])
        for row in range(table.start, table.end):
            if len(sheet.rows[row]) > width and is_number(sheet.rows[row][width]):
                raise sheet.overflow(row, width)


def _cells(
    table: ObservationTable, arrangement: Arrangement, shape: Shape, remarks: list[str]
) -> Iterator[tuple[Levels, str, int, int]]:
    """Every cell that should hold an observation, with its levels in the order of the shape's factors."""
    sheet, layout = table.sheet, arrangement.layout
    rows = array("I", table.rows(remarks))
    labels = [it.index for it in arrangement.factors]
    # A label that is written once stands for the rows under it.
    once = [it.index for it in arrangement.factors if it.cells[0] and it.cells.count("") * 2 >= len(it.cells)]
    if once:
        remarks.append("A name that is written once was taken to hold for the rows under it.")
    titles = {
        it.index: split_size(it.title)[0] if it.name == it.title else it.name.capitalize() for it in arrangement.values
    }
    # Columns may be of unequal length; what lies below a column's end is not missing.
    ends = {at: next((row for row in reversed(rows) if sheet.cell(row, at)), -1) for at in titles}
    paired = shape.kind == "differences"
    above: dict[int, str] = {}
    for row in rows:
        cells = sheet.rows[row]
        for at in once:
            above[at] = sheet.cell(row, at) or above.get(at, "")
        names = tuple([above.get(at) or (cells[at] if at < len(cells) else "") for at in labels])
        broken = (
            paired
            and layout != "long"
            and any(
                is_missing(sheet.cell(row, at)) and not _is_text(sheet.cell(row, other))
                for at, other in zip(titles, reversed(titles), strict=True)
            )
        )
        for at, title in titles.items():
            value = cells[at] if at < len(cells) and not broken else ""
            if layout == "long":
                yield names, value, row, at
            elif paired:
                yield (title,), value, row, at
            elif row <= ends[at] and (layout == "columns" or at < len(cells)):
                name = names[0] if names else sheet.row_name(row).capitalize()
                inner, outer = (title, name) if layout == "columns" else (name, title)
                yield (
                    {"groups": (inner,), "cells": (outer, inner), "margins": (inner, outer)}[shape.kind],
                    value,
                    row,
                    at,
                )


def _is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_number(cell)


def _description(
    table: ObservationTable, arrangement: Arrangement, shape: Shape, count: int, missing: int
) -> list[str]:
    values = listed(quoted(it.name) for it in arrangement.values)
    unit = "treatment" if shape.kind == "margins" else "occasion" if shape.kind == "differences" else "group"
    if arrangement.layout == "long":
        roles = listed(
            f"{f'the {role}' if len(role) > 1 else f'factor {role.upper()}'} from {quoted(it.name)}"
            for role, it in zip(shape.factors, arrangement.factors, strict=True)
        )
        lines = [f"These are {count:,} observations: the values from {values}, {roles}."]
    else:
        lines = [f"These are {count:,} observations, one {unit} to a {arrangement.layout[:-1]}, from {values}."]
    if missing:
        what = (
            "Pairs left out because a cell is empty or NA"
            if unit == "occasion" and arrangement.layout != "long"
            else "Left out as empty or NA"
        )
        lines.append(f"{what}: {missing // 2 if what.startswith('Pairs') else missing:,}.")
    taken = {it.index for it in (*arrangement.values, *arrangement.factors)}
    if unused := [quoted(it.name) for it in table.columns if it.index not in taken and (it.title or any(it.cells))]:
        lines.append(f"Not used: {listed(unused)}.")
    if SURROGATE_NOTE in table.sheet.rows[table.start]:
        lines.append(
            "These are surrogate data. The checks of assumptions and the rank and permutation tests mean nothing."
        )
    return lines
