"""A table of observations, as the request of an analysis."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ... import limits
from ...errors import InputError, listed, quoted, refusal
from ...shapes import Shape
from ...stats.inputs.exact import to_decimal
from ...stats.inputs.sample import TOO_MANY, Sample, sample_of
from ..cells.numbers import COMMA, DECIMAL_MARKS, POINT, NumberReader, is_number
from ..questions import Answers
from ..requests.reading import Reading
from ..requests.runs import Levels, Run, fill
from ..spellings import usual_spellings
from .arrangement import Arrangement
from .derived import derived_names, without_derived_foot
from .missing import without_missing
from .observed import Observed, observed_cells, renamed
from .subjects import repeated_measures
from .table import ObservationTable, find_observations

SURROGATE_NOTE = "Surrogate data (Larson 1992): valid only for methods that use n, mean and SD alone"
# More values than this are parsed here as a whole. Fewer go on as they were typed.
_MOST_AS_TEXT = 5_000
_TOO_MANY_GROUPS = f"The table has more than {limits.GROUPS:,} groups, which is the limit."


def tidied(table: ObservationTable, answers: Answers, remarks: list[str]) -> ObservationTable:
    table = _with_numeric_heading(table, answers)
    _refuse_overflow(table)
    return without_derived_foot(table, answers, remarks)


def read_observations(
    table: ObservationTable, arrangement: Arrangement, shape: Shape, answers: Answers, remarks: list[str]
) -> Reading:
    reading = Reading(table.sheet, observed=True, remarks=remarks)
    found, missing = without_missing(observed_cells(table, arrangement, shape, remarks), answers, reading)
    if not found.cells.size:
        raise refusal("The table has no observations left to analyse.")
    if shape.kind == "differences" and len(arrangement.values) == 2:
        found, missing = _whole_pairs(found, len(table.rows([])))
    if len(found.cells) > limits.OBSERVATIONS:
        raise refusal(TOO_MANY)
    found = _with_settled_names(found, shape, arrangement, answers, remarks)
    fill(reading, shape, _runs(found, shape, arrangement, answers, remarks))
    if shape.kind in ("groups", "cells") and not shape.occasions_are_groups:
        reading.cautions += repeated_measures(table, arrangement, found)
    remarks[:0] = _description(table, arrangement, shape, len(found.cells), missing)
    if arrangement.layout == "long":
        reading.name_outcome(arrangement.values[0].title, shape)
    if shape.kind == "cells":
        reading.name_factors([*(it.title for it in arrangement.factors), "", ""][:2])
    return reading


def _whole_pairs(found: Observed, rows: int) -> tuple[Observed, int]:
    """A value without its partner is left out too, unless it is no number and must be refused."""
    kept = np.bincount(found.rows)[found.rows] == 2
    pairs = int(kept.sum()) // 2
    kept[[at for at, text in found.odd().items() if not is_number(text)]] = True
    if not pairs:
        raise refusal("No row holds both values of a pair.")
    found = found.chosen(kept)
    return found.chosen(np.argsort(found.keys(), kind="stable")), rows - pairs


def _with_settled_names(
    found: Observed, shape: Shape, arrangement: Arrangement, answers: Answers, remarks: list[str]
) -> Observed:
    in_use = [[it.names[at] for at in np.flatnonzero(np.bincount(it.codes)).tolist()] for it in found.factors]
    if shape.kind in ("groups", "cells") and max(map(len, in_use)) > 2 * limits.GROUPS:
        raise refusal(_TOO_MANY_GROUPS)
    if found.factors and (arrangement.layout == "long" or shape.kind == "cells"):
        derived = derived_names([name for names in in_use for name in names], answers, remarks)
        found = found.chosen(~np.any([it.where(derived.__contains__) for it in found.factors], axis=0))
    spelt = (renamed(it, usual_spellings(names, answers)) for it, names in zip(found.factors, in_use, strict=True))
    return replace(found, factors=list(spelt))


def _runs(
    found: Observed, shape: Shape, arrangement: Arrangement, answers: Answers, remarks: list[str]
) -> dict[Levels, Run]:
    """In the order of their first cells."""
    keys = found.keys()
    keys = keys.astype(np.int16) if keys.max(initial=0) < 2**15 else keys
    order = np.argsort(keys, kind="stable").astype(np.int32)
    cuts = np.flatnonzero(np.diff(keys[order])) + 1
    if shape.kind in ("groups", "cells") and len(cuts) >= limits.GROUPS:
        raise refusal(_TOO_MANY_GROUPS)
    singly = shape.kind in ("margins", "repeated") or (shape.kind == "differences" and arrangement.layout == "long")
    most = limits.REPEATED_OBSERVATIONS if shape.kind == "repeated" else limits.MARGIN_OBSERVATIONS
    if singly and len(keys) > most:
        raise refusal(f"In this layout, the limit is {most:,} observations.")
    sample = None if singly or len(keys) <= _MOST_AS_TEXT else _as_a_whole(found, answers, remarks)
    rows, columns, texts = found.rows, found.columns, found.sheet.filled.texts
    return {
        tuple(it.names[it.codes[own[0]]] for it in found.factors): Run(
            texts(found.cells[own]) if sample is None else replace(sample, units=sample.units[own]),
            rows[own],
            columns[own],
        )
        for own in sorted(np.split(order, cuts) if len(keys) else [], key=lambda it: int(it[0]))
    }


def _as_a_whole(found: Observed, answers: Answers, remarks: list[str]) -> Sample | None:
    """None where some number must be refused or asked about, which is done cell by cell."""
    numerals, texts = found.numerals, found.sheet.filled.texts
    marked = {it: numerals.plain & (numerals.marks == ord(it)) for it in (POINT, COMMA)}
    # A mark that is not followed by just three digits shows what it is.
    telling = [found.cells[it & (numerals.decimals != 3)][:50] for it in marked.values()]
    shown = [*found.odd().values(), *texts(np.concatenate([*telling, found.cells[:1000]]))]
    mark = answers.get("decimal_mark").casefold()
    reader = NumberReader(shown, mark if mark in DECIMAL_MARKS else "", doubt_points=found.sheet.separator == ";")
    doubted = (marked[POINT] & (not reader.trusts_points)) | (marked[COMMA] & (reader.shown != {COMMA}))
    odd = np.flatnonzero(~numerals.plain | doubted)
    with suppress(InputError):
        others = {at: to_decimal(reader.read(it)) for at, it in zip(odd.tolist(), texts(found.cells[odd]), strict=True)}
        remarks += reader.remarks()
        return sample_of(numerals, others)
    return None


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
        width = max((it.index + 1 for it in table.columns if it.title), default=len(sheet.rows[table.top]))
        for row in sheet.filled.rows[sheet.filled.columns == width][:1000].tolist():
            if table.start <= row < table.end and is_number(sheet.cell(row, width)):
                raise sheet.overflow(row, width)


def _description(
    table: ObservationTable, arrangement: Arrangement, shape: Shape, count: int, missing: int
) -> list[str]:
    values = listed(dict.fromkeys(quoted(it.name if it.over else it.title or it.name) for it in arrangement.values))
    unit = {"margins": "treatment", "differences": "occasion", "repeated": "occasion", "cells": "level of B"}.get(
        shape.kind, "group"
    )
    if arrangement.layout == "long":
        roles = listed(
            f"{f'the {role}' if len(role) > 1 else f'factor {role.upper()}'} from {quoted(it.name)}"
            for role, it in zip(shape.factors, arrangement.factors, strict=False)
        )
        lines = [f"These are {count:,} observations: the values from {values}{', ' * bool(roles)}{roles}."]
    else:
        lines = [f"These are {count:,} observations, one {unit} to a {arrangement.layout[:-1]}, from {values}."]
    lines += [f"The groups are from {quoted(it.name)}." for it in arrangement.groups]
    if missing and shape.kind == "differences" and len(arrangement.values) == 2:
        lines.append(f"Pairs left out because a cell is empty or NA: {missing:,}.")
    elif missing:
        lines.append(f"Left out as empty or NA: {missing:,}.")
    taken = {it.index for it in (*arrangement.values, *arrangement.factors, *arrangement.groups)}
    if unused := [quoted(it.name) for it in table.columns if it.index not in taken and (it.title or any(it.cells))]:
        lines.append(f"Not used: {listed(unused)}.")
    if SURROGATE_NOTE in table.sheet.rows[table.start]:
        lines.append(
            "These are surrogate data. The checks of assumptions and the rank and permutation tests mean nothing."
        )
    return lines
