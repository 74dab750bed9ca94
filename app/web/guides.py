"""The pages that explain."""

from flask import Blueprint, render_template

from ..stats.methods.assumptions import MOST_FOR_SHAPIRO
from ..stats.methods.permutation import RESAMPLES
from ..stats.methods.rounding.spread_bounds import MOST_IN_DOUBT

blueprint = Blueprint("guides", __name__)


@blueprint.get("/choose")
def choose() -> str:
    return render_template("choose.html")


@blueprint.get("/methods")
def methods() -> str:
    return render_template(
        "methods.html", most_in_doubt=MOST_IN_DOUBT, most_for_shapiro=MOST_FOR_SHAPIRO, resamples=RESAMPLES
    )
