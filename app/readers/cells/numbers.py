"""Numbers as people type them, rewritten with a decimal point and nothing else. The digits stay as typed."""

import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

from ...errors import InputError, Problem, quoted
from ...language import say, to_say
from ...stats.inputs.exact import LONGEST_TEXT, PLAIN_NUMBER, half_unit, to_decimal

# A number, and how far its rounding may have moved it.
Rounded = tuple[float, float]

POINT, COMMA = ".", ","
DECIMAL_MARKS = {"point": POINT, "comma": COMMA}
DECIMAL_QUESTION = to_say("What is the decimal mark in this table?")
DECIMAL_CHOICES = {
    "point": to_say("A point: 1,380 is 1380, and 1.380 is 1.38"),
    "comma": to_say("A comma: 1,380 is 1.38, and 1.380 is 1380"),
}

_SIGNS = str.maketrans("−‒–—‐‑’ʼ", "------''", "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_POWER_OF_TEN = re.compile(r"\s*[×x*·]\s*10(?:\^([+-]?[0-9]+)|([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))$")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[ '{other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    in_lakhs = rf"[1-9][0-9]?(?:[{other}][0-9]{{2}})+[{other}][0-9]{{3}}"
    return re.compile(
        rf"[+-]?(?:(?:{grouped}|{in_lakhs}|[0-9]+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    )


_GRAMMARS = {POINT: _grammar(POINT, COMMA), COMMA: _grammar(COMMA, POINT)}


class Stored(str):
    """A number that a program stored as a number, or that is read already: its point is a decimal point."""

    __slots__ = ()


class AmbiguousNumber(InputError):
    """A number such as 1,380 that the other cells do not settle."""


def _tidy(text: str) -> str:
    if not text.isascii() or "^" in text:
        text = _POWER_OF_TEN.sub(lambda m: "e" + (m[1] or m[2]).translate(_SUPERSCRIPTS), text.translate(_SIGNS))
        # The Lancet and others raise the decimal point.
        text = text.replace("·", POINT)
        # Only full-width forms are folded: a superscript 2 must never turn into a digit of the number.
        text = "".join(unicodedata.normalize("NFKC", c) if "\uff01" <= c <= "\uff5e" else c for c in text)
    text = " ".join(text.split())
    return text[0] + text[2:] if text[:2] in ("- ", "+ ") else text


def _marks_that_fit(tidy: str) -> list[str]:
    return [mark for mark, grammar in _GRAMMARS.items() if grammar.fullmatch(tidy)]


def is_number(text: str) -> bool:
    if len(text) > LONGEST_TEXT or text[:1].isalpha():
        return False
    return bool(PLAIN_NUMBER.fullmatch(text) or _marks_that_fit(_tidy(text)))


def _rewritten(tidy: str, mark: str) -> str:
    return re.sub("[ '.]" if mark == COMMA else "[ ',]", "", tidy).replace(COMMA, POINT)


class NumberReader:
    """Reads the cells of one table, which settle among themselves what `1,380` means."""

    def __init__(self, cells: Iterable[str], decimal_mark: str = "", *, doubt_points: bool = False) -> None:
        self.shown = {DECIMAL_MARKS[decimal_mark]} if decimal_mark else self._marks_shown(cells)
        self.trusts_points = POINT in self.shown or not (self.shown or doubt_points)
        self.thousands: dict[str, str] = {}

    @staticmethod
    def _marks_shown(cells: Iterable[str]) -> set[str]:
        shown: set[str] = set()
        for cell in cells:
            may_show_more = (POINT in cell and (POINT not in shown or cell.count(POINT) > 1)) or (
                COMMA in cell and (COMMA not in shown or cell.count(COMMA) > 1 or POINT in cell)
            )
            if may_show_more and len(cell) <= LONGEST_TEXT and not isinstance(cell, Stored):
                fitting = _marks_that_fit(_tidy(cell))
                shown.update(fitting if len(fitting) == 1 else ())
        return shown

    def all_plain(self, cells: list[object]) -> bool:
        """Whether `read` would change nothing. It spares a long column the slower way."""
        return self.trusts_points and all(
            type(it) is Decimal or (isinstance(it, str) and PLAIN_NUMBER.fullmatch(it)) for it in cells
        )

    def read(self, text: str, *, whole: bool = False) -> str:
        """The plain form of a number. Other text comes back unchanged, for the input's rules to refuse."""
        if isinstance(text, Stored) or len(text) > LONGEST_TEXT:
            return text
        if (not whole and self.trusts_points and PLAIN_NUMBER.fullmatch(text)) or (text.isascii() and text.isdigit()):
            return text
        tidy = _tidy(text)
        fitting = _marks_that_fit(tidy)
        if not fitting:
            return text
        if either := _EITHER_WAY.fullmatch(tidy):
            return self._settle(tidy, either[1], whole)
        return _rewritten(tidy, fitting[0])

    def _settle(self, tidy: str, mark: str, whole: bool) -> str:
        as_decimal, as_thousands = tidy.replace(COMMA, POINT), tidy.replace(mark, "")
        as_decimal = as_decimal.removesuffix(".000") if whole else as_decimal
        if len(self.shown) == 1:
            is_decimal = mark in self.shown
        elif whole and not tidy.endswith("000"):
            is_decimal = mark == POINT and self.trusts_points
        elif mark == POINT and self.trusts_points and not whole:
            is_decimal = True
        else:
            message = say(
                "Does {tidy} mean {as_decimal} or {as_thousands}? Write it in one of those two ways.",
                tidy=quoted(tidy),
                as_decimal=as_decimal,
                as_thousands=as_thousands,
            )
            raise AmbiguousNumber([Problem("", message)])
        if not is_decimal and len(self.thousands) < 3:
            self.thousands[tidy] = as_thousands
        return as_decimal if is_decimal else as_thousands

    def remarks(self) -> list[str]:
        """Says which way doubtful numbers were settled, where that made them a thousand times larger."""
        examples = ", ".join(say("{typed} as {read}", typed=typed, read=read) for typed, read in self.thousands.items())
        return [say("Read with a thousands separator: {examples}.", examples=examples)] if examples else []


def rounded_value(numbers: NumberReader, text: str, *, whole: bool = False) -> Rounded:
    """NaN where the cell is unreadable, which is reported later."""
    try:
        number = to_decimal(numbers.read(text, whole=whole))
    except InputError:
        return math.nan, 0
    return float(number), half_unit(number)
