"""Invented tables in the styles of journals, and the three forms in which a table arrives."""

from html import escape

from summary_anova.check import whole_table

# A cell is its text, or its text with the rows and columns that it spans.
TRIAL = {
    "caption": "Table 2. Characteristics of the children by exposure",
    "head": [
        [("Characteristic", 2, 1), ("Exposure group", 1, 3), ("P value", 2, 1)],
        ["Control (n = 63)", "Exposed (n = 17)", "Former (n = 15)"],
    ],
    "body": [
        ["Age, years", "9.1 (3.2)", "8.4 (2.9)", "9.9 (3.0)", "0.40"],
        ["Girls", "30 (47.6)", "8 (47.1)", "7 (46.7)", "0.99"],
        ["Visits, median (IQR)", "3 (1–5)", "4 (2–6)", "3 (2–5)", "0.51"],
        ["Tapping score", "55.1 (10.93)", "47.59 (7.08)", "49.4 (10.2)", "0.012"],
    ],
    "notes": "Values are mean (SD) or number (percent) unless stated otherwise.",
}


def _cells(row):
    return [(it, 1, 1) if isinstance(it, str) else it for it in row]


def as_html(caption, head, body, notes=""):
    def rows(lines, tag):
        cells = (
            "".join(f'<{tag} rowspan="{down}" colspan="{across}">{escape(it)}</{tag}>' for it, down, across in row)
            for row in map(_cells, lines)
        )
        return "".join(f"<tr>{it}</tr>" for it in cells)

    table = f"<table><thead>{rows(head, 'th')}</thead><tbody>{rows(body, 'td')}</tbody></table>"
    return f"<p>{escape(caption)}</p>{table}<p>{escape(notes)}</p>"


def _as_lines(joint, caption, head, body, notes=""):
    lines = (joint.join(text for text, _, _ in _cells(row)).strip() for row in (*head, *body))
    return "\n".join([caption, *lines, notes])


def as_copied_text(**table):
    """Without merged cells and empty corners, as a browser's plain text is."""
    return _as_lines("\t", **table)


def as_pdf_text(**table):
    return _as_lines(" ", **table)


def whole(table, **request):
    return whole_table.answer({"table": table, **request})


def outcomes(table, **request):
    """Each outcome's groups as (name, n, mean, spread), from a reading that is in no doubt."""
    answer = whole(table, **request)
    assert answer["doubts"] == []
    return {it["name"]: [tuple(group.values()) for group in it["groups"]] for it in answer["outcomes"]}
