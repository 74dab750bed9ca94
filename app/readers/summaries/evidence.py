"""How much each set of names looks like the names of groups, as a score that is 0 where nothing tells."""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..cells import vocabulary as known
from ..cells.labels import label
from ..cells.tokens import COMPOSITES, NOTHING, Kind
from ..cells.vocabulary import words
from .model import Layout, Level, Role, Value
from .totals import is_called_difference, is_called_total

_SAMPLED_NAMES, _SAMPLED_SLICES = 24, 24


@dataclass(frozen=True)
class Evidence:
    """`own` comes from the names and their title, `total` also from the table's build and its numbers.

    `scatter` is how far apart the means lie that differ only in this name, as the logarithm of a ratio.
    """

    own: float
    total: float
    scatter: float
    occasions: bool


def _share(names: Sequence[str], test: Callable[[str], object]) -> float:
    return sum(bool(test(it)) for it in names) / len(names) if names else 0


def is_aside(name: str) -> bool:
    """Totals and differences say nothing of what the other names are."""
    return is_called_total(name) or is_called_difference(name)


def _are_occasions(level: Level, names: Sequence[str]) -> bool:
    title = words(level.title)
    if known.OCCASION_TITLE.fullmatch(title):
        return True
    if known.GROUP_TITLE.search(title) and not any(known.OCCASION_NAME.fullmatch(words(it)) for it in names):
        return False
    if _share(names, lambda it: re.search(r"(?i)\b(?:group|arm)\b", it)) > 0.5:
        return False
    timed = _share(names, lambda it: known.OCCASION_NAME.search(words(it)) and not known.AGE_BAND.search(it))
    starts = any(known.FIRST_OCCASION.fullmatch(words(it)) for it in names)
    numbered = not title and all(
        known.NUMBERED_OCCASION.fullmatch(words(it)) and (it[0] == "t" or len(names) < 4 or starts) for it in names
    )
    return timed > 0.6 or (starts and timed >= 0.3) or numbered


def _from_names(level: Level, names: Sequence[str], printed: bool) -> float:
    plain, title = [words(it) for it in names], words(level.title)
    units = [match[0] if (match := known.UNIT.search(it)) and not known.DOSE_NAME.match(it) else "" for it in names]
    if len(set(units)) == 1:
        units = [it and "same" for it in units]
    grouplike = [known.GROUP_NAME.search(it) or known.CONTROL_NAME.search(it) for it in plain]
    measured = [
        bool(unit) or (not group and bool(known.OUTCOME_NAME.search(it)))
        for unit, group, it in zip(units, grouplike, plain, strict=True)
    ]
    score = 2 * sum(map(bool, grouplike)) / len(names) + 1.5 * _share(names, known.DOSE_NAME.match)
    score += 2 * any(map(known.CONTROL_NAME.search, plain)) * (sum(measured) < len(names) / 2)
    score -= (2 if units[0] == "same" else 4.5) * sum(measured) / len(names)
    if known.OUTCOME_TITLE.search(title):
        return score - 2.5
    title = known.VAGUE_TITLE.sub("", title) if printed else title
    if known.GROUP_TITLE.search(title) or known.FACTOR_TITLE.search(title):
        return score + (2 if sum(measured) < len(names) / 2 else 0)
    return score - 0.5 * (sum(map(len, names)) > 25 * len(names))


def _from_build(layout: Layout, level: Level) -> float:
    """A column of p values or a row of N belongs to groups that run across, and the other way round."""
    text, kinds = layout.statements.text, layout.table.kinds
    rows, columns = layout.rows_of(Role.MEANS), layout.columns_of(Role.MEANS)
    tested = [row for row in rows if any(kinds[row][at] not in NOTHING for at in layout.columns_of(Role.P))]
    size_columns = layout.columns_of(Role.N)
    across = 0.5 + 2 * (3 * len(tested) > 2 * len(rows)) + 2 * bool(layout.rows_of(Role.N))
    across += 3 * bool(layout.columns_of(Role.POOLED)) + 2 * bool(known.SAME_ROW.search(text))
    across += 1.5 * any(
        set(kinds[at]) & (COMPOSITES | {Kind.RANGE}) for at in layout.rows_of(Role.COUNTS, Role.MEDIANS)
    )
    across += 0.5 * (len(size_columns) > 1)
    down = 2.0 * bool(layout.rows_of(Role.P)) + 3 * bool(layout.rows_of(Role.POOLED)) + 2 * (len(size_columns) == 1)
    down += 3 * _fit_of_blocks(layout, level, tested)
    down += 2 * bool(known.SAME_COLUMN.search(text)) + 1.0 * (0 < len(tested) * 2 <= len(rows) and len(columns) < 3)
    return across - down / 2 if level.across else down - across / 2


def _fit_of_blocks(layout: Layout, level: Level, tested: Sequence[int]) -> int:
    """A p on the first of each few rows compares those rows: 1 for the innermost labels, -1 for the outer ones."""
    key = f"labels-{max(layout.columns_of(Role.LABELS), default=0) + 1}"
    innermost = next((it for it in layout.levels if it.key == key and it.varies), None)
    if not innermost or len(tested) < 2 or len(tested) * len(innermost.names) != len(layout.rows_of(Role.MEANS)):
        return 0
    return 1 if level is innermost else -1 if level.key.startswith("labels") else 0


def _lettering(values: Sequence[Value], means: Sequence[float]) -> float | None:
    """Whether letters of significance follow the order of the means, as they do among the groups of one test."""
    lettered = sorted(
        (mean, it.token.letters.lower()) for it, mean in zip(values, means, strict=True) if it.token.letters
    )
    if len(lettered) < len(values) or len(values) < 2:
        return None
    ranks = [sum(map(ord, letters)) / len(letters) for _, letters in lettered]
    ordered = all(a <= b for a, b in pairwise(ranks)) or all(a >= b for a, b in pairwise(ranks))
    return float(ordered and any("a" in letters for _, letters in lettered))


def _from_numbers(layout: Layout, index: int, size_of: Callable[[Value], float]) -> tuple[float, float]:
    slices: defaultdict[tuple[str, ...], list[Value]] = defaultdict(list)
    aside = {name for name in layout.levels[index].names if is_aside(name)}
    for value in layout.values:
        if value.path[index] not in aside:
            slices[value.path[:index] + value.path[index + 1 :]].append(value)
    scatters, letterings = [], []
    for values in [it for it in slices.values() if len(it) > 1][:_SAMPLED_SLICES]:
        means = [size_of(it) for it in values[:_SAMPLED_NAMES]]
        logs = [math.log(abs(it)) for it in means if it and not math.isnan(it)]
        if len(logs) > 1 and not min(means) < 0 < max(means):
            scatters.append(sum(abs(a - b) for a, b in pairwise(logs)) / (len(logs) - 1))
        if (fit := _lettering(values[:_SAMPLED_NAMES], means)) is not None:
            letterings.append(fit)
    scatter = statistics.median(scatters) if scatters else math.nan
    score = 0 if not scatters else max(-2.0, min(1.5, -0.9 * math.log(max(scatter, 1e-9) / 0.4)))
    if len(letterings) > 1:
        score += 3 * (sum(letterings) / len(letterings) - 0.6)
    return score, scatter


def weigh(layout: Layout, index: int, size_of: Callable[[Value], float]) -> Evidence:
    level = layout.levels[index]
    names = [it for it in level.names if it and not is_aside(it)][:_SAMPLED_NAMES]
    if level.key.startswith("repeats") or not names:
        return Evidence(0, -1, math.nan, False)
    own = _from_names(level, names, bool(layout.sheet.caption))
    sized = {
        value.path[index]
        for value in layout.values
        for size in value.sizes
        if not size.in_a_line and _is_at(layout, level, value, size.place, value.path[index])
    }
    own += 3 * (2 * len(sized) > len(level.names))
    numbers, scatter = _from_numbers(layout, index, size_of)
    return Evidence(own, own + numbers + _from_build(layout, level), scatter, _are_occasions(level, names))


def _is_at(layout: Layout, level: Level, value: Value, place: tuple[int, int], name: str) -> bool:
    """Whether an N stands in this name's cell, or alone in a heading under it."""
    written = label(layout.sheet.cell(*place)).name
    return written == name if written else level.across and layout.rows[place[0]] is Role.HEADING
