"""Keeps users' right-to-left text from turning round the words and numbers beside it."""

import re

_LETTER = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
_WORDS = re.compile(f"{_LETTER}(?:[ \u200c\u200d-]?{_LETTER})*")
# Overrides, embeddings and isolates need not end where the name does.
_CONTROLS = re.compile("[\u200e\u200f\u061c\u202a-\u202e\u2066-\u2069]")


def isolated(text: str) -> str:
    """For showing only: inputs, links and downloads keep the text as it was typed."""
    return text if text.isascii() else _WORDS.sub("\u2068\\g<0>\u2069", _CONTROLS.sub("", text))
