"""A Total row counted as a group would double the data, so it is left out, or asked about where that is unclear."""

import math
import re
from collections.abc import Sequence

from ..errors import InputError, quoted
from ..stats.exact import half_unit, to_decimal
from .cells.numbers import NumberReader
from .cells.vocabulary import ALL_WORDS, TOTAL_WORDS, heading, words
from .files.sheet import Sheet
from .questions import Answers
from .summary_labels import Labels
from .summary_rows import Record

# A number, and how far its rounding may have moved it.
Rounded = tuple[float, float]

_DIFFERENCE = re.compile(r"(?:mean )?(?:diff|differences?|differenz|diferencia|diferenca)\b.*")


def without_totals(
    sheet: Sheet, naming: Sequence[Labels], records: list[Record], answers: Answers, remarks: list[str]
) -> list[Record]:
    numbers = NumberReader(text for record in records for text in record.values.values())
    sizes, means = (
        [rounded_value(numbers, it.values.get(key, ""), whole=key == "n") for it in records] for key in ("n", "mean")
    )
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
            is_total = _ask(answers, row, "Its N is not the sum of all the other groups'.")
        elif len(records) > 2 and any(_looks_computed(name, mean, sizes, means) for name in names):
            is_total = _ask(answers, row, "Its name suggests so.")
        else:
            is_total = (
                adds_up and _is_grand_mean(mean, sizes, means) and _ask(answers, row, "Its N and mean suggest so.")
            )
        if is_total:
            remarks.append(f"Left out {row}: it is a total.")
        else:
            kept.append(record)
    return kept


def rounded_value(numbers: NumberReader, text: str, *, whole: bool = False) -> Rounded:
    """NaN where the cell is unreadable, which is reported later."""
    try:
        number = to_decimal(numbers.read(text, whole=whole))
    except InputError:
        return math.nan, 0
    return float(number), half_unit(number)


def _is_grand_mean(mean: float, sizes: Sequence[Rounded], means: Sequence[Rounded]) -> bool:
    total = sum(size for size, _ in sizes)
    gap = sum(size * (own - mean) for (size, _), (own, _) in zip(sizes, means, strict=True))
    rounding = sum(size * half for (size, _), (_, half) in zip(sizes, means, strict=True))
    return abs(gap) <= rounding + 1e-12 * abs(mean * total)


def _looks_computed(name: str, mean: float, sizes: Sequence[Rounded], means: Sequence[Rounded]) -> bool:
    """A row of differences; or one called Average whose mean is that of all, since a group can be called so too."""
    if _DIFFERENCE.fullmatch(words(name)):
        return True
    named = heading(name)
    weightings = (sizes, [(1.0, 0.0)] * len(sizes))
    return bool(named and named.statistic == "mean") and any(_is_grand_mean(mean, it, means) for it in weightings)


def _ask(answers: Answers, row: str, reason: str) -> bool:
    choices = {"total": "Yes: leave it out", "group": "No, it is a group: keep it"}
    question = f"Is {row}{',' if ',' in row else ''} computed from the others, as a total is? {reason}"
    return answers.ask("total", question, choices) == "total"
