"""Tables with several columns of values. Their headings give the levels that a long table has in a column."""

import re
from itertools import combinations
from statistics import median
from typing import TYPE_CHECKING

from ...errors import listed, quoted, refusal
from ...language import say
from ..cells import vocabulary as known
from ..cells.numbers import NumberReader, rounded_value
from ..cells.tokens import split_size
from ..cells.vocabulary import words
from ..grounds import Ground
from ..questions import Answers, Question
from . import names
from .derived import without_derived_columns
from .design import Role, Source, role_key, role_of_key
from .table import Column

if TYPE_CHECKING:
    from .proposal import Proposal

# Measurements of one thing seldom differ by more than this factor in size.
_ALIKE = 4
Title = tuple[str, str]


def _are_crossed(columns: list[Column]) -> bool:
    """Whether the same titles stand under several upper headings."""
    pairs = {(it.over, it.title) for it in columns}
    return all(it.over for it in columns) and len({it.title for it in columns}) < len(pairs)


def _stem(title: str) -> str:
    return re.sub(r"[\d.,]", "", title)


def _in_a_series(titles: list[str]) -> bool:
    """Such as Pot 1, Pot 2."""
    return all(it[-1:].isdigit() for it in titles) and len(set(map(_stem, titles))) == 1


def _odd_in_size(columns: list[Column]) -> list[Column]:
    numbers = NumberReader(cell for it in columns for cell in it.filled[:20])
    read = {it: [abs(rounded_value(numbers, cell)[0]) for cell in it.filled[:20]] for it in columns}
    sizes = {it: median([value for value in own if value >= 0] or [0]) for it, own in read.items()}
    usual = sorted(sizes.values())[(len(sizes) - 1) // 2]
    return [it for it, size in sizes.items() if not usual / _ALIKE <= size <= usual * _ALIKE]


def _row_names(proposal: "Proposal") -> Column | None:
    """The column that names the rows."""
    others = [it for it in proposal.varying if it not in proposal.numbers and (it.repeats or not it.sparse)]
    return next((it for it in sorted(others, key=lambda it: (it not in proposal.given, it.numeric))), None)


def likely_layout(proposal: "Proposal") -> tuple[str, Ground]:
    numbers, answers, kind, keys = proposal.numbers, proposal.answers, proposal.shape.kind, proposal.keys
    classifying, named = [it for it in proposal.labels if it not in numbers], _row_names(proposal)
    coded, titles = [it for it in proposal.labels if it in numbers], [it.title for it in numbers]
    pinned = [it for key in ("factor", "second_factor") if (it := proposal.named_by(key))]
    if len(proposal.having(Role.VALUE)) > 1 and (named or proposal.table.top >= 0) and not answers.get("layout"):
        compared = role_of_key(keys[-1] if kind == "repeated" else keys[0])
        in_rows = kind not in ("cells", "differences") and named and proposal.given.get(named) is compared
        return "rows" if in_rows else "columns", Ground.GIVEN
    if kind in ("groups", "differences") and len(pinned) == 2 and set(pinned) <= set(numbers):
        return "columns", Ground.GIVEN
    if answers.get("value_column") or (pinned and kind in ("groups", "cells") and not _are_crossed(numbers)):
        return "long", Ground.GIVEN
    if kind == "differences" and len(numbers) <= 2 and not classifying:
        return "columns", Ground.PROVED
    if len(numbers) == 1:
        return "long", Ground.PROVED
    if sum(bool(known.VALUE_TITLE.search(words(it))) for it in titles) == 1 and proposal.labels:
        return "long", Ground.STATED
    if len(keys) > 1 and (_are_crossed(numbers) or 1 < 2 * len(set(filter(None, titles))) <= len(numbers) > 3):
        return "columns", Ground.STATED
    if kind == "repeated":
        return _of_subjects(proposal, classifying)
    if len(classifying) >= len(keys) or (kind in ("cells", "margins") and len(proposal.labels) > 1 and classifying):
        return "long", Ground.PROVED
    if len(keys) > 1 and _identify_the_rows(proposal):
        return "long", Ground.LIKELY
    if proposal.labels and not (kind == "differences" and len(coded) == len(numbers)):
        stated = all(any(names.states(it, key) or names.states_groups(it) for key in keys) for it in proposal.labels)
        enough = len(keys) <= len(proposal.labels) < len(numbers) + len(classifying)
        only_reading = enough and len(coded) == len(numbers) - 1 and (stated or kind == "cells")
        return "long" if enough else "columns", Ground.STATED if only_reading else Ground.LIKELY
    if kind in ("cells", "differences"):
        return "columns", Ground.LIKELY if kind == "cells" else Ground.PROVED
    return _columns_or_rows(proposal, named)


def _identify_the_rows(proposal: "Proposal") -> bool:
    """Whether two columns of labels are crossed, with just one row for each combination."""
    count, rows = proposal.table.count, len(proposal.table.rows)
    return any(count(*it) == rows > 0.8 * count(it[0]) * count(it[1]) for it in combinations(proposal.labels[:7], 2))


def _columns_or_rows(proposal: "Proposal", named: Column | None) -> tuple[str, Ground]:
    numbers, of_groups, headed = proposal.numbers, proposal.shape.kind == "groups", proposal.table.top >= 0
    replicates = of_groups and all(known.REPLICATE_NAME.match(words(it.title)) for it in numbers)
    if named is None:
        tall = headed or len(numbers) <= len(numbers[0].cells)
        return ("columns", Ground.PROVED) if tall and not replicates else ("rows", Ground.LIKELY)
    title = words(named.title)
    if replicates:
        return "rows", Ground.STATED
    if (named.serial and (title or named.numeric) and not known.ROW_TITLE.fullmatch(title)) or names.states(
        named, "block"
    ):
        return "columns", Ground.STATED
    if of_groups and (not headed or known.GROUP_TITLE.search(title)):
        return "rows", Ground.STATED
    return "rows" if _in_a_series([it.title for it in numbers]) and not named.numeric else "columns", Ground.LIKELY


def _of_subjects(proposal: "Proposal", classifying: list[Column]) -> tuple[str, Ground]:
    measured = [it for it in proposal.numbers if it not in proposal.labels] or proposal.numbers
    titles = [it.title for it in measured]
    if len(measured) == 1 and len(proposal.labels) > 1:
        return "long", Ground.PROVED
    if all(known.SUBJECT_NAME.fullmatch(words(it)) for it in titles):
        return "rows", Ground.STATED
    timed = any(names.states(it, "occasion") or names.are_occasions(it.filled[:9]) for it in proposal.labels)
    subjects_repeat = any(names.states(it, "subject") for it in proposal.labels)
    if not (timed or subjects_repeat or _identify_the_rows(proposal)):
        return "columns", Ground.PROVED
    if sum(names.are_occasions([it]) for it in titles) > 1 and not timed:
        return "columns", Ground.STATED
    if timed and subjects_repeat:
        return "long", Ground.STATED
    grouped = any(map(names.states_groups, classifying)) and not timed and not _odd_in_size(measured)
    return "columns" if grouped or _in_a_series(titles) else "long", Ground.LIKELY


def fill(proposal: "Proposal") -> None:
    design, kind, keys, answers = proposal.design, proposal.shape.kind, proposal.keys, proposal.answers
    values, named = list(proposal.numbers), _row_names(proposal)
    if kind == "repeated":
        values, named = _beside_the_occasions(proposal)
    elif kind == "cells" and _are_crossed(values) and (named is None or named.serial):
        named = None
    elif named is None and not proposal.given and (kind == "cells" or any(names.states(values[0], it) for it in keys)):
        named, *values = values
    if kind != "differences" and not proposal.having(Role.VALUE):
        values = _of_one_measurement(proposal, without_derived_columns(values, answers))
    if kind == "groups" and design.layout == "rows":
        design.values, design.sources = values, {"group": named}
        return
    values, titles = _titled(values, proposal, two_factors=kind == "cells" and named is None)
    two = kind == "differences" or (kind == "groups" and not proposal.shape.grids[0].grows)
    headings = [" ".join(it).strip() for it in titles]
    if (two and len(set(headings)) > 2) or (kind in ("groups", "differences") and answers.get("second_factor")):
        order = _two_of(list(dict.fromkeys(headings)), answers, [role_key(design.table, it) for it in values])
        kept = sorted((at for at, it in enumerate(headings) if it in order), key=lambda at: order.index(headings[at]))
        values, headings = [values[at] for at in kept], [headings[at] for at in kept]
    sources: list[Source] = [headings, named] if kind == "margins" else [named, headings]
    if kind == "cells" and named is None:
        sources = [[it[0] for it in titles], [it[1] for it in titles]]
    if design.layout == "rows":
        sources.reverse()
    design.values, design.sources = values, dict(zip(keys, sources[-len(keys) :], strict=True))
    if kind == "differences":
        # Pairs are matched by their row, whatever it is called.
        design.sources["pair"] = None


def _beside_the_occasions(proposal: "Proposal") -> tuple[list[Column], Column | None]:
    """The columns of values, without codes of groups; and the one that names the rows."""
    pinned = [proposal.named_by(it) for it in ("factor", "third_factor")]
    titles = (known.GROUP_TITLE, known.FACTOR_TITLE)
    coded = [
        it
        for it in proposal.labels
        if not re.search(r"\d", it.title) and any(own.search(words(it.title)) for own in titles)
    ]
    values = proposal.having(Role.VALUE) or [it for it in proposal.numbers if it not in (*coded, *pinned)]
    rest = [it for it in proposal.varying if it not in values and not it.sparse and it is not pinned[1]]
    given = proposal.having(Role.SUBJECT if proposal.design.layout == "columns" else Role.OCCASION)
    found = (it for it in rest if it not in proposal.given and (not it.repeats or names.states(it, "subject")))
    return values, pinned[0] or next(iter(given), None) or next(found, None)


def _of_one_measurement(proposal: "Proposal", values: list[Column]) -> list[Column]:
    """Age and height beside the columns that are compared are no further groups or occasions."""
    if proposal.answers.get("second_factor") or len(values) < 2 or _in_a_series([it.title for it in values]):
        return values
    odd = [it for it in values if names.describes_subjects(it)]
    if proposal.shape.kind == "repeated" and proposal.design.layout == "columns":
        untimed = [it for it in values if not names.are_occasions([it.title])]
        odd = list(dict.fromkeys([*odd, *_odd_in_size(values)]))
        if len(untimed) < len(values) - 1:
            timed = [it.index for it in values if it not in untimed]
            odd = [it for it in untimed if it in odd or not timed[0] < it.index < timed[-1]]
        stems = [_stem(it.title) for it in values if it not in odd]
        # Such as weight1, weight2, mood1 and mood2.
        if 1 < len(set(stems)) <= len(stems) / 2:
            odd = [it for it in values if _stem(it.title) != stems[0]]
    if not odd:
        return values
    rest = [it for it in values if it not in odd]
    text = say(
        "Is the same thing measured in {names} as in the other columns?", names=listed(quoted(it.shown) for it in odd)
    )
    choices = {"total": say("No: leave them out"), "group": say("Yes: compare all columns of numbers")}
    parts = [role_key(proposal.table, it) for it in odd]
    left_out = proposal.answers.put(Question("total", text, choices, "total" if len(rest) > 1 else "group", parts))
    return rest if left_out == "total" and rest else values


def _titled(values: list[Column], proposal: "Proposal", *, two_factors: bool) -> tuple[list[Column], list[Title]]:
    """The columns that are compared, each with its upper heading and its title."""
    kind, answers = proposal.shape.kind, proposal.answers
    titles = [(split_size(it.over)[0], split_size(it.title)[0]) for it in values]
    if _are_crossed(values) and not two_factors:
        lower = list(dict.fromkeys(it for _, it in titles))
        if kind == "cells" and _in_a_series(lower) and not names.are_occasions(lower):
            titles = [("", over) for over, _ in titles]
        elif kind in ("groups", "cells"):
            choices = {it: it for it in lower} | {"all": say("All: each column is a group")}
            upper = listed(dict.fromkeys(quoted(it) for it, _ in titles))
            text = say("The same headings stand under {upper}. Which is compared?", upper=upper)
            if (chosen := answers.ask("outcome", text, choices)) != "all":
                values = [it for it, (_, title) in zip(values, titles, strict=True) if title == chosen]
                titles = [("", over) for over, title in titles if title == chosen]
    shared = [it for it in dict.fromkeys(titles) if it[1] and titles.count(it) > 1]
    if shared and kind != "differences":
        choices = {"same": say("Yes, they are replicates"), "separate": say("No, each column is its own")}
        text = say("Several columns stand under {shared}. Do they belong together?", shared=quoted(shared[0][1]))
        if (
            answers.assume("replicates", text, choices, "same" if len(shared) == len(set(titles)) > 1 else None)
            == "same"
        ):
            shared = []
    titles = [
        ("", it.shown.capitalize()) if not own[1] or own in shared else own
        for it, own in zip(values, titles, strict=True)
    ]
    if two_factors and not all(map(all, titles)):
        raise refusal(say("Each column needs two headings, its level of A and its level of B."))
    return values, titles


def _two_of(headings: list[str], answers: Answers, parts: list[str]) -> list[str]:
    def pick(key: str, text: str, among: list[str]) -> str:
        return answers.put(Question(key, text, {it: it for it in among}, among[0], parts))

    first = pick("factor", say("Which column is the first of the two to compare?"), headings)
    others = [it for it in headings if it != first]
    if not others:
        raise refusal(say("The table has only one column of values."))
    if len(others) == 1 and not answers.get("second_factor"):
        return [first, *others]
    return [
        first,
        pick("second_factor", say("Which column is the second?"), others + [first] * ("factor" in answers.open)),
    ]
