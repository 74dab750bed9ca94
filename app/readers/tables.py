"""The one table reader, for pasted text, uploads and the command line."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Context

from ..errors import InputError, Problem, quoted
from ..shapes import Shape
from ..stats.exact import to_decimal
from .cells.vocabulary import heading
from .files.decoding import decode, tidy_text
from .files.sheet import NoTable, Sheet
from .files.splitting import SEPARATOR_NAMES, split
from .files.workbooks import is_workbook, read_workbook
from .layout.derived import has_computed_column
from .layout.headless import choose_order, headless_candidates
from .layout.observation_table import ObservationTable, find_observations
from .questions import Answers
from .requests.observations import read_observations
from .requests.reading import Reading
from .requests.request import with_plain_numbers
from .requests.saved import is_saved, read_saved
from .requests.summaries import read_summaries
from .spreads import refuse_other_summaries
from .summary_columns import Header, find_header

_NO_TABLE = Problem(
    "",
    "No table of data was found. Give each group a row, under headings such as Group, N, Mean and SD; "
    "or give each group a column of observations.",
)
_WHICH_KIND = "Does the table hold summaries or observations?"
_KINDS = {"summaries": "Summaries: N, mean and SD or SE", "observations": "Single observations"}


def read_table(source: bytes | str, shape: Shape, answers: Answers) -> Reading:
    """Raises `InputError`; its subclass `Unanswered` carries a question."""
    sheet, remarks = open_sheet(source, shape, answers)
    reading = read_sheet(sheet, shape, answers)
    reading.remarks += remarks
    return reading


def open_sheet(source: bytes | str, shape: Shape, answers: Answers) -> tuple[Sheet, list[str]]:
    if isinstance(source, bytes) and is_workbook(source):
        sheet = _choose_sheet(read_workbook(source), shape, answers)
        return sheet, [f"The table is on the sheet {quoted(sheet.name)}."]
    text, remarks = decode(source) if isinstance(source, bytes) else (tidy_text(source), [])
    sheet = split(text)
    return sheet, [f"The cells are separated by {SEPARATOR_NAMES[sheet.separator]}.", *remarks]


def _choose_sheet(sheets: Sequence[Sheet], shape: Shape, answers: Answers) -> Sheet:
    def holds_table(sheet: Sheet) -> bool:
        try:
            _interpret(sheet, shape, Answers())
        except InputError as error:
            return not isinstance(error, NoTable)
        return True

    candidates = {
        it.name: it for it in sheets if len(sheets) == 1 or it.name == answers.get("sheet") or holds_table(it)
    }
    if not candidates:
        raise NoTable([_NO_TABLE])
    return candidates[answers.pick("sheet", "Several sheets hold tables. Which one?", list(candidates))]


def read_sheet(sheet: Sheet, shape: Shape, answers: Answers) -> Reading:
    reading = _interpret(sheet, shape, answers)
    # Only the places are needed from here on, and the rows may be a million.
    reading.sheet = replace(reading.sheet, rows=())
    # Where cells are separated by semicolons, a point is as likely to group thousands as to start decimals.
    plain = with_plain_numbers(reading.data, doubt_points=sheet.separator == ";")
    if plain.problems or answers.get("decimal_mark"):
        doubt = next(iter(plain.problems.found), "")
        where = f" The number in {reading.place(doubt)} can be read either way." if doubt else ""
        choices = {
            "point": "A point: 1,380 is 1380, and 1.380 is 1.38",
            "comma": "A comma: 1,380 is 1.38, and 1.380 is 1380",
        }
        mark = answers.ask("decimal_mark", f"What is the decimal mark in this table?{where}", choices)
        plain = with_plain_numbers(reading.data, mark)
    reading.data = plain.request
    reading.remarks += plain.remarks
    _variances_to_sds(reading)
    return reading


def _interpret(sheet: Sheet, shape: Shape, answers: Answers) -> Reading:
    if is_saved(sheet):
        return read_saved(sheet, shape)
    kind = answers.ask("kind", _WHICH_KIND, _KINDS) if answers.get("kind") else None
    if kind != "observations" and (header := find_header(sheet)):
        # Replicates with their mean and SD beside them are observations.
        table = None if kind or header.has_sizes else find_observations(sheet)
        if table and has_computed_column(table.columns):
            return read_observations(table, shape, answers)
        return read_summaries(header, shape, answers)
    if kind != "observations":
        refuse_other_summaries(sheet)
    candidates = {} if kind == "observations" else headless_candidates(sheet)
    table = None if kind == "summaries" else find_observations(sheet)
    if kind is None and table and _could_be_either(table, candidates):
        answers.ask("kind", _WHICH_KIND, _KINDS)
    if candidates:
        return read_summaries(choose_order(candidates, answers), shape, answers, assumed=True)
    if table:
        return read_observations(table, shape, answers)
    raise NoTable([_NO_TABLE])


def _could_be_either(table: ObservationTable, candidates: Mapping[str, Header]) -> bool:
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
    return all_whole or counts_or_codes or all(header.sheet.turned for header in candidates.values())


def _variances_to_sds(reading: Reading) -> None:
    if reading.observed:
        return
    lists = [value for value in reading.data.values() if isinstance(value, list)]
    records = [
        it
        for it in (reading.data, *(it for items in lists for it in items))
        if isinstance(it, dict) and "variance" in it
    ]
    for record in records:
        # What has no root goes on as it is, and is refused at its cell.
        record["sd"] = record.pop("variance")
        with suppress(InputError):
            if (variance := to_decimal(record["sd"])) >= 0:
                record["sd"] = str(variance.sqrt(Context(prec=15)))
    if records:
        reading.remarks.append(
            "Each SD is the root of its variance. The rounding check cannot see how that was rounded."
        )
