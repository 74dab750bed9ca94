"""Decides which names are those of the groups. A close second is a doubt."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ...errors import listed, quoted
from ..cells import vocabulary as known
from ..cells.numbers import NumberReader, rounded_value
from ..questions import Answers, Question
from ..spellings import usual_spellings
from .evidence import Evidence, is_aside, weigh
from .model import Layout, Level, Role, Use, Value

_CLOSE, _FAIR, _STRONG = 1.2, 1.0, 2.0
# Means of one quantity seldom lie further apart than this, as the logarithm of a ratio.
_ALIKE = 0.55
USES: dict[str, str] = {
    Use.GROUPS: "Groups",
    Use.OUTCOMES: "Separate outcomes or comparisons",
    Use.OCCASIONS: "Occasions",
}


def sample_of(level: Level) -> str:
    return listed([quoted(it, 24) for it in level.names if it], 4)


def name_levels(layout: Layout, answers: Answers) -> None:
    if layout.sheet.caption:
        # In print, `LDL-C(mg)` and `LDL–C (mg)` are one name.
        names = {name for value in layout.values for name in value.path}
        spelt = {name: re.sub("[-–−‐]", "-", name.replace(" ", "")) for name in names}
        usual = {key: name for name, key in sorted(spelt.items())}
        for value in layout.values if len(usual) < len(names) else ():
            value.path = tuple(usual[spelt[name]] for name in value.path)
    for index, level in enumerate(layout.levels):
        level.names = list(dict.fromkeys(it.path[index] for it in layout.values))
        # In print, case is meant: AA and Aa are genotypes.
        usual = {} if layout.sheet.caption else usual_spellings(level.names, answers)
        if any(name != it for name, it in usual.items()):
            level.names = list(dict.fromkeys(usual.values()))
            for value in layout.values:
                value.path = (*value.path[:index], usual[value.path[index]], *value.path[index + 1 :])
    across = [it for it in layout.levels if it.across]
    for upper, lower in pairwise(across):
        if not upper.varies:
            lower.title = next(filter(None, upper.names), upper.title)
    # Only one of several spanning headings may have means under it.
    for level, row in zip(across, layout.rows_of(Role.HEADING), strict=False):
        spanning = [at for (top, at), (_, width) in layout.sheet.spans.items() if top == row and width > 2]
        level.qualifies = not level.varies and len(spanning) > 1 and not _are_titles(level.names)


def _are_titles(names: Sequence[str]) -> bool:
    return any(it.search(known.words(name)) for name in names for it in (known.GROUP_TITLE, known.FACTOR_TITLE))


def choose_groups(layout: Layout, numbers: NumberReader, answers: Answers, factors: int | None) -> None:
    """Sets each level's use. `factors` is how many the calculator takes, or None for what the table suggests."""
    name_levels(layout, answers)
    means: dict[int, float] = {}

    def size_of(value: Value) -> float:
        if id(value) not in means:
            means[id(value)] = rounded_value(numbers, value.numbers.get("mean", ""))[0]
        return means[id(value)]

    evidence = {at: weigh(layout, at, size_of) for at in _telling_levels(layout)}
    if not evidence:
        return
    chooser = _Chooser(layout, evidence, answers, factors)
    chooser.choose()
    for at in evidence:
        level = layout.levels[at]
        if answers.get(level.key):
            level.use = Use(answers.ask(level.key, f"What are {sample_of(level)}?", USES))
    _ask_about_occasions(layout, evidence, answers)


def _telling_levels(layout: Layout) -> list[int]:
    """The levels that tell values apart. A column of codes or remarks beside the names does not, and is blanked."""
    kept: list[int] = []
    for across in (False, True):
        own = [at for at, it in enumerate(layout.levels) if it.across == across and it.varies]
        everything = len({tuple(it.path[at] for at in own) for it in layout.values})
        labels = [at for at in own if layout.levels[at].key.startswith("labels")]
        titled = [at for at in labels if known.GROUP_TITLE.search(known.words(layout.levels[at].title))]
        for at in sorted(labels, key=lambda it: (it in titled, -it)):
            rest = [it for it in own if it != at]
            spare = len({tuple(it.path[other] for other in rest) for it in layout.values}) == everything
            outer = at == min(labels) and len(layout.levels[at].names) * 2 <= everything
            if spare and not outer and set(rest) & set(labels):
                own, layout.levels[at].names = rest, [""]
                for value in layout.values:
                    value.path = (*value.path[:at], "", *value.path[at + 1 :])
        kept += [at for at in own if not layout.levels[at].key.startswith("repeats")] or own
    return kept


class _Chooser:
    def __init__(self, layout: Layout, evidence: Mapping[int, Evidence], answers: Answers, factors: int | None) -> None:
        self.layout, self.levels, self.evidence = layout, layout.levels, evidence
        self.answers, self.factors = answers, factors

    def _best(self, across: bool | None = None) -> int | None:
        """Occasions are taken for the groups only where nothing else could be."""
        own = [at for at in self.evidence if across in (None, self.levels[at].across)]
        timeless = [at for at in own if not self.evidence[at].occasions]
        fair = [
            at
            for at in timeless
            if (self.evidence[at].own > -0.5 and self._is_alike(at)) or self.evidence[at].own >= _FAIR
        ]
        timed = [at for at in own if self.evidence[at].occasions]
        pool = (fair or timed) if timed else own
        return max(pool, key=lambda at: (self.evidence[at].total - 0.5 * self._is_section(at), at), default=None)

    def _is_section(self, at: int) -> bool:
        return self.levels[at].key.startswith("sections")

    def _is_alike(self, at: int) -> bool:
        return not self.evidence[at].scatter > _ALIKE

    def choose(self) -> None:
        for at, it in self.evidence.items():
            self.levels[at].use = Use.OCCASIONS if it.occasions else Use.OUTCOMES
        first = self._best()
        assert first is not None
        second = self._best(not self.levels[first].across)
        chosen = [first] if second is None else self._directed(first, second)
        if second is None and not self._are_groups(first):
            return
        for at in chosen:
            self.levels[at].use = Use.GROUPS
        for at in chosen:
            self._along(at)
        if self.factors == 2 and len(self.layout.grouping()) < 2:
            rest = [at for at in self.evidence if at not in chosen]
            for at in sorted(rest, key=lambda it: self.evidence[it].total)[-1:]:
                self.levels[at].use = Use.GROUPS

    def _are_groups(self, only: int) -> bool:
        """With names in one direction only, they may still be the outcomes of a single group."""
        level, found = self.levels[only], self.evidence[only]
        if self.answers.get("direction") or found.occasions or self.factors == 2 or found.own > -1:
            return True
        if self.layout.sheet.caption and found.total < -1:
            return False
        text = f"Are {sample_of(level)} groups of one measurement? Different measurements cannot be compared."
        return (
            self.answers.put(Question(level.key, text, USES, Use.OUTCOMES if found.total < -1 else Use.GROUPS))
            == Use.GROUPS
        )

    def _directed(self, first: int, second: int) -> list[int]:
        one, other = self.evidence[first], self.evidence[second]
        way = "across" if self.levels[first].across else "down"
        both = not other.occasions and not one.occasions and self._is_alike(first) and self._is_alike(second)
        both = (both and other.own >= _FAIR) or (both and other.own > -0.3 and other.total > 0.5)
        both = both or (not other.occasions and other.own >= _STRONG + 1 and one.own >= _FAIR)
        both = (
            both and other.total > -1.5 and not _paired_analysis(self.layout) and not self.layout.rows_of(Role.COUNTS)
        )
        sure = not both and (other.occasions != one.occasions or one.total - other.total >= _CLOSE)
        sure = sure and (one.total > 0 or one.own > 0)
        if self.factors == 2 and len(self.evidence) == 2:
            way, sure = "both", True
        elif both and self.factors != 1:
            way = "both"
        columns, rows = (first, second) if self.levels[first].across else (second, first)
        choices = {
            "across": f"Across: {sample_of(self.levels[columns]) or 'the columns'}",
            "down": f"Down: {sample_of(self.levels[rows]) or 'the rows'}",
            "both": "Both ways: each cell is a group, as in a two-way design",
        }
        text = "Which way do the groups run?"
        way = (
            self.answers.assume("direction", text, choices, way)
            if sure
            else self.answers.ask("direction", text, choices, way)
        )
        return {"across": [columns], "down": [rows], "both": [rows, columns]}[way]

    def _along(self, chosen: int) -> None:
        """Further names in the same direction are a second factor, parts of the groups' names, or separate outcomes."""
        for at, found in self.evidence.items():
            level = self.levels[at]
            if level.across != self.levels[chosen].across or level.use is not Use.OUTCOMES:
                continue
            use, sure = self._use_beside(at, chosen, found)
            if not sure and not self.answers.get(level.key):
                text = f"What are {sample_of(level)}, beside the groups {sample_of(self.levels[chosen])}?"
                choices = USES | {Use.GROUPS: "Groups too: all belong in one analysis"}
                self.answers.put(Question(level.key, text, choices, use))
            level.use = use

    def _use_beside(self, at: int, chosen: int, found: Evidence) -> tuple[Use, bool]:
        outer, inner = sorted((at, chosen))
        children = self._children(outer, inner)
        counts = Counter(name for names in children.values() for name in names if name)
        crossed = sum(count > 1 for count in counts.values()) * 2 >= len(counts) > 0
        repeated = self.levels[at].names == self.levels[chosen].names
        if repeated or (len(children) < 2 and outer == at) or (self.factors == 2 and len(self.evidence) == 2):
            return Use.GROUPS, True
        if outer == at and self._has_its_own_p(at, len(children)):
            self.levels[at].qualifies = self.levels[at].across
            return Use.OUTCOMES, True
        if crossed:
            if self.factors == 1 or found.own < -0.5 or (not self._is_alike(at) and found.own < _STRONG):
                return Use.OUTCOMES, self.factors == 1 or found.own < _FAIR
            return Use.GROUPS, found.own >= _FAIR and self.evidence[chosen].own >= _FAIR and self.factors == 2
        if inner == at or (any(len(names) == 1 for names in children.values()) and found.own > -1):
            return Use.GROUPS, self.levels[at].across or not self._is_section(at) or "" in children
        splits = found.own < -0.5 or (bool(self.layout.columns_of(Role.N, Role.P)) and self._is_section(at))
        return Use.OUTCOMES if splits or self._are_splits(at) else Use.GROUPS, splits

    def _children(self, outer: int, inner: int) -> dict[str, set[str]]:
        children: defaultdict[str, set[str]] = defaultdict(set)
        for value in self.layout.values:
            children[value.path[outer]].add(value.path[inner])
        return {name: names for name, names in children.items() if not is_aside(name)}

    def _has_its_own_p(self, at: int, count: int) -> bool:
        """Whether a p follows each of this level's names, which makes each a comparison of its own."""
        layout, across = self.layout, self.levels[at].across
        lines = layout.columns_of(Role.P) if across else layout.rows_of(Role.P)
        names = {(it.column if across else it.row): it.path[at] for it in layout.values}
        ends = {names[max(before)] for line in lines[:50] if (before := [it for it in names if it < line])}
        if not across and layout.columns_of(Role.P):
            tested = [
                row
                for row in layout.rows_of(Role.SECTION)
                if any(layout.sheet.cell(row, it) for it in layout.columns_of(Role.P))
            ]
            return 2 * len(tested) >= count and self._is_section(at)
        return len(ends) >= count > 1

    def _are_splits(self, at: int) -> bool:
        """Whether the Ns under each of this level's names add up to the same."""
        totals: defaultdict[str, dict[tuple[int, int], int]] = defaultdict(dict)
        for value in self.layout.values:
            if value.sizes and value.sizes[0].text.isdecimal() and not is_aside(value.path[at]):
                totals[value.path[at]][value.sizes[0].place] = int(value.sizes[0].text[:12])
        sums = [sum(it.values()) for it in totals.values()]
        unequal = len({size for it in totals.values() for size in it.values()}) > 1
        return len(sums) > 1 and unequal and min(sums) > 0.9 * max(sums)


def _paired_analysis(layout: Layout) -> str:
    """The heading or sentence that speaks of one."""
    headings = (cell for row in layout.rows_of(Role.HEADING) for cell in layout.sheet.rows[row])
    return next(filter(known.SAME_SUBJECTS.search, headings), "") or layout.statements.saying(known.SAME_SUBJECTS)


def _ask_about_occasions(layout: Layout, evidence: Mapping[int, Evidence], answers: Answers) -> None:
    grouping = layout.grouping()
    timed = [layout.levels[at] for at in grouping if at in evidence and evidence[at].occasions]
    sizes = {it.sizes[0].text for it in layout.values[:50] if it.sizes}
    stated = _paired_analysis(layout)
    if timed:
        reason = f"{sample_of(timed[0])} look like occasions."
    elif stated and grouping and len(sizes) < 2 and not any(it.use is Use.OCCASIONS for it in layout.levels):
        reason = f"The table says {quoted(stated, 100)}."
    else:
        return
    choices = {
        "same": "The same subjects: a test of independent groups would be wrong",
        "independent": "Different subjects in each",
    }
    text = f"{reason} Were the same subjects measured under each?"
    layout.same_subjects = answers.ask("occasions", text, choices, "same") == "same"


def are_crossed(values: Sequence[Value], grouping: Sequence[int]) -> bool:
    """Whether the groups are the cells of two factors: the same inner names stand under several outer ones."""
    if len(grouping) < 2:
        return False
    inner = Counter(tuple(it.path[at] for at in grouping[1:]) for it in values)
    named = all(all(it.path[at] for at in (grouping[0], grouping[-1])) for it in values)
    return named and len(inner) > 1 and sum(it > 1 for it in inner.values()) * 2 > len(inner)
