"""The page that checks a whole table, or a whole article."""

from collections.abc import Mapping
from typing import Any

from flask import Blueprint, Response, abort, render_template, request

from ..analyses.examples import INVENTED_TABLE
from ..check.article import WholeArticle, check_article
from ..check.whole_table import WholeTable, read_whole
from ..errors import InputError
from ..exports import REPORT_FILES, json_bytes
from ..language import say
from ..readers.articles.files import article_in
from ..report.designs import article as article_report
from ..report.designs.table_check import TITLE, Status
from . import languages
from .checked_view import checked_view
from .downloads import attachment, keep_english_for_programs
from .table_box import TableBox
from .table_view import view_of

blueprint = Blueprint("check", __name__)


def _article_in(box: TableBox, values: Mapping[str, str]) -> tuple[WholeArticle | None, int | None]:
    """The article with the user's corrections, and the number of the table that is to be shown alone."""
    document = article_in(box.content, pictures=True) if box.content else None
    if document is None:
        return None, None
    numbers = {str(at): at for at in range(len(document.tables))}
    same_article = values.get("answered_for") == box.fingerprint
    opened = values.get("opened", "") if same_article else ""
    if opened in numbers:
        document.tables[numbers[opened]].answers = dict(box.answers.given)
    return check_article(document), numbers.get(values.get("open", opened)) if same_article else None


@blueprint.route("/check", methods=["GET", "POST"])
def page() -> str:
    values, upload = languages.after_a_switch(request.form), request.files.get("file") or None
    if request.method == "GET":
        return _render(TableBox(INVENTED_TABLE))
    if values.get("action") == "clear":
        return _render(TableBox())
    box = TableBox(values.get("table", ""))
    if values.get("action") == "keep" and not upload:
        return _render(box)
    try:
        box = TableBox.submitted(values, upload)
        article, opened = _article_in(box, values)
        if article:
            box = TableBox("", article.article.packed(), box.name)
        box.pack()
        if article is None:
            return _table_page(box, read_whole(box.source, box.answers))
    except InputError as error:
        return _render(box, problems=[it.message for it in error.problems], of_the_file=bool(upload))
    if opened is None:
        return _article_page(box, article)
    box.answers = article.tables[opened].reader.answers
    return _table_page(box, article.tables[opened], opened=opened, printed=article.article.tables[opened])


def _render(box: TableBox, title: str = TITLE, **shown: object) -> str:
    return render_template(
        "check.html",
        title=say(title),
        box=box,
        holm="holm" in request.form,
        invented=box.text.split() == INVENTED_TABLE.split(),
        switch=languages.switch_value(box, calculated=bool(shown)),
        **shown,
    )


def _table_page(box: TableBox, whole: WholeTable, **of_the_article: Any) -> str:
    box.view = view_of(whole.reader, None)
    holm = "holm" in request.form
    return _render(
        box,
        whole=whole,
        report=None if whole.doubts else whole.report(holm=holm),
        view=None if whole.doubts else checked_view(whole),
        **of_the_article,
    )


def _article_page(box: TableBox, article: WholeArticle) -> str:
    tables = [
        {"number": at, "label": listed.label, "printed": printed, "whole": whole, "view": checked_view(whole)}
        for at, (printed, whole, listed) in enumerate(
            zip(article.article.tables, article.tables, article.listed, strict=True)
        )
    ]
    order = [
        min((list(Status).index(it.status) for it in whole.judged), default=len(Status)) for whole in article.tables
    ]
    return _render(
        box,
        article_report.TITLE,
        article=article,
        tables=[tables[at] for at in sorted(range(len(tables)), key=order.__getitem__)],
        words=article_report,
    )


@blueprint.post("/files/check/result.<ending>")
def download(ending: str) -> Response:
    keep_english_for_programs(ending)
    box = TableBox.submitted(request.form, None)
    article, opened = _article_in(box, request.form)
    if article and opened is None:
        document, report = article.document(), article.report()
    else:
        whole = article.tables[opened] if article and opened is not None else read_whole(box.source, box.answers)
        document, report = whole.document(), whole.report(holm="holm" in request.form)
    if ending == "json":
        return attachment(json_bytes(document), "check-result", ending)
    write = REPORT_FILES.get(ending) or abort(404)
    return attachment(write(report), "check-result", ending)
