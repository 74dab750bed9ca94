import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from pytest import approx
from scipy import linalg, stats
from statsmodels.stats.anova import AnovaRM
from statsmodels.stats.multitest import multipletests

from summary_anova import repeated

from ..support import refused_fields, seeds


def records(table, groups=None):
    return [
        {"subject": f"S{at}", "occasion": f"T{time}", "value": it} | ({"group": groups[at]} if groups else {})
        for at, row in enumerate(np.asarray(table).tolist())
        for time, it in enumerate(row)
    ]


def walks(rng, subjects, occasions):
    """Random walks are far from spherical."""
    return np.cumsum(rng.normal(size=(subjects, occasions)), axis=1).round(2)


@given(seeds)
@settings(max_examples=15)
def test_one_group_agrees_with_statsmodels_and_scipy(seed):
    table = walks(np.random.default_rng(seed), 9, 4)
    result = repeated(records(table))
    peer = AnovaRM(pd.DataFrame(records(table)), "value", "subject", ["occasion"]).fit().anova_table.iloc[0]
    assert (result.anova.occasion.f, result.anova.occasion.p) == approx((peer["F Value"], peer["Pr > F"]))
    assert (result.friedman.statistic, result.friedman.p) == approx(tuple(stats.friedmanchisquare(*table.T)))
    paired = [stats.ttest_rel(table[:, one], table[:, other]).pvalue for one in range(4) for other in range(one + 1, 4)]
    assert [it.p for it in result.comparisons.pairs] == approx(multipletests(paired, method="holm")[1])
    roots = np.linalg.eigvalsh(np.cov(linalg.helmert(4) @ table.T))
    assert result.sphericity.greenhouse_geisser == approx(roots.sum() ** 2 / (3 * (roots**2).sum()))
    assert result.sphericity.mauchly.statistic == approx(roots.prod() / roots.mean() ** 3)


@given(seeds)
@settings(max_examples=15)
def test_with_two_occasions_the_groups_are_tested_on_sums_and_the_interaction_on_changes(seed):
    table = walks(np.random.default_rng(seed), 11, 2)
    anova = repeated(records(table, "aaabbbbbccc")).anova
    for row, values in ((anova.group, table.sum(axis=1)), (anova.interaction, table[:, 0] - table[:, 1])):
        assert (row.f, row.p) == approx(tuple(stats.f_oneway(*np.split(values, [3, 8]))))


def test_the_corrected_test_holds_its_level_without_sphericity_and_the_plain_one_does_not():
    rng, runs = np.random.default_rng(3), 600
    tables = (rng.normal(size=(15, 6)) * [1, 1, 1, 1, 1, 8] for _ in range(runs))
    rows = [repeated(records(it.round(2))).anova.occasion for it in tables]
    assert stats.binomtest(sum(it.p_greenhouse_geisser < 0.05 for it in rows), runs, 0.05).pvalue > 0.01
    assert stats.binomtest(sum(it.p < 0.05 for it in rows), runs, 0.05, "greater").pvalue < 0.001


def test_an_incomplete_subject_is_named_and_changes_nothing_else():
    table = walks(np.random.default_rng(4), 7, 3)
    result = repeated(records(table)[:-1])
    assert result.left_out == ("S6",)
    assert result.anova == repeated(records(table[:-1])).anova


@pytest.mark.parametrize("change", [{"occasion": "T0"}, {"group": "b"}, {"value": "x"}])
def test_a_second_value_a_second_group_or_a_word_is_refused_at_its_place(change):
    given = records([[1, 2], [2, 5], [4, 4], [3, 7]], "aabb")
    given[1] |= change
    assert refused_fields(repeated, given) == ["observations.1.value"]


@given(seeds)
@settings(max_examples=15)
def test_pairs_are_paired_t_tests_and_groups_are_compared_by_tukey(seed):
    table = walks(np.random.default_rng(seed), 11, 3)
    result, groups = repeated(records(table, "aaabbbbbccc")), np.split(table, [3, 8])
    for found, own in zip([result, *result.within_groups], [table, *groups], strict=True):
        peers = [stats.ttest_rel(own[:, one], own[:, other]) for one, other in ((0, 1), (0, 2), (1, 2))]
        holm = multipletests([it.pvalue for it in peers], method="holm")[1]
        assert [it.p for it in found.comparisons.pairs] == approx(holm)
        assert found.comparisons.pairs[1].ci == approx(tuple(peers[1].confidence_interval()))
    tukey = stats.tukey_hsd(*(it[:, 2] for it in groups))
    assert result.at_occasions[2].comparisons.pairs[1].p == approx(tukey.pvalue[0, 2], abs=1e-7)


def test_with_one_group_the_generalized_effect_size_is_that_of_separate_groups():
    table = walks(np.random.default_rng(5), 8, 3)
    row, f = repeated(records(table)).anova.occasion, stats.f_oneway(*table.T).statistic
    assert row.generalized_eta_squared == approx(2 * f / (2 * f + 21))
    assert row.partial_eta_squared == approx(2 * row.f / (2 * row.f + 14))
