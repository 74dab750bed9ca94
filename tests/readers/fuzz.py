"""Coverage-guided fuzzing of one parser, outside CI. docs/architecture.md has the command."""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["summary_anova"]):
    from summary_anova.stats.methods import permutation

    from .parsers import PARSERS, parse

permutation.RESAMPLES = 19
name, *flags = sys.argv[1:]
with tempfile.TemporaryDirectory() as corpus:
    for index, seed in enumerate(PARSERS[name][1]):
        Path(corpus, str(index)).write_text(seed, encoding="utf-8")
    atheris.Setup([sys.argv[0], corpus, *flags], lambda data: parse(name, data.decode(errors="ignore")))
    atheris.Fuzz()
