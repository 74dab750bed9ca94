"""The chosen test decides the verdict and the citation. Checks of the assumptions warn, and never switch it."""

from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from pytest import approx
from scipy import stats

from summary_anova import Cell, Group, jobs, one_way, paired_t, precision, t_test, two_way
from summary_anova.analyses import ANALYSES, examples
from summary_anova.report.model import Citation, Figure

from ..support import FormValues, form_rows, refused_fields, seeds, text_of


def said(slug, data, **settings):
    """The verdict's lead, the rest of it, and the citation."""
    report = jobs.run(ANALYSES[slug], data, settings).report()
    cited = next((it.text for it in report.blocks() if isinstance(it, Citation)), "")
    return report.verdict[0].text, " ".join(it.text for it in report.verdict[1:]), cited


def summaries(*rows):
    return {"groups": [dict(zip(("n", "mean", "sd"), map(str, it), strict=True)) for it in rows]}


def observed(*samples):
    return {
        "groups": [
            {"name": f"Group {at}", "values": [f"{it:.3f}" for it in sample]} for at, sample in enumerate(samples, 1)
        ]
    }


def normal_scores(n):
    return stats.norm.ppf((np.arange(n) + 0.5) / n)


def test_normal_groups_with_unequal_sds_are_not_called_non_normal():
    data = observed(52 + 8 * normal_scores(10), 50 + normal_scores(40))
    assert jobs.run(ANALYSES["t-test"], data, {}).result.assumptions.shapiro.p < 0.01
    lead, rest, cited = said("t-test", data)
    assert "Welch's t" in lead
    assert "no clear departure from normality" in rest
    assert cited.startswith("Welch's t test")


def test_skewed_differences_with_a_mean_of_zero():
    data = {"first": ["-1"] * 80 + ["4"] * 20, "second": ["0"] * 100}
    lead, rest, cited = said("paired-t", data)
    assert "p > 0.999" in lead
    assert "do not look normal" in rest
    assert "signed-rank" not in cited
    assert "skewed" in said("paired-t", {**data, "first": ["-1"] * 90 + ["9"] * 10}, test="ranks")[2]


@pytest.mark.parametrize("slug", ["t-test", "one-way"])
def test_three_against_three(slug):
    data = observed([10.1, 10.2, 11.9], [20.3, 20.2, 22.0])
    assert "differ by more than chance" in said(slug, data)[0]
    lead, rest, cited = said(slug, data, test="ranks")
    assert "p = 0.100" in lead
    assert "cannot give a p below 0.1" in rest
    assert "cannot reach significance" in cited


def test_a_disagreement_is_carried_into_the_citation_and_the_other_test_is_one_click_away(client):
    data = summaries((30, 10.0, 2.0), (8, 11.9, 3.2))
    lead, _, cited = said("t-test", data, test="student")
    assert "Student's t(36)" in lead
    assert cited.startswith("Student's t test showed a statistically")
    assert "Welch's test gave t(8.51)" in cited
    page = client.post("/t-test", data=form_rows(data["groups"]) | {"test": "student"}, follow_redirects=True).text
    assert 'name="use" value="test=welch"' in page
    again = client.post("/t-test", data=FormValues(page).values | {"use": "test=welch"}, follow_redirects=True)
    assert "not enough evidence that the two means differ: Welch's" in text_of(again)


@pytest.mark.parametrize(("sds", "way"), [((4, 1, 1), "too small"), ((1, 4, 4), "too large")])
def test_the_warning_says_which_way_the_error_runs(sds, way):
    data = summaries(*zip((10, 40, 40), (1, 2, 3), sds, strict=True))
    assert f"likely {way}" in said("one-way", data)[1]


def test_welchs_anova_is_not_advised_for_ten_triplicates():
    data = summaries(*((3, 50 + 4 * (at % 2), 0.2 if at in (0, 1) else 5) for at in range(10)))
    report = jobs.run(ANALYSES["one-way"], data, {}).report()
    assert not any(it.offer for it in report.verdict)
    _, rest, cited = said("one-way", data, test="welch")
    assert "too small for Welch's ANOVA" in rest
    assert "about 14%" in rest
    assert "tends to be too small" in cited


@pytest.mark.parametrize(("test", "method", "figure"), [("welch", "games-howell", "means"), ("ranks", "dunn", "boxes")])
def test_comparisons_letters_and_figure_follow_the_test(test, method, figure):
    outcome = jobs.run(ANALYSES["one-way"], observed([*range(8), 900], range(20, 29), range(10, 19)), {"test": test})
    assert outcome.result.comparisons.method == method
    assert outcome.result.comparisons.letters[0].name == ("Group 2" if test == "ranks" else "Group 1")
    assert next(it.key for it in outcome.report().blocks() if isinstance(it, Figure)) == figure


def test_ranks_need_observations():
    assert refused_fields(one_way, examples.LEAD_EXPOSURE.data["groups"], test="ranks") == ["test"]
    assert refused_fields(paired_t, 10, 1, 1, test="ranks") == ["test"]


def test_an_interaction_of_ranks_is_not_advised_over_additive_means():
    skewed = stats.expon.ppf((np.arange(20) + 0.5) / 20)
    cells = [
        {"a": str(a), "b": str(b), "values": [f"{it + 4 * a + b:.3f}" for it in skewed]}
        for a in (0, 1)
        for b in (0, 2, 6)
    ]
    lead, rest, _ = said("two-way", {"cells": cells})
    assert "not enough evidence of an interaction" in lead
    assert "Brunner" not in rest


@given(seeds)
def test_exact_p_with_ties_by_trying_every_arrangement(seed):
    values = np.random.default_rng(seed).integers(-3, 5, 9)
    if not np.ptp(values):
        return
    ranks = stats.rankdata(values)
    sums = np.array([sum(it) for it in combinations(ranks, 4)])
    found = t_test([Group(values=values[:4]), Group(values=values[4:])], test="ranks")
    assert found.primary.p == approx((np.abs(sums - 20) >= abs(ranks[:4].sum() - 20)).mean())
    assert found.mann_whitney.shift == approx(np.median(np.subtract.outer(values[:4], values[4:])))

    kept = values[values != 0]
    signed = stats.rankdata(np.abs(kept))
    totals = np.array(list(product((-1, 1), repeat=kept.size))) @ signed
    paired = paired_t(first=values, second=[0] * 9, test="ranks")
    assert paired.primary.p == approx((np.abs(totals) >= abs(np.sign(kept) @ signed)).mean())
    assert paired.wilcoxon.shift == approx(np.median(np.add.outer(values, values)[np.triu_indices(9)]) / 2)


@pytest.mark.parametrize("n", [12, 70])
def test_the_interval_of_the_shift_ends_where_the_test_turns(n):
    first, second = np.random.default_rng(3).normal(size=(2, n)).round(6)
    method = "exact" if n < 50 else "asymptotic"
    cases = [
        (
            t_test([Group(values=first), Group(values=second)]).mann_whitney,
            lambda d: stats.mannwhitneyu(first - d, second, method=method),
        ),
        (
            paired_t(first=first, second=second).wilcoxon,
            lambda d: stats.wilcoxon(first - second - d, method=method, correction=True),
        ),
    ]
    for found, shifted in cases:
        for limit, inward in zip(found.shift_ci, (1e-7, -1e-7), strict=True):
            assert shifted(limit + inward).pvalue >= 0.05 > shifted(limit - inward).pvalue


def test_intervals_of_d_put_the_observed_t_in_each_tail():
    for result, t, df, scale in (
        (it := t_test([Group(9, 13, 4), Group(24, 10, 1)]), it.student.statistic, 31, (1 / 9 + 1 / 24) ** 0.5),
        (it := paired_t(10, -1.58, 1.23), it.t.statistic, 9, 10**-0.5),
    ):
        assert stats.nct.cdf(t, df, np.array(result.effect_size.cohens_d_ci) / scale) == approx([0.975, 0.025])


def test_interval_of_the_intraclass_correlation():
    # Shrout and Fleiss (1979), table 2: ICC(1,1) is .17, and R's psych package gives -0.13 to 0.72.
    ratings = [[9, 2, 5, 8], [6, 1, 3, 2], [8, 4, 6, 8], [7, 1, 2, 6], [10, 5, 6, 9], [6, 2, 4, 7]]
    parts = one_way([Group(values=it) for it in ratings]).components
    assert (parts.icc, *parts.icc_ci) == approx((0.17, -0.13, 0.72), abs=0.005)


def test_the_cited_effect_lies_in_its_interval_and_an_empty_interval_is_not_cited():
    many = summaries(*((3, 50 + 3.6 * (at % 2), 3) for at in range(20)))
    assert "ω² = .04, 95% CI [.00, " in said("one-way", many)[2]
    assert said("one-way", summaries((20, 10.0, 2), (20, 10.02, 2), (20, 10.03, 2)))[2].endswith("ω² = .00.")


def test_the_total_of_a_mixed_model_holds_part_of_the_interaction():
    means = [[50, 58, 61], [52, 52, 66], [46, 44, 60], [55, 63, 64]]
    cells = [Cell(str(a), str(b), 3, it, 1) for b, row in enumerate(means) for a, it in enumerate(row)]
    parts = two_way(cells, random=["b"]).components
    assert parts.total.variance == approx(parts.b.variance + 2 / 3 * parts.interaction.variance + 1)


def test_a_single_result_does_not_hide_another_labs_spread():
    result = precision([*(Group(2, 89, 0.45) for _ in range(5)), Group(1, 89.5), Group(2, 89, 3.5, name="Wide")])
    assert result.groups[5].mandel_k is None
    assert result.cochran.statistic == approx(3.5**2 / (3.5**2 + 5 * 0.45**2))
    assert ("Wide", "spread") in [(it.group, it.statistic) for it in result.alarms]


def test_four_results_are_not_plainly_verified():
    claims = {"claims.repeatability_cv": "1.5", "claims.within_lab_cv": "2"}
    rest = said("precision", observed([100, 103], [104, 108]), **claims)[1]
    assert "claim: verified" not in rest
    assert "smaller than the five by five" in rest
    claim = precision([Group(2, 101.5, 2), Group(2, 106, 3)], claims={"repeatability_sd": 2}).verification.repeatability
    assert stats.chi2.cdf(2 * (claim.upper_limit / claim.still_passing) ** 2, 2) == approx(0.5)
