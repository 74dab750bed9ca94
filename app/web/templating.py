"""What every template can use."""

from flask import Flask

from .. import limits
from ..analyses import ANALYSES
from ..shapes import COLUMN_LABELS
from ..version import VERSION
from .links import page_url


def install(app: Flask) -> None:
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(
        analyses=ANALYSES.values(), labels=COLUMN_LABELS, limits=limits, page_url=page_url, version=VERSION
    )
