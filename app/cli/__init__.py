"""The `summary-anova` command."""

import click

from .version import VERSION


@click.group()
@click.version_option(VERSION, prog_name="summary-anova")
def main() -> None:
    """Analysis of variance from N, mean and SD or SE."""


@main.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="Use 0.0.0.0 to let other machines in.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
def serve(host: str, port: int) -> None:
    """Serve the calculator to web browsers."""
    from waitress import serve

    from .web import create_app

    click.echo(f"Serving on http://{host}:{port}/")
    serve(create_app(), host=host, port=port)
