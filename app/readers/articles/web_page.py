"""An article's web page, as a browser saved it."""

import re
from collections.abc import Iterator

from lxml import etree

from ... import limits
from ...errors import refusal
from ...language import say
from .document import Document
from .flow import Grid, Text, document_of
from .trees import Element, inline, is_unseen, name_of, plain, rows_of

_HEADINGS = frozenset({"h1", "h2", "h3", "h4", "h5", "h6"})
_CONTAINERS = ("table", "p", "div", "section", "figure", "figcaption", "li", "img", *_HEADINGS)
_OF_A_NOTE = re.compile(r"foot|legend|\bfn\b|note", re.IGNORECASE)


def _blocks(element: Element, kind: str = "") -> Iterator[Text | Grid]:
    name = name_of(element)
    if not name or is_unseen(element) or name == "head":
        return
    kind = "note" if _OF_A_NOTE.search(element.get("class", "")) else kind
    if name == "table" and element.find(".//table") is None:
        if (caption := element.find("caption")) is not None:
            yield Text(plain(caption), inline(caption), "caption")
        yield Grid(*rows_of(element))
    elif name == "img":
        yield Text("", "", "picture")
    elif name in ("p", "figcaption", *_HEADINGS) or next(element.iterdescendants(*_CONTAINERS), None) is None:
        if text := plain(element):
            yield Text(text, inline(element), "heading" if name in _HEADINGS else kind)
        for table in element.iterdescendants("table"):
            yield Grid(*rows_of(table))
    else:
        for child in element:
            yield from _blocks(child, kind)


def read_web_page(text: str) -> Document:
    if len(text) > limits.REQUEST_BYTES // 2:
        raise refusal(say("This web page is too large. Use the article's PDF."))
    parser = etree.HTMLParser(no_network=True, remove_comments=True, encoding="utf-8")
    try:
        root = etree.fromstring(text.encode(errors="replace"), parser)
    except (etree.LxmlError, ValueError):
        root = None
    if root is None:
        raise refusal(say("This web page cannot be read. Save it again, or use the article's PDF."))
    return document_of(list(_blocks(root)))
