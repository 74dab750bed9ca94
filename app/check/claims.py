"""What a table claims of each outcome: its numbers, its printed p, and whether that p can be held against them."""

import re
from contextlib import suppress

from ..errors import InputError, quoted
from ..readers.cells import vocabulary as known
from ..readers.cells.numbers import NumberReader
from ..readers.cells.tokens import Kind, token
from ..readers.summaries.model import Layout, Outcome, PrintedP, Role, Use
from ..shapes import LIMITS, STATISTICS, WHY_NOT_INDEPENDENT
from ..stats.designs.table_check import Claim
from ..stats.methods.rounding.reported import USUAL_LEVEL, StatedP, read_p

_NUMBER = r"(0?[.,·]\d{1,12})"
_STATED = re.compile(r"(?:.*\b[pP] ?(?=[<>≤≥=])|[pP] ?)?([<>≤≥＜＞=]?) ?=? ?([\d.,·].*)")
_STARS = str.maketrans("∗⁎＜＞", "**<>")


def claims_of(layout: Layout, outcomes: list[Outcome], *, in_doubt: bool) -> list[Claim]:
    headings = [" ".join(filter(None, layout.sheet.rows[at])) for at in layout.rows_of(Role.HEADING)]
    text = "\n".join([layout.statements.text, *headings])
    other = next((name for name, it in known.OTHER_ANALYSES.items() if it.search(text)), "")
    if any(
        known.RANK_STATISTIC.fullmatch(layout.sheet.cell(row, at))
        for row in layout.rows_of(Role.HEADING)
        for at in layout.columns_of(Role.IGNORED)
    ):
        other = "a rank test"
    missing = bool(known.SOME_MISSING.search(text))
    named = [test for test, it in known.NAMED_TESTS.items() if it.search(text)]
    claims = []
    for outcome in outcomes:
        printed = outcome.printed_p
        stated = _stated(printed.text, layout.statements.text) if printed else None
        claims.append(
            Claim(
                groups=[_group(it.name, it.numbers, at) for at, it in enumerate(outcome.values)],
                pooled={outcome.pooled: outcome.values[0].numbers.get("pooled")} if outcome.pooled else None,
                stated=stated,
                named=named[0] if len(named) == 1 else "",
                untestable="The reading must be confirmed first." if in_doubt else _untestable(layout, outcome),
                uncheckable=_uncheckable(layout, outcome, printed, stated, other) if printed else "No p is printed.",
                excuse="The table speaks of missing values, so this outcome may have another N." * missing,
            )
        )
    return claims


def _group(name: str, numbers: dict[str, str], index: int) -> dict[str, object]:
    interval = {"ci": [numbers.get(it) for it in LIMITS]} if LIMITS[0] in numbers else {}
    return {"name": f"{index + 1} {name[:60]}", **{it: numbers[it] for it in STATISTICS if it in numbers}, **interval}


def _untestable(layout: Layout, outcome: Outcome) -> str:
    if layout.same_subjects:
        return WHY_NOT_INDEPENDENT
    numbers = [(it.numbers.get("mean", ""), it.numbers.get("sd", "")) for it in outcome.values]
    if all(re.fullmatch(r"[1-9]\.\d{3}", mean) and re.fullmatch(r"\d{2,3}", sd) for mean, sd in numbers):
        return "The point in these means may group thousands. If so, retype them without it."
    if outcome.unread:
        return "A cell of this outcome could not be read."
    if outcome.lacks_n:
        return "The table does not give each group's N."
    return "The table does not say whether the spread is an SD or an SE." * (outcome.spread_kind is None)


def _uncheckable(layout: Layout, outcome: Outcome, printed: PrintedP, stated: StatedP | None, other: str) -> str:
    heading, _, note = printed.about.partition("\n")
    first = outcome.values[0]
    marks = [it for at in range(first.column) for it in layout.sheet.marks.get((first.row, at), "").split(",")]
    marks += [it for it in "*†‡§¶#" if first.hints and first.hints[0].endswith(it)]
    own = f"{heading} {note} {outcome.name} {layout.statements.marked(marks)}"
    named = next((name for name, it in known.OTHER_ANALYSES.items() if it.search(own)), "")
    # A test that is named for this very p outweighs what the table says of others.
    if named or (other and not known.PLAIN_TEST.search(f"{heading} {note}")):
        return f"The table names {named or other}."
    if printed.obstacle:
        return printed.obstacle
    for question, pattern in known.OTHER_QUESTIONS.items():
        if pattern.search(heading) or pattern.search(note.strip()) or pattern.search(printed.text.partition(",")[0]):
            return f"The p seems to belong to {question}."
    if (
        len(outcome.values) > 2
        and known.ONE_PAIR.search(f"{note} {heading}")
        and not known.OVERALL_TEST.search(heading)
    ):
        return "The p seems to belong to one pair of groups."
    if any(it.use is Use.OCCASIONS for it in layout.levels) and not known.PLAIN_TEST.search(layout.statements.text):
        return "The table has several occasions, and does not say which comparison the p belongs to."
    return "" if stated else f"The printed p, {quoted(printed.text)}, cannot be read, or its stars are not explained."


def _stated(text: str, notes: str) -> StatedP | None:
    text, notes = text.translate(_STARS), notes.translate(_STARS)
    if not text.strip("*"):
        level = _level_of(text, notes)
        return None if level is None else StatedP(text, (0, level))
    match = _STATED.fullmatch(text)
    if match is None:
        # Some tables call all above 0.01 not significant.
        levels = [float(it.replace(",", ".").replace("·", ".")) for it in re.findall(rf"[pP] ?[>≥] ?{_NUMBER}", notes)]
        return StatedP(text, (min([USUAL_LEVEL, *levels]), 1)) if text.casefold().startswith("n") else None
    found = token(match[2])
    with suppress(InputError):
        if found.kind is Kind.NUMBER:
            return read_p(
                match[1] + NumberReader([], "comma" if "," in found.first else "point").read(found.first)
            )._replace(text=text)
    return None


def _level_of(stars: str, notes: str) -> float | None:
    """From `**p < 0.01`, `p < 0.01 (**)` or `* and ** significant at 0.05 and 0.01`. The most lenient reading wins."""
    own = rf"(?<!\*){re.escape(stars)}(?!\*)"
    found = re.findall(rf"{own}[^*\d]{{0,60}}?{_NUMBER}", notes) + re.findall(rf"{_NUMBER}[ (]{{0,2}}{own}\)", notes)
    if listed := re.search(r"((?:\*{1,4}(?:, ?and |, ?| and )){1,3}\*{1,4})([^*]{0,150})", notes):
        paired = dict(zip(re.findall(r"\*+", listed[1]), re.findall(_NUMBER, listed[2]), strict=False))
        found = [paired[stars]] if stars in paired else []
    return max((float(it.replace(",", ".").replace("·", ".")) for it in found), default=None)
