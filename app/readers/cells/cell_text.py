"""What a single cell can hold besides a number: `55.1 ± 10.93`, `Control (n = 63)`, footnote marks, NA."""

import re
from collections.abc import Sequence

from .numbers import is_number

LONGEST_CELL = 300
_MISSING = frozenset({"", "na", "n/a", "n.a.", "#n/a", "#nv", "<na>", "nan", "null", "none", ".", "-", "--", "–", "—"})
_MARKS = r"[*∗†‡§¶#ᵃᵇᶜᵈᵉᶠᵍ⁎]"
_NAME_NOTE = re.compile(r"[*∗†‡§¶ᵃᵇᶜᵈᵉᶠᵍ⁎]{1,4}$")
_NUMBER_NOTE = re.compile(rf"(?<=[0-9)\]])(?:\s?,?\s?(?:{_MARKS}|[¹²³⁴⁵]|\[[a-z]\]|\^?[a-d]))+$")
_LETTER_NOTE = re.compile(r"(?<=[0-9)\]]) ?[a-hA-H]{1,4}$")
_PLUS_MINUS = re.compile(r"(.+?) ?\(?(?:±|\+/-|\+/−|\+-) ?(.+?)\)?")
_BRACKETED = re.compile(r"(.+?) ?[(\[](.+)[)\]]")
_POWER = re.compile(r"(?<![0-9.,])10[¹²³⁴⁵]")
_TIMES_TEN = r" ?[×x*·] ?10(?:\^[-−+]?[0-9]+|[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
_ENDS_IN_POWER = re.compile(f"{_TIMES_TEN}$")
_SHARED_POWER = re.compile(rf"\(([^±]+)±([^±]+)\)({_TIMES_TEN}|[eE][-+]?[0-9]+)")
_DIGIT = re.compile(r"\d")
_SIZE = re.compile(r"[,;]? ?[(\[]?\b[nN] ?[=:] ?([0-9](?:[0-9.,' ]*[0-9])?)[)\]]?")


def is_missing(text: str) -> bool:
    return len(text) < 5 and text.casefold() in _MISSING


def _one_line(text: str) -> str:
    return " ".join(text.split())


def without_footnote(text: str) -> str:
    """A number without the marks after it. Other text comes back as it is."""
    if is_number(text) or len(text) > LONGEST_CELL or _POWER.search(text):
        return text
    bare = _NUMBER_NOTE.sub("", _one_line(text))
    return bare if is_number(bare) else text


def plain_name(text: str) -> str:
    return _NAME_NOTE.sub("", _one_line(text).removeprefix("**")).strip() or text


def mean_and_spread(text: str) -> tuple[str, str] | None:
    """The two numbers of `55.1 ± 10.93` or `55.1 (10.93)`."""
    if len(text) > LONGEST_CELL:
        return None
    if shared := _SHARED_POWER.fullmatch(text):
        mean, spread = shared[1].strip() + shared[3], shared[2].strip() + shared[3]
        return (mean, spread) if is_number(mean) and is_number(spread) else None
    bare = split_size(text)[0]
    bare = bare if _ENDS_IN_POWER.search(bare) else _LETTER_NOTE.sub("", _NUMBER_NOTE.sub("", bare))
    match = _PLUS_MINUS.fullmatch(bare) or _BRACKETED.fullmatch(bare)
    if not match:
        return None
    mean, spread = without_footnote(match[1]), without_footnote(match[2])
    return (mean, spread) if is_number(mean) and is_number(spread) else None


def has_loose_power(mean: str, spread: str) -> bool:
    """In `5.5 ± 1.1 × 10³`, the power may be meant for both numbers."""
    return bool(_ENDS_IN_POWER.search(spread)) and not _ENDS_IN_POWER.search(mean)


def split_size(text: str) -> tuple[str, str]:
    """`Control (n = 63)` as the name and N. N is empty where there is none."""
    line = _one_line(text)
    match = _SIZE.search(line) if len(line) <= LONGEST_CELL else None
    if not match:
        return line, ""
    return (line[: match.start()] + line[match.end() :]).strip(), match[1]


def holds_number(text: str) -> bool:
    return bool(_DIGIT.search(text)) and (is_number(without_footnote(text)) or mean_and_spread(text) is not None)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …"""
    return any(all(cell == str(number) for number, cell in enumerate(cells, first)) for first in (0, 1))
