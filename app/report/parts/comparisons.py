"""Pairwise comparisons as a sentence, a table, letters and a figure."""

from collections.abc import Sequence

from ...errors import listed
from ...stats.methods.comparisons import Comparisons, Pair
from ..model import Block, Cell, Column, Figure, Table, Text, columns
from ..plots import IntervalPlot
from . import cells
from .tables import interval_column

METHOD_NAMES = {
    "tukey": "the Tukey-Kramer method",
    "games-howell": "the Games-Howell method",
    "dunnett": "Dunnett's method",
    "holm": "t tests with Holm's adjustment",
    "bonferroni": "t tests with Bonferroni's adjustment",
    "lsd": "Fisher's LSD, without adjustment",
    "dunn": "Dunn's test with Holm's adjustment",
}
MOST_PAIRS_DRAWN = 45


def _compared(comparisons: Comparisons) -> str:
    return "mean rank" if comparisons.method == "dunn" else "mean"


def _has_intervals(comparisons: Comparisons) -> bool:
    return comparisons.method not in ("holm", "dunn") or any(it.ci for it in comparisons.pairs)


def _amount(value: float, comparisons: Comparisons, count: int = cells.DIGITS) -> Cell:
    return cells.number(value, count) if comparisons.method == "dunn" else cells.amount(value, count)


def letters_by_name(comparisons: Comparisons | None, names: Sequence[str]) -> list[str]:
    found = {it.name: it.letters for it in comparisons.letters or ()} if comparisons else {}
    return [found[it] for it in names] if found else []


def letters_key(comparisons: Comparisons, alpha: float) -> str:
    method, noun = METHOD_NAMES[comparisons.method], "Groups" if comparisons.method == "dunn" else "Means"
    return f"{noun} that share a letter were not shown to differ at the {cells.percent(alpha)} level, by {method}."


def _differs(pair: Pair, alpha: float) -> bool:
    return pair.p is not None and pair.p < alpha


def comparison_blocks(
    comparisons: Comparisons | None, confidence: float, alpha: float, notes: Sequence[str]
) -> list[Block]:
    if comparisons is None:
        return [Text(note) for note in notes]
    caption = f"Differences between {_compared(comparisons)}s, by {METHOD_NAMES[comparisons.method]}"
    return [
        finding(comparisons.pairs, alpha),
        pairs_table(caption, comparisons, confidence, notes),
        *letters_table(comparisons),
        _figure(comparisons, confidence, alpha),
    ]


def findings_within(families: Sequence[tuple[str, Comparisons]], alpha: float) -> list[Text]:
    return [Text(f"{level}: {_first_lower(finding(it.pairs, alpha).text)}") for level, it in families]


def _first_lower(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]


def families_table(
    caption: str, within: str, families: Sequence[tuple[str, Comparisons]], confidence: float, key: str
) -> Table:
    """The pairs within each level of another factor, which heads the first column as `within`."""
    parts = [(level, _pair_rows(it, with_intervals=True)) for level, it in families]
    heads = [Column(within, "text"), *_pair_columns(families[0][1], confidence, with_intervals=True)]
    return Table(caption, heads, [[Cell(level), *row] for level, rows in parts for row in rows], [key])


def finding(pairs: Sequence[Pair], alpha: float) -> Text:
    level = cells.percent(alpha)
    differing = [
        f"{pair.first} is {'higher' if pair.difference > 0 else 'lower'} than {pair.second}"
        for pair in pairs
        if _differs(pair, alpha)
    ]
    if all(pair.p is None for pair in pairs):
        return Text("No pair can be tested.")
    if not differing:
        return Text(f"At the {level} level, there is not enough evidence of a difference in any one pair.")
    if len(differing) > 4:
        return Text(
            f"At the {level} level, there is evidence of a difference in {len(differing):,} of {len(pairs):,} pairs."
        )
    rest = " The other pairs were not shown to differ." if len(differing) < len(pairs) else ""
    return Text(f"At the {level} level, there is evidence that {listed(differing)}.{rest}")


def _pair_columns(comparisons: Comparisons, confidence: float, *, with_intervals: bool) -> list[Column]:
    heads = columns("First", Column("Second", "text"), "Difference")
    if with_intervals:
        heads.append(interval_column(confidence))
    return [*heads, Column("Unadjusted p" if comparisons.method == "lsd" else "Adjusted p")]


def _pair_rows(comparisons: Comparisons, *, with_intervals: bool) -> list[list[Cell]]:
    return [
        [
            Cell(pair.first),
            Cell(pair.second),
            _amount(pair.difference, comparisons),
            *[cells.interval(pair.ci)] * with_intervals,
            cells.p_value(pair.p),
        ]
        for pair in comparisons.pairs
    ]


def pairs_table(caption: str, comparisons: Comparisons, confidence: float, notes: Sequence[str]) -> Table:
    with_intervals = _has_intervals(comparisons)
    heads = _pair_columns(comparisons, confidence, with_intervals=with_intervals)
    rows = _pair_rows(comparisons, with_intervals=with_intervals)
    key = "The intervals and p allow for the number of comparisons."
    if not with_intervals:
        key = "Holm's method gives no intervals. Its p allows for the number of comparisons."
    elif comparisons.method == "holm":
        key = "p has Holm's adjustment for the number of comparisons. The intervals are not adjusted."
    elif comparisons.method == "lsd":
        key = "Nothing is adjusted for the number of comparisons, so with many pairs some will differ by chance."
    return Table(caption, heads, rows, [f"First minus second. {key}", *notes])


def letters_table(comparisons: Comparisons, caption: str = "Compact letter display") -> list[Block]:
    if comparisons.letters is None:
        needless = comparisons.method == "dunnett"
        return [] if needless else [Text("There is no letter display, because not every pair can be tested.", "quiet")]
    gap = comparisons.letters[0].mean - comparisons.letters[-1].mean
    rows = [
        [Cell(it.name), _amount(it.mean, comparisons, cells.digits_beside(it.mean, gap)), Cell(it.letters)]
        for it in comparisons.letters
    ]
    key = "Groups that share a letter were not shown to differ."
    return [
        Table(caption, columns("Name", _compared(comparisons).capitalize(), Column("Letters", "text")), rows, [key])
    ]


def _figure(comparisons: Comparisons, confidence: float, alpha: float) -> Figure:
    pairs, selection = comparisons.pairs, ""
    if len(pairs) > MOST_PAIRS_DRAWN:
        selection = f" Shown are the {MOST_PAIRS_DRAWN} pairs with the smallest p, of {len(pairs):,}."
        pairs = tuple(sorted(pairs, key=lambda pair: 2 if pair.p is None else pair.p)[:MOST_PAIRS_DRAWN])
    hollow = frozenset(row for row, pair in enumerate(pairs) if not _differs(pair, alpha))
    level = cells.percent(confidence)
    kind = "unadjusted" if comparisons.method == "lsd" else "simultaneous"
    bars = f" with {kind} {level} confidence intervals" * _has_intervals(comparisons)
    labels = [f"{it.first}{' ' if len(it.first + it.second) < 24 else chr(10)}− {it.second}" for it in pairs]
    return Figure(
        "differences",
        f"Differences between {_compared(comparisons)}s{bars}. A filled point has p below {alpha:g}.{selection}",
        f"{finding(comparisons.pairs, alpha).text} The table above gives every value.",
        IntervalPlot(
            f"Difference and {level} CI" if bars else f"Difference in {_compared(comparisons)}",
            labels,
            [pair.difference for pair in pairs],
            [pair.ci for pair in pairs],
            reference=0,
            hollow=hollow,
        ),
        "" if comparisons.method == "dunn" else "Difference in {}",
        unscaled=comparisons.method == "dunn",
    )
