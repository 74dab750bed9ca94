"""Saved pages, with the nesting that publishers use around an invented table."""

import json

import pytest
from click.testing import CliRunner

from summary_anova.check.article import check_article
from summary_anova.cli import main
from summary_anova.readers.articles.files import read_article
from summary_anova.readers.opening import open_sheets

from ..readers.articles import CAPTION, IN_A_FIGURE, METHODS, NOTE, ROWS, TABLE, as_web_page
from ..readers.papers import as_html

TITLE = f"<b>Table 1.</b> {CAPTION}"
WITH_ITS_NOTE = f'<div>{TITLE}</div>{TABLE}<div class="table-foot">{NOTE}</div>'
RANKS = "Skewed variables were compared by the Mann-Whitney test."
LONG_TEXT = f"<p>{'The rats slept by day and fed by night. ' * 15}</p>" * 8


def outcomes(page):
    return check_article(read_article(page)).document()["tables"][0]["outcomes"]


@pytest.mark.parametrize(
    "markup",
    [
        f'<h4>Table 1.</h4><p>{CAPTION}</p>{TABLE}<div><a href="t1/">Open in a new tab</a></div>'
        f'<div class="tw-foot"><p>{NOTE}</p></div>',
        f'<header>{TITLE}</header><div>{TABLE}</div><div class="footnotes"><ul><li>{NOTE}</li></ul></div>',
        f'<div><img src="t.png"><div>{TITLE}</div></div><div style="display: none">{WITH_ITS_NOTE}</div>',
        f'{WITH_ITS_NOTE}<div class="modal">{WITH_ITS_NOTE}</div>',
        f'<div>{TITLE}</div><img src="icon.png">{TABLE}<p>{NOTE}</p>',
        f"<table><tr><td><img></td></tr><tr><td>Fig. 1 A rat</td></tr></table>{WITH_ITS_NOTE}",
    ],
    ids=["link before the notes", "list of notes", "pop-up", "twice", "icon", "figure set in a table"],
)
def test_a_table_is_found_once_with_its_caption_and_notes(markup):
    [table] = read_article(as_web_page(markup)).tables
    sheet = table.sheet()
    assert (table.label, table.caption, sheet.notes) == ("Table 1", CAPTION, [NOTE])
    assert list(map(list, sheet.rows)) == ROWS


def test_a_table_on_another_page_is_named():
    linked = '<figure><figcaption>Table 2 Sleep</figcaption><a href="tables/2">Full size table</a></figure>'
    tables = read_article(as_web_page(IN_A_FIGURE + linked)).tables
    assert [(it.label, bool(it.html)) for it in tables] == [("Table 1", True), ("Table 2", False)]


def test_a_mark_in_a_paragraph_of_its_own_stays_with_its_note():
    notes = '<dl class="footnotes"><dt>a</dt><dd><p>Paired t-test.</p></dd></dl>'
    [table] = read_article(as_web_page(f"<p>{TITLE}</p>{TABLE}{notes}")).tables
    assert table.sheet().notes == ["a Paired t-test."]


@pytest.mark.parametrize(
    "mark", ['<a class="noteLink" href="#n">1</a>', '<span style="vertical-align: super">1</span>']
)
def test_a_mark_that_a_style_raises_is_no_digit(mark):
    page = as_web_page(IN_A_FIGURE.replace("20.4", f"20.4{mark}"))
    assert outcomes(page)[0]["groups"][0]["spread"] == 20.4
    assert "20.41" not in open_sheets(page)[0][0].rows[1][1]


@pytest.mark.parametrize(
    "more",
    [
        f"<div>We used <div>x = y</div> for mass. {RANKS}</div>",
        f"<figure><h4>Figure 1.</h4><p>A rat</p></figure><p>{RANKS}</p>",
    ],
    ids=["beside a formula", "after a figure"],
)
def test_no_sentence_of_the_methods_is_lost(more):
    found = outcomes(as_web_page(methods=f"<p>{METHODS}</p>{more}"))[1]
    assert (found["stated_test"], found["finding"]) == ("either", False)


def test_a_figures_legend_says_nothing_of_a_table():
    legend = '<div class="fig"><div>Fig. 1</div><p>Data are presented as mean ± SEM.</p></div>'
    assert "spread" not in outcomes(as_web_page(methods=legend))[0]["from_text"]


def test_body_text_is_no_note_in_a_calculator_either():
    page = as_web_page(methods=LONG_TEXT, results="In Figure 2 we show sleep as mean ± SEM.")
    assert open_sheets(page)[0][0].notes == [NOTE]


def test_a_saved_pages_tables_keep_the_names_that_release_1_1_gave_them():
    tables = "".join(as_html(f"Table {at}. Data", ROWS[:1], ROWS[1:]) for at in (1, 2))
    page = f"<html><body>{LONG_TEXT}{tables}"
    result = CliRunner().invoke(main, ["table", "-", "--sheet=2: Table 2. Data", "--format=json"], input=page)
    assert len(json.loads(result.stdout)["outcomes"]) == 3


def test_a_calculator_opens_a_page_with_more_tables_than_an_article_may_have():
    page = f"<html><body>{f'{TABLE}<p>{NOTE}</p>' * 301}".encode()
    assert list(map(list, open_sheets(page)[0][0].rows)) == ROWS
