"""The page that checks a whole table."""

from contextlib import suppress

from flask import Blueprint, Response, abort, render_template, request

from ..analyses import ANALYSES, HOME
from ..analyses.examples import INVENTED_TABLE
from ..check.whole_table import read_whole
from ..errors import InputError
from ..exports import REPORT_FILES, json_bytes
from ..readers.summaries.model import Outcome
from ..readers.summaries.request import reading_of
from ..readers.tables import TableReader
from ..report.designs.table_check import TITLE
from ..report.parts.typeset import typeset
from ..stats.designs.table_check import Finding
from ..stats.methods.rounding.reported import USUAL_LEVEL, read_p
from . import links
from .downloads import attachment
from .form import layout_class
from .table_box import TableBox
from .table_view import suited, view_of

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
        report=None if whole.doubts else typeset(whole.report(holm=holm), USUAL_LEVEL),
        links=[_link(whole.reader, *it) for it in zip(whole.outcomes, whole.findings, strict=True)],
    )


def _link(reader: TableReader, outcome: Outcome, finding: Finding) -> str | None:
    """To the full result of the test that the row shows."""
    if finding.p is None or reader.layout is None:
        return None
    analysis = HOME if outcome.factor_names else suited(outcome, None)
    reading = reading_of(reader.layout, outcome, analysis.shape)
    filled = layout_class(analysis).filled(analysis.shape, reading.data)
    test = "student" if finding.test == "classic" and analysis is ANALYSES["t-test"] else finding.test or ""
    settings = {**reading.settings, "test": test}
    # The calculators take neither stars nor the df of blocks, and could then disagree with this page.
    if finding.check and not outcome.pooled:
        with suppress(InputError):
            settings["reported_p"] = read_p(finding.check.printed).text
    query = filled and links.result_query(analysis, filled.values | settings)
    return f"{links.page_url(analysis)}?{query}#result" if query else None


@blueprint.post("/files/check/result.<ending>")
def download(ending: str) -> Response:
    box = TableBox.submitted(request.form, None)
    whole = read_whole(box.source, box.answers)
    if ending == "json":
        return attachment(json_bytes(whole.document()), "check-result", ending)
    write = REPORT_FILES.get(ending) or abort(404)
    return attachment(write(whole.report(holm="holm" in request.form)), "check-result", ending)
