"""The calculator page. One view serves every analysis."""

from typing import Any

from flask import Blueprint, abort, redirect, render_template, request
from flask.typing import ResponseReturnValue

from ..analyses import ANALYSES, HOME, Analysis
from . import links
from .form import CalculatorForm, example_values

blueprint = Blueprint("pages", __name__)


@blueprint.route("/", methods=["GET", "POST"])
def home() -> ResponseReturnValue:
    return calculator(HOME.slug)


@blueprint.route("/<slug>", methods=["GET", "POST"])
def calculator(slug: str) -> ResponseReturnValue:
    analysis = ANALYSES.get(slug) or abort(404)
    return _submitted(analysis) if request.method == "POST" else _linked(analysis)


def _linked(analysis: Analysis) -> ResponseReturnValue:
    if request.args.get("v", links.FORMAT) != links.FORMAT:
        abort(400, "This link was made by a later version of the calculator. Ask the administrator to upgrade.")
    form = CalculatorForm(analysis, request.args)
    if "v" in request.args or form.cells:
        form.validate()
        return _page(form)
    return _page(CalculatorForm(analysis, example_values(analysis, analysis.examples[0])))


def _submitted(analysis: Analysis) -> ResponseReturnValue:
    action = request.form.get("action", "")
    if action == "clear":
        return _page(CalculatorForm(analysis, {}))
    if action == "example":
        return redirect(links.page_url(analysis), 303)
    if action.startswith("add"):
        return _page(CalculatorForm(analysis, request.form, grow=action))
    form = CalculatorForm(analysis, request.form)
    # The form posts and is then redirected, so that input of any length works without JavaScript.
    if query := links.result_query(analysis, form.cells | form.settings):
        return redirect(f"{links.page_url(analysis)}?{query}#result", 303)
    form.validate()
    return _page(form)


def _page(form: CalculatorForm, **context: Any) -> ResponseReturnValue:
    analysis = form.analysis
    if form.outcome:
        context.update(report=form.outcome.report(), query=links.result_query(analysis, form.cells | form.settings))
    shown = next((it for it in analysis.examples if example_values(analysis, it) == form.cells | form.settings), None)
    return render_template("calculator.html", analysis=analysis, form=form, example=shown, **context)
