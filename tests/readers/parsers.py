"""Each of our parsers as a function of any text, with seeds to start from. The tests and the fuzzer share them."""

import json
from contextlib import suppress
from urllib.parse import parse_qsl, urlencode

from summary_anova import InputError, jobs
from summary_anova.analyses import ANALYSES, HOME
from summary_anova.analyses.examples import INVENTED_TABLE
from summary_anova.check import whole_table
from summary_anova.check.article import check_article
from summary_anova.readers.articles.document import unpacked
from summary_anova.readers.articles.files import read_article
from summary_anova.readers.articles.pdf import process
from summary_anova.readers.articles.pdf.pages import Unreadable
from summary_anova.readers.cells.labels import heading, label
from summary_anova.readers.cells.numbers import NumberReader
from summary_anova.readers.cells.tokens import token
from summary_anova.readers.questions import Answers, Unanswered
from summary_anova.readers.tables import read_table
from summary_anova.stats.inputs.exact import to_decimal
from summary_anova.web.form import CalculatorForm, example_values

from . import articles
from .papers import TRIAL, as_copied_text, as_html, as_pdf_text
from .tables import NAMED

PRISM = (
    '<GraphPadPrismFile><Table TableType="TwoWay" YFormat="{}"><Title>D</Title>'
    "<RowTitlesColumn><Subcolumn><d>r</d></Subcolumn></RowTitlesColumn>"
    + "".join(
        f'<YColumn><Title>{it}</Title><Subcolumn><d>{it}1,5</d><d Excluded="1">2</d></Subcolumn>'
        "<Subcolumn><d>3</d></Subcolumn><Subcolumn><d>4</d></Subcolumn></YColumn>"
        for it in "12"
    )
    + "</Table></GraphPadPrismFile>"
)
SAVED = "# summary-anova input,format 1,one-way\n# confidence,99\n"
SHEETS = [
    "id,g,t,y\n1,A,x,1.5\n1,A,z,999\n2,B,x,2.5\n2,B,z,lost\n",
    "S,P,,Q,\n,1,2,1,2\na,1,2,3,4\nb,2,3,5,8\n\nA,B\n1,2\n3,4",
]


def _number(text):
    to_decimal(NumberReader([text]).read(text))


def _cell(text):
    return token(text), label(text), heading(text)


def _table(text):
    """With the likeliest answers, through to a finite result."""
    reading_tables = [it for it in ANALYSES.values() if it.table_help]
    with suppress(InputError):
        json.dumps(whole_table.answer({"table": text}), allow_nan=False)
    for analysis in (HOME, reading_tables[len(text) % len(reading_tables)]):
        with suppress(InputError):
            try:
                reading = read_table(text, analysis.shape, Answers())
            except Unanswered as asked:
                answers = {it.key: it.likely or next(iter(it.choices)) for it in asked.questions}
                reading = read_table(text, analysis.shape, Answers(answers))
            json.dumps(jobs.run_reading(analysis, reading, reading.settings).document(), allow_nan=False)


def _check(document):
    whole = check_article(document)
    json.dumps(whole.document(), allow_nan=False)
    whole.report()


def _article(text):
    _check(read_article(text.encode(errors="replace")))


def _word(text):
    _check(read_article(articles.as_word(text.encode(errors="replace"))))


def _pdf_page(text):
    """In this process: the child would turn a fault of ours into a refusal."""
    with suppress(Unreadable):
        pdf = articles.as_pdf(text.encode("cp1252", "ignore").decode("cp1252"))
        _check(unpacked(json.dumps(process.document_of(pdf, pictures=False)).encode()))


def _link(text):
    slug, _, query = text.partition("?")
    form = CalculatorForm(ANALYSES.get(slug, HOME), dict(parse_qsl(query)))
    if form.validate():
        json.dumps(form.outcome.document(), allow_nan=False)
        form.outcome.report()


PARSERS = {
    "numbers": (_number, ["-1,234.5e-3", "1 234,5", "1.5 × 10⁻³"]),
    "cells": (_cell, ["55.1 ± 10.93ᵃ (n = 6)", "5 (3–8)", "p < .001", "Age, mean (SD)"]),
    "text": (_table, [*NAMED.values(), *SHEETS, INVENTED_TABLE, as_copied_text(**TRIAL), as_pdf_text(**TRIAL)]),
    "html": (_table, [as_html(**TRIAL)]),
    "prism": (_table, [PRISM.format(it) for it in ("replicates", "SDN", "CVN")]),
    "jats": (_article, [articles.as_jats().decode()]),
    "web": (_article, [articles.as_single_file().decode(), articles.as_web_page().decode()]),
    "word": (_word, [articles.word_xml()]),
    "pdf": (_pdf_page, [articles.PROSE + articles.table_at(120, below=it) for it in (False, True)]),
    "packed": (_article, [read_article(articles.as_jats()).packed().decode()]),
    "links": (_link, [f"{slug}?{urlencode(example_values(it, it.examples[0]))}" for slug, it in ANALYSES.items()]),
    "saved": (
        _table,
        [f"{SAVED}name,n,mean,sd,se\nA,6,5.1,1,\n'=B,7,4,,0.5\n", f"{SAVED}name,value\nA,1\nA,2\nB,3\nB,5\n"],
    ),
}


def parse(name, text):
    """Anything but a result or an input error is a fault."""
    with suppress(InputError):
        PARSERS[name][0](text)
