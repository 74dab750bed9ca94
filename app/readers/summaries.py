"""A table of summaries, as the request of an analysis."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import path, quoted, refusal
from ..shapes import COLUMN_LABELS, STATISTICS, Shape
from .questions import Answers
from .reading import Reading
from .summary_columns import Header, choose_columns, spread_kind
from .summary_labels import SECTION, Labels, label_columns, naming_columns
from .summary_rows import Record, read_records
from .totals import without_totals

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
    columns = choose_columns(header, answers)
    unlabelled = columns["mean"] if columns["mean"] in header.paired else columns.get("spread")
    spread = "" if unlabelled is None else spread_kind(header, unlabelled, answers)
    reading.remarks.append(_description(header, columns, spread, assumed))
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


_BUILDERS = {"groups": _groups}
