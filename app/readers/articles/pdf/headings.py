"""The head of a table: where it ends, which columns each heading spans, and which lines are one wrapped heading."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..markup import cell_of
from .columns import Column, cut_at_columns, nearest_to, overlapped
from .geometry import Line, Phrase
from .regions import Region

_MEASURED = re.compile(r"±|\d ?[(\[] ?[-−]?\d|\d[.·]\d")
_MOST_LINES = 10


@dataclass
class Heading:
    first: int
    last: int
    phrases: list[Phrase]
    y: float
    level: int = 0
    underlined: bool = False


def joined(markups: Sequence[str]) -> str:
    """Wrapped lines as one text. A word that was divided is whole again."""
    text = ""
    for it in markups:
        divided = re.search(r"[a-z]{2}[-\xad]$", text) and it[:1].islower()
        text = text[:-1] + it if divided else f"{text} {it}".strip(" ")
    return text


def head_length(region: Region) -> int:
    lines = region.lines
    measured = (any(it.is_numeric and _MEASURED.search(it.text) for it in line.phrases[1:]) for line in lines)
    first = next((at for at, it in enumerate(measured) if it and at), None)
    first = first or next((at for at, it in enumerate(lines) if it.has_values and at), 1)
    ruled = [at for at in range(1, min(len(lines), _MOST_LINES)) if region.ruled(lines[at - 1], lines[at])]
    paired = next((at for at, it in enumerate(lines) if re.search(r"\d ?± ?\d", it.whole.text)), len(lines))
    if len(ruled) == 1 and ruled[0] <= min(paired, 5) and sum(it.has_values for it in lines[: ruled[0]]) < 3:
        return ruled[0]
    while first > 1 and (_is_a_label(lines[first - 1], region) or _has_counts(lines[first - 1], first - 1, ruled)):
        if first in ruled and len(ruled) < 3:
            break
        first -= 1
    return min(first, _MOST_LINES)


def _is_a_label(line: Line, region: Region) -> bool:
    return len(line.phrases) == 1 and line.phrases[0].left < region.left + 0.15 * (region.right - region.left)


def _has_counts(line: Line, at: int, ruled: Sequence[int]) -> bool:
    if line.has_values and line.phrases[0].text in ("n", "N"):
        return True
    return line.has_values and any(it <= at for it in ruled) and not re.search(r"[nN] ?=", line.whole.text)


def _underline(phrase: Phrase, line: Line, region: Region, bottom: float) -> tuple[float, float] | None:
    under = [it for it in region.rules if line.y < it.y < min(line.y + 1.5 * line.size, bottom)]
    own = [it for it in under if it.left - 3 < phrase.left and phrase.right < it.right + 3]
    alone = [
        it
        for it in own
        if not any(
            it.left < other.middle < it.right
            for other in line.phrases
            if other.right < phrase.left or other.left > phrase.right
        )
    ]
    return next(((it.left, it.right) for it in alone if not region.is_full(it)), None)


def _placed(region: Region, lines: Sequence[Line], columns: Sequence[Column]) -> list[Heading]:
    """Each heading over the columns that it, or the rule under it, touches. A wrapped one is gathered."""
    found: list[Heading] = []
    for line in lines:
        for phrase in (it for own in line.phrases for it in cut_at_columns(own, columns, line.size)):
            rule = _underline(phrase, line, region, lines[-1].y)
            own = [at for at, it in enumerate(columns) if rule and rule[0] - 2 < it.middle < rule[1] + 2]
            own = own or overlapped(columns, phrase.left, phrase.right)
            if not own:
                # Centred over two columns, a short heading touches neither.
                left = sum(it.middle < phrase.middle for it in columns)
                own = (
                    [left - 1, left]
                    if 1 < left < len(columns) and line is not lines[-1]
                    else [nearest_to(columns, phrase)]
                )
            above = [it for it in found if it.first <= own[-1] and own[0] <= it.last]
            if above and _wraps(above[-1], phrase, own, line, region):
                upper = above[-1]
                upper.first, upper.last = min(upper.first, own[0]), max(upper.last, own[-1])
                upper.phrases.append(phrase)
                upper.y, upper.underlined = line.y, rule is not None
            else:
                level = max((it.level + 1 for it in above), default=0)
                found.append(Heading(own[0], own[-1], [phrase], line.y, level, rule is not None))
    return found


def _wraps(upper: Heading, phrase: Phrase, own: Sequence[int], line: Line, region: Region) -> bool:
    if any(upper.y < it.y < line.y and it.left < phrase.middle < it.right for it in region.rules):
        return False
    if upper.y == line.y:
        return (upper.first, upper.last) == (own[0], own[-1])
    last = upper.phrases[-1]
    siblings = [it for it in line.phrases if it.left < last.right and it.right > last.left]
    aligned = abs(last.middle - phrase.middle) < line.size / 2 or abs(last.left - phrase.left) < 1
    if _is_over_all(last, phrase, line, region):
        return False
    if upper.first == upper.last and len(own) == 1:
        return not _heads_a_block(phrase, line, last, region)
    return aligned and len(siblings) == 1 and (len(own) > 1 or phrase.text.startswith(("(", "n ", "N ")))


def _is_over_all(upper: Phrase, phrase: Phrase, line: Line, region: Region) -> bool:
    """`Group`, alone in its line, is centred over three or more headings."""
    alone = any(it.phrases[1:] == [upper] or it.phrases == [upper] for it in region.lines)
    own = [it for it in line.phrases if it.left > region.left + 2 * line.size]
    centred = len(own) > 2 and abs((own[0].left + own[-1].right) / 2 - upper.middle) < 1.5 * line.size
    return alone and centred and phrase.text[:1].isalnum() and not phrase.text[:1].islower()


def _heads_a_block(phrase: Phrase, line: Line, upper: Phrase, region: Region) -> bool:
    """`Control` stands over `Before`, and nothing over the `After` beside it."""
    texts = [it.text for it in line.phrases]
    over = [it for own in region.lines if own.y < line.y for it in own.phrases]
    bare = [
        it
        for it in line.phrases
        if texts.count(it.text) > 1 and not any(own.left < it.right and own.right > it.left for own in over)
    ]
    return texts.count(phrase.text) > 1 and bool(bare) and not phrase.text.startswith("(")


def _widen(heading: Heading, headings: Sequence[Heading], columns: Sequence[Column], size: float) -> None:
    """Without a rule under it, a heading spans the free columns over which it is centred, or which follow it."""
    rivals = [it for it in headings if it is not heading and it.y <= heading.y + size / 2 and it.level >= heading.level]
    low = max((it.last + 1 for it in rivals if it.last < heading.first), default=int(columns[0].holds_labels))
    high = min((it.first - 1 for it in rivals if it.first > heading.last), default=len(columns) - 1)
    low, phrase = min(low, heading.first), heading.phrases[0]
    under = {it.first: it.phrases[0].text for it in headings if it.y > heading.y and it.first == it.last}
    repeated = [at for at in sorted(under) if at >= low and list(under.values()).count(under[at]) > 1]
    starts = [at for at in sorted(under) if repeated and under[at] == under[repeated[0]] and at > 0]
    if len(starts) > 1 and starts[1] - starts[0] > 1 and heading.last >= starts[0]:
        start = max(at for at in starts if at <= heading.last)
        end = start + starts[1] - starts[0] - 1
        if start <= heading.first <= heading.last <= end:
            heading.first, heading.last = max(start, low), min(end, high)
            return
    spans = [(a, b) for a in range(low, heading.first + 1) for b in range(heading.last, high + 1) if a < b]
    centred = [it for it in spans if abs((columns[it[0]].left + columns[it[1]].right) / 2 - phrase.middle) < size]
    if abs(phrase.left - columns[heading.first].left) < 1.5:
        heading.last = high
    elif centred:
        heading.first, heading.last = max(centred, key=lambda it: it[1] - it[0])


def head_rows(region: Region, lines: Sequence[Line], columns: Sequence[Column]) -> list[str]:
    headings = _placed(region, lines, columns)

    def under(upper: Heading) -> list[Heading]:
        return [it for it in headings if it.y > upper.y and it.first <= upper.last and upper.first <= it.last]

    for it in headings:
        if under(it) and not it.underlined and it.first > 0:
            _widen(it, headings, columns, lines[0].size)
    for it in sorted(headings, key=lambda own: own.y):
        for lower in under(it):
            lower.level = max(lower.level, it.level + 1)
    depth = max((it.level + 1 for it in headings), default=0)
    rows, covered = [], set()
    for level in range(depth):
        starting, cells = {it.first: it for it in headings if it.level == level}, []
        for at in range(len(columns)):
            if (level, at) in covered:
                continue
            own = starting.get(at)
            last = min([own.last, *(it - 1 for it in starting if it > at)]) if own else at
            height = depth - level if own and not under(own) else 1
            covered |= {(level + down, across) for down in range(height) for across in range(at, last + 1)}
            cells.append(cell_of(joined([it.markup for it in own.phrases]) if own else "", height, last - at + 1))
        rows.append("".join(cells))
    return rows
