"""The files that a finished job can be saved as."""

import json
from collections.abc import Callable, Iterator, Sequence
from itertools import repeat

from . import limits
from .errors import refusal
from .jobs import Outcome
from .readers.requests.observations import SURROGATE_NOTE
from .readers.requests.saved import as_text, saved_rows, summary_keys, summary_records
from .report.model import Report
from .report.writers.spreadsheets import as_xlsx, csv_bytes, csv_rows
from .shapes import STATISTICS
from .stats.inputs.group import Group
from .stats.methods.surrogate import surrogate


def has_surrogate(outcome: Outcome) -> bool:
    records = list(summary_records(outcome.analysis.shape, outcome.data))
    return (
        bool(records)
        and all("n" in it and ("sd" in it or "se" in it or it["n"] == "1") for it in records)
        and sum(float(it["n"]) for it in records) <= limits.OBSERVATIONS
    )


def _surrogate_rows(outcome: Outcome) -> Iterator[Sequence[str]]:
    if not has_surrogate(outcome):
        raise refusal(
            f"Surrogate data are made from groups' summaries, for up to {limits.OBSERVATIONS:,} observations."
        )
    shape = outcome.analysis.shape
    keys = [key for key in summary_keys(shape) if key not in STATISTICS]
    yield [*("group" if key == "name" else key for key in keys), "value", "note"]
    for index, record in enumerate(summary_records(shape, outcome.data)):
        names = [as_text(record.get(key) or f"Group {index + 1}") for key in keys]
        group = Group(**{key: record.get(key) for key in STATISTICS})
        repeated, single = surrogate(group)
        yield [*names, f"{single:f}", "" if index else SURROGATE_NOTE]
        yield from repeat([*names, f"{repeated:f}", ""], group.n - 1)


def json_bytes(document: object) -> bytes:
    return (json.dumps(document, allow_nan=False, indent=2) + "\n").encode()


REPORT_FILES: dict[str, Callable[[Report], bytes]] = {"csv": lambda it: csv_bytes(csv_rows(it)), "xlsx": as_xlsx}
FILES: dict[str, Callable[[Outcome], bytes]] = {
    "result.csv": lambda it: REPORT_FILES["csv"](it.report()),
    "result.xlsx": lambda it: REPORT_FILES["xlsx"](it.report()),
    "result.json": lambda it: json_bytes(it.document()),
    "input.csv": lambda it: csv_bytes(saved_rows(it.analysis.slug, it.analysis.shape, it.data, it.settings)),
    "surrogate.csv": lambda it: csv_bytes(_surrogate_rows(it)),
}
