"""Figures and files of a result. The server keeps nothing, so each request brings the input along."""

from base64 import b64encode

from flask import Blueprint, Response, abort, request, url_for

from ..analyses import ANALYSES
from ..jobs import Outcome
from ..report.model import Figure
from . import links
from .form import CalculatorForm

blueprint = Blueprint("downloads", __name__)

MEDIA_TYPES = {"svg": "image/svg+xml", "png": "image/png"}


class Offer:
    """How a result page reaches its files: by link where the result has one, otherwise by posting `values` again."""

    def __init__(self, form: CalculatorForm) -> None:
        self.values = form.state
        self.query = links.result_query(form.analysis, self.values)
        self._folder = url_for("downloads.download", slug=form.analysis.slug, name="x", ending="x").removesuffix("x.x")

    def url(self, file: str) -> str:
        return f"{self._folder}{file}?{self.query}" if self.query else f"{self._folder}{file}"

    def figure_source(self, figure: Figure) -> str:
        if self.query:
            return self.url(f"{figure.key}.svg")
        return f"data:image/svg+xml;base64,{b64encode(_drawn(figure, 'svg')).decode()}"


def _drawn(figure: Figure, ending: str) -> bytes:
    from ..report.drawing import draw  # matplotlib takes long to load

    return draw(figure, ending)


def _content(outcome: Outcome, name: str, ending: str) -> bytes:
    figures = {block.key: block for block in outcome.report().blocks() if isinstance(block, Figure)}
    if name not in figures or ending not in ("svg", "png"):
        abort(404)
    return _drawn(figures[name], ending)


@blueprint.route("/files/<slug>/<name>.<ending>", methods=["GET", "POST"])
def download(slug: str, name: str, ending: str) -> Response:
    analysis = ANALYSES.get(slug) or abort(404)
    form = CalculatorForm(analysis, request.form if request.method == "POST" else links.linked_values())
    if not form.validate() or form.outcome is None:
        abort(422, f"This input cannot be analysed. {form.problems[0].message}")
    response = Response(_content(form.outcome, name, ending), mimetype=MEDIA_TYPES[ending])
    response.headers["Content-Disposition"] = f'attachment; filename="{slug}-{name}.{ending}"'
    return response
