"""What an article's running text says that a table leaves open: the spread, N and the test. A rival settles nothing."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..errors import listed
from ..readers.articles.document import Document
from ..readers.cells import vocabulary as known
from ..readers.cells.labels import spreads_named
from ..readers.cells.statements import sizes_beside
from ..readers.summaries.model import Layout
from .named_tests import EITHER, OTHER, PLAIN, stated_in


def _raw(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_WITH_THE_MEAN = _raw(r"\b(?:means?|averages?)\b[^;:]{0,60}")
_IN_GENERAL = _raw(
    r"\b(?:expressed|presented|reported|given|shown|described|summari[sz]ed|represent(?:ed)?|displayed|stated|"
    r"(?:data|values|results) are|descriptive)\b"
)
_COUNT = rf"(\d{{1,4}}|{'|'.join(known.NUMBER_WORDS)})"
_IN_EACH_GROUP = (
    _raw(rf"\bn ?= ?{_COUNT}(?: \w+)?,? ?(?:(?:per|in each|for each|/) ?(?:group|treatment|arm)|each\))"),
    _raw(
        rf"(?<![\d.,–-])\b{_COUNT} (?:\w+ )?(?:rats|mice|animals|patients|subjects|participants) (?:per|in each|/) ?(?:group|arm)"
    ),
    _raw(rf"groups of {_COUNT} (?:\w+ )?(?:rats|mice|animals|patients|subjects|participants|each)"),
    _raw(rf"groups,? \(n ?= ?{_COUNT}\)"),
)
_REPLICATED = (
    _raw(r"\b(duplicate|triplicate|quadruplicate|quintuplicate)s?\b"),
    _raw(rf"(?<![\d.,–-])\b{_COUNT} (?:\w+ )?(?:replic(?:ates?|ations?|as)|repetitions|repeats|independent \w+)\b"),
    _raw(rf"(?:replicated|repeated) {_COUNT} times"),
)
_OF_ALL = _raw(r"\b(?:all|each|every)\b|\bdesign\b|\bthe experiments? w")
_PLANNED = _raw(r"sample size|power|required|needed|necessary|at least|minimum|would|\bor\b")
_FEWER_ANALYSED = _raw(
    r"withdr[ea]w|dropp?(?:ed|s)?[ -]?out|lost to|\bloss(?:es)? to|(?:were|was) (?:\w+ )?excluded|discontinued|\bdied\b|"
    r"missing (?:data|values)|did not complete|completed the (?:study|trial)|outliers?"
)
_ANALYSED = _raw(r"analy[sz]|completed")
_ABOUT_TESTING = _raw(r"\btests?\b|analy[sz]|model|compar|transform|anc?ova")
# These belong to other questions than a comparison of means.
_BESIDE_THE_POINT = _raw(
    r"(?:(?:multi\w+|uni\w+|binary|stepwise|conditional) )*(?:logistic|cox|poisson|probit)[\w -]{0,30}?(?:regression|model)\w*|"
    r"log[- ]?rank|spearman\S*(?: rank\S*)?|rank[- ]correlation|\w+[- ]weighted (?:imag|mri|seq)\w*|cluster analysis|"
    r"adjusted (?:odds|hazard|risk|to\b|ph\b)|fourier[- ]transform|shapiro\W{0,3}wilk"
)
_OTHER_DESIGN = _raw(
    r"cross-?over (?:\w+ ){0,2}(?:trial|study|design)|cluster[- ]random|split[- ](?:plot|mouth)|factorial (?:design|arr|exp)|latin square"
)
_OF_METHODS = _raw(r"statisti|data analys|\banalys[ie]s$|design|abstract")
_BASELINE = _raw(r"baseline|demograph|characteristics")
_CONDITIONAL = _raw(r"normal|skew|parametric|appropriate|distribution|transform")


class Fact(NamedTuple):
    value: str
    sentence: str


class RunningText:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.sentences = [it.text for it in document.sentences if "Figure" not in it.section]
        # The Ns in the headings of the tables that were read so far, by the groups' names.
        self.other_sizes: dict[tuple[str, ...], tuple[str, str]] = {}

    @cached_property
    def spread(self) -> Fact | None:
        found = [
            Fact(kind, sentence)
            for sentence in self.sentences
            for match in _WITH_THE_MEAN.finditer(sentence)
            for kind in spreads_named(match[0])
        ]
        general = [it for it in found if _IN_GENERAL.search(it.sentence) and len(spreads_named(it.sentence)) == 1]
        general = [it for it in general if not re.search(r"(?i)\bfig|graph|error bars", it.sentence)]
        rivals = {it.value for it in found if not _PLANNED.search(it.sentence) or it in general}
        return general[0] if general and len(rivals) == 1 else None

    def _stated(self, patterns: Sequence[re.Pattern[str]], sentences: Sequence[str]) -> list[Fact]:
        counts = ((it.casefold(), own) for own in sentences for pattern in patterns for it in pattern.findall(own))
        return [Fact(known.NUMBER_WORDS.get(count, count), sentence) for count, sentence in counts]

    @cached_property
    def _some_were_lost(self) -> bool:
        return any(map(_FEWER_ANALYSED.search, self.sentences))

    @cached_property
    def _with_sizes(self) -> list[str]:
        return [it for it in self.sentences if re.search(r"\b[nN] ?=", it)]

    @cached_property
    def _size_of_each(self) -> Fact | None:
        in_groups = [it for it in self._stated(_IN_EACH_GROUP, self.sentences) if not _PLANNED.search(it.sentence)]
        replicates = self._stated(_REPLICATED, self.sentences)
        others = self._stated([_raw(r"\bn ?= ?(\d{1,9})")], self._with_sizes)
        if in_groups:
            alone = len({it.value for it in in_groups}) == 1 and not self._some_were_lost
            return in_groups[0] if alone and all(int(it.value) >= int(in_groups[0].value) for it in others) else None
        general = [it for it in replicates if _OF_ALL.search(it.sentence) and not _PLANNED.search(it.sentence)]
        return general[0] if general and len({it.value for it in (*replicates, *others)}) == 1 else None

    def sizes(self, names: Sequence[str]) -> Fact | None:
        """Each group's N, with commas between, or one for all. Numbers randomised are not numbers analysed."""
        sentences = [it for it in self._with_sizes if _ANALYSED.search(it) or not self._some_were_lost]
        found = [{size: it for it in sentences for size in sizes_beside(name, it)} for name in names[:20]]
        if len(names) <= 20 and all(len(it) == 1 for it in found):
            quoted = dict.fromkeys(sentence for it in found for sentence in it.values())
            return Fact(",".join(size for it in found for size in it), " ".join(quoted))
        return None if any(found) else self._size_of_each

    def offer(self, names: Sequence[str]) -> str:
        """Another table's N may be of other subjects, so it is only offered."""
        label, sizes = self.other_sizes.get(tuple(names), ("", ""))
        return f"{label} gives N as {sizes} for {listed(names, 4)}. If that holds here too, enter it." if sizes else ""

    @cached_property
    def _on_tests(self) -> list[Fact]:
        found = []
        for section, sentence in self.document.sentences:
            named = stated_in(_BESIDE_THE_POINT.sub(" ", sentence))
            names_a_test = known.PLAIN_TEST.search(sentence) or re.search(
                r"(?i)whitney|wilcoxon|wallis|ancova|mixed[- ]\w*[- ]?model", sentence
            )
            in_the_methods = _OF_METHODS.search(section.rpartition(">")[2]) or re.search(r"(?i)method", section)
            if named and (names_a_test or (in_the_methods and _is_about_testing(section, sentence))):
                found.append(Fact(named, sentence))
        return found

    @cached_property
    def _design(self) -> str:
        own = (it.text for it in self.document.sentences if not re.search(r"(?i)discuss|introd|background", it.section))
        return next((it for it in own if _OTHER_DESIGN.search(it) or (known.BLOCKS.search(it) and "design" in it)), "")

    def test(self, layout: Layout) -> Fact | None:
        facts = self._on_tests
        if self._design:
            return Fact(OTHER, self._design)
        if _BASELINE.search(layout.statements.caption):
            own = [it for it in facts if _BASELINE.search(it.sentence) and known.PLAIN_TEST.search(it.sentence)]
            own = [it for it in own if it.value != OTHER]
            facts = [*own, *(it for it in facts if _CONDITIONAL.search(it.sentence))] if own else facts
        plain, other = ([it for it in facts if (it.value == PLAIN) is wanted] for wanted in (True, False))
        if not other:
            return plain[0] if plain else None
        either = next((it for it in other if it.value == EITHER), None)
        return either or (Fact(EITHER, f"{plain[0].sentence} … {other[0].sentence}") if plain else other[0])


def _is_about_testing(section: str, sentence: str) -> bool:
    """Outside the section on statistics, `adjusted` is mostly said of a pH or a dose."""
    statistical = re.search(r"(?i)statisti|data analys", section) or re.search(
        r"(?i)statistic|signific|variab|covari", sentence
    )
    return bool(statistical and _ABOUT_TESTING.search(sentence))
