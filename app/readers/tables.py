"""The one table reader, for pasted text, uploads and the command line: it takes a table through the four stages."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..errors import Problem, quoted, refusal
from ..shapes import WHY_OBSERVATIONS, Shape
from .cells.labels import heading
from .cells.numbers import DECIMAL_QUESTION
from .formats.sheet import SEARCHED_ROWS, NoTable, Sheet
from .observations.arrangement import Arrangement, arrange
from .observations.derived import has_computed_column
from .observations.request import read_observations, tidied
from .observations.table import ObservationTable, find_observations
from .opening import open_sheets, origin_of
from .questions import Answers
from .regions import choose_table, without_hidden
from .requests.reading import Reading
from .requests.request import with_plain_numbers
from .requests.saved import is_saved, read_saved
from .summaries.heading_rows import anchor_row
from .summaries.headless import Candidate, headless_candidates
from .summaries.layout import edited_roles, lay_out
from .summaries.model import Layout, Role
from .summaries.request import read_summaries

_NO_TABLE = Problem(
    "",
    "No table of data was found. Give each group a row, under headings such as Group, N, Mean and SD; "
    "or give each group a column of observations.",
)
_WHICH_KIND = "Does the table hold summaries or observations?"
_KINDS = {"summaries": "Summaries: N, mean and SD or SE", "observations": "Single observations"}
_FACTORS = {"differences": 0, "sample": 0, "groups": 1, "cells": 2, "margins": 2}


@dataclass
class TableReader:
    """Keeps what each stage found, so that a page can show how far the reading got.

    With `any_design`, a table of two factors is laid out as one, though the calculator takes a single factor.
    """

    answers: Answers
    any_design: bool = False
    sheet: Sheet | None = None
    layout: Layout | None = None
    observations: ObservationTable | None = None
    arrangement: Arrangement | None = None
    remarks: list[str] = field(default_factory=list)

    @property
    def has_a_grid(self) -> bool:
        return self.sheet is not None and sum(len(row) > 1 for row in self.sheet.rows[:SEARCHED_ROWS]) > 1

    def open(self, source: bytes | str, *, in_parts: bool = False) -> Sheet:
        sheets, remarks = open_sheets(source)
        sheet = self.sheet = _choose_sheet(sheets, self.answers)
        self.remarks = [*origin_of(sheet, len(sheets)), *remarks, *sheet.remarks]
        self.answers.default(sheet.presets)
        if not is_saved(sheet):
            self.sheet = without_hidden(
                choose_table(sheet, self.answers, self.remarks, in_parts=in_parts), self.answers, self.remarks
            )
        return self.sheet

    def read(self, source: bytes | str, shape: Shape) -> Reading:
        """Raises `InputError`; its subclass `Unanswered` carries the questions."""
        with self.answers.all_asked():
            reading = self.read_sheet(self.open(source, in_parts=shape.kind == "margins"), shape)
        reading.remarks += self.remarks
        return reading

    def survey(self, source: bytes | str) -> Layout:
        """The layout of a table of summaries, whatever is still open about it."""
        sheet = self.open(source)
        if not self.has_a_grid:
            raise NoTable([_NO_TABLE])
        anchor = anchor_row(sheet)
        headless = headless_candidates(sheet) if anchor is None else None
        self.layout = lay_out(sheet, self.answers, anchor or 0, headless=headless)
        return self.layout

    def read_sheet(self, sheet: Sheet, shape: Shape) -> Reading:
        with self.answers.all_asked():
            reading = self._interpret(sheet, shape)
            # Only the places are needed from here on, and the rows may be a million.
            reading.sheet = replace(reading.sheet, rows=())
            if self.layout is None:
                _make_numbers_plain(reading, self.answers, sheet.separator)
        return reading

    def _summaries(self, sheet: Sheet, shape: Shape, anchor: int, headless: Mapping[str, Candidate]) -> Layout:
        if shape.kind == "repeated":
            raise refusal(f"This is a table of summaries. {WHY_OBSERVATIONS}")
        factors = None if self.any_design and shape.kind == "groups" else _FACTORS[shape.kind]
        if shape.occasions_are_groups:
            self.answers.default({"occasions": "independent"})
        self.layout = lay_out(sheet, self.answers, anchor, headless=headless, factors=factors)
        return self.layout

    def _interpret(self, sheet: Sheet, shape: Shape) -> Reading:
        answers = self.answers
        if is_saved(sheet):
            return read_saved(sheet, shape)
        if shape.kind == "plan":
            raise refusal("This calculator reads no table, only an input that it has saved.")
        kind = answers.ask("kind", _WHICH_KIND, _KINDS) if answers.get("kind") else None
        marked = Role.MEANS in edited_roles(answers).values()
        only_observed = shape.kind == "repeated" and anchor_row(sheet) is None
        if kind is None and not marked and (only_observed or any(map(answers.get, ("value_column", "layout")))):
            kind = "observations"
        anchor = None if kind == "observations" else anchor_row(sheet)
        if kind != "observations" and anchor is None and marked:
            anchor = 0
        table = None if kind == "summaries" else find_observations(_as_edited(sheet, answers))
        if anchor is not None and not (
            table and not kind and _is_data_with_its_summaries(sheet, table, anchor, answers)
        ):
            return read_summaries(self._summaries(sheet, shape, anchor, {}), shape, answers)
        candidates = {} if kind == "observations" or anchor is not None else headless_candidates(sheet)
        if kind is None and anchor is None and table and _could_be_either(table, candidates):
            kind = answers.ask("kind", _WHICH_KIND, _KINDS, "summaries" if candidates else "observations")
        if candidates and kind != "observations":
            return read_summaries(self._summaries(sheet, shape, 0, candidates), shape, answers)
        if table:
            remarks: list[str] = []
            self.observations = tidied(table, answers, remarks)
            self.arrangement = arrange(self.observations, shape, answers)
            return read_observations(self.observations, self.arrangement, shape, answers, remarks)
        raise NoTable([_NO_TABLE])


def read_table(source: bytes | str, shape: Shape, answers: Answers) -> Reading:
    return TableReader(answers).read(source, shape)


def _choose_sheet(sheets: Sequence[Sheet], answers: Answers) -> Sheet:
    def holds_table(sheet: Sheet) -> bool:
        sheet = choose_table(sheet, Answers(), [])
        return is_saved(sheet) or anchor_row(sheet) is not None or find_observations(sheet) is not None

    candidates = {
        it.name: it for it in sheets if len(sheets) == 1 or it.name == answers.get("sheet") or holds_table(it)
    }
    if not candidates:
        obstacle = next((it.obstacle for it in sheets if it.obstacle), "")
        raise refusal(obstacle) if obstacle else NoTable([_NO_TABLE])
    if len(sheets) == 1 and sheets[0].separator:
        return sheets[0]
    names = list(candidates)
    chosen = candidates[answers.pick("sheet", "Several sheets hold tables. Which one?", names, names[0])]
    if chosen.obstacle:
        raise refusal(chosen.obstacle)
    unread = [f"The sheet {quoted(it.name)} was not read. {it.obstacle}" for it in sheets if it.obstacle][:3]
    return replace(chosen, remarks=[*chosen.remarks, *unread]) if unread else chosen


def _as_edited(sheet: Sheet, answers: Answers) -> Sheet:
    """Among observations, a row or a column can be left out."""
    left_out = {key for key, role in edited_roles(answers).items() if role in (Role.IGNORED, Role.TOTAL, Role.NOTE)}
    rows = [at for at in range(len(sheet.rows)) if f"row-{sheet.number(at)}" in left_out] if left_out else []
    return sheet.without(rows, [at for at in range(sheet.width) if f"column-{sheet.first_column + at + 1}" in left_out])


def _make_numbers_plain(reading: Reading, answers: Answers, separator: str) -> None:
    # Where cells are separated by semicolons, a point is as likely to group thousands as to start decimals.
    plain = with_plain_numbers(reading.data, doubt_points=separator == ";")
    if plain.problems or answers.get("decimal_mark"):
        doubt = next(iter(plain.problems.found), "")
        where = f" The number in {reading.place(doubt)} can be read either way." if doubt else ""
        question, choices = DECIMAL_QUESTION
        plain = with_plain_numbers(reading.data, answers.ask("decimal_mark", question + where, choices))
    reading.data = plain.request
    reading.remarks += plain.remarks


def _is_data_with_its_summaries(sheet: Sheet, table: ObservationTable, anchor: int, answers: Answers) -> bool:
    """Replicates with their mean and SD beside or under them are observations."""
    if sheet.caption:
        return False
    sized = any((it := heading(column.title)) and it.statistic == "n" for column in table.columns)
    if not sized and has_computed_column(table.columns):
        return True
    # An instrument writes each group's mean beside every one of its values.
    means = [it for it in table.columns if it.numeric and (named := heading(it.title)) and named.statistic == "mean"]
    if not sized and any(it.coded and 2 * len(set(it.cells)) <= len(it.cells) > 5 for it in means):
        return True
    above = [row for row in table.rows([])[:SEARCHED_ROWS].tolist() if row < anchor]
    return (
        len(above) > 1
        and not any(heading(cell) for row in above for cell in sheet.rows[row][:2])
        and not any("±" in cell or "(" in cell for cell in sheet.rows[anchor][1:])
    )


def _could_be_either(table: ObservationTable, candidates: Mapping[str, Candidate]) -> bool:
    numbers = [column for column in table.columns if column.numeric]
    if not candidates:
        statistics = [
            it.title for it in numbers if not it.serial and (named := heading(it.title)) and named.statistic != "mean"
        ]
        classified = len(numbers) == 1 and any(it.repeats for it in table.columns if not it.numeric)
        return not classified and any(len(title) > 1 or title == "n" for title in statistics)
    # Without headings, only a lone column of whole numbers that neither counts nor codes the rows marks N.
    all_whole = all(cell.isdecimal() for column in numbers for cell in column.filled)
    counts_or_codes = len(numbers) == 3 and any(it.serial or (it.coded and it.cells[0] in "01") for it in numbers)
    return all_whole or counts_or_codes or all("/" in key for key in candidates)
