"""A total counted as a group would double the data, so it is left out, or asked about where that is unclear."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations

from ...errors import quoted
from ...language import said, say, sentences, to_say
from ..cells import vocabulary as known
from ..cells.labels import heading
from ..cells.numbers import NumberReader, rounded_value
from ..cells.vocabulary import words
from ..formats.sheet import part_name
from ..questions import Answers, Question
from .model import Layout, Outcome, Role, Value

_CHECKED_OUTCOMES, _CHECKED_GROUPS = 12, 12
_CHOICES = {"total": to_say("Yes: leave it out"), "group": to_say("No, it is a group: keep it")}


def is_called_total(name: str) -> bool:
    plain = words(name)
    return bool(known.TOTAL_WORDS.fullmatch(plain) or known.ALL_WORDS.fullmatch(plain))


def is_called_difference(name: str) -> bool:
    return bool(known.DIFFERENCE_WORDS.search(name)) and not words(name).endswith((" group", " arm"))


class _Arithmetic:
    """The Ns and means of one outcome."""

    def __init__(self, values: Sequence[Value], numbers: NumberReader) -> None:
        self.sizes = [rounded_value(numbers, it.numbers.get("n", ""), whole=True)[0] for it in values]
        self.means = [rounded_value(numbers, it.numbers.get("mean", "")) for it in values]
        self.everything = sum(it for it in self.sizes if not math.isnan(it))

    def adds_up(self, index: int, slack: float = 0) -> bool:
        """Whether this N is the sum of the others, or of each of several splits of the same subjects."""
        size = self.sizes[index]
        splits = round((self.everything - size) / size) if size > 0 else 0
        fits = splits > 0 and abs(self.everything - size - splits * size) <= slack * size
        return fits and len(self.sizes) > 2 * splits and size > sorted(self.sizes)[-2]

    def _others(self, index: int) -> list[float]:
        return [
            mean for at, (mean, _) in enumerate(self.means[:_CHECKED_GROUPS]) if at != index and not math.isnan(mean)
        ]

    def lies_between(self, index: int) -> bool:
        (mean, half), others = self.means[index], self._others(index)
        return bool(others) and min(others) - 2 * half <= mean <= max(others) + 2 * half

    def is_sum(self, index: int) -> bool:
        return math.isclose(self.means[index][0], sum(self._others(index)), rel_tol=0.02)

    def is_a_difference(self, index: int) -> bool:
        """Of two other means, roughly, since it may be of fewer subjects or adjusted; or as a ratio or a percentage."""
        (mean, half), others = self.means[index], self._others(index)
        found = [it for a, b in permutations(others, 2) if b for it in (abs(a - b), abs(100 * (a - b) / b), a / b)]
        return any(abs(abs(mean) - it) <= 0.25 * it + 4 * half for it in found) or not self.lies_between(index)

    def is_grand_mean(self, index: int, *, weighted: bool = True) -> bool:
        sizes = self.sizes if weighted else [1.0] * len(self.sizes)
        mean = self.means[index][0]
        gap = sum(size * (own - mean) for size, (own, _) in zip(sizes, self.means, strict=True))
        rounding = sum(size * half for size, (_, half) in zip(sizes, self.means, strict=True))
        return abs(gap) <= rounding + 1e-12 * abs(mean * sum(sizes))


def drop_totals(layout: Layout, numbers: NumberReader, answers: Answers) -> bool:
    """Whether any was left out."""
    grouping = layout.grouping()
    # Where each group stands in the first few outcomes that hold it.
    found: defaultdict[str, list[tuple[Outcome, int]]] = defaultdict(list)
    for outcome in layout.outcomes:
        for index, value in enumerate(outcome.values):
            found[value.name].append((outcome, index))
    sums: dict[int, _Arithmetic] = {}

    def arithmetic(outcome: Outcome) -> _Arithmetic:
        if id(outcome) not in sums:
            sums[id(outcome)] = _Arithmetic(outcome.values, numbers)
        return sums[id(outcome)]

    dropped: set[int] = set()
    last_left_out = ""
    for name, places in found.items():
        values = [outcome.values[index] for outcome, index in places]
        names = [values[0].path[at] for at in grouping]
        across = layout.direction == "across" or any(
            layout.levels[at].across and _is_suspect(it) for at, it in zip(grouping, names, strict=True)
        )
        lines = {it.column if across else it.row for it in values}
        keys = [layout.table.column_key(at) if across else layout.table.row_key(at) for at in sorted(lines)]
        if keys[0] in layout.edited:
            continue
        cases = [(arithmetic(outcome), index) for outcome, index in places[:_CHECKED_OUTCOMES]]
        sure, reason = _suspicion(layout, names, cases, across)
        line = part_name(keys[0])
        where = f"{line} ({quoted(name)})" if name else line
        question = sentences(say("Is {line} computed from the others, as a total is?", line=where), reason)
        if sure or (reason and answers.put(Question("total", question, said(_CHOICES), "total", keys)) == "total"):
            is_a_difference = any(map(is_called_difference, names))
            if keys[0] != last_left_out:
                layout.remarks.append(
                    say("Left out {line}: it is a difference.", line=where)
                    if is_a_difference
                    else say("Left out {line}: it is a total.", line=where)
                )
            last_left_out = keys[0]
            dropped |= set(map(id, values))
            for at in lines:
                role = Role.IGNORED if is_a_difference else Role.TOTAL
                layout.recast(role, row=None if across else at, column=at if across else None)
    for outcome in layout.outcomes:
        outcome.values = [it for it in outcome.values if id(it) not in dropped]
    return bool(dropped)


def _is_called_mean(name: str) -> bool:
    named = heading(name)
    return bool(named and named.statistic == "mean" and len(words(name)) > 2)


def _is_suspect(name: str) -> bool:
    return is_called_total(name) or is_called_difference(name) or _is_called_mean(name)


def _suspicion(
    layout: Layout, names: Sequence[str], cases: Sequence[tuple[_Arithmetic, int]], across: bool
) -> tuple[bool, str]:
    """Whether a group is surely computed from the others; and if it only may be, why."""
    first, index = cases[0]
    many, unsized = len(first.sizes) > 2, math.isnan(first.sizes[index])
    printed = across or bool(layout.sheet.caption)
    if any(map(is_called_total, names)):
        between = 4 * sum(it.lies_between(at) for it, at in cases) >= 3 * len(cases)
        summed = any(it.is_sum(at) for it, at in cases)
        sure = any(it.adds_up(at, 0.05) for it, at in cases) or summed
        sure = sure or (between and (unsized or len(list(filter(None, names))) > 1))
        other = any("other" in words(it) for it in names)
        return sure and not other, say("Its name suggests so, but its N and its means do not bear that out.")
    if many and any(map(is_called_difference, names)):
        borne_out = 2 * sum(it.is_a_difference(at) for it, at in cases) >= len(cases)
        return printed and borne_out, say("Its name suggests so.")
    if (
        many
        and any(map(_is_called_mean, names))
        and not all(_is_called_mean(it.name) for it in layout.outcomes[0].values)
    ):
        exact = sum(it.is_grand_mean(at) or it.is_grand_mean(at, weighted=False) for it, at in cases)
        if len(list(filter(None, names))) > 1:
            return True, ""
        last = index in (0, len(first.sizes) - 1)
        if printed and last and (unsized or exact):
            return len(cases) > 1 or exact > 0, say("Its name suggests so.")
        return False, say("Its name suggests so.") if exact else ""
    # A lone heading beside nested ones, as `All at entry` is, needs less arithmetic to be doubted.
    if many and "" in names and printed:
        averaged = len(cases) > 2 and all(it.is_grand_mean(at, weighted=False) for it, at in cases)
        if averaged or (first.adds_up(index, 0.1) and not first.adds_up(index)):
            return False, say("Its N or its means suggest so.")
    fitting = sum(it.adds_up(at) and it.is_grand_mean(at) for it, at in cases)
    return fitting > 2, say("Its N and mean suggest so.") if 2 * fitting > len(cases) else ""
