"""Every outcome of a paper's table at once: the one path that its page, API and command share."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from .. import limits
from ..errors import InputError, Problems, refusal
from ..readers.questions import OF_SUMMARIES, PART, Answers, Question, Unanswered
from ..readers.requests.request import Request
from ..readers.summaries.model import Outcome, Value
from ..readers.summaries.request import what_it_holds
from ..readers.tables import TableReader
from ..report.designs.table_check import explanation, report
from ..report.model import Report
from ..shapes import LIMITS
from ..stats.designs.table_check import Finding, check_table
from ..stats.inputs import rules
from ..stats.inputs.exact import to_decimal
from .claims import claims_of


@dataclass
class WholeTable:
    reader: TableReader
    outcomes: list[Outcome] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    failure: str = ""

    @property
    def questions(self) -> list[Question]:
        return list(self.reader.answers.open.values())

    @property
    def doubts(self) -> list[str]:
        return [*filter(None, [self.failure]), *(it.text for it in self.questions if it.doubt)]

    def report(self, *, holm: bool = False) -> Report:
        return report(self.outcomes, self.findings, self.doubts, self.notes, holm=holm)

    def document(self) -> dict[str, Any]:
        return {
            "doubts": self.doubts,
            "outcomes": [_outcome_document(*it) for it in zip(self.outcomes, self.findings, strict=True)],
            "questions": [
                {"key": it.key, "text": it.text, "choices": list(it.choices), "likely": it.likely}
                for it in self.questions
            ],
            "notes": self.notes,
        }


def _number(text: str | None) -> float | None:
    try:
        return None if text is None else float(to_decimal(text))
    except InputError:
        return None


def _group_document(value: Value) -> dict[str, Any]:
    spread = next((value.numbers[it] for it in ("sd", "se", "spread", "pooled") if it in value.numbers), None)
    n = _number(value.numbers.get("n"))
    return {
        "name": value.name,
        "n": int(n) if n is not None and n.is_integer() else n,
        "mean": _number(value.numbers.get("mean")),
        "spread": _number(spread),
    } | ({"ci": [_number(value.numbers[it]) for it in LIMITS]} if LIMITS[0] in value.numbers else {})


def _outcome_document(outcome: Outcome, finding: Finding) -> dict[str, Any]:
    check = finding.check
    return {
        "name": outcome.name,
        "spread_kind": outcome.spread_kind,
        "groups": [_group_document(it) for it in outcome.values],
        "printed_p": outcome.printed_p and outcome.printed_p.text,
        "test": finding.test,
        "p": finding.p,
        "p_holm": finding.p_holm,
        "p_range": finding.p_range,
        "check": check and ("fits" if check.consistent else "does-not-fit"),
        "reason": explanation(outcome, finding),
        "fits": check.fits if check else [],
        "explanations": check.explanations if check else [],
        "changes_conclusion": check and check.changes_conclusion,
    }


def read_whole(source: bytes | str, answers: Answers) -> WholeTable:
    """Raises `InputError` where there is no grid, or where an answer does not fit."""
    whole = WholeTable(TableReader(answers))
    try:
        layout = whole.reader.survey(source)
    except InputError as error:
        if isinstance(error, Unanswered) or not whole.reader.has_a_grid or error.problems[0].field:
            raise
        whole.failure = str(error)
        return whole
    whole.outcomes = [it for it in layout.outcomes if len(it.values) > 1]
    if len(whole.outcomes) > limits.OUTCOMES:
        raise refusal(f"The table has {len(whole.outcomes):,} outcomes, and the limit is {limits.OUTCOMES:,}.", "table")
    whole.findings = check_table(claims_of(layout, whole.outcomes, in_doubt=bool(whole.doubts)))
    whole.notes = [*layout.remarks, *([] if whole.outcomes else [what_it_holds(layout)])]
    return whole


def _sizes(given: object) -> str:
    rule = rules.whole_number(1, limits.GROUP_SIZE, "N")
    return ",".join(str(rule(it)) for it in (given if isinstance(given, list) else [given]))


def _further_answers(given: object) -> dict[str, str]:
    if not isinstance(given, Mapping) or not all(isinstance(it, (str, Decimal)) for it in given.values()):
        raise refusal("Give an object with an answer, as text, for each question's key.")
    problems = Problems()
    rules.check_keys((key for key in given if not PART.fullmatch(key)), OF_SUMMARIES, problems)
    problems.raise_any()
    return {key: str(it) for key, it in given.items()}


def answer(request: Request) -> dict[str, Any]:
    """The JSON answer to an API request."""
    problems = Problems()
    rules.check_keys(request, ("table", "n", "spread", "answers"), problems)
    if not isinstance(request.get("table"), str):
        problems.add("table", "Give the table as a string of HTML or plain text.")
    given = {
        "n": problems.optional("n", _sizes, request.get("n")),
        "spread": problems.optional("spread", rules.one_of(("sd", "se")), request.get("spread")),
    }
    further = problems.optional("answers", _further_answers, request.get("answers")) or {}
    problems.raise_any()
    return read_whole(request["table"], Answers(further | {key: it for key, it in given.items() if it})).document()
