"""Which of a table's factors plays which part in a design."""

import re
from collections.abc import Sequence

from .cells.vocabulary import GROUP_TITLE, words
from .questions import Answers

ANSWER_KEYS = ("factor", "second_factor", "third_factor")
_NUISANCE = re.compile(r"\b(?:runs?|batch|blo[cq]\w*|plate|day|labs?|sex)\b")
_ROLES = {
    "group": ("the groups", GROUP_TITLE),
    "a": ("the levels of A", re.compile(r"^(?:factor )?a$")),
    "b": ("the levels of B", re.compile(r"^(?:factor )?b$")),
    "treatment": ("the treatments", re.compile(r"\b(?:treat|trt|behandl|traitement|tratam)")),
    "block": ("the blocks", re.compile(r"\b(?:blo[cq]|subject)")),
    "row": ("the rows", re.compile(r"\b(?:row|zeile|ligne|fila|linha)")),
    "column": ("the columns", re.compile(r"\b(?:col(?:umn|onne|una|pos|s?\b)|spalte)")),
    "pair": ("the pairs or subjects", re.compile(r"\b(?:pair|subject|patient|id)\b")),
    "occasion": ("the two occasions", re.compile(r"\b(?:occasion|time|visit|condition)")),
}


def assign_roles(roles: Sequence[str], candidates: Sequence[str], answers: Answers) -> list[str]:
    """One candidate for each role: by the user's answer, by its name, or as the only one left. Otherwise it asks.

    No name settles which column holds the groups, since any of them could.
    """
    chosen: dict[str, str] = {}
    keys = dict(zip(roles, ANSWER_KEYS, strict=False))

    def left() -> list[str]:
        return [name for name in candidates if name not in chosen.values()]

    def settle(role: str) -> None:
        # Runs and batches are mostly a nuisance beside the factor of interest.
        likely = max(left(), key=lambda it: (not _NUISANCE.search(words(it)), plays_a_role(it, [role])))
        chosen[role] = answers.pick(keys[role], f"Which holds {_ROLES[role][0]}?", left(), likely)

    for role in roles:
        if answers.get(keys[role]):
            settle(role)
    for role in roles:
        named = [name for name in left() if _ROLES[role][1].search(words(name))]
        if role not in chosen and role != "group" and len(named) == 1:
            chosen[role] = named[0]
    # A and B are interchangeable, so two factors simply keep their order.
    if "a" in roles and not chosen and len(candidates) == 2:
        return list(candidates)
    for role in roles:
        if role not in chosen:
            settle(role)
    return [chosen[role] for role in roles]


def plays_a_role(title: str, roles: Sequence[str]) -> bool:
    return any(_ROLES[role][1].search(words(title)) for role in roles)
