"""Word's .docx. Tracked changes count as accepted."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

from ... import cost, limits
from ...errors import refusal
from ...language import say, to_say
from .document import Document
from .flow import Grid, Text, document_of
from .markup import cell_of, text_of
from .trees import Element, name_of, parsed

MAIN_PART = "word/document.xml"
_DAMAGED = to_say("This Word file is damaged, and cannot be read. Save it again, or as a PDF.")
_WITHDRAWN = frozenset({"del", "moveFrom", "Fallback", "pPr", "txbxContent"})
_SIGNS = {"tab": " ", "br": "\0", "cr": "\0", "noBreakHyphen": "-"}
# The Symbol font has its own codes.
_SYMBOLS = {
    0xB1: "±",
    0x2D: "−",
    0xA3: "≤",
    0xB3: "≥",
    0xB4: "×",
    0x6D: "µ",
    0x61: "α",
    0x62: "β",
    0x63: "χ",
    0x44: "Δ",
}


def _attribute(element: Element, name: str = "val") -> str:
    return next((str(it) for key, it in element.attrib.items() if str(key).rpartition("}")[2] == name), "")


def _setting(element: Element, path: str) -> str | None:
    """None where it is absent, and empty where it has no value."""
    found = element.find("/".join(f"{{*}}{it}" for it in path.split("/")))
    return None if found is None else _attribute(found)


def _number(text: str | None) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 7 else 0


def _within(element: Element, *names: str) -> Iterator[Element]:
    """The nearest descendants with these names, through content controls and insertions."""
    for child in element:
        if name_of(child) in names:
            yield child
        elif name_of(child) and name_of(child) not in _WITHDRAWN:
            yield from _within(child, *names)


def _symbol(code: int) -> str:
    return _SYMBOLS.get(code & 0xFF, chr(code & 0xFF) if 0x20 <= code & 0xFF < 0x41 else "\ufffd")


def _run_text(run: Element) -> str:
    parts = []
    for child in run:
        if name_of(child) == "sym":
            code = _attribute(child, "char")
            parts.append(_symbol(int(code, 16)) if code and not code.upper().strip("0123456789ABCDEF") else "")
        else:
            parts.append((child.text or "") if name_of(child) == "t" else _SIGNS.get(name_of(child), ""))
    return "".join(_symbol(ord(it)) if "\uf020" <= it <= "\uf0ff" else it for it in "".join(parts))


@dataclass
class _Cell:
    markup: str
    columns: int
    rows: int = 1


class _Reader:
    def __init__(self, styles: Element | None) -> None:
        found = () if styles is None else styles.iter("{*}style")
        self.styles = {_attribute(it, "styleId"): it for it in found}

    def _styled(self, element: Element, style: str, path: str) -> str | None:
        """A setting of its own, or else of its style."""
        own, named = _setting(element, path), self.styles.get(_setting(element, style) or "")
        return own if own is not None or named is None else _setting(named, path)

    def text(self, paragraph: Element) -> Text:
        runs = [it for it in _within(paragraph, "r") if _setting(it, "rPr/vanish") in (None, "0", "false")]
        texts = list(map(_run_text, runs))
        raised = [self._styled(it, "rPr/rStyle", "rPr/vertAlign") == "superscript" for it in runs]
        markup = "".join(text_of(text, raised=up) for text, up in zip(texts, raised, strict=True) if text)
        style = self.styles.get(_setting(paragraph, "pPr/pStyle") or "")
        name = (_setting(style, "name") or "").casefold() if style is not None else ""
        kinds = {"heading": name.startswith("heading"), "note": "foot" in name or "note" in name}
        plain = " ".join("".join(texts).replace("\0", " ").split())
        kinds["picture"] = not plain and next(paragraph.iter("{*}drawing", "{*}pict", "{*}object"), None) is not None
        longest = runs[texts.index(max(texts, key=len))] if runs else paragraph
        size = _number(_setting(longest, "rPr/sz") or self._styled(paragraph, "pPr/pStyle", "rPr/sz"))
        return Text(plain, markup.replace("\0", "<br>"), next((kind for kind, it in kinds.items() if it), ""), size)

    def _content(self, cell: Element) -> str:
        paragraphs = list(_within(cell, "p"))
        margin = paragraphs[0].find("{*}pPr/{*}ind") if paragraphs else None
        indented = margin is not None and any(
            _number(_attribute(margin, it)) > 100 for it in ("left", "start", "firstLine")
        )
        return "\xa0" * indented + "<br>".join(self.text(it).markup for it in paragraphs)

    def grid(self, table: Element) -> Grid:
        rows: list[list[_Cell]] = []
        above: dict[int, _Cell] = {}
        headings = 0
        for row in (it for it in _within(table, "tr") if _setting(it, "trPr/del") is None):
            column = _number(_setting(row, "trPr/gridBefore"))
            rows.append([_Cell("", column)] if column else [])
            headings += _setting(row, "trPr/tblHeader") in ("", "1", "true") and headings == len(rows) - 1
            for cell in _within(row, "tc"):
                width = _number(_setting(cell, "tcPr/gridSpan")) or 1
                if _setting(cell, "tcPr/vMerge") in ("", "continue") and column in above:
                    above[column].rows += 1
                elif _setting(cell, "tcPr/hMerge") in ("", "continue") and rows[-1]:
                    rows[-1][-1].columns += width
                else:
                    above[column] = _Cell(self._content(cell), width)
                    rows[-1].append(above[column])
                column += width
        written = ["".join(cell_of(it.markup, it.rows, it.columns) for it in row) for row in rows]
        headings = headings if headings < len(rows) else 0
        return Grid(written[:headings], written[headings:], [])

    def blocks(self, parent: Element) -> Iterator[Text | Grid]:
        for element in _within(parent, "p", "tbl"):
            if name_of(element) == "tbl":
                yield self.grid(element)
                continue
            boxes = [it for it in element.iter("{*}txbxContent") if next(it.iterancestors("{*}Fallback"), None) is None]
            if (text := self.text(element)).plain or (text.kind == "picture" and not boxes):
                yield text
            for box in (it for it in boxes if next(it.iterancestors("{*}p"), None) is element):
                yield from self.blocks(box)


def refuse_a_broken_archive(data: bytes) -> None:
    """A download that was cut off lacks the list of its parts, but still names the first of them."""
    if (
        data.startswith(b"PK")
        and re.search(rb"word/(?:_rels/)?\w+\.xml", data)
        and not zipfile.is_zipfile(io.BytesIO(data))
    ):
        raise refusal(say(_DAMAGED))


def read_word(data: bytes, parts: dict[str, int]) -> Document:
    names = [it for it in (MAIN_PART, "word/styles.xml") if it in parts]
    size = sum(parts[it] for it in names)
    if size > limits.ARTICLE_UNPACKED_BYTES:
        raise refusal(
            say(
                "This Word file's text unpacks to over {limit} MB. Split the file.",
                limit=limits.ARTICLE_UNPACKED_BYTES >> 20,
            )
        )
    cost.expect(size > cost.FEW_BYTES)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        contents = [archive.open(it).read(parts[it]) for it in names]
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, RuntimeError, ValueError, OSError, EOFError):
        raise refusal(say(_DAMAGED)) from None
    root, *styles = (parsed(it, say(_DAMAGED)) for it in contents)
    return document_of(list(_Reader(styles[0] if styles else None).blocks(root)))
