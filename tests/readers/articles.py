"""One invented article as JATS, Word, a web page and a PDF."""

import io
import quopri
import zipfile
from html import escape

METHODS = (
    "Data are presented as mean ± SD. The groups were compared by an unpaired t-test. "
    "The rats were divided into two groups (n = 12 per group)."
)
RESULTS = "We found that sleep differed, t(22) = 2.50, p = .020, and so did mood, F(2, 92) = 4.61, p = .30."
CAPTION = "Body measures after six weeks"
ROWS = [
    ["Variable", "Control", "Treated", "P value"],
    ["Mass (g)", "310.2 ± 20.4", "331.5 ± 22.1", "0.023"],
    ["Length (mm)", "201.0 ± 9.1", "202.1 ± 8.7", "0.004"],
    ["Change (g)", "-1.51 ± 2.20", "1.02 ± 2.40", "0.013"],
]
NOTE = "Abbreviations: g, grams."


def _rows(rows):
    return "".join(f"<tr>{''.join(f'<td>{it}</td>' for it in row)}</tr>" for row in rows)


def as_jats(methods=METHODS, rows=ROWS, start=""):
    table = f"<table><thead>{_rows(rows[:1])}</thead><tbody>{_rows(rows[1:])}</tbody></table>"
    return (
        f"{start}<article><front/><body><sec><title>Statistical analysis</title><p>{methods}</p></sec>"
        f"<sec><title>Results</title><p>{RESULTS}</p><table-wrap><label>Table 1</label>"
        f"<caption><p>{CAPTION}</p></caption>{table}<table-wrap-foot><p>{NOTE}</p></table-wrap-foot></table-wrap>"
        "<table-wrap><label>Table 2</label><caption><p>A picture</p></caption><graphic/></table-wrap>"
        "</sec></body></article>"
    ).encode()


TABLE = f"<table>{_rows(ROWS)}</table>"
IN_A_FIGURE = f"<figure><figcaption>Table 1. {CAPTION}</figcaption>{TABLE}</figure><p>{NOTE}</p>"


def as_web_page(table=IN_A_FIGURE, methods=f"<p>{METHODS}</p>", results=RESULTS):
    return (
        f'<html><body class="has-footer"><h2>Statistical analysis</h2>{methods}<h2>Results</h2>'
        f"{table}<p>{results}</p></body></html>"
    ).encode()


def as_single_file():
    start = 'From: <Saved by Blink>\r\nContent-Type: multipart/related;\r\n\tboundary="B"\r\n\r\n--B\r\n'
    start += "Content-Type: text/html\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n"
    return start.encode() + quopri.encodestring(as_web_page()) + b"\r\n--B--\r\n"


def run(text):
    return f'<w:r><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def word_xml(change=lambda it: it):
    def paragraph(text):
        return f"<w:p>{run(text)}</w:p>"

    cells = "".join(f"<w:tr>{''.join(f'<w:tc>{paragraph(it)}</w:tc>' for it in row)}</w:tr>" for row in ROWS)
    body = "".join(map(paragraph, ["Statistical analysis", METHODS, f"Table 1. {CAPTION}"]))
    body += f"<w:tbl>{cells}</w:tbl>{paragraph(NOTE)}{paragraph(RESULTS)}"
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    return f'<w:document xmlns:w="{space}"><w:body>{change(body)}</w:body></w:document>'


def as_word(xml=None):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("word/document.xml", xml or word_xml())
    return file.getvalue()


def text_at(x, y, text, size=9, font="F1"):
    escaped = text.replace("(", r"\(").replace(")", r"\)")
    return f"BT /{font} {size} Tf {x} {780 - y} Td ({escaped}) Tj ET\n"


def table_at(top, rows=ROWS, caption=f"Table 1. {CAPTION}", below=False, cell=text_at):
    bottom = top + 24 + 14 * len(rows)
    drawn = text_at(50, bottom + 12 if below else top, caption)
    drawn += "".join(f"50 {780 - y} m 420 {780 - y} l S\n" for y in (top + 8, top + 24, bottom - 4))
    for at, row in enumerate(rows):
        drawn += "".join(cell(x, top + 20 + 14 * at, it) for x, it in zip((50, 170, 270, 370), row, strict=False) if it)
    return drawn + ("" if below else text_at(50, bottom + 7, NOTE, 8))


PROSE = "".join(text_at(50, 20 + 13 * at, f"{it.rstrip('.')}.", 10) for at, it in enumerate(METHODS.split(". ")))
PROSE += text_at(50, 59, RESULTS, 10)


def as_pdf(*pages):
    pages = pages or [PROSE + table_at(120)]
    fonts = "/F1 << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >> "
    fonts += "/Signs << /Type /Font /Subtype /Type1 /BaseFont /MathematicalPi-One /Encoding /WinAnsiEncoding >>"
    kids = " ".join(f"{3 + 2 * at} 0 R" for at in range(len(pages)))
    objects = ["<< /Type /Catalog /Pages 2 0 R >>", f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>"]
    for at, page in enumerate(pages):
        resources = f"/Resources << /Font << {fonts} >> >> /Contents {4 + 2 * at} 0 R"
        objects.append(f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 800 800] {resources} >>")
        objects.append(f"<< /Length {len(page)} >>\nstream\n{page}\nendstream")
    file, places = "%PDF-1.4\n", ""
    for number, it in enumerate(objects, 1):
        places += f"{len(file):010} 00000 n \n"
        file += f"{number} 0 obj\n{it}\nendobj\n"
    size = len(objects) + 1
    end = (
        f"xref\n0 {size}\n0000000000 65535 f \n{places}trailer\n<< /Size {size} /Root 1 0 R "
        f">>\nstartxref\n{len(file)}\n%%EOF"
    )
    return (file + end).encode("cp1252")
