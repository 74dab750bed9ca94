"""How repeated measures are laid out: which columns hold the subjects, the occasions and perhaps the groups."""

import re

from ...errors import quoted, refusal
from ..cells import vocabulary as known
from ..cells.vocabulary import words
from ..questions import Answers
from .derived import without_derived_columns
from .table import Column

_NONE = "none"


def names_subjects(column: Column) -> bool:
    return bool(known.SUBJECT_TITLE.fullmatch(words(column.title)))


def _names_occasions(column: Column) -> bool:
    title = words(column.title)
    return bool(known.OCCASION_TITLE.fullmatch(title)) or all(
        known.OCCASION_NAME.search(words(it)) for it in column.filled[:9]
    )


def likely_layout(used: list[Column], numbers: list[Column]) -> str | None:
    if len(numbers) == 1 or any(names_subjects(it) and it.repeats for it in used):
        return "long"
    if all(known.SUBJECT_NAME.fullmatch(words(it.title)) for it in numbers):
        return "rows"
    return None if any(it.repeats and _names_occasions(it) for it in used if not it.numeric) else "columns"


def _one_of(key: str, text: str, columns: list[Column], likely: list[Column], answers: Answers) -> Column:
    if not columns:
        raise refusal("Beside the values, the table needs a column of subjects and one of occasions.")
    by_name = {it.name: it for it in columns}
    sure = next((it[0].name for it in (columns, likely) if len(it) == 1), None)
    return by_name[answers.assume(key, text, {it: it for it in by_name}, sure)]


def _group(columns: list[Column], answers: Answers) -> list[Column]:
    """A further column is never taken for groups, or passed over, unsaid."""
    if not columns:
        return []
    choices = {it.name: f"The column {quoted(it.name)}" for it in columns} | {_NONE: "There are no groups"}
    text = "Which column, if any, divides the subjects into groups?"
    if len(columns) == 1:
        chosen = answers.assume("third_factor", text, choices, columns[0].name)
    else:
        chosen = answers.ask(
            "third_factor",
            text,
            choices,
            next((it.name for it in columns if known.GROUP_TITLE.search(words(it.title))), None),
        )
    return [it for it in columns if it.name == chosen]


def long_factors(others: list[Column], answers: Answers) -> list[Column]:
    """The subjects, the occasions, and the groups if there are any."""
    others = [
        it
        for it in others
        if (it.coded if it.numeric else it.repeats) or names_subjects(it) or answers.get("factor") == it.name
    ]
    named = [it for it in others if names_subjects(it)]
    subjects = _one_of("factor", "Which column holds the subjects?", others, named, answers)
    others = [it for it in others if it is not subjects]
    within = [it for it in others if not _is_constant_within(it, subjects)]
    timed = within if len(within) == 1 else [it for it in within if _names_occasions(it)]
    occasions = _one_of("second_factor", "Which column holds the occasions?", others, timed, answers)
    return [
        subjects,
        occasions,
        *_group([it for it in others if it is not occasions and (it not in within or not it.numeric)], answers),
    ]


def _is_constant_within(column: Column, subjects: Column) -> bool:
    return len(set(zip(subjects.cells, column.cells, strict=True))) == len(set(subjects.cells))


def wide_columns(
    used: list[Column], numbers: list[Column], answers: Answers
) -> tuple[list[Column], Column | None, list[Column]]:
    """The columns of values, the one that names the rows, and that of the groups if there is one."""
    titles = (known.GROUP_TITLE, known.FACTOR_TITLE)
    coded = [
        it
        for it in numbers
        if it.coded and not re.search(r"\d", it.title) and any(title.search(words(it.title)) for title in titles)
    ]
    rest = [it for it in used if it not in numbers and len(set(it.cells)) > 1]
    names = next((it for it in rest if not it.repeats), None)
    values = without_derived_columns([it for it in numbers if it not in coded], answers)
    timed = [it for it in values if known.OCCASION_NAME.search(words(it.title))]
    if 1 < len(timed) < len(values):
        other = next(it for it in values if it not in timed)
        choices = {
            "total": "No: use only the columns that are named like occasions",
            "group": "Yes: use all columns of numbers",
        }
        if answers.ask("total", f"Is {quoted(other.name)} an occasion too?", choices, "total") == "total":
            values = timed
    return values, names, _group([*coded, *(it for it in rest if it.repeats)], answers)
