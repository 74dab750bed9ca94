"""Whatever is sent to a form or an API path: never a server error, a NaN or a name that turns into markup."""

import copy
import html
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from summary_anova import InputError, jobs
from summary_anova.analyses import ANALYSES
from summary_anova.report.model import Figure
from summary_anova.report.parts.typeset import typeset
from summary_anova.report.writers.drawing import draw
from summary_anova.report.writers.spreadsheets import as_xlsx
from summary_anova.report.writers.terminal import as_text
from summary_anova.stats.methods import permutation
from summary_anova.web.form import CalculatorForm, example_values

from ..support import example_request

MARKUP = '<x-y onload="z">$_{'
EXTREMES = ["0", "1", "2", "1e-50", "9.9e50", "0.1", "3.25", "1000000000", "1000000000000.1", "1." + "0" * 38 + "1"]
ODD_TEXTS = [
    *EXTREMES,
    "",
    "-1",
    "-9e50",
    "nan",
    "inf",
    "1,380",
    "1e999",
    "٣",
    "\x00",
    "=1+1",
    "none",
    "log",
    "yes",
    MARKUP,
]
odd_texts = st.sampled_from(ODD_TEXTS) | st.text(max_size=6)
odd_json = st.recursive(
    odd_texts | st.none() | st.booleans() | st.integers() | st.floats() | st.just("\ud800"),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["n", "mean", "values", "a", "levels"]), inner)
    ),
    max_leaves=5,
)
every_analysis = pytest.mark.parametrize("analysis", ANALYSES.values(), ids=ANALYSES)
NOT_A_NUMBER = re.compile(r"\b(?:nan|inf|None)\b")


@every_analysis
@given(data=st.data())
def test_forms(client, analysis, data):
    values = example_values(analysis, analysis.examples[0])
    fields = [field.name for field in CalculatorForm(analysis, values)]
    odd = data.draw(
        st.dictionaries(st.sampled_from([*values, *values, *fields, "kept", "action"]), odd_texts, max_size=3)
    )
    page = client.post(f"/{analysis.slug}", data=values | odd, follow_redirects=True)
    assert page.status_code == 200
    assert "<x-y" not in page.text
    assert NOT_A_NUMBER.search(" ".join(odd.values())) or not NOT_A_NUMBER.search(page.text)


@every_analysis
def test_markup_in_every_name_stays_text(client, analysis):
    values = example_values(analysis, analysis.examples[0])
    names = {name: MARKUP + name for name in values if re.search(r"name\d|^[ab]\d", name)}
    texts = {it.key: MARKUP + it.key for it in analysis.options if it.display and not it.choices}
    if "table" in values:
        values["table"] = values["table"].replace("Age ", f"{MARKUP} day ").replace("F1\t21", f"{MARKUP}\tNA")
        values["table"] = values["table"].replace("Light", MARKUP).replace("Shade", MARKUP)
    page = client.post(f"/{analysis.slug}", data=values | names | texts, follow_redirects=True).text
    assert 'class="verdict"' in page
    assert "<x-y" not in page
    assert all(name in html.unescape(page) for name in names.values())


def slots(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], (dict, list)):
            yield from slots(node[key])


@every_analysis
@given(data=st.data())
def test_api_paths(client, analysis, data):
    request = copy.deepcopy(example_request(analysis))
    keys = [*(it.key.partition(".")[0] for it in analysis.options), "observations", "first", "second", "\ud800"]
    for _ in range(data.draw(st.integers(1, 3))):
        parent, key = data.draw(st.sampled_from([*slots(request), *((request, key) for key in keys)]))
        parent[key] = data.draw(odd_json)
    response = client.post(f"/api/v1/{analysis.slug}", data=json.dumps(request))
    answer = json.loads(response.text, parse_constant=pytest.fail)
    assert response.status_code == 200 or (response.status_code == 422 and answer["errors"])


PLANS = {
    "contrasts": ["1 -1", "1 -1/2 -1/2", "9e50 -9e50 0; 0 1e-50 -1e-50"],
    "doses": ["0 1", "0 1e-50 9e50", "1 1 2", "1000000000000.1 1000000000000.2 1000000000000.4"],
    "equivalence": ["1e-50", "9e50", "0 1"],
}


@st.composite
def extreme_data(draw, shape):
    """Input that is mostly allowed, but at the edges: no spread, ties, groups of one, huge and tiny numbers."""
    spread = st.sampled_from(draw(st.lists(st.sampled_from(EXTREMES), min_size=1, max_size=4)))
    number = spread | spread.map("-{}".format) if draw(st.booleans()) else spread
    observed, size = draw(st.booleans()), draw(st.integers(2, 4))

    def values(least=1, most=5):
        return draw(st.lists(number, min_size=least, max_size=most))

    def group():
        n = draw(st.sampled_from(["1", "2", "2", "3", "40", "1000000000"]))
        summary = {"n": n, "mean": draw(number), draw(st.sampled_from(["sd", "se"])): "0" if n == "1" else draw(spread)}
        return {"values": values()} if observed else summary

    if shape.kind == "groups":
        return {"groups": [{"name": str(at), **group()} for at in range(size if shape.grids[0].grows else 2)]}
    if shape.kind == "differences" and draw(st.booleans()):
        occasions = [{"mean": draw(number), "sd": draw(spread)} for _ in range(2)]
        return {"n": size, "occasions": occasions} | draw(st.sampled_from([{}, {"r": 1}, {"r": -1}, {"r": 0.5}]))
    if shape.kind == "differences":
        return {"first": values(size, size), "second": values(size, size)} if observed else group()
    if shape.kind == "sample":
        return group() | {"target": draw(number)}
    if shape.kind == "plan":
        return {
            "means": values(2),
            "sd": draw(spread),
            **draw(st.sampled_from([{"n": 2}, {"n": 10**9}, {"power": 0.9}])),
        }
    if shape.kind == "repeated":
        places = [(subject, occasion) for subject in range(draw(st.integers(2, 5))) for occasion in range(size)]
        records = [{"subject": str(one), "occasion": str(at), "value": draw(number)} for one, at in places]
        return {"observations": [it | ({"group": str(int(it["subject"]) % 2)} if observed else {}) for it in records]}
    if shape.kind == "cells":
        return {
            "cells": [{"a": f"a{at % 2}", "b": f"b{at // 2}", **group()} for at in range(6) if draw(st.integers(0, 7))]
        }
    if observed:
        places = [(row, column, (row + column) % size) for row in range(size) for column in range(size)]
        return {
            "observations": [
                {**dict(zip(shape.factors, map(str, it), strict=False)), "value": draw(number)} for it in places
            ]
        }
    means = values(size, size)
    return {
        grid.key: [{"mean": it, **({} if grid.prefix != "t_" else {"sd": draw(spread)})} for it in means]
        for grid in shape.grids
    }


@every_analysis
@given(data=st.data())
@settings(max_examples=120)
def test_extreme_numbers_give_finite_results_or_reasons(analysis, data):
    choices = {
        it.key: st.sampled_from([choice.token for choice in it.choices]) for it in analysis.options if it.choices
    }
    numbers = {
        it.key: st.sampled_from(EXTREMES) for it in analysis.options if "reported" in it.key or it.key.endswith("ty_cv")
    }
    numbers |= {it.key: st.sampled_from(PLANS[it.key]) for it in analysis.options if it.key in PLANS}
    chosen = data.draw(
        st.fixed_dictionaries({}, optional=choices | numbers | {"confidence": st.sampled_from(["50", "99.9999"])})
    )
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(permutation, "RESAMPLES", 99)
            outcome = jobs.run(analysis, data.draw(extreme_data(analysis.shape)), chosen, over_r=True)
    except InputError:
        return
    report = outcome.report()
    assert json.dumps(outcome.document(), allow_nan=False)
    assert not NOT_A_NUMBER.search(as_text(typeset(report, outcome.result.alpha)) + as_text(report))
    if data.draw(st.integers(0, 9)) == 9:
        assert as_xlsx(report)
        assert all(draw(block, "svg") for block in report.blocks() if isinstance(block, Figure))
