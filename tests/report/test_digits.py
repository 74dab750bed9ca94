"""The digits on the page. Rosner's six-digit values are OpenEpi's and R's; the rest are rounded by hand."""

import re
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from summary_anova import jobs
from summary_anova.analyses import ANALYSES
from summary_anova.report.model import Citation, Table
from summary_anova.report.parts.cells import p_text, rounded

from ..support import ROSNER, form_rows, seeds, tables_of

PAIRS = "Differences between means, by the Tukey-Kramer method"


def tables(client, groups=ROSNER, **settings):
    return tables_of(client.post("/", data=form_rows(groups) | settings, follow_redirects=True).text)


def test_tables_show_the_digits_of_the_input_and_true_minus_signs(client):
    shown = tables(client)
    assert shown["Analysis of variance"][1] == "Between groups | 967.82 | 2 | 483.91 | 4.61 | 0.012 | 3.10"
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
@example(549755813888.75, 1)
def test_a_rounded_number_is_within_half_a_unit(value, decimals):
    # Exactly, since reading the text as a float would add an error of its own.
    error = abs(Fraction(rounded(value, decimals)) - Fraction(value))
    # A float's noise is first cut at 12 digits, which moves it by up to 0.0005 of the last of nine.
    assert error <= 0.5005 * 10.0**-decimals + 1e-14 * abs(value)


@pytest.mark.parametrize(
    ("p", "text"), [(0.0124031, "0.012"), (0.04996, "0.04996"), (0.0504, "0.0504"), (2e-9, "< 0.001"), (1, "> 0.999")]
)
def test_p_has_three_decimals_unless_they_would_hide_its_side(p, text):
    assert p_text(p, 0.05) == text


def random_request(slug, rng):
    unit, effect = 10.0 ** rng.integers(-3, 4), rng.choice([0.3, 2, 20])

    def values(level, count):
        return [f"{it:.6g}" for it in unit * rng.normal(50 + effect * level, 1, count)]

    def table(keys, places):
        return [dict(zip(keys, map(str, it), strict=True), value=values(it[0], 1)[0]) for it in places]

    return {
        "one-way": {"groups": [{"values": values(at, 5)} for at in range(3)]},
        "precision": {"groups": [{"values": values(at, 5)} for at in range(3)]},
        "two-way": {"cells": [{"a": str(a), "b": str(b), "values": values(a + a * b, 3)} for a, b in np.ndindex(2, 3)]},
        "block": {"observations": table(("treatment", "block"), np.ndindex(3, 4))},
        "latin-square": {
            "observations": table(("treatment", "row", "column"), [((a + b) % 4, a, b) for a, b in np.ndindex(4, 4)])
        },
        "repeated": {
            "observations": table(("occasion", "subject", "group"), [(a, b, b % 2) for a, b in np.ndindex(3, 6)])
        },
    }[slug]


@pytest.mark.parametrize(
    ("slug", "settings"),
    [
        ("one-way", {"doses": "0 1 5"}),
        ("two-way", {"random": "b"}),
        *((it, {}) for it in ("two-way", "block", "latin-square", "repeated", "precision")),
    ],
)
@given(seed=seeds)
@hypothesis_settings(max_examples=12)
def test_the_shown_mean_squares_give_the_f_of_table_verdict_and_citation(slug, settings, seed):
    report = jobs.run(ANALYSES[slug], random_request(slug, np.random.default_rng(seed)), settings).page()
    anovas = [it for it in report.blocks() if isinstance(it, Table) and "MS" in (each.heading for each in it.columns)]
    shown = set()
    for table in anovas:
        squares = [row[3] for row in table.rows if row[3].numbers]
        for _, ss, _, ms, f, *_ in (row for row in table.rows if row[4].numbers):
            error = min(squares, key=lambda it: abs(it.numbers[0] * f.numbers[0] - ms.numbers[0]))
            assert (Decimal(ms.text) / Decimal(error.text)).quantize(Decimal(f.text), ROUND_HALF_UP) == Decimal(f.text)
            assert min(len(Decimal(it.text).as_tuple().digits) for it in (ss, ms, error)) >= 4
            assert len(f.text.partition(".")[2]) == 2 or f.numbers[0] < 0.005
            shown.add(f.text)
    sentences = [report.verdict[0], *(it for it in report.blocks() if isinstance(it, Citation))]
    stated = re.findall(r"F\(\d+(?:\.\d+)?, \d+(?:\.\d+)?\) = ([\d.]+\d)", " ".join(it.text for it in sentences))
    assert shown
    assert set(stated) <= shown or "Welch" in " ".join(it.text for it in sentences)
