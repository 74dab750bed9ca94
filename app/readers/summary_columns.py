"""Finds the heading of a summary table, and which column holds which statistic."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import quoted
from .cells.cell_text import holds_number, mean_and_spread, plain_name, split_size
from .cells.numbers import is_number
from .cells.vocabulary import Heading, heading, is_not_a_spread, is_other_statistic
from .files.sheet import SEARCHED_ROWS, Sheet
from .questions import Answers

SPREADS = ("sd", "se", "variance", "spread")


@dataclass(frozen=True)
class Header:
    """`row` is -1 where the table has no heading. `paired` columns hold cells such as `55.1 ± 10.93`."""

    sheet: Sheet
    row: int
    headings: Mapping[int, Heading]
    paired: frozenset[int] = frozenset()
    has_sizes: bool = True

    def text(self, column: int) -> str:
        return self.sheet.cell(self.row, column)


def find_header(sheet: Sheet) -> Header | None:
    """Groups may run down or across; the way that gives each of them an N is the right one."""
    found = [_header(sheet)]
    if not (found[0] and found[0].has_sizes) and len(sheet.rows) * max(map(len, sheet.rows), default=0) < 200_000:
        found.append(_header(sheet.turn()))
    return max(filter(None, found), key=lambda it: (it.has_sizes, -len(it.paired)), default=None)


def _header(sheet: Sheet) -> Header | None:
    previous = -1
    for index, row in enumerate(sheet.rows[:SEARCHED_ROWS]):
        if any(map(mean_and_spread, row)):
            return _described(sheet, previous)
        if sum(map(is_number, row)) * 2 < len(row):
            statistics = {it.statistic for it in map(heading, row) if it}
            if len(statistics) > 1 and statistics & {"mean", "n"} and (header := _described(sheet, index)):
                return header
        if len(row) > 1:
            previous = index
    return None


def _described(sheet: Sheet, row: int) -> Header | None:
    below = sheet.rows[row + 1 : row + 1 + SEARCHED_ROWS]
    below = [it for it in below if not (it and is_not_a_spread(it[0]))]
    headings, paired = {}, set()
    sizes_in_cells = False
    for column in range(max(map(len, below), default=0)):
        text, cells = sheet.cell(row, column), [it[column] for it in below if column < len(it)]
        named = heading(text)
        sizes_in_cells |= any(split_size(cell)[1] for cell in cells)
        if any(map(mean_and_spread, cells)) and not (named and named.statistic == "n" and not named.subject):
            if not is_not_a_spread(f"{text} {sheet.context}"):
                headings[column] = Heading("mean", plain_name(text))
                paired.add(column)
        elif named and any(_may_hold(named, cell) for cell in cells):
            headings[column] = named
    statistics = {it.statistic for it in headings.values()}
    spreads = [column for column, it in headings.items() if it.statistic in ("sd", "se")]
    if "mean" not in statistics and "n" in statistics and spreads and spreads[0] - 1 not in (-1, *headings):
        # In `Group, N, Score, SD`, the means are headed by what was measured.
        title = sheet.cell(row, spreads[0] - 1)
        if not is_other_statistic(title) and any(is_number(it[spreads[0] - 1]) for it in below if len(it) > spreads[0]):
            headings[spreads[0] - 1] = Heading("mean", "")
    if not any(it.statistic == "mean" for it in headings.values()):
        return None
    return Header(sheet, row, headings, frozenset(paired), sizes_in_cells or "n" in statistics)


def _may_hold(named: Heading, cell: str) -> bool:
    """A column of names can be headed Media or Size, so a statistic's column has to show a digit."""
    return holds_number(cell) or cell[:1].isdigit() or (named.statistic == "n" and bool(split_size(cell)[1]))


def _outcome_names(header: Header, several: bool) -> dict[int, str]:
    """What each column is about: the rest of its heading, or else the heading that spans it from above."""
    names, spanning = {}, ""
    for column in range(max(header.headings) + 1):
        spanning = header.sheet.cell(header.row - 1, column) or spanning
        if column in header.headings:
            subject = header.headings[column].subject
            nameless = not subject or (column in header.paired and heading(subject) == Heading("mean", ""))
            names[column] = (spanning if several and nameless else "") or subject
    return names


def choose_columns(header: Header, answers: Answers) -> dict[str, int]:
    """The column of each statistic, for the one outcome that is to be analysed."""
    means = [column for column, it in header.headings.items() if it.statistic == "mean"]
    names = _outcome_names(header, several=len(means) > 1)
    outcome = names[means[0]]
    if len(means) > 1:
        labels = {
            names[it]
            if list(map(names.get, means)).count(names[it]) == 1 and names[it]
            else header.sheet.column_name(it): it
            for it in means
        }
        means = [labels[answers.pick("outcome", "The table holds several outcomes. Which one?", list(labels))]]
        outcome = names[means[0]]
    chosen = {"mean": means[0]}
    of_other_outcomes = {names[column] for column, it in header.headings.items() if it.statistic == "mean"} - {
        outcome,
        "",
    }
    for statistic in ("n",) if means[0] in header.paired else ("n", *SPREADS):
        columns = [
            at for at, it in header.headings.items() if it.statistic == statistic and names[at] not in of_other_outcomes
        ]
        columns = [at for at in columns if names[at] == outcome] or [at for at in columns if not names[at]] or columns
        if len(columns) > 1:
            first, second = (quoted(header.text(at)) for at in columns[:2])
            raise header.sheet.error(
                header.row, columns[1], f"{first} and {second} give the same thing. Keep one of them."
            )
        chosen.update((statistic, at) for at in columns)
    if "sd" in chosen or "se" in chosen or "variance" in chosen:
        chosen.pop("spread", None)
    if "sd" in chosen:
        chosen.pop("variance", None)
    return chosen
