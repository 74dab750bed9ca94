"""The page that checks a whole table."""

from flask import Blueprint, Response, abort, render_template, request

from ..analyses.examples import INVENTED_TABLE
from ..check.whole_table import read_whole
from ..errors import InputError
from ..exports import REPORT_FILES, json_bytes
from ..report.designs.table_check import TITLE
from .checked_view import checked_view
from .downloads import attachment
from .table_box import TableBox
from .table_view import view_of

blueprint = Blueprint("check", __name__)


@blueprint.route("/check", methods=["GET", "POST"])
def page() -> str:
    if request.method == "GET" or request.form.get("action") == "clear":
        return render_template("check.html", title=TITLE, box=TableBox(INVENTED_TABLE * (request.method == "GET")))
    box = TableBox(request.form.get("table", ""))
    try:
        box = TableBox.submitted(request.form, request.files.get("file") or None)
        box.pack()
        whole = read_whole(box.source, box.answers)
    except InputError as error:
        return render_template("check.html", title=TITLE, box=box, problems=[it.message for it in error.problems])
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
    )


@blueprint.post("/files/check/result.<ending>")
def download(ending: str) -> Response:
    box = TableBox.submitted(request.form, None)
    whole = read_whole(box.source, box.answers)
    if ending == "json":
        return attachment(json_bytes(whole.document()), "check-result", ending)
    write = REPORT_FILES.get(ending) or abort(404)
    return attachment(write(whole.report(holm="holm" in request.form)), "check-result", ending)
