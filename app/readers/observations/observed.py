"""The cells of a table that should hold observations, with the level of each factor for each. All of it as arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...errors import refusal
from ...shapes import Shape
from ...stats.arrays import Indices
from ...stats.inputs.numerals import Numerals
from ...stats.inputs.sample import TOO_MANY
from ..formats.sheet import Sheet
from .arrangement import Arrangement
from .table import Column, ObservationTable

Mask = NDArray[np.bool_]


class Factor(NamedTuple):
    """`codes` gives, for each cell, the index of its level's name."""

    codes: Indices
    names: Sequence[str]

    def where(self, test: Callable[[str], bool]) -> Mask:
        return np.array(list(map(test, self.names)), dtype=bool)[self.codes]


@dataclass(frozen=True)
class Observed:
    """`cells` index the sheet's filled cells. `factors` are in the order of the shape's. `empty` counts the gaps."""

    sheet: Sheet
    cells: Indices
    numerals: Numerals
    factors: list[Factor]
    empty: int

    @property
    def rows(self) -> Indices:
        return self.sheet.filled.rows[self.cells]

    @property
    def columns(self) -> Indices:
        return self.sheet.filled.columns[self.cells]

    def chosen(self, which: Mask | Indices) -> "Observed":
        if which.dtype == bool and which.all():
            return self
        factors = [it._replace(codes=it.codes[which]) for it in self.factors]
        return replace(self, cells=self.cells[which], numerals=self.numerals.chosen(which), factors=factors)

    def keys(self) -> Indices:
        """The same number for cells that share all their levels."""
        keys = np.zeros(len(self.cells), np.int64)
        for factor in self.factors:
            keys *= len(factor.names)
            keys += factor.codes
        return keys

    def odd(self) -> dict[int, str]:
        """The texts that are no plain numbers, by their index."""
        found = np.flatnonzero(~self.numerals.plain)
        return dict(zip(found.tolist(), self.sheet.filled.texts(self.cells[found]), strict=True))


def observed_cells(table: ObservationTable, arrangement: Arrangement, shape: Shape, remarks: list[str]) -> Observed:
    sheet, filled = table.sheet, table.sheet.filled
    is_data = np.zeros(len(sheet.rows), bool)
    is_data[table.rows(remarks)] = True
    place_of = np.full(max(sheet.width, len(table.columns)), -1, np.int32)
    place_of[[it.index for it in arrangement.values]] = range(len(arrangement.values))
    cells = np.flatnonzero(is_data[filled.rows] & (place_of[filled.columns] >= 0)).astype(np.int32)
    if len(cells) > limits.TABLE_ROWS:
        raise refusal(TOO_MANY)
    numerals = filled.numerals(cells)
    if numerals.plain.sum() > limits.OBSERVATIONS:
        raise refusal(TOO_MANY)
    found = _without_repeated_heading(Observed(sheet, cells, numerals, [], 0), table, is_data, remarks)
    rows, places = found.rows, place_of[found.columns]
    labels = [labels_of(sheet, it, is_data, remarks) for it in arrangement.factors]
    factors = [it._replace(codes=it.codes[rows]) for it in labels]
    if arrangement.layout == "long":
        return replace(found, factors=factors, empty=int(is_data.sum()) - len(rows))
    titles = [_by_name(places, names) for names in zip(*arrangement.names, strict=True)]
    in_columns = arrangement.layout == "columns"
    if shape.kind != "differences" and len(titles) == 1 and not (in_columns and shape.kind == "groups"):
        name = factors[0] if factors else _numbered(sheet, rows)
        group, other = (titles[0], name) if in_columns else (name, titles[0])
        titles = {"groups": [group], "cells": [other, group], "repeated": [other, group]}.get(
            shape.kind, [group, other]
        )
        titles += [
            it._replace(codes=it.codes[rows])
            for it in (labels_of(sheet, own, is_data, remarks) for own in arrangement.groups)
        ]
    # Columns may be of unequal length; what lies beyond a column's end is not missing.
    along, across = (np.cumsum(is_data)[rows], places) if in_columns else (places + 1, rows)
    ends = np.zeros(across.max(initial=0) + 1, np.int64)
    np.maximum.at(ends, across, along)
    found = replace(found, factors=titles, empty=int(ends.sum()) - len(rows))
    return found.chosen(np.argsort(places, kind="stable")) if in_columns and shape.kind == "groups" else found


def _by_name(codes: Indices, names: Sequence[str]) -> Factor:
    """Codes that have one name become one code."""
    firsts = {name: at for at, name in enumerate(dict.fromkeys(names))}
    return Factor(np.array([firsts[it] for it in names], np.int32)[codes], list(firsts))


def renamed(factor: Factor, names: dict[str, str]) -> Factor:
    return _by_name(factor.codes, [names.get(it, it) for it in factor.names])


def _numbered(sheet: Sheet, rows: Indices) -> Factor:
    distinct, codes = np.unique(rows, return_inverse=True)
    return Factor(codes, [sheet.row_name(it).capitalize() for it in distinct.tolist()])


def _without_repeated_heading(found: Observed, table: ObservationTable, is_data: Mask, remarks: list[str]) -> Observed:
    sheet, rows = table.sheet, found.rows
    top = sheet.rows[table.top] if table.top >= 0 else ()
    again = sorted({int(rows[at]) for at, text in found.odd().items() if text in top and sheet.rows[rows[at]] == top})
    if again:
        remarks.append(f"The heading stands again in {sheet.row_name(again[0])}. The rows under it are used too.")
    is_data[again] = False
    return found.chosen(is_data[rows])


def labels_of(sheet: Sheet, column: Column, is_data: Mask, remarks: list[str]) -> Factor:
    """Each row's label. One that is merged, or written only now and then, stands for the rows under it."""
    filled = sheet.filled
    cells = np.flatnonzero((filled.columns == column.index) & is_data[filled.rows])
    own, names = filled.coded(cells)
    codes = np.zeros(len(sheet.rows), np.int32)
    codes[filled.rows[cells]] = own + 1
    for (row, at), (height, _) in sheet.spans.items():
        if at == column.index:
            codes[row : row + height] = codes[row]
    if column.cells[0] and column.cells.count("") * 2 >= len(column.cells):
        remark = "A name that is written once was taken to hold for the rows under it."
        remarks += [remark] * (remark not in remarks)
        codes = codes[np.maximum.accumulate(np.where(codes > 0, np.arange(len(codes)), 0))]
    return _by_name(codes, ["", *names])
