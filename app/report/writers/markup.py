"""A table for a paper as Markdown and as LaTeX. Users' text stays text in both."""

import re
from collections.abc import Callable

from ..model import PaperTable

# Statistical symbols, which APA style sets in italics.
D_Z = "d_z"
SYMBOL = re.compile(rf"\b({D_Z}|[FHUVtpdgnr])(?=\([0-9]| (?:=|<|>|&lt;|&gt;) )")
_IN_HEADING = re.compile(r"\b(n|M|SD|Mdn)\b")
_MARKDOWN = re.compile(r"[\\`*_\[\]|~$^&@#]|<(?! )")
_LATEX = str.maketrans(
    {
        **{it: f"\\{it}" for it in "&%$#_{}"},
        **{it: f"{{{it}}}" for it in "[]*"},
        **{it: f"${it}$" for it in "<>|"},
        **{it: f"$\\{name}$" for it, name in zip("±×≤≥≈", ("pm", "times", "le", "ge", "approx"), strict=True)},
        **{it: f"$\\{name}$" for it, name in zip("αβγδΔ", ("alpha", "beta", "gamma", "delta", "Delta"), strict=True)},
        **{it: f"$\\{name}$" for it, name in zip("ηωμµ", ("eta", "omega", "mu", "mu"), strict=True)},
        **{it: f"$^{{{plain}}}$" for it, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True)},
        **{it: f"$_{at}$" for at, it in enumerate("₀₁₂₃₄₅₆₇₈₉")},
        "−": "$-$",
        "\N{NO-BREAK SPACE}": "~",
        "\N{NARROW NO-BREAK SPACE}": r"\,",
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
    }
)


def _with_italics(text: str, symbols: re.Pattern[str], escaped: Callable[[str], str], italic: str) -> str:
    return "".join(italic % it if at % 2 else escaped(it) for at, it in enumerate(symbols.split(text)))


def _rows(table: PaperTable, escaped: Callable[[str], str], italic: str, raised: str) -> list[list[str]]:
    rows = [[escaped(it.text) for it in row] for row in table.rows]
    for row, letters in zip(rows, table.letters, strict=False):
        row[-1] += raised % letters
    return [[_with_italics(it.heading, _IN_HEADING, escaped, italic) for it in table.columns], *rows]


def as_markdown(table: PaperTable) -> str:
    def escaped(text: str) -> str:
        return _MARKDOWN.sub(r"\\\g<0>", text)

    heading, *rows = _rows(table, escaped, "*%s*", "<sup>%s</sup>")
    rule = [":--" if it.kind == "text" else "--:" for it in table.columns]
    lines = [f"| {' | '.join(row)} |" for row in (heading, rule, *rows)]
    note = _with_italics(table.note, SYMBOL, escaped, "*%s*").replace(f"*{D_Z}*", "*d*<sub>z</sub>")
    return "\n".join([f"*{escaped(table.caption)}*", "", *lines, "", f"*{table.note_title}* {note}"])


def as_latex(table: PaperTable) -> str:
    """It needs no package."""

    def escaped(text: str) -> str:
        return text.translate(_LATEX)

    heading, *rows = (" & ".join(it) + r" \\" for it in _rows(table, escaped, r"\textit{%s}", r"\textsuperscript{%s}"))
    aligned = "".join("l" if it.kind == "text" else "r" for it in table.columns)
    note = _with_italics(table.note, SYMBOL, escaped, r"\textit{%s}").replace(rf"\textit{{{D_Z}}}", "$d_z$")
    return "\n".join(
        [
            r"\begin{table}",
            rf"\caption{{{escaped(table.caption)}}}",
            rf"\begin{{tabular}}{{{aligned}}}",
            *(r"\hline", heading, r"\hline", *rows, r"\hline"),
            r"\end{tabular}",
            rf"\par\smallskip\textit{{{table.note_title}}} {note}",
            r"\end{table}",
        ]
    )
