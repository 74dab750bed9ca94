import io
import json

import pytest
from click.testing import CliRunner
from pytest import approx

from summary_anova import InputError
from summary_anova.analyses import ANALYSES
from summary_anova.cli import main
from summary_anova.readers.questions import Unanswered
from summary_anova.web.form import example_values

from ..support import FormValues, example_request
from .test_table_reader import analysed

TEETH = """           count   mean    std
supp dose
OJ   0.5      10  13.23  4.460
     1.0      10  22.70  3.911
     2.0      10  26.06  2.655
VC   0.5      10   7.98  2.747
     1.0      10  16.77  2.515
     2.0      10  26.14  4.798"""
DRUGS = "Drug,A,100.00,7.91\n,B,83.00,6.71\n,C,95.00,11.18\nAge,1,100.00\n,2,91.67\n,3,85.00\n,4,95.00\n,5,91.67"


@pytest.mark.parametrize("slug", ANALYSES)
def test_page_saved_input_command_and_api_give_one_result(client, slug):
    analysis = ANALYSES[slug]
    values = example_values(analysis, analysis.examples[0])
    result = client.post(f"/files/{slug}/result.json", data=values).json
    saved = client.post(f"/files/{slug}/input.csv", data=values).data
    refilled = FormValues(client.post(f"/{slug}", data={"file": (io.BytesIO(saved), "input.csv")}).text).values
    assert refilled.items() >= {key: it for key, it in values.items() if key != "table"}.items()
    assert json.loads(CliRunner().invoke(main, [slug, "-", "--format=json"], input=saved).stdout) == result
    assert client.post(f"/api/v1/{slug}", json=example_request(analysis)).json == result
    for file in ("result.csv", "result.xlsx"):
        assert client.post(f"/files/{slug}/{file}", data=values).status_code == 200


def test_a_two_way_table_fills_the_grid_and_names_the_factors(client):
    page = client.post("/two-way", data={"table": TEETH, "a_name": "Stale"})
    assert FormValues(page.text).values.items() >= {"a_name": "supp", "a2": "VC", "b3": "2.0", "sd2_3": "4.798"}.items()
    # R gives 15.572 from the observations.
    assert "15.57" in page.text


def test_a_bad_cell_of_a_two_way_table_keeps_its_place_whatever_the_order(client):
    page = client.post("/two-way", data={"table": "a,b,n,mean,sd\nx,p,3,1,1\ny,p,3,1,-1\nx,q,3,1,1\ny,q,3,1,1"})
    assert FormValues(page.text).invalid == ["sd2_1"]
    assert "Row 3, column 5" in page.text


def test_margins_are_told_by_their_names_or_asked_about():
    unnamed, analysis = f"factor,level,mean,sd\n{DRUGS}", ANALYSES["block"]
    with pytest.raises(Unanswered, match="treatments"):
        analysed(unnamed, analysis)
    sections = "Treatment,Mean,SD\n" + DRUGS.replace("Drug,", "").replace("\n,", "\n").replace(
        "Age,", "\nBlock,Mean,SD\n"
    )
    for result in (analysed(unnamed, analysis, factor="Drug"), analysed(sections, analysis)):
        assert result.anova.treatment.f == approx(5.36, abs=0.01)


def test_occasions_are_not_taken_for_differences():
    table = "time,n,mean,sd\nBefore,10,0.75,1.79\nAfter,10,2.33,2.00"
    with pytest.raises(InputError, match="not enough"):
        analysed(table, ANALYSES["paired-t"])
    assert analysed(f"{table}\nChange,10,1.58,1.23", ANALYSES["paired-t"]).t.statistic == approx(4.062, abs=1e-3)


def test_a_papers_two_way_table_takes_n_from_its_cells_only(client):
    table = (
        "Sex\tLow\tHigh\tTotal\nMale (n=19)\t5.1 ± 1.2 (n=10)\t6.1 ± 1.1 (n=9)\t5.6 ± 1.2\n"
        "Female (n=17)\t5.5 ± 1.0 (n=8)\t7.1 ± 1.3\t6.3 ± 1.4\nValues are mean ± SD."
    )
    form = FormValues(client.post("/two-way", data={"table": table}).text)
    assert form.values.items() >= {"a2": "Female", "b2": "High", "n1_2": "9", "sd2_1": "1.0", "a_name": "Sex"}.items()
    assert (form.invalid, "b3" in form.values) == (["n2_2"], False)


def test_one_column_of_differences():
    assert analysed("change\n1\n2\n6", ANALYSES["paired-t"]).t.statistic == approx(3 / (7 / 3) ** 0.5)
