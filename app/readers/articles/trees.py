"""What JATS, Word and web pages share: a tree that is parsed with nothing fetched or expanded, and tables in it."""

import re
from collections.abc import Iterable, Iterator
from html import unescape

from lxml import etree

from ...errors import refusal
from ..formats.html import is_raised
from .markup import cell_of, text_of

Element = etree._Element
# A piece of text, and whether it is raised. A line break is a NUL.
Run = tuple[str, bool]
_UNSEEN = frozenset({"script", "style", "template", "noscript", "annotation", "tex-math", "del", "nav", "button"})
_APART = frozenset({"table-wrap", "table", "fig", "figure", "ref-list", "supplementary-material"})
_BREAKS = frozenset({"break", "br", "p", "div", "list-item", "li", "title"})
_HIDDEN = re.compile(r"display: ?none", re.IGNORECASE)


def parsed(data: bytes, damaged: str) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True)
    try:
        return etree.fromstring(data, parser)
    except (etree.LxmlError, ValueError):
        raise refusal(damaged) from None


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def is_unseen(element: Element) -> bool:
    hidden = isinstance(element.tag, str) and ("hidden" in element.attrib or _HIDDEN.search(element.get("style", "")))
    return bool(hidden) or name_of(element) in _UNSEEN


def runs_of(element: Element, raised: bool = False) -> Iterator[Run]:
    """What an element adds to the text around it."""
    name = name_of(element)
    if not name:
        # An entity is never expanded, but those that HTML names are known.
        yield unescape(element.text or "") if element.tag is etree.Entity else "", raised
    elif is_unseen(element) or name in _APART:
        return
    elif name in _BREAKS:
        yield from (("\0", False), *runs_within(element, raised), ("\0", False))
    else:
        is_a_mark = name == "xref" and element.get("ref-type") in ("table-fn", "fn")
        yield from runs_within(element, raised or is_a_mark or is_raised(name, element.get))


def runs_within(element: Element, raised: bool = False) -> Iterator[Run]:
    yield element.text or "", raised
    for at, child in enumerate(element):
        yield from runs_of(child, raised or (at == 1 and name_of(element) == "msup"))
        yield child.tail or "", raised


def as_plain(runs: Iterable[Run]) -> str:
    return " ".join("".join(text for text, _ in runs).replace("\0", " ").split())


def as_markup(runs: Iterable[Run]) -> str:
    return "".join("<br>" if text == "\0" else text_of(text, raised=raised) for text, raised in runs if text)


def plain(element: Element | None) -> str:
    return "" if element is None else as_plain(runs_within(element))


def inline(element: Element | None) -> str:
    return "" if element is None else as_markup(runs_within(element))


def _count(text: str | None) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 9 else 1


def rows_of(table: Element) -> tuple[list[str], list[str], list[str]]:
    """The rows of its head and of its body, and the notes in its foot."""
    head: list[str] = []
    body: list[str] = []
    notes: list[str] = []
    columns = {it.get("colname", ""): at for at, it in enumerate(table.iter("{*}colspec"))}
    for row in table.iter("{*}tr", "{*}row"):
        cells = [it for it in row if name_of(it) in ("td", "th", "entry") and not is_unseen(it)]
        part = name_of(parent) if (parent := row.getparent()) is not None else ""
        if part == "tfoot" and len(cells) == 1:
            notes.append(inline(cells[0]))
        elif not is_unseen(row):
            (head if part == "thead" else body).append("".join(_cell(it, columns) for it in cells))
    return head, body, notes


def _cell(cell: Element, columns: dict[str, int]) -> str:
    """Spans are written as in HTML, or as in the CALS tables of some publishers."""
    named = columns.get(cell.get("nameend", "\0"), 0) - columns.get(cell.get("namest", "\0"), 0) + 1
    rows = _count(cell.get("morerows")) + 1 if cell.get("morerows") else _count(cell.get("rowspan"))
    return cell_of(inline(cell), rows, max(_count(cell.get("colspan")), named))
