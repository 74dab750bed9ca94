"""Decides, or asks, how a table of observations is laid out."""

import re
from dataclasses import dataclass, field

from ...errors import listed, quoted, refusal
from ...shapes import Shape
from ..cells.labels import heading
from ..cells.tokens import split_size
from ..cells.vocabulary import GROUP_TITLE, REPLICATE_NAME, words
from ..factors import ANSWER_KEYS, assign_roles, plays_a_role
from ..questions import Answers
from . import subject_layout
from .derived import without_derived_columns
from .table import Column, ObservationTable

_VALUE_WORDS = re.compile(
    r"\b(?:values?|y|response|results?|measurement|wert|messwert|valeur|valor|resultado|resultat)$"
)
_ROW_WORDS = re.compile(
    r"group|run|day|week|month|year|time|lab|laboratory|instrument|batch|block|dose|site|tag|jour|dia"
)
_LAYOUTS = {
    "columns": "Each column is a group",
    "rows": "Each row is a group",
    "long": "One column holds the values, and others say which group each belongs to",
}


@dataclass(frozen=True)
class Arrangement:
    """`values` are the columns of observations. `factors` classify the rows; in wide form, at most one names them.

    `names` holds, in wide form, the level or the two levels that each column of values stands for, and `groups`
    the column that divides subjects who were measured repeatedly.
    """

    layout: str
    values: list[Column]
    factors: list[Column]
    names: list[tuple[str, ...]] = field(default_factory=list)
    groups: list[Column] = field(default_factory=list)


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
    if shape.kind == "sample":
        return Arrangement("long", [_value_column(shape, used, numbers, texts, answers)], [])
    if shape.kind == "repeated":
        return _of_subjects(shape, used, numbers, texts, answers)
    possible = ["long"] if len(shape.factors) == 3 else ["columns", "long"]
    possible += ["rows"] if shape.factors in (("group",), ("treatment", "block")) else []
    likely = _implied_layout(shape, numbers, answers) or _likely_layout(shape, numbers, texts, headed)
    likely = "long" if len(possible) == 1 else likely
    layout = answers.assume(
        "layout", "How are the observations laid out?", {it: _LAYOUTS[it] for it in possible}, likely
    )
    if layout == "long":
        return _long(shape, used, _value_column(shape, used, numbers, texts, answers), answers)
    if shape.kind == "differences":
        return _wide(layout, _two_columns(numbers, answers), [], shape, answers)
    labels = [*texts, *(it for it in used if it.numeric and it not in numbers)][:1]
    if shape.kind == "cells" and _are_crossed(numbers) and all(it.serial for it in labels):
        labels = []
    elif shape.kind == "cells" and not texts:
        labels, numbers = numbers[:1], numbers[1:]
    if shape.kind == "margins" and not labels and plays_a_role(numbers[0].title, shape.factors):
        labels, numbers = numbers[:1], numbers[1:]
    return _wide(layout, without_derived_columns(numbers, answers), labels, shape, answers)


def _of_subjects(
    shape: Shape, used: list[Column], numbers: list[Column], texts: list[Column], answers: Answers
) -> Arrangement:
    choices = {"columns": "Each column is an occasion", "rows": "Each row is an occasion", "long": _LAYOUTS["long"]}
    likely = "long" if answers.get("value_column") else subject_layout.likely_layout(used, numbers)
    layout = answers.assume("layout", "How are the observations laid out?", choices, likely)
    if layout == "long":
        value = _value_column(shape, used, numbers, texts, answers)
        others = [it for it in used if it is not value and len(set(it.cells)) > 1]
        return Arrangement(layout, [value], subject_layout.long_factors(others, answers))
    values, names, groups = subject_layout.wide_columns(used, numbers, answers)
    return Arrangement(layout, values, [names] if names else [], [(it.name,) for it in values], groups)


def _are_crossed(columns: list[Column]) -> bool:
    """Whether the same titles stand under several upper headings."""
    return all(it.over for it in columns) and len({it.title for it in columns}) < len(
        {(it.over, it.title) for it in columns}
    )


def _wide(layout: str, values: list[Column], labels: list[Column], shape: Shape, answers: Answers) -> Arrangement:
    if layout == "rows" and shape.kind == "groups":
        return Arrangement(layout, values, labels, [("",)] * len(values))
    titles = [(split_size(it.over)[0], split_size(it.title)[0]) for it in values]
    if _are_crossed(values) and shape.kind == "groups":
        choices = {it: it for _, it in titles} | {"all": "All: each column is a group"}
        text = (
            f"The same headings stand under {listed(dict.fromkeys(quoted(it) for it, _ in titles))}. Which is compared?"
        )
        if (chosen := answers.ask("outcome", text, choices)) != "all":
            values = [it for it, (_, title) in zip(values, titles, strict=True) if title == chosen]
            titles = [("", over) for over, title in titles if title == chosen]
    shared = [it for it in dict.fromkeys(titles) if it[1] and titles.count(it) > 1]
    joined = bool(shared) and shape.kind != "differences" and _are_replicates(shared, titles, answers)
    both = shape.kind == "cells" and not labels
    names: list[tuple[str, ...]] = [
        (it.name.capitalize(),)
        if not title[1] or (title in shared and not joined)
        else title
        if both
        else (" ".join(title).strip(),)
        for it, title in zip(values, titles, strict=True)
    ]
    if both and min(map(len, names)) < 2:
        raise refusal("Each column needs two headings, its level of A and its level of B.")
    two = shape.kind == "groups" and (not shape.grids[0].grows or bool(answers.get("second_factor")))
    if two and (len(set(names)) > 2 or answers.get("second_factor")):
        order: list[tuple[str, ...]] = [
            (it,) for it in _two_of(list(dict.fromkeys(name for (name,) in names)), answers)
        ]
        kept = sorted((at for at, it in enumerate(names) if it in order), key=lambda at: order.index(names[at]))
        values, names = [values[at] for at in kept], [names[at] for at in kept]
    return Arrangement(layout, values, labels, names)


def _are_replicates(shared: list[tuple[str, str]], titles: list[tuple[str, str]], answers: Answers) -> bool:
    choices = {"same": "Yes, they are replicates", "separate": "No, each column is its own"}
    text = f"Several columns stand under {quoted(shared[0][1])}. Do they belong together?"
    return (
        answers.assume("replicates", text, choices, "same" if len(shared) == len(set(titles)) > 1 else None) == "same"
    )


def _implied_layout(shape: Shape, numbers: list[Column], answers: Answers) -> str | None:
    """What the user's other answers, or headings over replicates, leave no doubt about."""
    measured = {it.name.casefold() for it in numbers}
    if answers.get("value_column"):
        return "long"
    if len(shape.factors) == 1 or shape.kind == "differences":
        if {answers.get("factor").casefold(), answers.get("second_factor").casefold()} <= measured:
            return "columns"
    elif _are_crossed(numbers) or 1 < 2 * len({it.title for it in numbers if it.title}) <= len(numbers) > 3:
        return "columns"
    return "long" if answers.get("factor") and shape.kind in ("groups", "cells") and not answers.get("layout") else None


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
    if shape.kind == "differences" and len(numbers) <= 2 and not classifying:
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
    if not texts and shape.kind == "groups" and all(REPLICATE_NAME.match(words(it.title)) for it in numbers[:2]):
        return None
    if not texts:
        return "columns" if headed or len(numbers) <= len(numbers[0].cells) else None
    title = words(texts[0].title)
    if shape.kind == "groups" and all(REPLICATE_NAME.match(words(it.title)) for it in numbers):
        return "rows"
    if (texts[0].serial and (title or texts[0].numeric) and not _ROW_WORDS.fullmatch(title)) or plays_a_role(
        title, ["block"]
    ):
        return "columns"
    return "rows" if shape.kind == "groups" and (not headed or GROUP_TITLE.search(title)) else None


def _value_column(
    shape: Shape, used: list[Column], numbers: list[Column], texts: list[Column], answers: Answers
) -> Column:
    titled = [it for it in numbers if _VALUE_WORDS.search(words(it.title))]
    measured = [it for it in numbers if not it.coded] or numbers
    # With columns to spare, one of whole numbers could be the outcome as well as the measured one.
    none_to_spare = len(numbers) + sum(it.repeats for it in texts) <= len(shape.factors) + 1
    likely = next((it[0].name for it in (numbers, titled, measured if none_to_spare else []) if len(it) == 1), None)
    wanted = answers.get("value_column").casefold()
    by_name = {it.name: it for it in used if it in numbers or it.name.casefold() == wanted}
    choices, text = {it: it for it in by_name}, "Which column holds the observations?"
    if likely:
        return by_name[answers.assume("value_column", text, choices, likely)]
    plain = [it for it in measured if not heading(it.title)] or measured
    return by_name[
        answers.ask("value_column", text, choices, max(reversed(plain), key=lambda it: len(set(it.cells))).name)
    ]


def _long(shape: Shape, used: list[Column], value: Column, answers: Answers) -> Arrangement:
    by_name = {it.name: it for it in used}
    others = [it for it in used if it is not value and len(set(it.cells)) > 1]
    subjects_count = shape.kind in ("differences", "margins")
    plausible = [it for it in others if (it.coded if it.numeric else it.repeats) and (subjects_count or not it.serial)]
    # Columns that part the rows in the same way, as a code and its name do, are one choice.
    partings = {_parting(it): it for it in sorted(plausible, key=lambda it: (not it.numeric, -it.index))}
    plausible = [it for it in plausible if it in partings.values()]
    chosen = any(map(answers.get, ANSWER_KEYS))
    candidates = plausible if len(plausible) >= len(shape.factors) and not chosen else others
    if len(candidates) < len(shape.factors):
        needed = len(shape.factors)
        raise refusal(
            f"Beside the values, the table needs {needed} column{'s' * (needed > 1)} to say what each belongs to."
        )
    factors = assign_roles(shape.factors, [it.name for it in candidates], answers)
    return Arrangement("long", [value], [by_name[name] for name in factors])


def _parting(column: Column) -> tuple[int, ...]:
    firsts: dict[str, int] = {}
    return tuple(firsts.setdefault(cell, at) for at, cell in enumerate(column.cells))


def _two_of(names: list[str], answers: Answers) -> list[str]:
    first = answers.pick("factor", "Which column is the first of the two to compare?", names)
    others = [it for it in names if it != first or "factor" in answers.open]
    if not others:
        raise refusal("The table has only one column of values.")
    second = answers.pick(
        "second_factor", "Which column is the second?", others, next(it for it in others if it != first)
    )
    return [first, second]


def _two_columns(numbers: list[Column], answers: Answers) -> list[Column]:
    by_name = {it.name: it for it in numbers}
    if len(numbers) <= 2 and not answers.get("factor"):
        return numbers
    return [by_name[it] for it in _two_of(list(by_name), answers)]
