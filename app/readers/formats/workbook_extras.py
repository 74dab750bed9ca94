"""What calamine does not tell of a sheet: hidden rows and columns, and formulas that failed or were never computed."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from lxml import etree

from ... import limits
from ..cells.vocabulary import UNCOMPUTED

_FAR_ROWS, _FAR_COLUMNS, _MOST_STRAYS = 1_000, 100, 100
_ATTRIBUTE = re.compile(rb"""([\w:]+)=["']([^"']*)""")
_HIDDEN = re.compile(rb"""<(?:\w+:)?(row|col)( [^<>]*\bhidden=["'](?:1|true)["'][^<>]*)>""")
_ERROR = re.compile(
    rb"""<(?:\w+:)?c( [^<>]*\bt=["']e["'][^<>/]*)>"""
    rb"""(?:<(?:\w+:)?f\b[^<]*(?:</[\w:]+>)?)?<(?:\w+:)?v>([^<]+)"""
)
_NO_VALUE = re.compile(
    rb"<(?:\w+:)?c( [^<>/]*)><(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?"
    rb"(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></(?:\w+:)?v>)?</(?:\w+:)?c>"
)
_FILLED = re.compile(rb"""<((?:\w+:)?c) [^<>]*?\br=["']([A-Z]{1,3})(\d{1,7})["'][^<>/]*>.*?</\1>""", re.DOTALL)
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


@dataclass
class Extras:
    """Rows and columns count from 0. `strays` names the cells that lay too far from the rest to be read."""

    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)
    faults: list[tuple[int, int, str]] = field(default_factory=list)
    strays: list[str] = field(default_factory=list)
    too_large: bool = False


def examined(data: bytes) -> tuple[bytes, dict[str, Extras]]:
    """The workbook without its stray cells, and the extras of each sheet."""
    if not data.startswith(b"PK"):
        return data, dict(_of_xls(data))
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return data, dict(_of_ods(archive))
    if "xl/workbook.xml" not in archive.namelist():
        return data, {}
    found, changed = {}, {}
    for name, part in _xlsx_parts(archive):
        xml = archive.read(part)
        found[name] = _of_xlsx(xml)
        if (kept := _without_strays(xml, found[name])) is not xml:
            changed[part] = kept
    if changed:
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as copy:
            for part in archive.namelist():
                copy.writestr(part, changed.get(part) or archive.read(part))
        data = file.getvalue()
    return data, found


def _xlsx_parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    book, links = (
        etree.fromstring(archive.read(it), parser) for it in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    )
    targets = {it.get("Id"): it.get("Target", "") for it in links}
    for sheet in book.iter("{*}sheet"):
        link = next(str(value) for key, value in sheet.items() if str(key).endswith("}id"))
        yield sheet.get("name", ""), posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**at for at, letter in enumerate(reversed(letters))) - 1


def _of_xlsx(xml: bytes) -> Extras:
    extras = Extras()
    for tag, text in _HIDDEN.findall(xml) if b"hidden=" in xml else ():
        about = dict(_ATTRIBUTE.findall(text))
        if tag == b"col":
            extras.hidden_columns += range(int(about[b"min"]) - 1, min(int(about[b"max"]), limits.TABLE_COLUMNS))
        elif b"r" in about:
            extras.hidden_rows.append(int(about[b"r"]) - 1)
    faults = _ERROR.findall(xml) if re.search(rb"""t=["']e["']""", xml) else []
    # A formula whose stored value is empty text has the type "str".
    faults += [
        (it, b"") for it in (_NO_VALUE.findall(xml) if re.search(rb"[<:]f[ >]", xml) else ()) if b"str" not in it
    ]
    for text, error in faults:
        if place := re.fullmatch(rb"([A-Z]+)(\d+)", dict(_ATTRIBUTE.findall(text)).get(b"r", b"")):
            extras.faults.append((int(place[2]) - 1, _column(place[1]), error.decode(errors="replace") or UNCOMPUTED))
    return extras


def _near(numbers: set[int], gap: int) -> int:
    """The last of the numbers before the first wide gap."""
    return next((one for one, other in pairwise(sorted(numbers)) if other - one > gap), max(numbers, default=0))


def _without_strays(xml: bytes, extras: Extras) -> bytes:
    """calamine sets aside memory for the whole rectangle up to the last cell."""
    width = max(map(_column, set(re.findall(rb""" r=["']([A-Z]{1,3})\d""", xml))), default=0) + 1
    heights = re.findall(rb""" r=["'][A-Z]{0,3}(\d{1,7})""", xml[max(xml.rfind(b"row "), 0) :][:10_000])
    if width * max(map(int, heights), default=0) <= limits.TABLE_CELLS and width <= limits.TABLE_COLUMNS:
        return xml
    places = [(int(it[3]), _column(it[2]) + 1) for it in _FILLED.finditer(xml)]
    height, width = _near({it[0] for it in places}, _FAR_ROWS), _near({it[1] for it in places}, _FAR_COLUMNS)
    strays = sum(row > height or column > width for row, column in places)
    extras.too_large = strays > _MOST_STRAYS or height * width > limits.TABLE_CELLS or width > limits.TABLE_COLUMNS
    if extras.too_large or not strays:
        return xml

    def kept(cell: re.Match[bytes]) -> bytes:
        if int(cell[3]) <= height and _column(cell[2]) < width:
            return cell[0]
        extras.strays.append((cell[2] + cell[3]).decode())
        return b""

    return _FILLED.sub(kept, xml)


def _of_xls(data: bytes) -> Iterator[tuple[str, Extras]]:
    import xlrd

    for sheet in xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO()).sheets():
        faults = [
            (row, at, xlrd.error_text_from_code.get(sheet.cell_value(row, at), "#VALUE!"))
            for row in range(sheet.nrows)
            for at, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        ]
        rows, columns = (
            [at for at, it in lines.items() if it.hidden] for lines in (sheet.rowinfo_map, sheet.colinfo_map)
        )
        yield sheet.name, Extras(rows, columns, faults)


def _of_ods(archive: zipfile.ZipFile) -> Iterator[tuple[str, Extras]]:
    tags = [f"{_TABLE}table{it}" for it in ("", "-row", "-column")]
    extras, row, column = Extras(), 0, 0
    for _, it in etree.iterparse(archive.open("content.xml"), tag=tags, resolve_entities=False, no_network=True):
        hidden = it.get(f"{_TABLE}visibility", "visible") != "visible"
        if it.tag == tags[0]:
            yield it.get(f"{_TABLE}name", ""), extras
            extras, row, column = Extras(), 0, 0
        elif it.tag == tags[1]:
            count = int(it.get(f"{_TABLE}number-rows-repeated", 1))
            extras.hidden_rows += range(row, min(row + count, limits.TABLE_ROWS)) if hidden else ()
            extras.faults += [(row, *fault) for fault in _ods_faults(it)]
            row += count
        else:
            count = int(it.get(f"{_TABLE}number-columns-repeated", 1))
            extras.hidden_columns += range(column, min(column + count, limits.TABLE_COLUMNS)) if hidden else ()
            column += count
        it.clear()


def _ods_faults(row: etree._Element) -> Iterator[tuple[int, str]]:
    column = 0
    for cell in row:
        if cell.get(f"{_TABLE}formula"):
            text = "".join(map(str, cell.itertext()))
            if "error" in cell.values() or re.match("#|Err:", text):
                yield column, text if text.startswith("#") else "#VALUE!"
            elif not text and not cell.get(f"{_OFFICE}value-type"):
                yield column, UNCOMPUTED
        column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
