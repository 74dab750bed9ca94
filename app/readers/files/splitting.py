"""Text to cells. `csv.Sniffer` is misled by decimal commas and titles, so each separator is tried on the numbers."""

import csv
import io
import re
from collections.abc import Iterator

from ...errors import refusal
from ..cells.cell_text import holds_number
from ..cells.vocabulary import heading
from .sheet import SEARCHED_ROWS, Row, Sheet, bounded
from .spacing import split_at_spaces

SEPARATOR_NAMES = {"\t": "tabs", "|": "pipes", ";": "semicolons", " ": "spaces", ",": "commas"}
_DECLARED = re.compile(r'"?sep=([,;|\t])"?\n|"?# summary-anova input"?([,;\t])')
_OTHER_SEPARATOR = re.compile(r'[\t|;]|, |,"')
_RULE = re.compile(r"[-=:+|_ ─━┼═]{3,}")


def split(text: str) -> Sheet:
    declared = _DECLARED.match(text)
    separator = (declared[1] or declared[2]) if declared else _best_separator(text)
    if declared and declared[1]:
        text = text[declared.end() - 1 :]
    try:
        rows = bounded(split_at_spaces(text) if separator == " " else _delimited(text, separator))
    except csv.Error:
        raise refusal("The table has a cell that never ends. Look for a quotation mark that is not closed.") from None
    _restore_corner(rows, separator)
    return Sheet(rows, separator=separator)


def _delimited(text: str, separator: str) -> Iterator[list[str]]:
    # StringIO would hold four bytes for each character of a large file.
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), encoding="utf-8", newline="\n")
    if separator == "|":
        for line in map(str.strip, lines):
            yield [] if _RULE.fullmatch(line) else [it.strip(' "') for it in line.removeprefix("|").split("|")]
        return
    names: dict[str, str] = {}
    for cells in csv.reader(lines, delimiter=separator, skipinitialspace=True):
        # A name that stands on a million rows is kept once.
        yield [names.setdefault(cell, cell) if cell[:1].isalpha() else cell for cell in map(str.strip, cells)]


def _best_separator(text: str) -> str:
    """The separator that leaves the most digits inside cells that read as numbers. The first wins a tie."""
    lines = [line.strip() for line in text[:30_000].split("\n") if line.strip()][:60]

    def score(separator: str) -> int:
        if separator == " ":
            spaced = [] if _commas_part_cells(lines) else [it for it in lines if not _OTHER_SEPARATOR.search(it)]
            rows = [[cell.strip('"()') for cell in line.split()] for line in spaced]
        else:
            rows = [[cell.strip(' "') for cell in next(csv.reader([line], delimiter=separator))] for line in lines]
        return sum(sum(map(str.isdigit, cell)) for row in rows if len(row) > 1 for cell in row if holds_number(cell))

    return max(SEPARATOR_NAMES, key=score)


def _commas_part_cells(lines: list[str]) -> bool:
    """`Run 1,140` could be a word and a number. A heading `run,value`, or the same word on every line, says not."""
    counts = [line.count(",") for line in lines]
    usual = max(counts, key=counts.count, default=0)
    if not usual:
        return False
    regular = [line for line in lines if line.count(",") == usual]
    numbered = [line for line in regular if line[-1].isdigit()]
    headed = any(re.fullmatch(r"[^\W\d]\w*(?: \w+)?(?:, ?[^\W\d][^,]*)+", line) for line in regular[:5])
    starts = [line.split()[0] for line in numbered if line[0].isalpha()]
    return headed or (bool(starts) and 5 * starts.count(starts[-1]) > 4 * len(numbered))


def _restore_corner(rows: list[Row], separator: str) -> None:
    """R's write.table, and a paste that lost its first tab, leave out the empty cell above the row names."""
    filled = [index for index, row in enumerate(rows[:SEARCHED_ROWS]) if len(row) > 1]
    if len(filled) < 3:
        return
    top, body = rows[filled[0]], [rows[index] for index in filled[1:]]
    if max(map(len, body)) != len(top) + 1 or not top[0] or any(map(holds_number, top)):
        return
    firsts = [row[0] for row in body]
    numbered = firsts == [str(number) for number in range(1, len(body) + 1)] and all(
        len(row) > len(top) for row in body
    )
    named = not any(map(holds_number, firsts)) and (heading(top[0]) or (separator != "," and all(map(heading, firsts))))
    if named or (numbered and separator != ","):
        rows[filled[0]] = ("", *top)
