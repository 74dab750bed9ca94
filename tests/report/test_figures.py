import html
import io
import re
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from PIL import Image
from pytest import approx

from summary_anova import jobs
from summary_anova.analyses import HOME
from summary_anova.report.model import Figure
from summary_anova.report.writers.drawing import draw

from ..support import ROSNER, FormValues, form_rows


def figures(groups, **settings):
    blocks = jobs.run(HOME, {"groups": groups}, settings).report().blocks()
    return {block.key: block for block in blocks if isinstance(block, Figure)}


def words(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_a_linked_result_loads_its_figures_by_their_own_request(client):
    page = client.post("/", data=form_rows(ROSNER), follow_redirects=True).text
    sources = [html.unescape(source) for source in re.findall(r'<img src="([^"]+)" alt="[^"]+"', page)]
    assert "Exposed" in words(client.get(sources[0]).data)
    assert "Control − Exposed" in words(client.get(sources[1]).data)
    png = Image.open(io.BytesIO(client.get(sources[0].replace(".svg", ".png")).data))
    assert png.info["dpi"] == approx((300, 300), abs=0.01)


def test_a_result_without_a_link_holds_its_figures_and_posts_for_downloads(client):
    groups = [{"name": f"{'long name ' * 6}{row}", "n": "5", "mean": str(row), "sd": "1"} for row in range(30)]
    page = client.post("/", data=form_rows(groups)).text
    assert page.count('src="data:image/svg+xml') == 2
    again = client.post("/files/one-way/means.svg", data=FormValues(page, "again").values)
    assert any(word.endswith("29") for word in words(again.data))


@pytest.mark.parametrize("name", ["$5 to $10", "<b>&x</b>", r"$\frac{", "对照组"])
def test_names_stay_text(name):
    figure = figures([{**ROSNER[0], "name": name}, *ROSNER[1:]])["means"]
    assert name in words(draw(figure, "svg"))
    assert draw(figure, "png").startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("kind", "bar"),
    [("sd", (40.51, 54.67)), ("se", (45.8728, 49.3072)), ("ci", (43.9498, 51.2302)), ("pooled-ci", (42.32, 52.86))],
)
def test_each_kind_of_bar(kind, bar):
    assert figures(ROSNER, error_bars=kind)["means"].plot.bars[1] == approx(bar, abs=1e-4)


def test_threads_do_not_mix_their_figures():
    drawn = [figures([{**ROSNER[0], "name": f"Own {index}"}, *ROSNER[1:]])["means"] for index in range(6)]
    with ThreadPoolExecutor(6) as pool:
        images = list(pool.map(lambda figure: draw(figure, "svg"), drawn))
    assert [[word for word in words(image) if "Own" in word] for image in images] == [[f"Own {it}"] for it in range(6)]


def test_a_transform_is_named_on_the_axis():
    groups = [{"name": "A", "values": ["1", "2", "4"]}, {"name": "B", "values": ["3", "9", "27"]}]
    assert "Mean and 95% CI (log10)" in words(draw(figures(groups, transform="log10")["means"], "svg"))
