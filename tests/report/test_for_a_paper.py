"""The table for a paper, and the outcome's name wherever a result stands on its own."""

import lxml.html
import pytest
from markdown_it import MarkdownIt

from summary_anova import jobs
from summary_anova.analyses import HOME
from summary_anova.readers.cells.labels import outcome_and_unit
from summary_anova.report.model import Citation, Figure, PaperTable
from summary_anova.report.writers.markup import as_latex, as_markdown

from ..readers.papers import TRIAL, as_html
from ..readers.tables import PLAIN
from ..support import ROSNER, FormValues, tables_of, verdict_of


def blocks(kind, groups=ROSNER, **settings):
    return [it for it in jobs.run(HOME, {"groups": groups}, settings).page().blocks() if isinstance(it, kind)]


def named(name):
    return blocks(PaperTable, [ROSNER[0] | {"name": name}, *ROSNER[1:]], outcome_name=name)[0]


@pytest.mark.parametrize("name", ["Control", "a|b", "*x* _y_ `z`", "<b>&amp;</b>", "[a](b) \\", "~~a~~ ![a](b)"])
def test_a_markdown_renderer_gives_the_table_back(name):
    page = MarkdownIt().enable(["table", "strikethrough"]).render(as_markdown(named(name)))
    assert list(tables_of(page).values()) == [
        [
            "Group | n | M ± SD",
            f"{name} | 63 | 55.1 ± 10.93a",
            "Exposed | 17 | 47.59 ± 7.08b",
            "Formerly exposed | 15 | 49.4 ± 10.2ab",
        ]
    ]
    caption, note = (it.text_content() for it in lxml.html.fromstring(page).iter("p"))
    assert caption.endswith(name)
    assert "F(2, 92) = 4.61, p = .012" in note
    assert "Tukey-Kramer" in note


def test_latex_gets_no_command_from_a_name():
    source = as_latex(named(r"\input{x} 5% a_b & $c^2$ #1 <3"))
    escaped = r"\textbackslash{}input\{x\} 5\% a\_b \& \$c\textasciicircum{}2\$ \#1 $<$3"
    assert escaped + r" & 63 & 55.1 $\pm$ 10.93\textsuperscript{a} \\" in source
    assert source.isascii()


def test_an_se_is_turned_into_the_sd_that_the_heading_promises():
    groups = [{"n": "4", "mean": "1.00", "se": "0.25"}, {"n": "9", "mean": "-2.00", "se": "0.50"}]
    assert [row[2].text for row in blocks(PaperTable, groups)[0].rows] == ["1.00 ± 0.50", "−2.00 ± 1.50"]


def test_the_outcome_and_its_unit_are_in_the_verdict_the_axis_and_the_citation():
    settings = {"outcome_name": "Speed", "unit": "taps/10 s"}
    assert "Speed (taps/10 s)" in jobs.run(HOME, {"groups": ROSNER}, settings).page().verdict[0].text
    assert "Speed (taps/10 s)" in blocks(Citation, **settings)[0].text
    assert blocks(Figure, **settings)[0].plot.axis == "Speed (taps/10 s)"


def test_a_table_supplies_them_and_they_do_not_outlast_it(client):
    table = TRIAL | {"body": [["Tapping speed (mm/s)", *TRIAL["body"][3][1:]]]}
    page = client.post("/", data={"table": as_html(**table)}).text
    values = FormValues(page).values
    assert (values["outcome_name"], values["unit"]) == ("Tapping speed", "mm/s")
    assert "Tapping speed (mm/s)" in verdict_of(page)
    assert "Tapping" not in verdict_of(client.post("/", data=values | {"table": PLAIN}).text)


@pytest.mark.parametrize(
    ("label", "parts"),
    [
        ("Age, years", ("Age", "years")),
        ("BMI [kg/m2]", ("BMI", "kg/m2")),
        ("Body fat (%)", ("Body fat", "%")),
        ("Depression (BDI)", ("Depression (BDI)", "")),
        ("log CRP (mg/L)", ("log CRP (mg/L)", "")),
        ("Height , cm", ("Height", "cm")),
        ("Waist, (cm)", ("Waist", "cm")),
        ("value", ("", "")),
        ("Outcome (2)", ("", "")),
    ],
)
def test_a_label_is_split_only_at_a_unit(label, parts):
    assert outcome_and_unit(label) == parts
