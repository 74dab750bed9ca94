"""Each column's role: what is read at once, what is asked, and which answer is offered."""

import json
from itertools import product

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from pytest import approx
from scipy import stats
from statsmodels.stats.anova import AnovaRM

from summary_anova import InputError
from summary_anova.analyses import ANALYSES
from summary_anova.cli import main
from summary_anova.readers.questions import Answers, OtherDesign, Unanswered
from summary_anova.readers.tables import read_table

from ..support import FormValues, text_of
from .test_observation_tables import groups_in
from .test_table_reader import analysed

REPEATED, BLOCK, TWO_WAY = (ANALYSES[it] for it in ("repeated", "block", "two-way"))


def crossed(**levels):
    frame = pd.DataFrame(product(*levels.values()), columns=list(levels))
    return frame.assign(ms=np.random.default_rng(1).normal(400, 30, len(frame)).round(1))


def csv(frame):
    return frame.to_csv(index=False)


def offered(source, analysis, **answers):
    with pytest.raises(Unanswered) as caught:
        analysed(source, analysis, **answers)
    return {it.key: it.likely for it in caught.value.questions}


def within_f(frame, subject, occasion):
    return AnovaRM(frame, "ms", subject, [occasion], aggregate_func="mean").fit().anova_table["F Value"].iloc[0]


def test_plots_with_a_column_of_sulphur_are_no_summaries():
    rows = [f"{301 + at},{'XYZ'[at % 3]},{14 + at * 7 % 11},{2 + at % 3}.{at + 11},0.{at + 20}" for at in range(9)]
    assert offered("\n".join(["plot,line,no_of_heads,grain,S", *rows]), ANALYSES["one-way"])["kind"] == "observations"


@pytest.mark.parametrize("nuisance", ["Blk", "plot", "Field", "litter"])
def test_the_treatment_is_offered_before_what_looks_like_blocks(nuisance):
    frame = crossed(**{nuisance: ["k", "m", "n", "s"], "Spray": ["oil", "soap", "none at all"]})
    assert offered(csv(frame), BLOCK) == {"factor": "Spray"}
    assert analysed(csv(frame), BLOCK, factor="Spray").anova.treatment.f == approx(within_f(frame, nuisance, "Spray"))


@pytest.mark.parametrize(
    "others",
    [{"age": [31, 45, 27, 52]}, {"stature": [1710, 1825, 1650, 1790]}, {"b1": [7, 9, 8, 6], "b2": [5, 8, 7, 9]}],
)
def test_other_measurements_do_not_become_occasions(others):
    frame = crossed(id=["P1", "P2", "P3", "P4"], cue=["a1", "a2", "a3"])
    wide = frame.pivot(index="id", columns="cue", values="ms").reset_index().assign(**others)
    assert offered(csv(wide), REPEATED) == {"total": "total"}
    assert analysed(csv(wide), REPEATED, total="total").anova.occasion.f == approx(within_f(frame, "id", "cue"))


def test_subjects_numbered_anew_in_each_group():
    frame = crossed(group=["sham", "dosed"], rat=[1, 2, 3], time=["before", "during", "after"])
    own_names = analysed(csv(frame.assign(rat=frame.group + frame.rat.astype(str))), REPEATED)
    wide = frame.pivot(index=["group", "rat"], columns="time", values="ms")[["before", "during", "after"]].reset_index()
    for text in (csv(frame), csv(wide)):
        result = analysed(text, REPEATED)
        assert (result.subjects, result.anova.group.f) == (6, approx(own_names.anova.group.f))


def test_a_second_factor_within_subjects_is_not_taken_for_groups():
    text = csv(crossed(subject=[1, 2, 3], time=["pre", "post"], hand=["left", "right"]))
    assert offered(text, REPEATED) == {"subjects": "same"}
    with pytest.raises(OtherDesign, match="factorial"):
        analysed(text, REPEATED, subjects="same")


def test_trials_are_averaged_on_request_and_that_is_said():
    frame = crossed(subject=[1, 2, 3, 4], time=["pre", "mid", "post"], trial=[1, 2, 3]).iloc[1:]
    assert offered(csv(frame), REPEATED) == {"third_factor": "none", "trials": "average"}
    answers = {"third_factor": "none", "trials": "average"}
    assert analysed(csv(frame), REPEATED, **answers).anova.occasion.f == approx(within_f(frame, "subject", "time"))
    assert "2 to 3 trials" in " ".join(read_table(csv(frame), REPEATED.shape, Answers(answers)).remarks)


def test_remarks_are_not_taken_for_groups():
    frame = crossed(id=[1, 2, 3, 4], cue=["near", "mid", "far"]).assign(note=["late", *[""] * 5, "ill", *[""] * 5])
    assert offered(csv(frame), REPEATED) == {"third_factor": "none"}


def test_blocks_are_not_passed_over_and_replicates_in_them_lead_to_the_factorial():
    frame = crossed(Variety=["V1", "V2"], Water=["dry", "wet"], Rep=[1, 2, 3])
    (caution,) = read_table(
        csv(frame), TWO_WAY.shape, Answers({"factor": "Variety", "second_factor": "Water"})
    ).cautions
    assert "factorial" in caution.text
    with pytest.raises(OtherDesign, match="factorial"):
        analysed(csv(crossed(block=["I", "II"], treatment=["a", "b"], x=[1, 2]).drop(columns="x")), BLOCK)


def test_a_large_table_of_subjects_gives_what_its_records_give():
    frame = crossed(subject=[f"S{at}" for at in range(2000)], time=["pre", "mid", "post"])
    table = frame.ms.to_numpy().reshape(-1, 3)
    pair = analysed(csv(frame), REPEATED).comparisons.pairs[1]
    assert pair.ci == approx(tuple(stats.ttest_rel(table[:, 0], table[:, 2]).confidence_interval()))


@pytest.mark.parametrize("first", ["1O.5", "10.5*", "#DIV/0!", "lost", "10..5"])
@pytest.mark.parametrize("text", ["Weight\n{}\n11.2\n9.8\n10.1", "A,B\n{0},{0}\n11.2,3.1\n9.8,4.2\n10.1,3.3"])
def test_a_bad_first_value_is_no_heading(text, first):
    analysis = ANALYSES["t-test" if "," in text else "one-sample"]
    with pytest.raises(InputError, match="Row 2, column 1"):
        analysed(text.format(first), analysis)


def test_a_run_of_empty_values_does_not_end_the_table():
    frame = crossed(mouse=["M-A", "M-B", "M-C", "M-D"], line=["wild"], odour=["mint", "pine", "musk"])
    frame.loc[3:5, "ms"] = None
    assert [len(it) for it in groups_in(csv(frame), value_column="ms", factor="odour").values()] == [3, 3, 3]


def test_per_cent_signs_and_durations():
    assert groups_in("A,B\n60%,70 %\n61.5%,72%") == {"A": ["60", "61.5"], "B": ["70", "72"]}
    assert groups_in("A,B\n1:03,0:59.5\n1:00:02,2:10") == {"A": ["63", "3602"], "B": ["59.5", "130"]}
    assert groups_in("5%,10%\n1.5,2.5\n1.7,2.2\n1.1,2.0").keys() == {"5%", "10%"}
    with pytest.raises(InputError, match="Row 3, column 1"):
        groups_in("A,B\n60%,70%\n0.615,72%\n63%,71%")


def command(text, *flags):
    return CliRunner().invoke(main, ["one-way", "-", "--format=json", *flags], input=text)


def test_a_repeated_flag_is_used_or_refused():
    frame = crossed(crop=["rye", "oat"], month=["May", "June"], soil=["peat", "loam"], pot=[1, 2]).drop(columns="pot")
    text = csv(frame.assign(kg=frame.ms[::-1].to_numpy()))
    found = json.loads(command(text, "--by=crop", "--by=month", "--factor=soil", "--value-column=ms").stdout)
    assert [it["name"] for it in found] == ["rye, May", "rye, June", "oat, May", "oat, June"]
    assert found[0]["result"]["anova"]["between"]["f"] == approx(stats.f_oneway(frame.ms[:2], frame.ms[2:4]).statistic)
    found = json.loads(command(text, "--factor=soil", "--value-column=ms", "--value-column=kg").stdout)
    assert [it["name"] for it in found] == ["ms", "kg"]
    for twice in (
        ["--factor=soil", "--factor=crop"],
        ["--test=welch", "--test=ranks"],
        ["--set=row-2=ignored", "--set=row-2=n"],
    ):
        assert "Give it once" in command(text, *twice).stderr


def test_the_page_shows_a_menu_over_each_column_and_one_click_confirms(client):
    frame = crossed(Field=["N", "S", "E", "W"], Seed=["old", "new", "mixed"])
    page = client.post("/block", data={"table": csv(frame)})
    values = FormValues(page.text).values
    assert "Ms, by Seed, in 4 blocks." in text_of(page)
    assert [values[f"answer.role-{at}"] for at in (1, 2, 3)] == ["block", "factor", "value"]
    assert f"F(2, 6) = {within_f(frame, 'Field', 'Seed'):.2f}" in text_of(client.post("/block", data=values))
    swapped = client.post("/block", data=values | {"answer.role-1": "factor", "answer.role-2": "block"})
    assert "Ms, by Field, in 3 blocks." in text_of(swapped)


@pytest.mark.parametrize(
    ("slug", "text"),
    [
        ("one-way", "A,B,C\n1.5,2.5,4.1\n2.2,2.9,5.0\n0.5,2.0,3.1\n1.1,2.2,3.3"),
        ("one-way", "Group,R1,R2,R3\nA,1.5,2.5,4.1\nB,2.2,2.9,5.0"),
        ("t-test", "X,Y,Z\n1.5,2.5,4.1\n2.2,2.9,5.0\n0.5,2.0,3.1\n1.1,2.2,3.3"),
        ("paired-t", "id,before,after\n1,1.5,2.1\n2,2.5,2.9\n3,3.1,4.4"),
        ("block", "Block,A,B,C\n1,1.5,2.5,4\n2,2.2,2.9,5\n3,0.5,2.0,3.1"),
        ("two-way", "Tree,Shade,Shade,Sun,Sun\noak,5.4,4.3,9,9.1\nelm,6.2,6.4,12.6,12.5"),
        ("repeated", "id,age,sex,pre,post\nA,31,f,5.1,6.0\nB,45,f,4.8,5.1\nC,27,m,5.5,7.2\nD,52,m,4.1,4.9"),
        ("repeated", csv(crossed(worker=list("pqr"), machine=["A", "B"], trial=[1, 2]))),
        (
            "latin-square",
            "r,c,t,kg\n"
            + "\n".join(f"{at // 3},{at % 3},{'ABC'[(at // 3 + at) % 3]},{at * at % 7}.{at + 1}" for at in range(9)),
        ),
    ],
)
def test_confirming_the_menus_gives_the_design_that_they_showed(client, slug, text):
    page = client.post(f"/{slug}", data={"table": text, "action": "review"})
    sentence = page.text.partition('<p class="design">')[2].partition("<")[0]
    result = client.post(f"/{slug}", data=FormValues(page.text).values)
    assert sentence.endswith(".")
    assert sentence in result.text
    assert 'class="verdict"' in result.text
