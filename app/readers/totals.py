"""A Total row counted as a group would double the data, so it is left out, or asked about where that is unclear."""

import math
from collections.abc import Sequence

from ..errors import InputError, quoted
from ..stats.exact import half_unit, to_decimal
from .headings import ALL_WORDS, TOTAL_WORDS, words
from .numbers import NumberReader
from .questions import Answers
from .sheet import Sheet
from .summary_labels import Labels
from .summary_rows import Record


def without_totals(
    sheet: Sheet, naming: Sequence[Labels], records: list[Record], answers: Answers, remarks: list[str]
) -> list[Record]:
    numbers = NumberReader(text for record in records for text in record.values.values())
    sizes, means = ([_value(numbers, record, key) for record in records] for key in ("n", "mean"))
    everything = sum(size for size, _ in sizes if not math.isnan(size))
    kept = []
    for record, (size, _), (mean, _) in zip(records, sizes, means, strict=True):
        names = [it.names[record.row] for it in naming]
        called_total = any(TOTAL_WORDS.fullmatch(words(name)) for name in names)
        called_all = any(ALL_WORDS.fullmatch(words(name)) for name in names)
        adds_up = 2 * size == everything and len(records) > 2
        row = ", ".join([sheet.row_name(record.row), *map(quoted, filter(None, names))])
        if (called_total or called_all) and (adds_up or (called_total and (len(naming) > 1 or math.isnan(size)))):
            is_total = True
        elif called_total or called_all:
            is_total = _ask(answers, row, "Its N is not the sum of the other groups'.")
        else:
            is_total = (
                adds_up and _is_grand_mean(mean, sizes, means) and _ask(answers, row, "Its N and mean suggest so.")
            )
        if is_total:
            remarks.append(f"Left out {row}: it is a total.")
        else:
            kept.append(record)
    return kept


def _value(numbers: NumberReader, record: Record, key: str) -> tuple[float, float]:
    """A number and its rounding; NaN where the cell is unreadable, which is reported later."""
    try:
        number = to_decimal(numbers.read(record.values.get(key, ""), whole=key == "n"))
    except InputError:
        return math.nan, 0
    return float(number), half_unit(number)


def _is_grand_mean(mean: float, sizes: Sequence[tuple[float, float]], means: Sequence[tuple[float, float]]) -> bool:
    total = sum(size for size, _ in sizes)
    gap = sum(size * (own - mean) for (size, _), (own, _) in zip(sizes, means, strict=True))
    rounding = sum(size * half for (size, _), (_, half) in zip(sizes, means, strict=True))
    return abs(gap) <= rounding + 1e-12 * abs(mean * total)


def _ask(answers: Answers, row: str, reason: str) -> bool:
    choices = {"total": "Yes, it is a total: leave it out", "group": "No, it is a group: keep it"}
    return (
        answers.ask("total", f"Is {row}{',' if ',' in row else ''} the total of the others? {reason}", choices)
        == "total"
    )
