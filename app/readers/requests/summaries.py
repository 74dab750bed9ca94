"""A table of summaries, as the request of an analysis."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ...errors import listed, path, quoted, refusal
from ...shapes import COLUMN_LABELS, STATISTICS, WHY_DIFFERENCES, Shape
from ..cells.vocabulary import words
from ..cross_table import read_cross_table
from ..layout.factors import assign_roles
from ..questions import Answers
from ..spreads import settled_spreads, spread_kind
from ..summary_columns import Header, choose_columns
from ..summary_labels import SECTION, Labels, label_columns, naming_columns
from ..summary_rows import Record, read_records
from ..totals import without_totals
from .reading import Reading

_CHANGE = re.compile(r"dif|change|änderung|cambio|delta|Δ|\w [-−–] \w", re.IGNORECASE)
_ADJUSTED = re.compile(r"\b(?:ls|least squares?|adjusted|adj|estimated marginal) means?\b")
_WORDING = {**COLUMN_LABELS, "mean": "the mean", "variance": "the variance"}


@dataclass
class _Table:
    header: Header
    records: list[Record]
    labels: list[Labels]
    answers: Answers
    reading: Reading

    def named_rows(self, count: int) -> tuple[list[Labels], list[Record]]:
        naming, records = naming_columns(self.labels, self.records, count, self.answers, self.reading.remarks)
        return naming, without_totals(self.header.sheet, naming, records, self.answers, self.reading.remarks)

    def entry(self, here: str, record: Record, naming: Mapping[str, Labels]) -> dict[str, str]:
        """A record's part of the request, with the place of each of its fields noted."""
        columns = dict.fromkeys(STATISTICS, record.columns["mean"]) | record.columns
        columns |= {"sd": columns["variance"]} if "variance" in columns else {}
        columns |= {key: it.column for key, it in naming.items() if it.column != SECTION}
        self.reading.cells.update((path(here, key), (record.row, column)) for key, column in columns.items())
        return {key: name for key, it in naming.items() if (name := it.names[record.row])} | record.values


def read_summaries(header: Header, shape: Shape, answers: Answers, *, assumed: bool = False) -> Reading:
    """`assumed` says that the table has no headings, so that its order of columns was inferred."""
    reading = Reading(header.sheet)
    if shape.kind == "cells" and read_cross_table(header, answers, reading):
        return reading
    columns = choose_columns(header, answers)
    of_changes = shape.kind == "differences" and any(_CHANGE.search(header.text(it)) for it in columns.values())
    columns = settled_spreads(header, columns, answers, any_subject=of_changes)
    unlabelled = columns["mean"] if columns["mean"] in header.paired else columns.get("spread")
    spread = "" if unlabelled is None else spread_kind(header, unlabelled, answers)
    reading.remarks.append(_description(header, columns, spread, assumed))
    if _ADJUSTED.search(words(header.text(columns["mean"]))):
        reading.remarks.append("These means come from a fitted model, so an ANOVA of them need not repeat its test.")
    records = read_records(header, columns, spread, reading.remarks)
    if not records:
        raise refusal("There are no numbers under the table's headings.")
    _BUILDERS[shape.kind](_Table(header, records, label_columns(header, records), answers, reading), shape)
    return reading


def _description(header: Header, columns: Mapping[str, int], spread: str, assumed: bool) -> str:
    parts = []
    for statistic, column in sorted(columns.items(), key=lambda item: item[1]):
        what = _WORDING[spread if statistic == "spread" else statistic]
        what += f" and {_WORDING[spread]}" if column in header.paired else ""
        title = f" ({quoted(header.text(column))})" if header.text(column) and not assumed else ""
        parts.append(f"{what} from {header.sheet.column_name(column)}{title}")
    if "n" not in columns and header.has_sizes and not assumed:
        parts.insert(0, "N from each “n = …”")
    direction = "column" if header.sheet.turned else "row"
    caution = " There are no headings, so check that this is right, and that the SD is not an SE." if assumed else ""
    return f"These are summaries, one group to a {direction}: {', '.join(parts)}.{caution}"


def _groups(table: _Table, shape: Shape) -> None:
    naming, records = table.named_rows(1)
    names = dict(zip(["name"], naming, strict=False))
    table.reading.data = {"groups": [table.entry(path("groups", at), it, names) for at, it in enumerate(records)]}


def _differences(table: _Table, shape: Shape) -> None:
    records = table.records
    if len(records) > 1:
        names = {
            " ".join(filter(None, (it.names[row.row] for it in table.labels[1:] or table.labels))): row
            for row in records
        }
        changes = [name for name in names if _CHANGE.search(name)]
        if not changes:
            raise refusal(f"The paired t-test needs one row, with the summary of the differences. {WHY_DIFFERENCES}")
        chosen = table.answers.pick("outcome", "The table holds several differences. Which one?", changes)
        table.reading.remarks.append(f"Only the row {quoted(chosen)} is used.")
        records = [names[chosen]]
    table.reading.data = dict(table.entry("", records[0], {}))


def _two_naming_columns(table: _Table, needed: str) -> tuple[list[Labels], list[Record]]:
    naming, records = table.named_rows(2)
    if len(naming) < 2:
        raise refusal(f"The table needs two columns of names: {needed}.")
    return naming, records


def _cells(table: _Table, shape: Shape) -> None:
    naming, records = _two_naming_columns(table, "one with the level of A, and one with the level of B")
    factors = dict(zip("ab", naming, strict=True))
    table.reading.data = {"cells": [table.entry(path("cells", at), it, factors) for at, it in enumerate(records)]}
    table.reading.name_factors([it.title for it in naming])


def _margins(table: _Table, shape: Shape) -> None:
    roles = listed(shape.factors)
    naming, records = _two_naming_columns(
        table, f"one that says which rows are the {roles} means, and one that names each"
    )
    margin, names = sorted(naming, key=lambda it: len(it.distinct(records)))
    if len(margin.distinct(records)) != len(shape.factors):
        raise refusal(f"The table has the margins {listed(map(quoted, margin.distinct(records)))}, but needs {roles}.")
    for grid, chosen in zip(
        shape.grids, assign_roles(shape.factors, margin.distinct(records), table.answers), strict=True
    ):
        own = [it for it in records if margin.names[it.row] == chosen]
        entries = [table.entry(path(grid.key, at), it, {"name": names}) for at, it in enumerate(own)]
        _check_sizes(table, own, len(records), shape)
        table.reading.data[grid.key] = [
            {key: text for key, text in it.items() if key not in ("n", "se")} for it in entries
        ]
        table.reading.remarks.append(f"The {grid.key} are the rows of {quoted(chosen)}.")


def _check_sizes(table: _Table, own: list[Record], levels: int, shape: Shape) -> None:
    """Margins take neither N nor SE, so a table that gives them must not have them ignored."""
    size = levels - len(own) if len(shape.factors) == 2 else len(own)
    for record in own:
        if "se" in record.values and not {"sd", "variance"} & record.values.keys():
            raise table.header.sheet.error(record.row, record.columns["se"], f"Give SDs here: the SE times √{size}.")
        record_size = record.values.get("n", str(size))
        if not re.fullmatch(rf"{size}(?:[.,]0*)?", record_size):
            message = f"With one observation in each cell, N would be {size}. For more, use the two-way ANOVA."
            raise table.header.sheet.error(record.row, record.columns["n"], message)


_BUILDERS = {"groups": _groups, "differences": _differences, "cells": _cells, "margins": _margins}
