"""A table of observations, as the request of an analysis."""

from ... import limits
from ...errors import listed, quoted, refusal
from ...shapes import Shape
from ...stats.sample import TOO_MANY
from ..cells.numbers import is_number
from ..cells.tokens import is_missing
from ..cells.vocabulary import NO_LABEL
from ..layout.derived import without_derived_foot, without_derived_rows
from ..layout.observation_layout import Arrangement, arrange
from ..layout.observation_table import ObservationTable, find_observations
from ..questions import Answers
from .observation_cells import observed_cells
from .reading import Reading
from .runs import Levels, Run, fill, merge_spellings

SURROGATE_NOTE = "Surrogate data (Larson 1992): valid only for methods that use n, mean and SD alone"


def read_observations(table: ObservationTable, shape: Shape, answers: Answers) -> Reading:
    remarks: list[str] = []
    table = _with_numeric_heading(table, answers)
    _refuse_overflow(table)
    table = without_derived_foot(table, answers, remarks)
    arrangement = arrange(table, shape, answers)
    reading = Reading(table.sheet, observed=True, remarks=remarks)
    runs: dict[Levels, Run] = {}
    missing = count = 0
    for levels, value, row, column in observed_cells(table, arrangement, shape, reading.remarks):
        if is_missing(value) or not NO_LABEL.isdisjoint(levels):
            missing += 1
            continue
        count += 1
        if count > limits.OBSERVATIONS:
            raise refusal(TOO_MANY)
        (runs.get(levels) or _new_run(runs, levels, shape)).add(value, row, column)
    if shape.kind == "differences" and len(arrangement.values) > len(runs):
        raise refusal("No row holds both values of a pair.")
    if arrangement.layout == "long" or shape.kind == "cells":
        runs = without_derived_rows(runs, answers, reading.remarks)
        count = sum(len(run.values) for run in runs.values())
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


def _description(
    table: ObservationTable, arrangement: Arrangement, shape: Shape, count: int, missing: int
) -> list[str]:
    values = listed(quoted(it.name) for it in arrangement.values)
    unit = {"margins": "treatment", "differences": "occasion", "cells": "level of B"}.get(shape.kind, "group")
    if arrangement.layout == "long":
        roles = listed(
            f"{f'the {role}' if len(role) > 1 else f'factor {role.upper()}'} from {quoted(it.name)}"
            for role, it in zip(shape.factors, arrangement.factors, strict=True)
        )
        lines = [f"These are {count:,} observations: the values from {values}, {roles}."]
    else:
        lines = [f"These are {count:,} observations, one {unit} to a {arrangement.layout[:-1]}, from {values}."]
    if missing and shape.kind == "differences" and len(arrangement.values) == 2:
        lines.append(f"Pairs left out because a cell is empty or NA: {missing // 2:,}.")
    elif missing:
        lines.append(f"Left out as empty or NA: {missing:,}.")
    taken = {it.index for it in (*arrangement.values, *arrangement.factors)}
    if unused := [quoted(it.name) for it in table.columns if it.index not in taken and (it.title or any(it.cells))]:
        lines.append(f"Not used: {listed(unused)}.")
    if SURROGATE_NOTE in table.sheet.rows[table.start]:
        lines.append(
            "These are surrogate data. The checks of assumptions and the rank and permutation tests mean nothing."
        )
    return lines
