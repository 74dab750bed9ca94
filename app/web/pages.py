"""The calculator page. One view serves every analysis."""

from functools import cache

from flask import Blueprint, abort, redirect, render_template, request
from flask.typing import ResponseReturnValue

from ..analyses import ANALYSES, HOME, Analysis
from ..shapes import Example
from . import links
from .downloads import Offer
from .form import CalculatorForm, example_values
from .intake import calculated, carried_over
from .table_box import TableBox
from .ticks import with_ticked_contrast

blueprint = Blueprint("pages", __name__)


@blueprint.route("/", methods=["GET", "POST"])
def home() -> ResponseReturnValue:
    return calculator(HOME.slug)


@blueprint.route("/<slug>", methods=["GET", "POST"])
def calculator(slug: str) -> ResponseReturnValue:
    analysis = ANALYSES.get(slug) or abort(404)
    return _submitted(analysis) if request.method == "POST" else _linked(analysis)


def _linked(analysis: Analysis) -> ResponseReturnValue:
    if request.args:
        form = CalculatorForm(analysis, links.linked_values())
        # Other sites add parameters of their own to a bare address.
        if "v" in request.args or form.cells:
            form.validate()
            return _page(form)
    return _page(CalculatorForm(analysis, example_values(analysis, analysis.examples[0])))


def _submitted(analysis: Analysis) -> ResponseReturnValue:
    action = request.form.get("action", "")
    # A result offers other settings of its options.
    used = dict(it.partition("=")[::2] for it in request.form.get("use", "").split("&"))
    values = with_ticked_contrast(request.form) | {it.key: used[it.key] for it in analysis.options if it.key in used}
    if action == "clear":
        return _page(CalculatorForm(analysis, {}))
    if action == "example":
        return redirect(links.page_url(analysis), 303)
    if action.startswith("add"):
        return _page(CalculatorForm(analysis, request.form, action, TableBox(request.form.get("table", ""))))
    if "afresh" in values:
        values = TableBox.for_another_calculator(values)
    elif (origin := ANALYSES.get(values.get("calculator", ""), analysis)) is not analysis:
        values = carried_over(origin, analysis, values)
    upload = request.files.get("file")
    if upload or TableBox.is_filled(values) or "outcomes" in values:
        return _page(calculated(analysis, values, upload))
    form = CalculatorForm(analysis, values)
    # The form posts and is then redirected, so that input of any length works without JavaScript.
    if query := links.result_query(analysis, form.state):
        return redirect(f"{links.page_url(analysis)}?{query}#result", 303)
    form.validate()
    return _page(form)


def _page(form: CalculatorForm) -> str:
    analysis = form.analysis
    query = None if form.box.in_use else links.query(form.state)
    return render_template(
        "calculator.html",
        analysis=analysis,
        form=form,
        examples=_examples() if analysis is HOME else [],
        example=next(
            (
                it
                for its, it, link in _examples()
                if its is analysis and (form.box.text == it.table if it.table else link == query)
            ),
            None,
        ),
        report=form.many.report() if form.many else form.outcome and form.outcome.page(),
        offer=(form.outcome or form.many) and Offer(form),
    )


@cache
def _examples() -> list[tuple[Analysis, Example, str]]:
    """Every example, with its analysis and the query of its result."""
    return [
        (
            analysis,
            example,
            "" if example.table else links.query(CalculatorForm(analysis, example_values(analysis, example)).state),
        )
        for analysis in ANALYSES.values()
        for example in analysis.examples
    ]
