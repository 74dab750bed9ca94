"""Walks a table of observations: every cell that should hold one, with its levels, row and column."""

from array import array
from collections.abc import Iterator, Sequence

from ...shapes import Shape
from ..cells.numbers import is_number
from ..cells.tokens import is_missing, split_size
from ..files.sheet import Sheet
from ..layout.observation_layout import Arrangement
from ..layout.observation_table import Column, ObservationTable
from .runs import Levels

Cells = Iterator[tuple[Levels, str, int, int]]


def observed_cells(table: ObservationTable, arrangement: Arrangement, shape: Shape, remarks: list[str]) -> Cells:
    """The levels are in the order of the shape's factors."""
    sheet, rows = table.sheet, array("I", table.rows(remarks))
    labelled = zip(rows, _labels(sheet, rows, arrangement.factors, remarks), strict=True)
    if arrangement.layout == "long":
        column = arrangement.values[0].index
        return ((names, sheet.cell(row, column), row, column) for row, names in labelled)
    titles = {
        it.index: split_size(it.title)[0] if it.name == it.title else it.name.capitalize() for it in arrangement.values
    }
    if shape.kind == "differences":
        return _pairs(sheet, rows, titles)
    # Columns may be of unequal length; what lies below a column's end is not missing.
    ends = {column: next((row for row in reversed(rows) if sheet.cell(row, column)), -1) for column in titles}
    in_columns = arrangement.layout == "columns"

    def levels(title: str, name: str) -> Levels:
        group, other = (title, name) if in_columns else (name, title)
        return (group,) if shape.kind == "groups" else (other, group) if shape.kind == "cells" else (group, other)

    return (
        (levels(title, names[0] if names else sheet.row_name(row).capitalize()), sheet.cell(row, column), row, column)
        for row, names in labelled
        for column, title in titles.items()
        if (row <= ends[column] if in_columns else column < len(sheet.rows[row]))
    )


def _labels(sheet: Sheet, rows: Sequence[int], factors: Sequence[Column], remarks: list[str]) -> Iterator[Levels]:
    """Each row's labels. One that is written only now and then stands for the rows under it."""
    above = {it.index: "" for it in factors if it.cells[0] and it.cells.count("") * 2 >= len(it.cells)}
    if above:
        remarks.append("A name that is written once was taken to hold for the rows under it.")
    columns = [it.index for it in factors]
    for row in rows:
        for column in above:
            above[column] = sheet.cell(row, column) or above[column]
        yield tuple([above.get(column) or sheet.cell(row, column) for column in columns])


def _pairs(sheet: Sheet, rows: Sequence[int], titles: dict[int, str]) -> Cells:
    """A value without its partner counts as missing too, unless it is no number and must be refused."""
    for row in rows:
        cells = {column: sheet.cell(row, column) for column in titles}
        broken = any(map(is_missing, cells.values()))
        for column, value in cells.items():
            yield (titles[column],), "" if broken and is_number(value) else value, row, column
