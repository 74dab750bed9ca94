"""The page that checks a whole table, or a whole article."""

from flask import Blueprint, Response, abort, render_template, request

from ..analyses.examples import INVENTED_TABLE
from ..check.article import WholeArticle, check_article
from ..check.whole_table import WholeTable, read_whole
from ..errors import InputError
from ..exports import REPORT_FILES, json_bytes
from ..readers.articles.files import article_in
from ..report.designs import article as article_report
from ..report.designs.table_check import TITLE, Status
from .checked_view import checked_view
from .downloads import attachment
from .table_box import TableBox
from .table_view import view_of

blueprint = Blueprint("check", __name__)


def _article_in(box: TableBox) -> tuple[WholeArticle | None, int | None]:
    """The article with the user's corrections, and the number of the table that is to be shown alone."""
    document = article_in(box.content, pictures=True) if box.content else None
    if document is None:
        return None, None
    numbers = {str(at): at for at in range(len(document.tables))}
    same_article = request.form.get("answered_for") == box.fingerprint
    opened = request.form.get("opened", "") if same_article else ""
    if opened in numbers:
        document.tables[numbers[opened]].answers = dict(box.answers.given)
    return check_article(document), numbers.get(request.form.get("open", opened)) if same_article else None


@blueprint.route("/check", methods=["GET", "POST"])
def page() -> str:
    if request.method == "GET" or request.form.get("action") == "clear":
        return render_template("check.html", title=TITLE, box=TableBox(INVENTED_TABLE * (request.method == "GET")))
    box = TableBox(request.form.get("table", ""))
    try:
        box = TableBox.submitted(request.form, request.files.get("file") or None)
        article, opened = _article_in(box)
        if article:
            box = TableBox("", article.article.packed(), box.name)
        box.pack()
        if article is None:
            return _table_page(box, read_whole(box.source, box.answers))
    except InputError as error:
        return render_template("check.html", title=TITLE, box=box, problems=[it.message for it in error.problems])
    if opened is None:
        return _article_page(box, article)
    box.answers = article.tables[opened].reader.answers
    return _table_page(box, article.tables[opened], opened=opened, printed=article.article.tables[opened])


def _table_page(box: TableBox, whole: WholeTable, **of_the_article: object) -> str:
    box.view = view_of(whole.reader, None)
    holm = "holm" in request.form
    return render_template(
        "check.html",
        title=TITLE,
        box=box,
        whole=whole,
        holm=holm,
        invented=box.text.split() == INVENTED_TABLE.split(),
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
    return render_template(
        "check.html",
        title=article_report.TITLE,
        box=box,
        article=article,
        tables=[tables[at] for at in sorted(range(len(tables)), key=order.__getitem__)],
        words=article_report,
    )


@blueprint.post("/files/check/result.<ending>")
def download(ending: str) -> Response:
    box = TableBox.submitted(request.form, None)
    article, opened = _article_in(box)
    if article and opened is None:
        document, report = article.document(), article.report()
    else:
        whole = article.tables[opened] if article and opened is not None else read_whole(box.source, box.answers)
        document, report = whole.document(), whole.report(holm="holm" in request.form)
    if ending == "json":
        return attachment(json_bytes(document), "check-result", ending)
    write = REPORT_FILES.get(ending) or abort(404)
    return attachment(write(report), "check-result", ending)
