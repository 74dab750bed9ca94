"""Seeded simulations through the verdict itself: with no effect, it must claim one about 5% of the time."""

import numpy as np
import pytest
from scipy import stats

from summary_anova import jobs
from summary_anova.analyses import ANALYSES
from summary_anova.stats.methods import permutation

RUNS = 400


@pytest.fixture(autouse=True)
def fewer_shuffles(monkeypatch):
    monkeypatch.setattr(permutation, "RESAMPLES", 19)


def assert_level(claims, least=0.035):
    rng = np.random.default_rng(2026)
    count = sum(claims(rng) for _ in range(RUNS))
    assert stats.binom.ppf(0.001, RUNS, least) <= count <= stats.binom.ppf(0.999, RUNS, 0.05)


def verdict(slug, data, **settings):
    return [it.text for it in jobs.run(ANALYSES[slug], data, settings).report().verdict]


def values(rng, n, sd=1):
    return {"name": f"Of {n}", "values": [f"{it:.3f}" for it in rng.normal(0, sd, n)]}


def summary(rng, n, sd=1):
    sample = rng.normal(50, sd, n)
    return {"n": str(n), "mean": f"{sample.mean():.4f}", "sd": f"{sample.std(ddof=1):.4f}"}


def table(rng, factors, places):
    return {
        "observations": [dict(zip(factors, map(str, it), strict=True), value=f"{rng.normal():.3f}") for it in places]
    }


CASES = {
    "classic": ("one-way", "classic", lambda rng: {"groups": [summary(rng, n) for n in (5, 9, 14)]}),
    "Welch's ANOVA": (
        "one-way",
        "welch",
        lambda rng: {"groups": [summary(rng, *it) for it in ((8, 4), (12, 1), (25, 1))]},
    ),
    "Kruskal-Wallis": ("one-way", "ranks", lambda rng: {"groups": [values(rng, n) for n in (6, 7, 9)]}),
    "two groups, unequal SDs": ("t-test", "", lambda rng: {"groups": [values(rng, 10, 4), values(rng, 40)]}),
    "Student's": ("t-test", "student", lambda rng: {"groups": [summary(rng, 6), summary(rng, 15)]}),
    "Mann-Whitney": ("t-test", "ranks", lambda rng: {"groups": [values(rng, 8), values(rng, 9)]}),
    "paired": ("paired-t", "", lambda rng: {"first": values(rng, 9)["values"], "second": values(rng, 9)["values"]}),
    "blocks": ("block", "", lambda rng: table(rng, ("treatment", "block"), np.ndindex(3, 4))),
    "Latin square": (
        "latin-square",
        "",
        lambda rng: table(rng, ("treatment", "row", "column"), [((a + b) % 4, a, b) for a, b in np.ndindex(4, 4)]),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_lead_sentence(case):
    slug, test, simulate = CASES[case]
    assert_level(lambda rng: "not enough evidence" not in verdict(slug, simulate(rng), test=test)[0])


@pytest.mark.parametrize(("test", "sds"), [("welch", (1, 1.5, 4, 7)), ("classic", (2, 2, 2, 2))])
def test_the_trend(test, sds):
    def claims(rng):
        groups = [summary(rng, *it) for it in zip((20, 12, 6, 4), sds, strict=True)]
        report = jobs.run(ANALYSES["one-way"], {"groups": groups}, {"test": test, "doses": "0 5 20 80"}).report()
        return any("There is evidence of a linear trend" in getattr(it, "text", "") for it in report.blocks())

    assert_level(claims)


def test_two_way_interaction():
    def claims(rng):
        cells = [{"a": str(a), "b": str(b), **summary(rng, 4 + a + b)} for a, b in np.ndindex(2, 2)]
        return "an interaction" in verdict("two-way", {"cells": cells})[0].partition("not enough")[0]

    assert_level(claims)


def test_the_precision_alarm_holds_for_the_whole_study():
    assert_level(
        lambda rng: (
            "look for a cause" in " ".join(verdict("precision", {"groups": [summary(rng, 5) for _ in range(5)]}))
        )
    )


def test_the_warning_on_normality_with_small_groups_and_unequal_sds():
    assert_level(
        lambda rng: "not look normal" in " ".join(verdict("t-test", {"groups": [values(rng, 5, 4), values(rng, 8)]})),
        least=0.02,
    )
