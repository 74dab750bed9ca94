"""The digits on the page. Rosner's six-digit values are OpenEpi's and R's; the rest are rounded by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from summary_anova.report.parts.cells import p_text, rounded

from ..support import ROSNER, form_rows, tables_of

PAIRS = "Differences between means, by the Tukey-Kramer method"


def tables(client, groups=ROSNER, **settings):
    return tables_of(client.post("/", data=form_rows(groups) | settings, follow_redirects=True).text)


def test_tables_show_the_digits_of_the_input_and_true_minus_signs(client):
    shown = tables(client)
    assert shown["Analysis of variance"][1] == "Between groups | 968 | 2 | 484 | 4.61 | 0.012 | 3.10"
    assert shown[PAIRS][1] == "Control | Exposed | 7.51 | 0.84 to 14.18 | 0.023"
    assert shown[PAIRS][3].startswith("Exposed | Formerly exposed | −1.81 | −10.46 to 6.84")


def test_the_switch_gives_six_digits(client):
    shown = tables(client, digits="six")
    assert "967.821 | 2 | 483.910 | 4.60609 | 0.0124031" in shown["Analysis of variance"][1]
    assert "7.51000 | 0.836546 to 14.1835" in shown[PAIRS][1]


def test_downloads_stay_unrounded(client):
    assert ",4.606" in (text := client.post("/files/one-way/result.csv", data=form_rows(ROSNER)).text)
    assert "0.83654" in text
    assert ",-1.8" in text


@pytest.mark.parametrize(("exponent", "difference"), [("e-4", "0.000751"), ("e3", "7510")])
def test_the_digits_follow_the_unit(client, exponent, difference):
    scaled = [it | {"mean": it["mean"] + exponent, "sd": it["sd"] + exponent} for it in ROSNER]
    assert tables(client, scaled)[PAIRS][1].split(" | ")[2] == difference


def test_a_hyphen_in_a_name_is_no_minus(client):
    assert tables(client, [ROSNER[0] | {"name": "-20"}, *ROSNER[1:]])[PAIRS][1].startswith("-20 | Exposed")


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [(5.35, 1, "5.4"), (2.675, 2, "2.68"), (-0.004, 2, "-0.004"), (-1e-17, 2, "0.00"), (1234.5, -2, "1235")],
)
def test_rounding_is_as_by_hand_and_keeps_the_side_of_zero(value, decimals, text):
    assert rounded(value, decimals) == text


@given(st.floats(-1e12, 1e12), st.integers(0, 8))
def test_a_rounded_number_is_within_half_a_unit(value, decimals):
    assert float(rounded(value, decimals)) == approx(value, abs=0.5001 * 10.0**-decimals, rel=1e-14)


@pytest.mark.parametrize(
    ("p", "text"), [(0.0124031, "0.012"), (0.04996, "0.04996"), (0.0504, "0.0504"), (2e-9, "< 0.001"), (1, "> 0.999")]
)
def test_p_has_three_decimals_unless_they_would_hide_its_side(p, text):
    assert p_text(p, 0.05) == text
