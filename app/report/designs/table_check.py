"""Every outcome of a table, one to a row, with its printed p held against ours."""

from collections.abc import Sequence

from ...readers.summaries.model import Outcome, Value
from ...shapes import POOLED_KINDS
from ...stats.designs.table_check import Finding
from ...stats.methods.rounding.reported import USUAL_LEVEL
from ..model import Cell, Column, Report, Section, Table, Text, columns
from ..parts import cells
from ..parts.rounding import OTHER_CAUSES, fitting_tests, on_the_conclusion, p_between, would_fit

TITLE = "Check a table"
_MOST_GROUPS = 8
_METHODS = (
    "Each outcome was tested from its N, means and spreads. A printed p fits if any unrounded numbers behind the table "
    "can give it, by the classic test or by Welch's, unless the table names one of them."
)


def _group(value: Value) -> str:
    numbers = value.numbers
    spread = next((f" ± {numbers[it]}" for it in ("sd", "se", "spread") if it in numbers), "")
    spread += f" [{numbers['low']}, {numbers['high']}]" if "low" in numbers else ""
    size = f" (n = {numbers['n']})" if "n" in numbers else ""
    return f"{value.name}{': ' * bool(value.name)}{numbers.get('mean', '?')}{spread}{size}"


def _groups(outcome: Outcome) -> str:
    shown = [_group(it) for it in outcome.values[:_MOST_GROUPS]]
    shown += [f"and {len(outcome.values) - _MOST_GROUPS} more"] * (len(outcome.values) > _MOST_GROUPS)
    if outcome.pooled:
        return "; ".join([*shown, f"pooled {POOLED_KINDS[outcome.pooled]} {outcome.values[0].numbers.get('pooled')}"])
    return "; ".join(shown) + (f"; with {outcome.spread_kind.upper()}" if outcome.spread_kind else "")


def explanation(outcome: Outcome, finding: Finding) -> str:
    check = finding.check
    if check is None:
        return finding.reason
    if check.consistent:
        return f"By {fitting_tests(check.fits, two=len(outcome.values) == 2)}."
    allowed = f"The numbers allow p {p_between(check.range)}."
    return " ".join(filter(None, [allowed, on_the_conclusion(check), would_fit(check.explanations)]))


def _row(outcome: Outcome, finding: Finding, holm: bool) -> list[Cell]:
    word = "Not checked" if finding.check is None else "Fits" if finding.check.consistent else "Does not fit"
    low, high = (cells.p_value(it).text for it in finding.p_range or (None, None))
    return [
        Cell(outcome.name),
        Cell(word),
        Cell(outcome.printed_p.text) if outcome.printed_p else cells.DASH,
        cells.p_value(finding.p),
        *[cells.p_value(finding.p_holm)] * holm,
        Cell(" to ".join(dict.fromkeys((low, high))), finding.p_range, "p") if finding.p_range else cells.DASH,
        Cell(explanation(outcome, finding)),
        Cell(_groups(outcome)),
    ]


def _verdict(findings: Sequence[Finding], holm: bool) -> list[Text]:
    fits, misfits = (
        sum(bool(it.check and it.check.consistent is wanted) for it in findings) for wanted in (True, False)
    )
    unchecked = len(findings) - fits - misfits
    counts = f"printed p fits in {fits}, does not fit in {misfits}, and could not be checked in {unchecked}"
    lead = f"Of {len(findings)} outcome{'s' * (len(findings) > 1)}, the {counts}."
    lines = [Text(lead if fits or misfits else "No printed p could be checked. Each row says why.", "lead")]
    if misfits:
        advice = "First check how the table was read, and what the paper's methods say."
        advice += " With so many, the likeliest cause is a test other than ours." * (2 < misfits >= fits / 2)
        lines.append(Text(f"A p that does not fit usually has a plain cause: {OTHER_CAUSES}. {advice}"))
    if len(tested := [it for it in findings if it.p is not None]) > 1:
        small, adjusted = (sum((getattr(it, key) or 0) < USUAL_LEVEL for it in tested) for key in ("p", "p_holm"))
        text = (
            f"Our p is below 0.05 in {small} of {len(tested)} tests. If no groups differed, chance alone would give "
            f"{cells.short(USUAL_LEVEL * len(tested), 2)} on average."
        )
        lines.append(Text(text + f" After Holm's adjustment, {adjusted} remain{'s' * (adjusted == 1)}." * holm))
    return lines


def report(
    outcomes: Sequence[Outcome], findings: Sequence[Finding], doubts: Sequence[str], notes: Sequence[str], *, holm: bool
) -> Report:
    warnings = [Text(it, "warning") for it in doubts]
    if not outcomes:
        return Report([*warnings, *map(Text, notes)], [], _METHODS, TITLE)
    heads = columns("Outcome", Column("Check", "text"), "Printed p", "Our p", *["Holm's p"] * holm)
    heads += [Column("Rounding allows", "interval"), Column("Why", "remark"), Column("Groups", "remark")]
    key = (
        "Our p is Welch's for two groups and the classic F's for more, unless the table names the other test. "
        "The range covers both tests where it names neither. "
        "A p that fits is possible, which does not make the analysis right."
    )
    rows = [_row(*it, holm) for it in zip(outcomes, findings, strict=True)]
    flagged = frozenset(at for at, it in enumerate(findings) if it.check and not it.check.consistent)
    table = Table("Each printed p against the table's own numbers", heads, rows, [key, *notes], flagged)
    return Report([*warnings, *_verdict(findings, holm)], [Section("", [table])], _METHODS, TITLE)
