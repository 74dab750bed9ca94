"""Decides, or asks, how a table of observations is laid out."""

import re
from dataclasses import dataclass

from ...errors import quoted, refusal
from ...shapes import Shape
from ..cells.vocabulary import GROUP_TITLE, words
from ..questions import Answers
from .derived import without_derived_columns
from .factors import assign_roles, plays_a_role
from .observation_table import Column, ObservationTable

_VALUE_WORDS = re.compile(
    r"\b(?:values?|y|response|results?|measurement|wert|messwert|valeur|valor|resultado|resultat)$"
)
_ROW_WORDS = re.compile(
    r"group|run|day|week|month|year|time|lab|laboratory|instrument|batch|block|dose|site|tag|jour|dia"
)
_REPEAT_WORDS = re.compile(r"(?:rep\w*|result|value|measurement|reading|obs\w*|wert|messung) ?\d")
_LAYOUTS = {
    "columns": "Each column is a group",
    "rows": "Each row is a group",
    "long": "One column holds the values, and others say which group each belongs to",
}


@dataclass(frozen=True)
class Arrangement:
    """`values` are the columns of observations. `factors` classify the rows; in wide form, at most one names them."""

    layout: str
    values: list[Column]
    factors: list[Column]


def arrange(table: ObservationTable, shape: Shape, answers: Answers) -> Arrangement:
    headed = table.top >= 0
    used = [it for it in table.columns if any(it.cells)]
    numbers = [it for it in used if it.numeric and not (headed and it.serial)]
    texts = [it for it in used if not it.numeric and (len(set(it.cells)) > 1 or len(numbers) == 1)]
    texts = [it for it in texts if it.repeats or len(it.filled) * 2 > len(it.cells)]
    if headed and not texts and len(used) > 2 and _numbers_its_rows(used, answers):
        numbers, texts = [it for it in numbers if it is not used[0]], used[:1]
    if not numbers:
        raise refusal("The table has no column of numbers to analyse.")
    possible = ["long"] if len(shape.factors) == 3 else ["columns", "long"]
    possible += ["rows"] if shape.factors in (("group",), ("treatment", "block")) else []
    likely = "long" if len(possible) == 1 else _likely_layout(shape, numbers, texts, headed)
    layout = answers.assume(
        "layout", "How are the observations laid out?", {it: _LAYOUTS[it] for it in possible}, likely
    )
    if layout == "long":
        return _long(shape, used, _value_column(shape, numbers, texts, answers), answers)
    if shape.kind == "differences":
        return Arrangement(layout, _two_occasions(numbers, answers), [])
    labels = [*texts, *(it for it in used if it.numeric and it not in numbers)][:1]
    if shape.kind == "cells" and not texts:
        labels, numbers = numbers[:1], numbers[1:]
    if shape.kind == "margins" and not labels and plays_a_role(numbers[0].title, shape.factors):
        labels, numbers = numbers[:1], numbers[1:]
    return Arrangement(layout, without_derived_columns(numbers, answers), labels)


def _numbers_its_rows(columns: list[Column], answers: Answers) -> bool:
    """Whether a first column such as Run 1, 2, 3 or Year 2001, 2002 names the rows, and is no group of data."""
    first = columns[0]
    numbers = [int(cell) for cell in first.cells[:50] if cell.isdecimal() and len(cell) < 12]
    if len(numbers) < len(first.cells[:50]) or numbers != sorted(set(numbers)):
        return False
    titled = first.serial or bool(_ROW_WORDS.fullmatch(words(first.title)))
    counting = numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    stands_out = len(numbers) > 5 or not all(cell.isdecimal() for it in columns[1:] for cell in it.filled)
    if not titled and not (counting and stands_out):
        return False
    choices = {"names": "The names or numbers of the rows", "data": "Observations"}
    text = f"What does the column {quoted(first.name)} hold?"
    return first.serial or answers.assume("first_column", text, choices, "names" if titled else None) == "names"


def _likely_layout(shape: Shape, numbers: list[Column], texts: list[Column], headed: bool) -> str | None:
    """None when the table could be read either way."""
    classifying = [it for it in texts if it.repeats]
    coded = [it for it in numbers if it.coded]
    one_value = sum(bool(_VALUE_WORDS.search(words(it.title))) for it in numbers) == 1
    if shape.kind == "differences" and len(numbers) == 1 and not classifying:
        return "columns"
    if len(numbers) == 1 or (one_value and (classifying or coded)):
        return "long"
    if shape.kind == "differences":
        return None if coded and len(coded) < len(numbers) else "columns"
    if shape.kind == "cells":
        return "long" if len(classifying) + len(coded) > 1 else None
    if classifying:
        return "long"
    if coded:
        named = [it for it in coded if plays_a_role(it.title, shape.factors) and " " not in it.title]
        return "long" if len(named) == len(shape.factors) == len(numbers) - 1 == len(coded) else None
    if not texts and shape.kind == "groups" and all(_REPEAT_WORDS.match(words(it.title)) for it in numbers[:2]):
        return None
    if not texts:
        return "columns" if headed or len(numbers) <= len(numbers[0].cells) else None
    title = words(texts[0].title)
    if shape.kind == "groups" and all(_REPEAT_WORDS.match(words(it.title)) for it in numbers):
        return "rows"
    if (texts[0].serial and (title or texts[0].numeric) and not _ROW_WORDS.fullmatch(title)) or plays_a_role(
        title, ["block"]
    ):
        return "columns"
    return "rows" if shape.kind == "groups" and (not headed or GROUP_TITLE.search(title)) else None


def _value_column(shape: Shape, numbers: list[Column], texts: list[Column], answers: Answers) -> Column:
    titled = [it for it in numbers if _VALUE_WORDS.search(words(it.title))]
    measured = [it for it in numbers if not it.coded] or numbers
    # With columns to spare, one of whole numbers could be the outcome as well as the measured one.
    none_to_spare = len(numbers) + sum(it.repeats for it in texts) <= len(shape.factors) + 1
    likely = next((it[0].name for it in (numbers, titled, measured if none_to_spare else []) if len(it) == 1), None)
    by_name = {it.name: it for it in numbers}
    return by_name[
        answers.assume("value_column", "Which column holds the observations?", {it: it for it in by_name}, likely)
    ]


def _long(shape: Shape, used: list[Column], value: Column, answers: Answers) -> Arrangement:
    by_name = {it.name: it for it in used}
    others = [it for it in used if it is not value and len(set(it.cells)) > 1]
    subjects_count = shape.kind in ("differences", "margins")
    plausible = [it for it in others if (it.coded if it.numeric else it.repeats) and (subjects_count or not it.serial)]
    candidates = plausible if len(plausible) >= len(shape.factors) and not answers.get("factor") else others
    if len(candidates) < len(shape.factors):
        needed = len(shape.factors)
        raise refusal(
            f"Beside the values, the table needs {needed} column{'s' * (needed > 1)} to say what each belongs to."
        )
    factors = assign_roles(shape.factors, [it.name for it in candidates], answers)
    return Arrangement("long", [value], [by_name[name] for name in factors])


def _two_occasions(numbers: list[Column], answers: Answers) -> list[Column]:
    by_name = {it.name: it for it in numbers}
    if len(numbers) <= 2:
        return numbers
    first = by_name.pop(answers.pick("factor", "Which column holds the first of each pair?", list(by_name)))
    return [first, by_name[answers.pick("second_factor", "Which column holds the second?", list(by_name))]]
