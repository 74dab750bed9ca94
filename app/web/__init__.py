"""The site and its JSON API."""

from pathlib import Path

from flask import Flask

from . import api, downloads, guides, pages, templating

__all__ = ["create_app"]


def _folder(name: str) -> Path:
    """A wheel has `templates` and `static` inside the package; a checkout has them beside it."""
    package = Path(__file__).resolve().parents[1]
    return package / name if (package / name).is_dir() else package.parent / name


def create_app() -> Flask:
    """The WSGI application."""
    app = Flask(__name__, template_folder=_folder("templates"), static_folder=_folder("static"))
    templating.install(app)
    for subject in (pages, guides, downloads, api):
        app.register_blueprint(subject.blueprint)
    return app
