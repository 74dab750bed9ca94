"""The pages that explain."""

from flask import Blueprint, render_template

blueprint = Blueprint("guides", __name__)


@blueprint.get("/choose")
def choose() -> str:
    return render_template("choose.html")
