"""Every outcome of a table, one to a row, with what is printed held against its numbers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from ...errors import listed
from ...readers.summaries.model import Outcome, Value
from ...shapes import POOLED_KINDS
from ...stats.arrays import Interval
from ...stats.designs.table_check import Checked
from ...stats.methods.rounding.pairs import MarksCheck
from ...stats.methods.rounding.reported import USUAL_LEVEL, PCheck
from ..model import Cell, Column, Report, Section, Table, Text, columns
from ..parts import cells
from ..parts.rounding import CUT_OFF, OTHER_CAUSES, fitting_tests, on_the_conclusion, p_between, would_fit

TITLE = "Check a table"
_MOST_GROUPS, _MOST_PAIRS = 8, 3
METHODS = (
    "Each outcome was tested from its N, means and spreads. A printed p fits if any unrounded numbers behind the table "
    "can give it, by the classic test or by Welch's, unless the table names one of them. Letters and stars fit unless "
    "every usual comparison of pairs contradicts them. What fits is possible, which does not make the analysis right."
)
_HINTS = {
    "swapped": "They would fit if SD and SE were exchanged.",
    "more": "They would fit if the test counted three readings for each of the N.",
    "within": "They may have been dealt within each level of one factor.",
}
_UNCLEAR_LETTERS = "The notes do not say what the letters compare."


class Status(StrEnum):
    FINDING = "finding"
    MISFIT = "misfit"
    FITS = "fits"
    UNCHECKED = "unchecked"


WORDS = {
    Status.FINDING: "Does not fit",
    Status.MISFIT: "Not a plain test",
    Status.FITS: "Fits",
    Status.UNCHECKED: "Not checked",
}


@dataclass(frozen=True)
class Judged:
    """One outcome with its check. `from_text` has the sentence of an article that gave its N, spread or test."""

    outcome: Outcome
    checked: Checked
    stated_test: str | None
    has_letters: bool
    from_text: dict[str, str]

    @property
    def status(self) -> Status:
        it = self.checked
        if it.finding:
            return Status.FINDING
        if it.p_misfits or it.marks_misfit:
            return Status.MISFIT
        marks = [own.fits for own in (it.letters, it.stars) if own]
        return Status.FITS if it.check or (marks and all(marks)) else Status.UNCHECKED

    @property
    def word(self) -> str:
        fits_as = self.checked.fits_as
        if self.status is Status.FITS and self.checked.fits_loosely:
            return "Fits loosely"
        return (
            f"Fits as {fits_as[0].upper()}" if self.status is Status.FITS and len(fits_as) == 1 else WORDS[self.status]
        )

    @property
    def reasons(self) -> list[str]:
        marks = [it for it in (self.on_letters, self.on_stars) if it]
        it = self.checked
        p_is_beside_the_point = (
            marks and self.outcome.printed_p is None and (it.p is not None or it.letters or it.stars)
        )
        return list(dict.fromkeys(marks if p_is_beside_the_point else [self.on_p, *marks]))

    @property
    def on_p(self) -> str:
        check, fits_as = self.checked.check, self.checked.fits_as
        if check is None:
            return self.checked.reason
        if not check.consistent:
            return self._on_a_misfit(check)
        if fits_as:
            kinds = "whether it is an SD or an SE" if len(fits_as) > 1 else f"only if it is an {fits_as[0].upper()}"
            return f"The spread is not named. The p fits {kinds}."
        by = f"By {fitting_tests(check.fits, two=len(self.outcome.values) == 2)}."
        return f"{by} {CUT_OFF}" if check.explanations else by

    def _on_a_misfit(self, check: PCheck) -> str:
        two = len(self.outcome.values) == 2
        ranges = [f"{p_between(it)} by {fitting_tests((test,), two=two)}" for test, it in self.checked.ranges.items()]
        allowed = f"The numbers allow p {', and '.join(ranges)}."
        if self.checked.finding:
            lines = [f"The printed p is {check.printed}.", allowed, on_the_conclusion(check)]
        elif self.checked.fits_loosely:
            near = (
                "It would fit if the table's numbers were cut off, or rounded twice." if self.checked.near_miss else ""
            )
            lines = [f"The printed p is {check.printed}.", allowed, near]
        else:
            lines = [f"{check.printed} is not the p of a plain {'t-test' if two else 'one-way ANOVA'}.", allowed]
        return " ".join(filter(None, [*lines, would_fit(check.explanations)]))

    @property
    def on_letters(self) -> str:
        it = self.checked
        if it.letters is None:
            testable = it.p is not None or (self.outcome.spread_kind is None and not self.outcome.lacks_n)
            return (_UNCLEAR_LETTERS if testable else it.reason) if self.has_letters else ""
        dealt = [f"{value.name} {own}" for value, own in zip(self.outcome.values, it.tukey, strict=False)]
        tukey = f" Tukey's test gives: {'; '.join(dealt)}." if dealt else ""
        return (
            "The letters fit." if it.letters.fits else self._on_faults(it.letters, "have no letter in common")
        ) + tukey

    @property
    def on_stars(self) -> str:
        stars = self.checked.stars
        if stars is None:
            return ""
        return "The stars fit." if stars.fits else self._on_faults(stars, "are marked as different")

    def _on_faults(self, check: MarksCheck, marked: str) -> str:
        lines = []
        for fault in check.faults[:_MOST_PAIRS]:
            pair = listed(self.outcome.values[at].name for at in fault[:2])
            if fault.differ:
                lines.append(f"{pair} {marked}, but no usual test of independent groups tells them apart.")
            else:
                lines.append(f"{pair} share a letter, but every usual test tells them apart.")
        if (more := len(check.faults) - _MOST_PAIRS) > 0:
            lines.append("One more pair is like these." if more == 1 else f"{more} more pairs are like these.")
        if check.fits is None:
            lines.insert(0, "The marks cannot be judged. Taken as printed:")
        return " ".join([*lines, *(_HINTS[it] for it in check.hints)])

    @property
    def groups(self) -> str:
        outcome = self.outcome
        shown = [_group(it) for it in outcome.values[:_MOST_GROUPS]]
        if len(outcome.values) > _MOST_GROUPS:
            shown.append(f"and {len(outcome.values) - _MOST_GROUPS} more")
        if outcome.pooled:
            shown.append(f"pooled {POOLED_KINDS[outcome.pooled]} {outcome.values[0].numbers.get('pooled')}")
        elif outcome.spread_kind:
            shown.append(f"with {outcome.spread_kind.upper()}")
        return "; ".join(shown)

    @property
    def on_our_p(self) -> str:
        it, two = self.checked, len(self.outcome.values) == 2
        if it.p is None or it.test is None:
            return ""
        return f"Our p, by {fitting_tests((it.test,), two=two)}: {cells.p_text(it.p, USUAL_LEVEL)}."


def _group(value: Value) -> str:
    numbers = value.numbers
    spread = next((f" ± {numbers[it]}" for it in ("sd", "se", "spread") if it in numbers), "")
    spread += f" [{numbers['low']}, {numbers['high']}]" if "low" in numbers else ""
    size = f" (n = {numbers['n']})" if "n" in numbers else ""
    return f"{value.name}{': ' * bool(value.name)}{numbers.get('mean', '?')}{spread}{size}"


def _range(limits: Interval | None) -> Cell:
    if limits is None:
        return cells.DASH
    return Cell(" to ".join(dict.fromkeys(cells.p_value(it).text for it in limits)), limits, "p")


def heads(*, holm: bool) -> list[Column]:
    found = columns("Outcome", Column("Check", "text"), "Printed p", "Our p", *["Holm's p"] * holm)
    found += [Column("Classic test allows", "interval"), Column("Welch's allows", "interval")]
    return [*found, Column("Why", "remark"), Column("Groups", "remark")]


def row(it: Judged, *, holm: bool) -> list[Cell]:
    return [
        Cell(it.outcome.name),
        Cell(it.word),
        Cell(it.outcome.printed_p.text) if it.outcome.printed_p else cells.DASH,
        cells.p_value(it.checked.p),
        *[cells.p_value(it.checked.p_holm)] * holm,
        _range(it.checked.ranges.get("classic")),
        _range(it.checked.ranges.get("welch")),
        Cell(" ".join(it.reasons)),
        Cell(it.groups),
    ]


_COUNTED = {
    Status.FINDING: ("1 does not fit the stated test", "{} do not fit the stated test"),
    Status.MISFIT: ("1 is not what a plain test gives", "{} are not what a plain test gives"),
    Status.FITS: ("1 fits", "{} fit"),
    Status.UNCHECKED: ("1 could not be checked", "{} could not be checked"),
}


def tally(judged: Sequence[Judged]) -> str:
    counts = Counter(it.status for it in judged)
    if counts[Status.UNCHECKED] == len(judged):
        return "Nothing that is printed could be checked."
    parts = [_COUNTED[it][counts[it] > 1].format(counts[it]) for it in Status if counts[it]]
    return f"Of {len(judged)} {'outcomes' if len(judged) > 1 else 'outcome'}, {listed(parts)}."


def advice(judged: Sequence[Judged]) -> list[Text]:
    counts = Counter(it.status for it in judged)
    lines = []
    if counts[Status.FINDING]:
        text = "Before you write to anyone, compare our reading with the paper. The N of one outcome often differs."
        if 2 < counts[Status.FINDING] >= counts[Status.FITS] / 2:
            text += " With so many, the likeliest cause is a test other than the stated one."
        lines.append(Text(text))
    if counts[Status.MISFIT]:
        lines.append(Text(f"A value that no plain test gives need not be wrong. Usual causes are {OTHER_CAUSES}."))
    return lines


def _on_many_tests(judged: Sequence[Judged], holm: bool) -> list[Text]:
    tested = [it.checked for it in judged if it.checked.p is not None]
    if len(tested) < 2:
        return []
    small, adjusted = (sum((getattr(it, key) or 0) < USUAL_LEVEL for it in tested) for key in ("p", "p_holm"))
    text = (
        f"Our p is below 0.05 in {small} of {len(tested)} tests. If no groups differed, chance alone would give "
        f"{cells.short(USUAL_LEVEL * len(tested), 2)} on average."
    )
    if holm:
        text += f" After Holm's adjustment, {adjusted} {'remains' if adjusted == 1 else 'remain'}."
    return [Text(text, "quiet")]


def report(judged: Sequence[Judged], doubts: Sequence[str], notes: Sequence[str], *, holm: bool) -> Report:
    warnings = [Text(it, "warning") for it in doubts]
    if not judged:
        return Report([*warnings, *map(Text, notes)], [], METHODS, TITLE)
    key = "Our p is Welch's for two groups and the classic F's for more, unless the table names the other test."
    rows = [row(it, holm=holm) for it in judged]
    flagged = frozenset(at for at, it in enumerate(judged) if it.checked.finding)
    table = Table("Each printed p against the table's own numbers", heads(holm=holm), rows, [key, *notes], flagged)
    verdict = [*warnings, Text(tally(judged), "lead"), *advice(judged), *_on_many_tests(judged, holm)]
    return Report(verdict, [Section("", [table])], METHODS, TITLE)
