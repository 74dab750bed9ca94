import csv
import io
import json
import random
from contextlib import suppress

import pytest
from click.testing import CliRunner
from pytest import approx
from scipy import stats

from summary_anova import InputError
from summary_anova.check.article import check_article
from summary_anova.cli import main
from summary_anova.readers.articles.files import read_article

from ..readers.articles import (
    METHODS,
    PROSE,
    ROWS,
    as_jats,
    as_pdf,
    as_single_file,
    as_web_page,
    as_word,
    run,
    table_at,
    text_at,
    word_xml,
)
from ..readers.papers import as_html
from ..support import text_of

MEANS = [[310.2, 331.5], [201.0, 202.1], [-1.51, 1.02]]


def answer(data):
    return check_article(read_article(data)).document()


def means(data):
    return [[it["mean"] for it in outcome["groups"]] for outcome in answer(data)["tables"][0]["outcomes"]]


@pytest.mark.parametrize("make", [as_jats, as_word, as_web_page, as_single_file, as_pdf])
def test_every_format_gives_the_same_check(client, make):
    found = client.post("/api/v1/article", data=make()).json
    table = found["tables"][0]
    assert (table["label"], table["page"], table["doubts"]) == ("Table 1", 1 if make is as_pdf else None, [])
    assert [it["finding"] for it in table["outcomes"]] == [False, True, False]
    first = table["outcomes"][0]
    assert first["p"] == approx(stats.ttest_ind_from_stats(310.2, 20.4, 12, 331.5, 22.1, 12, equal_var=False).pvalue)
    assert sorted(first["from_text"]) == ["n", "spread", "test"]
    assert {it["text"][0]: it["check"] for it in found["statistics"]} == {"t": "fits", "F": "does-not-fit"}


@pytest.mark.parametrize(
    ("sentence", "stated"),
    [
        ("Skewed variables were compared by the Mann-Whitney test.", "either"),
        ("Length was analysed after a log transformation.", "either"),
        ("This was a cluster-randomised trial.", "other"),
        ("NRS scores were compared by the Mann-Whitney test.", "plain"),
        ("Survival was compared by the log-rank test.", "plain"),
    ],
)
def test_the_methods_may_allow_another_test(sentence, stated):
    found = answer(as_jats(f"{METHODS} {sentence}"))["tables"][0]["outcomes"][1]
    assert (found["stated_test"], found["finding"]) == (stated, stated == "plain")


@pytest.mark.parametrize(
    ("sentence", "key"),
    [("Two rats died.", "n"), ("Assays were run in triplicate.", "n"), ("Doses are given as mean ± SEM.", "spread")],
)
def test_a_rival_leaves_the_fact_open(sentence, key):
    assert key not in answer(as_jats(f"{METHODS} {sentence}"))["tables"][0]["outcomes"][0]["from_text"]


@pytest.mark.parametrize(
    ("methods", "sizes"),
    [
        ("Of the rats, 12 (48%) were in the control and 13 (52%) in the treated pens.", [12, 13]),
        ("Fever occurred in 3 (25%) control and 6 (46%) treated rats.", [None, None]),
        ("We randomised them to control (n = 12) or treated (n = 13). Two were lost to follow-up.", [None, None]),
    ],
)
def test_n_is_taken_only_where_it_counts_those_analysed(methods, sizes):
    assert [it["n"] for it in answer(as_jats(methods))["tables"][0]["outcomes"][0]["groups"]] == sizes


def test_a_table_that_is_a_picture_is_named():
    assert "only a picture" in answer(as_jats())["tables"][1]["notes"][0]


def test_tracked_changes_count_as_accepted():
    changed = f"<w:del>{run('999')}</w:del><w:ins>{run('310.2')}</w:ins>{run(' ± 20.4')}"
    assert means(as_word(word_xml(lambda it: it.replace(run(ROWS[1][1]), changed)))) == MEANS


@pytest.mark.parametrize("make", [as_jats, as_web_page])
def test_utf_16(make):
    assert means(make().decode().encode("utf-16")) == MEANS


def test_body_text_is_no_note():
    assert read_article(as_word()).tables[0].sheet().notes == ["Abbreviations: g, grams."]


def test_an_entity_is_not_expanded(tmp_path):
    (tmp_path / "secret").write_text("private words")
    start = f'<!DOCTYPE article [<!ENTITY x SYSTEM "{(tmp_path / "secret").as_uri()}">]>'
    assert b"private" not in read_article(as_jats("Before &x; after", start=start)).packed()


def in_a_font_of_signs(x, y, text):
    mean, sign, spread = text.partition(" ± ")
    if not sign:
        return text_at(x, y, text)
    minus = text_at(x - 5, y, "2", font="Signs") * mean.startswith("-")
    return minus + text_at(x, y, mean.lstrip("-")) + text_at(x + 25, y, "6", font="Signs") + text_at(x + 32, y, spread)


WRAPPED = [*ROWS[:2], ["Length of the body", *ROWS[2][1:]], ["without tail (mm)"], ROWS[3]]


@pytest.mark.parametrize(
    "pages",
    [
        [PROSE + table_at(120, below=True)],
        [PROSE + table_at(120, WRAPPED)],
        [PROSE + table_at(120, cell=in_a_font_of_signs)],
        [PROSE, "q 0 1 -1 0 800 0 cm\n" + table_at(120) + "Q"],
        [PROSE + table_at(120, ROWS[:3]), table_at(40, [ROWS[0], ROWS[3]], "Table 1 (continued)")],
        [
            table_at(120)
            + "".join(text_at(450, 100 + 12 * at, "a column of 12 running words is set here") for at in range(12))
        ],
    ],
    ids=["caption below", "wrapped", "font of signs", "turned", "continued", "beside text"],
)
def test_layouts_of_a_pdf(pages):
    assert means(as_pdf(*pages)) == MEANS


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"%PDF-1.4 and no more", "damaged"),
        (as_pdf("0 0 m 9 9 l S"), "scan"),
        (as_pdf(*["0 0 m"] * 1001), "1,001 pages"),
        (b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), ".doc)"),
        (b"PK\x03\x04mimetypeapplication/vnd.oasis.opendocument.text", ".odt"),
        (as_word("<w:document"), "damaged"),
        (as_word()[:200], "Word file is damaged"),
        (as_jats()[:-20], "damaged"),
        (b"a,b\n1,2", "no article"),
    ],
    ids=range(9),
)
def test_refusals(client, data, words):
    response = client.post("/api/v1/article", data=data)
    assert response.status_code == 422
    assert words in response.json["errors"][0]["message"]


def test_a_damaged_pdf_gives_an_answer_or_a_refusal():
    whole, rng, answered = as_pdf(), random.Random(1), 0
    for _ in range(10):
        start, other = rng.randrange(len(whole)), rng.randrange(len(whole))
        with suppress(InputError):
            damaged = whole[:start] + whole[other : other + rng.randrange(9)] + whole[start + rng.randrange(9) :]
            answered += bool(json.dumps(answer(damaged), allow_nan=False))
    assert answered


def test_a_calculator_asks_which_table(client):
    two = as_pdf(table_at(40) + table_at(240, caption="Table 2. Other measures"))
    page = text_of(client.post("/", data={"file": (io.BytesIO(two), "paper.pdf")}))
    assert "Which one?" in page
    assert "Table 2. Other measures" in page


def test_the_command_writes_one_csv_and_goes_on_past_a_bad_file(tmp_path):
    for name, data in (("a.xml", as_jats()), ("b.pdf", b"%PDF-"), ("c.docx", as_word())):
        (tmp_path / name).write_bytes(data)
    result = CliRunner().invoke(main, ["article", *map(str, sorted(tmp_path.iterdir())), "--format=csv"])
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert [it["Check"] for it in rows] == ["Fits", "Does not fit", "Fits"] * 2
    assert "b.pdf" in result.stderr
    assert result.exit_code


def test_groups_that_one_table_shows_settle_the_direction_of_another():
    def with_tables(*grids):
        return (
            "<html><body>" + "".join(as_html(f"Table {at}. Data", it[:1], it[1:]) for at, it in enumerate(grids, 1))
        ).encode()

    clear = [["Variable", "Oak (n = 9)", "Elm (n = 9)", "P value"], *ROWS[1:]]
    unclear = [["", "Oak", "Elm"], ["Kx", "5.1 ± 0.4", "5.3 ± 0.5"], ["Ky", "5.0 ± 0.3", "5.6 ± 0.4"]]

    def asked(data):
        return "direction" in [it["key"] for it in answer(data)["tables"][-1]["questions"]]

    assert asked(with_tables(unclear))
    assert not asked(with_tables(clear, unclear))
