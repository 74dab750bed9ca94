"""Where a table of summaries starts, and which headings stand over each column."""

from collections.abc import Sequence

from ..cells.labels import heading, label, names_a_p, names_the_size, pooled_kind
from ..cells.tokens import COMPOSITES, NOTHING, PAIRS, VALUES, Kind, token
from ..cells.vocabulary import MEAN_WITH_INTERVAL
from ..formats.sheet import SEARCHED_ROWS, Place, Sheet
from .model import Role, Table

_SPREADS = {"sd", "se", "variance", "spread"}


def announces_summaries(cells: Sequence[str]) -> bool:
    statistics = {it.statistic for it in map(heading, cells) if it}
    # The Italian for Mean and SD. In English, DS is no statistic.
    if "Media" in cells and "DS" in cells:
        return True
    # Without an N, the letters S and M are more likely sizes.
    if "n" not in statistics and all(len(it) == 1 for it in cells if heading(it)):
        return False
    return len(statistics) > 1 and ("mean" in statistics or ("n" in statistics and bool(statistics & {"sd", "se"})))


def is_pooled(text: str, *, printed: bool) -> bool:
    """SE alone could be a region or a strain, and counts only in a table that looks `printed`."""
    return bool(pooled_kind(text)) and (printed or sum(map(str.isalpha, text)) > 2)


def anchor_row(sheet: Sheet) -> int | None:
    """The first row that shows the sheet to hold summaries, if there is one."""
    rows = [row[:200] for row in sheet.rows[:SEARCHED_ROWS]]
    names = [cell for row in rows for cell in row[:3] if token(cell).kind is Kind.TEXT]
    printed = bool(sheet.caption) or any(map(names_a_p, (it for row in rows[:4] for it in row)))
    in_rows = announces_summaries(names)
    for index, row in enumerate(rows):
        kinds = [token(cell).kind for cell in row]
        texts = [cell for cell, kind in zip(row, kinds, strict=True) if kind is Kind.TEXT]
        numbers = kinds.count(Kind.NUMBER)
        if not COMPOSITES.isdisjoint(kinds[1:]) and (
            sheet.caption or set(kinds[1:]) & (PAIRS | {Kind.CENTRE_AND_RANGE})
        ):
            return index
        if any(map(MEAN_WITH_INTERVAL.search, texts)):
            return index
        if numbers * 2 < len(row) and announces_summaries(texts):
            return index
        if in_rows and numbers and any((it := heading(text)) and it.statistic == "mean" for text in texts[:3]):
            return index
        if (len(row) > 3 and any(is_pooled(it, printed=printed) for it in row[3:]) and "mean" not in row) or (
            numbers and index > 2 and is_pooled(row[0], printed=printed) and printed
        ):
            return index
    return None


def top_rows(table: Table, anchor: int) -> list[Role]:
    """The roles of the rows above the first row of values."""
    sheet, kinds = table.sheet, table.kinds
    start = 0 if sheet.head else _chunk_start(sheet, anchor)
    if start and not any(_is_wordy(table, row) for row in range(start, anchor + 1)):
        start = _chunk_start(sheet, max((at for at in range(start) if sheet.rows[at]), default=0))
    heads_columns = _is_wordy(table, anchor) and (not sheet.head or anchor in sheet.head)
    roles = [Role.NOTE] * start
    for row in range(start, len(sheet.rows)):
        headed = Role.HEADING in roles
        valued = not VALUES.isdisjoint(kinds[row][1:]) or (table.width == 1 and kinds[row][0] in VALUES)
        if len(sheet.rows[row]) == 1 and len(sheet.cell(row, 0)) > 150:
            roles.append(Role.NOTE)
        elif headed and not (sheet.head or sheet.cell(row, 0)) and set(kinds[row]) == NOTHING:
            roles.append(Role.IGNORED)
        elif heads_columns and row < anchor and row not in sheet.head and (valued or len(sheet.rows[row]) < 2):
            roles.append(Role.NOTE if not valued or len(sheet.rows[row]) < 3 else Role.HEADING)
        elif row in sheet.head and Kind.PLUS_MINUS not in kinds[row] and not _is_size_row(table, row):
            roles.append(Role.HEADING if any(sheet.rows[row][1:]) or not headed else Role.SECTION)
        elif (
            (valued and not (heads_columns and row == anchor) and not _holds_numbered_names(table, row, headed))
            or kinds[row][0] in PAIRS
            or (headed and table.width > 2 and row > anchor + 1 and any(sheet.rows[row][1:]))
        ):
            break
        elif any(sheet.rows[row][1:]):
            if headed and row > anchor and _is_broken_row(table, row):
                break
            roles.append(Role.HEADING)
        else:
            roles.append(Role.IGNORED if not sheet.rows[row] else Role.SECTION if headed else Role.NOTE)
    return roles


def _chunk_start(sheet: Sheet, row: int) -> int:
    return next((at + 1 for at in range(row, -1, -1) if not sheet.rows[at]), 0)


def _is_wordy(table: Table, row: int) -> bool:
    kinds = table.kinds[row]
    numbers = sum(it in VALUES for it in kinds)
    words = kinds[1:].count(Kind.TEXT) + kinds.count(Kind.SIZE)
    return row in table.sheet.head or (words > numbers and COMPOSITES.isdisjoint(kinds))


def _is_size_row(table: Table, row: int) -> bool:
    return Kind.NUMBER in table.kinds[row] and names_the_size(table.sheet.cell(row, 0))


def _holds_numbered_names(table: Table, row: int, headed: bool) -> bool:
    """Doses or years over the columns look like values."""
    first = table.sheet.cell(row, 0)
    named = heading(first)
    if not COMPOSITES.isdisjoint(table.kinds[row]) or _is_size_row(table, row) or (named and not named.subject):
        return False
    return not headed or (table.has_pairs and table.kinds[row][0] in NOTHING)


def _is_broken_row(table: Table, row: int) -> bool:
    """A group whose numbers are all `#REF!` is no line of units."""
    return any(cell.startswith("#") for cell in table.sheet.rows[row][1:])


def heading_places(table: Table, rows: Sequence[int], labels: int) -> list[list[Place | None]]:
    """For each of these rows, the heading over each column. Without merged cells, one stands for those to its right."""
    sheet, found = table.sheet, []
    lowest = {column: index for index, row in enumerate(rows) for column, text in enumerate(sheet.rows[row]) if text}
    for index, row in enumerate(rows):
        places: list[Place | None] = []
        merged = any((row, at) in sheet.spans for at in range(table.width))
        for column in range(table.width):
            place: Place | None = sheet.origins.get((row, column), (row, column))
            if place and not sheet.cell(*place):
                under, bare = lowest.get(column, -1) > index, column not in lowest
                left = places[-1] if places else None
                spreads = left and not merged and not names_a_p(sheet.cell(*left))
                place = left if spreads and ((under and column > labels) or (bare and len(rows) == 1)) else None
            places.append(place)
        found.append(places)
    return found


def is_inner_heading(table: Table, row: int, columns: Sequence[int], top: Sequence[int]) -> bool:
    """Whether a row of words among the values is a heading again."""
    sheet = table.sheet
    texts = [text for at in columns if (text := sheet.covering(row, at)) and table.kinds[row][at] is not Kind.MISSING]
    if not texts:
        return False
    above = {sheet.covering(it, at) for it in top for at in columns}
    stated = [
        bool(label(it).size or not label(it).name or ((named := heading(it)) and not named.subject)) for it in texts
    ]
    return row in sheet.head or all(it in above for it in texts) or any(stated) or not sheet.covering(row, 0)
