import numpy as np
import pandas as pd
import statsmodels.formula.api as smf
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from statsmodels.stats.anova import anova_lm

from summary_anova import Level, block, latin_square
from summary_anova.analyses import examples

from ..support import refused_fields, seeds

DRUGS = examples.THREE_DRUGS.data


def square(seed, rows=4, columns=4):
    rng = np.random.default_rng(seed)
    places = [(str(row), str(column), str((row + column) % rows)) for row in range(rows) for column in range(columns)]
    return pd.DataFrame(places, columns=["row", "column", "treatment"]).assign(
        value=rng.normal(50, 5, len(places)).round(3)
    )


def margin(frame, factor, with_sd=True, decimals=None):
    def written(value):
        return value if decimals is None else f"{value:.{decimals}f}"

    return [Level(written(it.mean()), written(it.std()) if with_sd else None) for _, it in frame.groupby(factor).value]


def test_the_published_drugs_in_age_blocks():
    result = block(**DRUGS)
    anova = result.anova
    # The published F comes from the observations, so the rounded margins give it to about 0.01.
    assert (anova.treatment.f, anova.block.f, anova.block.p) == approx((5.36, 1.26, 0.36), abs=0.01)
    assert (anova.error.ss, anova.error.df) == approx((570, 8), abs=0.5)
    q = 17 / (anova.error.ms / 5) ** 0.5
    assert result.comparisons.pairs[0].p == approx(stats.studentized_range.sf(q, 3, 8))


@given(seeds, st.booleans())
@settings(max_examples=15)
def test_blocks_agree_with_statsmodels_from_either_margins_sds(seed, first):
    frame = square(seed, 3, 5)
    peer = anova_lm(smf.ols("value ~ row + column", frame).fit())
    anova = block(margin(frame, "row", first), margin(frame, "column", not first)).anova
    assert (anova.treatment.f, anova.block.f, anova.error.ss) == approx((*peer.F[:2], peer.sum_sq["Residual"]))


@given(seeds, st.sampled_from(["treatment", "row", "column"]))
@settings(max_examples=15)
def test_latin_squares_agree_with_statsmodels_from_any_margins_sds(seed, source):
    frame = square(seed)
    peer = anova_lm(smf.ols("value ~ treatment + row + column", frame).fit())
    anova = latin_square(*(margin(frame, it, it == source) for it in ("treatment", "row", "column"))).anova
    assert (anova.treatment.p, anova.row.p, anova.column.p) == approx(tuple(peer["PR(>F)"][:3]))


@given(seeds, st.sampled_from([None, 1, 2, 6]))
def test_the_rounded_margins_of_a_real_table_are_never_refused(seed, decimals):
    frame = square(seed, 4, 6)
    assert (
        "agree"
        in block(margin(frame, "row", True, decimals), margin(frame, "column", True, decimals)).notes["anova.checked"]
    )


def test_margins_that_cannot_come_from_one_table():
    treatments, blocks = DRUGS["treatments"], DRUGS["blocks"]
    shifted = [{**blocks[0], "mean": "100.20"}, *blocks[1:]]
    other_sds = [{**blocks[0], "sd": "11.00"}, *blocks[1:]]
    tiny_sds = [{**it, "sd": "1.00"} for it in treatments]
    bare = [{"mean": it["mean"]} for it in blocks]
    for pair in ((treatments, shifted), (treatments, other_sds), (tiny_sds, bare)):
        assert refused_fields(block, *pair) == ["treatments", "blocks"]
    assert refused_fields(block, treatments, [*blocks[:4], bare[4]]) == ["blocks.4.sd"]
    assert refused_fields(block, bare, bare) == ["treatments.0.sd"]
    assert refused_fields(latin_square, treatments, blocks, treatments) == ["rows"]


def test_an_error_ss_that_drowns_in_rounding_is_flagged():
    assert "rounding" in block([Level("10", "10"), Level("12", "10")], [Level("1.1"), Level("11"), Level("20.9")]).notes
    assert "rounding" not in block(**DRUGS).notes
