"""The manual's examples, run as they are written."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from summary_anova.analyses import ANALYSES
from summary_anova.cli.flags import flag
from summary_anova.readers.questions import QUESTIONS

from .readers.test_table_reader import analysed

ROOT = Path(__file__).parents[1]
PAGES = {page: page.read_text(encoding="utf-8") for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def examples(language):
    found = [
        it for text in PAGES.values() for it in re.findall(rf"^```{language} ?([\w-]*)\n(.*?)^```", text, re.S | re.M)
    ]
    assert found
    return pytest.mark.parametrize(("slug", "code"), found, ids=range(len(found)))


@examples("python")
def test_library(slug, code):
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(code, {}, "manual", None, 0))
    assert outcome.attempted > outcome.failed == 0


@examples("json")
def test_api(client, slug, code):
    answer = client.post(f"/api/v1/{slug}", data=code).json
    assert answer["outcomes"] if slug == "table" else answer["anova"]["total"]["ss"] > 0


@examples("table")
def test_tables(slug, code):
    assert analysed(code, ANALYSES[slug]).anova.total.ss > 0


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a POSIX shell")
@examples("sh")
def test_commands(slug, code):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    assert "Analysis of variance" in subprocess.check_output(
        code, shell=True, text=True, env={**os.environ, "PATH": path}
    )


def test_links_lead_somewhere_and_every_question_is_listed():
    for page, text in PAGES.items():
        for target in re.findall(r"""(?:\]\(|src=")([^)#"]+)""", text):
            assert (page.parent / target).exists(), target
    assert all(flag(key) in PAGES[ROOT / "docs/input.md"] for key in QUESTIONS)
