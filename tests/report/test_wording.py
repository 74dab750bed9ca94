import math
import re

import pytest

from summary_anova import jobs
from summary_anova.analyses import ANALYSES, HOME, examples
from summary_anova.report.model import Citation, Table, Working
from summary_anova.report.parts.phrases import apa_p, p_phrase

EXAMPLES = [pytest.param(it, example, id=example.title) for it in ANALYSES.values() for example in it.examples]


def report(example, analysis=HOME, **settings):
    return jobs.run(analysis, dict(example.data), {**example.settings, **settings}).report()


def block(kind, laid_out):
    return next(it for it in laid_out.blocks() if isinstance(it, kind))


def test_the_verdict_follows_the_chosen_test_when_the_tests_disagree():
    lead, *_ = report(examples.SPECIFIC_CAPACITY).verdict
    assert "means differ by more than chance explains: Welch's F(3, 82.54) = 3.44, p = 0.021" in lead.text
    lead, caution, *_ = report(examples.SPECIFIC_CAPACITY, test="classic").verdict
    assert "not enough evidence that the group means differ: F(3, 196) = 2.51, p = 0.060" in lead.text
    assert "p = 0.021, so the conclusion depends on the test" in caution.text


def test_the_sentence_to_cite():
    assert "F(2, 92) = 4.61, p = .012, ω² = .07, 95% CI [" in block(Citation, report(examples.LEAD_EXPOSURE)).text
    strict = block(Citation, report(examples.LEAD_EXPOSURE, confidence="99")).text
    assert "no statistically significant difference among the means of the 3 groups" in strict
    assert "The significance level was 1%." in strict


def test_a_p_near_alpha_shows_which_side_it_is_on():
    assert p_phrase(0.049996, 0.05) == "p = 0.049996"


def evaluated(text):
    """The value of a piece of arithmetic as a student would key it in, or None where it holds symbols."""
    source = text.replace("−", "-").replace("×", "*").replace("²", "**2")
    source = re.sub(r"([\d.]+) ln ([\d.]+(?:\*\*2)?)", r"\1 * log(\2)", source)
    source = re.sub(r"√([\d.]+)", r"sqrt(\1)", source).replace("√", "sqrt")
    if not re.fullmatch(r"(?:[-+*/(). \d]|log|sqrt|e[-+]\d)+", source):
        return None
    return eval(source, {"log": math.log, "sqrt": math.sqrt})


@pytest.mark.parametrize(("analysis", "example"), EXAMPLES)
def test_the_arithmetic_of_the_working_comes_out(analysis, example):
    checked = 0
    for step in block(Working, report(example, analysis)).steps:
        for equation in "\n".join(step.lines).replace("\n=", " =").splitlines():
            values = [value for value in map(evaluated, equation.split(" = ")) if value is not None]
            assert values == pytest.approx(values[-1:] * len(values), rel=1e-4), equation
            checked += len(values) > 1
    assert checked >= 3


def test_after_a_logarithm_the_verdict_gives_the_ratio():
    groups = [{"name": "A", "values": ["3", "9", "27"]}, {"name": "B", "values": ["1", "2", "4"]}]
    verdict = jobs.run(ANALYSES["t-test"], {"groups": groups}, {"transform": "log"}).report().verdict
    assert verdict[1].text.startswith("The ratio of A to B is 4.50 ")


@pytest.mark.parametrize(("p", "cited"), [(0.0496, ".0496"), (0.05004, ".05004"), (0.0098, ".0098"), (0.0512, ".051")])
def test_a_cited_p_shows_its_side_of_the_level(p, cited):
    assert apa_p(p) == f"p = {cited}"


@pytest.mark.parametrize("method", ["tukey", "holm"])
def test_a_ratio_without_an_interval_has_its_reason(method):
    groups = [{"name": "A", "values": ["3", "9", "27"]}, {"name": "B", "values": ["1", "2", "4"]}]
    laid_out = jobs.run(HOME, {"groups": groups}, {"transform": "log", "comparisons": method}).report()
    ratios = next(it for it in laid_out.blocks() if isinstance(it, Table) and it.caption.startswith("Ratios"))
    assert any("A dash" in note for note in ratios.notes) == (method == "holm")
