"""Each F and t in an article's running text that comes with its df and p."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..errors import InputError
from ..language import say
from ..stats.arrays import Interval
from ..stats.methods.rounding.reported import read_p
from ..stats.methods.rounding.statistic import p_of_printed, p_would_be_printed

_DF = r"\d{1,6}(?:\.\d{1,3})?"
_VALUE = r"[-−–]? ?(\d{0,6}[.·]?\d{1,6})"
_THEN_P = (
    r"[,;]? ?(?:[^,;=()]{1,8}= ?[\d.]{1,8}[,;] ?)??(?:and |"
    r"with )?\(?[pP](?:[- ]value)? ?([<>=≤≥] ?(?:[01]?[.·]\d{1,9}|1\b))(?! ?[×xeE*]|\d)"
)
_PATTERNS = (
    rf"\bF ?[(\[]? ?(?:df ?= ?)?({_DF}) ?[,;] ?({_DF}) ?[)\]]? ?= ?{_VALUE}{_THEN_P}",
    rf"(?<![\w-])t ?[(\[]? ?(?:df ?= ?)?()({_DF}) ?[)\]]? ?= ?{_VALUE}{_THEN_P}",
)
_DF_AFTER = re.compile(rf"(?<![\w-])[Ft] ?= ?{_VALUE}[,;] ?d\.?f\.? ?= ?(?:({_DF}), ?)?({_DF}){_THEN_P}")
_CORRECTED = re.compile(
    r"(?i)bonferroni|holm|tukey|scheff|[sš]id[aá]k|dunnett|greenhouse|huynh|correct(?:ed|ion)|adjusted|\bfdr\b"
)
_ONE_SIDED = re.compile(r"(?i)one[- ](?:sided|tailed)|directional (?:test|hypothes)")
_MOST = 2_000


@dataclass(frozen=True)
class Statistic:
    """`check` is "fits", "does-not-fit", or None with a `reason`."""

    text: str
    p_range: Interval
    check: str | None
    reason: str
    sentence: str


def _printed(sentence: str) -> Iterator[tuple[str, str, str, str, str]]:
    """The text, both df, the statistic and the p. A t has no first df."""
    for pattern in _PATTERNS:
        yield from ((it[0], it[1], it[2], it[3], it[4]) for it in re.finditer(pattern, sentence))
    for it in _DF_AFTER.finditer(sentence):
        if (it[0][0] == "F") == bool(it[2]):
            yield it[0], it[2] or "", it[3], it[1], it[4]


def statistics_in(sentences: Sequence[str]) -> list[Statistic]:
    one_sided = any(map(_ONE_SIDED.search, sentences))
    found: list[Statistic] = []
    for sentence in (it for it in sentences if "=" in it):
        for text, first, second, value, p in _printed(sentence):
            dfs = [Decimal(it) for it in (first, second) if it]
            try:
                stated = read_p(p)
            except InputError:
                continue
            if min(dfs) < 1 or len(found) >= _MOST:
                continue
            low, high = limits = p_of_printed(Decimal(value.replace("·", ".")), dfs)
            if p_would_be_printed(limits, stated):
                check, reason = "fits", ""
            elif one_sided and (not first or dfs[0] == 1) and p_would_be_printed((low / 2, high / 2), stated):
                check, reason = "fits", say("As a one-sided p, of which the article speaks.")
            elif _CORRECTED.search(sentence):
                check, reason = None, say("The sentence names a correction.")
            else:
                check, reason = "does-not-fit", ""
            found.append(Statistic(text, limits, check, reason, sentence))
    return found
