"""Which test an article's text names for one outcome. A sentence holds for all outcomes, or for those that it names."""

import re
from functools import cached_property
from typing import NamedTuple

from ..readers.articles.document import Document
from ..readers.cells import vocabulary as known
from ..readers.cells.vocabulary import raw
from .named_tests import EITHER, OTHER, PLAIN, stated_in

# These belong to other questions than a comparison of means.
_BESIDE_THE_POINT = raw(
    r"(?:logistic|cox|poisson|probit)[\w -]{0,30}?(?:regression|model).*|paired categorical.*|mcnemar.*|"
    r"log[- ]?rank|spearman\S*(?: rank\S*)?|rank[- ]correlation|\w+[- ]weighted (?:imag|mri|seq)\w*|cluster analysis|"
    r"adjusted (?:odds|hazard|risk|to\b|ph\b)|fourier[- ]transform"
)
_NAMES_A_TEST = raw(rf"{known.PLAIN_TEST.pattern}|whitney|wilcoxon|wallis|ancova|mixed[- ]\w*[- ]?model")
_ON_STATISTICS = raw(r"statisti|data analys|^analys[ie]s$")
_STATISTICAL = raw(r"statistic|signific|variab|covari")
_ABOUT_TESTING = raw(r"\btests?\b|analy[sz]|model|compar|transform|anc?ova")
_OTHER_DESIGN = raw(
    r"cross-?over (?:\w+ ){0,2}(?:trial|study|design)|cluster[- ]random|split[- ](?:plot|mouth)|latin square|"
    r"factorial (?:design|arr|exp)|\bblocks? design|complete blocks?"
)
_OF_OTHERS = raw(r"discuss|introd|background")
_BASELINE = raw(r"baseline (?!and|to\b)|at baseline|demograph|characteristics")
_OF_ANY_VARIABLE = raw(
    r"continuous|quantitative|numerical|normal|skew|appropriate|distribut|otherwise|necessary|needed"
)
_BY_THE_DISTRIBUTION = raw(rf"{known.OTHER_ANALYSES['ranks'].pattern}|transform")
_ABBREVIATION = re.compile(r"\b[A-Z][A-Za-z\d]*[A-Z][A-Za-z\d]*\b")
_OF_STATISTICS = re.compile(
    r"\w*(?:ANOVA|ANCOVA)|S[DE]M?s?|CIs?|SPSS|SAS|IBM|USA|LSD|HSD|GL\w+|GEE|IQR|ITT|PROC|[A-Z]{2}|STATA|MIXED|GraphPad|REML|LS\w*|SNK|DMRT"
)
_COMMON = frozenset(
    [
        "mean",
        "means",
        "total",
        "group",
        "groups",
        "score",
        "scores",
        "level",
        "levels",
        "time",
        "rate",
        "index",
        "number",
        "change",
        "changes",
        "baseline",
        "difference",
        "differences",
        "value",
        "values",
        "with",
        "after",
        "before",
        "from",
        "between",
        "treatment",
        "test",
        "data",
        "outcome",
        "outcomes",
        "primary",
        "secondary",
        "patients",
        "study",
        "control",
        "overall",
        "first",
        "variables",
        "analysis",
        "and",
        "the",
        "per",
    ]
)


class Fact(NamedTuple):
    value: str
    sentence: str


def subjects_of(name: str) -> set[str]:
    return {it for it in known.words(name).split() if len(it) > 2 and it not in _COMMON and not it.isdecimal()}


def words_of(sentence: str) -> set[str]:
    return set(re.findall(r"\w+", sentence.casefold()))


def _is_general(sentence: str) -> bool:
    """A sentence on `NRS scores` or `IgG levels` is about those alone."""
    named = [it for it in _ABBREVIATION.findall(sentence) if not _OF_STATISTICS.fullmatch(it)]
    return bool(_OF_ANY_VARIABLE.search(sentence)) or not named


class StatedTests:
    def __init__(self, document: Document) -> None:
        self.sentences = document.sentences

    @cached_property
    def _design(self) -> str:
        own = (it.text for it in self.sentences if not _OF_OTHERS.search(it.section))
        return next(filter(_OTHER_DESIGN.search, own), "")

    @cached_property
    def _facts(self) -> list[Fact]:
        found = []
        for section, sentence in self.sentences:
            # Outside the section on statistics, `adjusted` is mostly said of a pH or a dose.
            statistical = _ON_STATISTICS.search(section) or ("ethod" in section and _STATISTICAL.search(sentence))
            if not (_NAMES_A_TEST.search(sentence) or (statistical and _ABOUT_TESTING.search(sentence))):
                continue
            named = stated_in(_BESIDE_THE_POINT.sub(" ", sentence))
            if named and "Figure" not in section and not (named == PLAIN and _OF_OTHERS.search(section)):
                found.append(Fact(named, sentence))
        return found

    def exception(self, name: str) -> Fact | None:
        """What outweighs a table's own note: the design, or another test for this very outcome."""
        if self._design:
            return Fact(OTHER, self._design)
        return next((it for it in self._naming(name) if it.value != PLAIN), None)

    def _naming(self, name: str) -> list[Fact]:
        subjects = subjects_of(name.rpartition(": ")[2]) or subjects_of(name)
        return [it for it in self._facts if subjects & words_of(it.sentence)]

    def of(self, name: str, caption: str) -> Fact | None:
        if self._design:
            return Fact(OTHER, self._design)
        general = [it for it in self._facts if _is_general(it.sentence)]
        if _BASELINE.search(f"{caption} "):
            # Models of the course of a trial do not make the comparison at its start.
            facts = [it for it in general if it.value != OTHER or _BY_THE_DISTRIBUTION.search(it.sentence)]
            facts = [it for it in facts if it.value != PLAIN or "change" not in it.sentence]
            facts += [it for it in self._naming(name) if it.value == PLAIN or _BY_THE_DISTRIBUTION.search(it.sentence)]
        else:
            facts = [it for it in general if it.value != PLAIN or not _BASELINE.search(it.sentence)]
            facts += self._naming(name)
        plain, other = ([it for it in facts if (it.value == PLAIN) is wanted] for wanted in (True, False))
        if not other:
            return plain[0] if plain else None
        either = next((it for it in other if it.value == EITHER), None)
        return either or (Fact(EITHER, f"{plain[0].sentence} … {other[0].sentence}") if plain else other[0])
