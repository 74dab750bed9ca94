import json
import socket
import subprocess
import sys

from click.testing import CliRunner
from pytest import approx

from summary_anova.cli import main

from ..readers.tables import PLAIN, TWO_OUTCOMES, UNLABELLED
from ..support import ROSNER


def run(table, *flags, analysis="one-way"):
    return CliRunner().invoke(main, [analysis, "-", *flags], input=table, catch_exceptions=False)


def test_readable_tables_by_default(tmp_path):
    (tmp_path / "data.csv").write_text(PLAIN)
    output = CliRunner().invoke(main, ["one-way", str(tmp_path / "data.csv")]).stdout
    assert "Between groups  967.821   2  483.910  4.60609  0.0124031" in output


def test_json_is_what_the_api_returns_and_options_are_flags(client):
    request = {"groups": ROSNER, "confidence": 0.99, "comparisons": "holm", "pooled_ci_df": "within"}
    output = run(PLAIN, "--format=json", "--confidence=0.99", "--comparisons=holm", "--pooled-ci-df=within").stdout
    assert json.loads(output) == client.post("/api/v1/one-way", json=request).json


def test_csv():
    assert "Between groups,967.82" in run(PLAIN, "--format", "csv").stdout


def test_bad_input_goes_to_standard_error_with_status_2():
    outcome = run(PLAIN.replace("7.08", "-1"), "--control", "x" * 200)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert "Row 3, column 4: An SD cannot be negative" in outcome.stderr
    assert "--control: " in outcome.stderr


def test_a_question_names_the_flag_that_answers_it():
    asked = run(UNLABELLED)
    assert asked.exit_code == 2
    assert "--spread sd" in asked.stderr
    assert "4.60609" in run(UNLABELLED, "--spread", "sd").stdout


def test_by_reports_a_bad_block_and_answers_the_others():
    rows = PLAIN.splitlines()[1:]
    table = "\n".join(["analyte,group,n,mean,sd", *(f"Bad,{it}x" for it in rows), *(f"Good,{it}" for it in rows)])
    outcome = run(table, "--by", "Analyte", "--format", "json")
    bad, good = json.loads(outcome.stdout)
    assert (outcome.exit_code, bad["name"], good["name"]) == (2, "Bad", "Good")
    assert "“Bad”: Row 3, column 5" in outcome.stderr
    assert good["result"]["anova"]["between"]["f"] == approx(4.60609, abs=5e-6)
    assert "Good,Between groups,967.82" in run(table, "--by", "analyte", "--format", "csv").stdout


def test_by_goes_through_a_papers_outcomes_but_does_not_take_counts_for_means():
    outcome = run(TWO_OUTCOMES.replace("\tControl", "Variable\tControl"), "--by", "variable")
    assert "4.60609" in outcome.stdout.partition("“Taps”")[2]
    assert "Girls" not in outcome.stdout
    assert "Girls" in outcome.stderr


def test_help_loads_neither_scipy_nor_matplotlib():
    for command in (["--help"], ["one-way", "--help"]):
        ran = subprocess.run(
            [sys.executable, "-X", "importtime", "-m", "summary_anova", *command], capture_output=True, text=True
        )
        assert "Usage: summary-anova" in ran.stdout
        assert not any(library in ran.stderr for library in ("numpy", "scipy", "matplotlib", "flask"))


def test_by_takes_observations_too():
    rows = [f"{test},{day},{value}" for test in ("Na", "K") for day, value in zip("AABB", (1, 3, 5, 7), strict=True)]
    blocks = json.loads(
        run("\n".join(["test,run,value", *rows]), "--by=test", "--format=json", analysis="precision").stdout
    )
    assert [(it["name"], it["result"]["components"]["within"]["variance"]) for it in blocks] == [("Na", 2), ("K", 2)]


def test_serve_explains_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [sys.executable, "-m", "summary_anova", "serve", "--port", str(taken.getsockname()[1])]
        ran = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (ran.returncode, "Try another --port" in ran.stderr) == (1, True)


def test_the_check_refuses_a_test_that_is_given_twice():
    result = CliRunner().invoke(main, ["table", "-", "--test=plain", "--test=other"], input="")
    assert result.exit_code == 2
    assert "Give it once" in result.stderr
