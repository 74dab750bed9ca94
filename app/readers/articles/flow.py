"""In Word and on a web page, a table stands among paragraphs. Which of them are its caption and its notes?"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .document import Document, Paragraph, Printed
from .markup import LABEL, caption_label, table_of

_LIKE_A_NOTE = re.compile(
    r"\W*[*†‡§¶#]|(?:notes?|abbreviations?|legend|key|source|values|data (?:are|is|were|represent|"
    r"expressed|present|shown)|"
    r"results are|means?\b|all values|each value|numbers? (?:in|are)|different (?:\w+ )?(?:letters|super))\b"
    r"|(?-i:[a-h](?:[ ,–-]{1,2}[a-z])*,? ?[A-Z(]|[A-Z][\w-]{0,7} ?[:=,] .{3,60}[;,.] [A-Z][\w-]{0,7} ?[:=,] )",
    re.IGNORECASE,
)
_ABOUT_A_TABLE = re.compile(
    r"±|letters?\b|superscript|same (?:row|column)|standard (?:dev|err)|\bS[DE]M?\b|[pP] ?[<=≤]|"
    r"\btests?\b|\w+ ?[=:] ?\w"
)
_OF_THE_TEXT = re.compile(r"\b(?:[Ww]e|[Oo]ur|Table \d|Fig(?:ure|\.)? ?\d)\b|\[\d+[\],–-]|et al")
_SHORT_NOTE = 400


class Text(NamedTuple):
    """A paragraph. Its `kind` is "heading", "caption", "note", "picture" or empty. An unknown `size` is 0."""

    plain: str
    markup: str
    kind: str = ""
    size: float = 0


class Grid(NamedTuple):
    head: list[str]
    body: list[str]
    notes: list[str]


def _is_a_caption(block: Text | Grid) -> bool:
    return isinstance(block, Text) and bool(caption_label(block.plain))


def _is_a_note(block: Text | Grid, usual_size: float) -> bool:
    if isinstance(block, Grid) or block.kind in ("heading", "picture") or _is_a_caption(block):
        return False
    if re.match(r"Fig(?:ure|\.) ?\d", block.plain):
        return False
    if block.kind == "note" or 0 < block.size < usual_size or block.markup.startswith("<sup>"):
        return True
    if _OF_THE_TEXT.search(block.plain):
        return False
    short = len(block.plain) < _SHORT_NOTE and _ABOUT_A_TABLE.search(block.plain)
    return bool(_LIKE_A_NOTE.match(block.plain) or short)


def _caption_above(blocks: Sequence[Text | Grid], at: int, taken: set[int]) -> range:
    """The label may have a paragraph of its own, and a legend may follow the title."""
    for start in range(at - 1, max(at - 4, -1), -1):
        block = blocks[start]
        if isinstance(block, Grid) or start in taken:
            break
        if _is_a_caption(block) or (block.kind == "caption" and start == at - 1):
            return range(start, at)
    return range(0)


def document_of(blocks: Sequence[Text | Grid]) -> Document:
    long = sorted(it.size for it in blocks if isinstance(it, Text) and len(it.plain) > _SHORT_NOTE)
    usual_size = long[len(long) // 2] if long else 0
    taken: set[int] = set()
    tables = []
    for at, block in enumerate(blocks):
        is_a_picture = isinstance(block, Text) and block.kind == "picture"
        if not (isinstance(block, Grid) or is_a_picture):
            continue
        own, end = _caption_above(blocks, at, taken), at + 1
        if not own and not is_a_picture and any(map(_is_a_caption, blocks[end : end + 1])):
            heads_the_next = any(isinstance(it, Grid) for it in blocks[end + 1 : end + 2])
            below = not heads_the_next or any(map(_is_a_caption, blocks[end + 2 : end + 3]))
            own, end = (range(end, end + 1), end + 1) if below else (own, end)
        titles = [it for index in own if isinstance(it := blocks[index], Text)]
        title = " ".join(it.plain for it in titles)
        label, caption = caption_label(title), LABEL.sub("", title, 1) if caption_label(title) else title
        taken.update(own)
        if isinstance(block, Text):
            tables += [Printed(label, caption, "")] if label else []
            continue
        notes = list(block.notes)
        while end < len(blocks) and _is_a_note(note := blocks[end], usual_size) and isinstance(note, Text):
            notes.append(note.markup)
            taken.add(end)
            end += 1
        tables.append(
            Printed(label, caption, table_of(" ".join(it.markup for it in titles), block.head, block.body, notes))
        )
    return Document(
        tables, _paragraphs([it for at, it in enumerate(blocks) if at not in taken and isinstance(it, Text)])
    )


def _paragraphs(texts: Sequence[Text]) -> list[Paragraph]:
    section, found = "", []
    for it in texts:
        if it.kind == "heading" or (len(it.plain) < 60 and it.plain[-1:].isalpha()):
            section = it.plain
        if not re.fullmatch(r"(?i)[\d. ]*(?:references|bibliography|literature cited)", section):
            found.append(Paragraph("Figure" if re.match(r"Fig(?:ure|\.) ?\d+[.:]", it.plain) else section, it.plain))
    return found
