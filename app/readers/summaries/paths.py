"""The names above each column and to the left of each row, and which N or spread goes with which mean."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..cells import vocabulary as known
from ..cells.labels import heading, is_a_unit, label, names_the_size
from ..cells.tokens import PAIRS
from ..formats.sheet import Place
from .heading_rows import heading_places
from .model import SPREADS, Layout, Level, Role, Size

Path = tuple[str, ...]
STATISTIC_ROLES = (Role.MEANS, Role.N, *SPREADS, Role.POOLED)


@dataclass
class Line:
    """What is written over a column or beside a row. `hints` and `sizes` come nearest first."""

    path: Path
    hints: list[str] = field(default_factory=list)
    sizes: list[Size] = field(default_factory=list)
    section: str = ""
    section_row: int | None = None
    marks: list[str] = field(default_factory=list)


def _name(text: str, role: Role, plain: bool) -> str:
    """`plain` lines hold one statistic, which their heading names: what is left of `score_mean` is the name."""
    name, named = label(text).name, heading(label(text).name)
    if role is Role.POOLED or (plain and is_a_unit(text)) or (role is Role.N and names_the_size(text)):
        return ""
    if named and (not named.subject or plain) and (plain or named.statistic == "mean"):
        return named.subject
    return "" if known.COUNT_WORDS.match(name) or name.startswith(("or ", "% or")) else name


def _note(line: Line, layout: Layout, place: Place) -> None:
    text = layout.sheet.cell(*place)
    line.hints.insert(0, text)
    line.marks += layout.sheet.marks.get(place, "").split(",") + [it for it in "*†‡§¶#" if text.endswith(it)]
    if size := label(text).size:
        line.sizes.insert(0, Size(size, place))


class Paths:
    """`columns[row]` are the lines of the columns as they stand over that row, since headings may be repeated."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.sheet = layout, layout.sheet
        self.labels = layout.columns_of(Role.LABELS)
        self.numeric = layout.columns_of(*STATISTIC_ROLES, Role.P)
        first = next(iter(layout.rows_of(*STATISTIC_ROLES)), len(layout.rows))
        self.top = [row for row in layout.rows_of(Role.HEADING) if row < first]
        self.has_rows_of_spreads = bool(layout.rows_of(*SPREADS))
        self.paired_columns = {at for row in layout.table.kinds for at, kind in enumerate(row) if kind in PAIRS}
        self.places = heading_places(layout.table, self.top, max(self.labels[:1], default=-1) + 1)
        self.titles = [
            next((it for row in reversed(self.top) if (it := self.sheet.cell(row, at))), "") for at in self.labels
        ]
        # Where no row has two labels, further columns only indent them.
        filled = [sum(bool(self.sheet.cell(row, at)) for at in self.labels) for row in layout.rows_of(Role.MEANS)]
        self.staggered = max(filled, default=0) < 2 and not any(
            at in self.labels and size[0] > 1 and row >= first for (row, at), size in self.sheet.spans.items()
        )
        self.columns: dict[int, Mapping[int, Line]] = {}
        self.rows: dict[int, Line] = {}
        self._walk(first)

    def levels(self) -> list[Level]:
        return [
            Level("sections-1", False),
            Level("sections-2", False),
            *(
                Level(f"labels-{at + 1}", False, label(it).name)
                for at, it in zip(self.labels, self.titles, strict=True)
            ),
            *(Level(f"heading-{at + 1}", True) for at in range(len(self.top))),
        ]

    def _column_lines(
        self, stack: Sequence[Sequence[Place | None]], extra: Sequence[Sequence[Place | None]]
    ) -> dict[int, Line]:
        lines = {at: Line(()) for at in self.numeric}
        for at, line in lines.items():
            seen: set[Place] = set()
            role = self.layout.columns[at]
            for index, row in enumerate((*stack, *extra)):
                place, name = row[at], ""
                if place and place not in seen:
                    seen.add(place)
                    _note(line, self.layout, place)
                    plain = at not in self.paired_columns and all(
                        not (below := it[at]) or is_a_unit(self.sheet.cell(*below)) for it in stack[index + 1 :]
                    )
                    name = _name(self.sheet.cell(*place), role, plain and role is not Role.P and self._by_statistic)
                line.path += (name,) if index < len(stack) else ()
        # Among the names of groups, one that is called Mean or SD is a name too.
        means = [at for at in lines if self.layout.columns[at] is Role.MEANS]
        for at in means:
            place = stack[-1][at] if stack else None
            if (
                place
                and not any(lines[at].path)
                and at in self.paired_columns
                and any(any(lines[it].path) for it in means)
            ):
                lines[at].path = (*lines[at].path[:-1], label(self.sheet.cell(*place)).name)
        return lines

    @property
    def _by_statistic(self) -> bool:
        return bool(self.layout.columns_of(*SPREADS, Role.N, Role.INTERVAL))

    def _walk(self, first: int) -> None:
        layout, sheet = self.layout, self.sheet
        stack, extra = list(self.places), list[list[Place | None]]()
        current = self._column_lines(stack, extra)
        sections: list[Place | None] = [None, None]
        above: dict[int, Place] = {}
        inner = [row for row in layout.rows_of(Role.HEADING) if row > first]
        corner = self._corner(self.top)
        if any(self._corner([row]) and sheet.cell(row, 0) != sheet.cell(*corner or (-1, 0)) for row in inner):
            sections[0] = corner
        was_indented = False
        starts = layout.rows_of(Role.SECTION)
        doubled = [row for row in starts if row + 1 in starts[:2000]]
        nested = len(doubled) > 1 and doubled[0] < first
        for row, role in enumerate(layout.rows):
            if row in inner and row - 1 not in inner:
                block = [at for at in range(row, row + 6) if all(it in inner for it in range(row, at + 1))]
                stack, extra = self._under_new_headings(stack, block)
                current = self._column_lines(stack, extra)
                if ((place := self._corner(block) or self._lone_heading(block)) and (sections[0] or place[1])) or (
                    place and corner is None
                ):
                    sections = [place, None]
            elif role is Role.SECTION:
                place = next(
                    (
                        (row, at)
                        for at in reversed(range(len(sheet.rows[row])))
                        if at in self.labels and sheet.cell(row, at)
                    ),
                    (row, 0),
                )
                follows = nested and layout.rows[row - 1] is Role.SECTION
                sections = [sections[1] if follows else sections[0], place]
                was_indented = False
                above = {
                    at: (row, at) if sheet.cell(row, at) else above[at]
                    for at in self.labels
                    if at < place[1] and (sheet.cell(row, at) or at in above)
                }
            elif role not in (Role.HEADING, Role.NOTE) and sheet.rows[row]:
                if was_indented and row not in sheet.indented and sheet.cell(row, 0):
                    sections[1] = None
                was_indented = row in sheet.indented
                self._fill_down(row, above)
                self.columns[row], self.rows[row] = current, self._row_line(row, sections, above)
                if not was_indented and row + 1 in sheet.indented and layout.rows[row + 1] is not Role.SECTION:
                    sections[1] = (row, 0)

    def _corner(self, rows: Sequence[int]) -> Place | None:
        return next(((row, 0) for row in rows if self.sheet.cell(row, 0) and 0 in self.labels), None)

    def _lone_heading(self, block: Sequence[int]) -> Place | None:
        """One name over all the groups starts a section."""
        means = self.layout.columns_of(Role.MEANS)
        places = {self.sheet.origins.get((block[0], at), (block[0], at)) for at in means}
        filled = [it for it in places if _name(self.sheet.cell(*it), Role.MEANS, False)]
        return (
            filled[0] if len(block) < len(self.top) + (len(self.top) == 1) and len(filled) == 1 < len(means) else None
        )

    def _under_new_headings(
        self, stack: list[list[Place | None]], block: Sequence[int]
    ) -> tuple[list[list[Place | None]], list[list[Place | None]]]:
        """The rows of names that hold from here on, and further rows that only give N or the statistic."""
        new = heading_places(self.layout.table, block, max(self.labels[:1], default=-1) + 1)
        means = self.layout.columns_of(Role.MEANS)

        def names(row: Sequence[Place | None]) -> set[str]:
            return {_name(self.sheet.cell(*it), Role.MEANS, False) for at in means if (it := row[at])} - {""}

        if (
            len(block) == len(stack)
            and all(bool(names(one)) == bool(names(other)) for one, other in zip(new, stack, strict=True))
            and not self._lone_heading(block)
        ):
            return new, []
        stack, extra = list(stack), []
        for row in new:
            alike = [at for at, old in enumerate(stack) if len(names(old)) > 1]
            if len(names(row)) > 1 and alike:
                stack[max(alike, key=lambda at: (len(names(stack[at]) & names(row)), at))] = row
            else:
                extra.append(row)
        return stack, extra

    def _fill_down(self, row: int, above: dict[int, Place]) -> None:
        """An outer label is written once, on the first of its rows."""
        if self.staggered and (own := [(row, at) for at in self.labels if self.sheet.cell(row, at)]):
            above.clear()
            above[self.labels[-1]] = own[-1]
            return
        fresh = False
        for at in self.labels:
            origin = self.sheet.origins.get((row, at), (row, at))
            if self.sheet.cell(*origin) and origin[1] == at:
                fresh = fresh or above.get(at) != origin
                above[at] = origin
            elif fresh or (at == self.labels[-1] and not self.layout.table.has_pairs):
                above.pop(at, None)

    def _row_line(self, row: int, sections: Sequence[Place | None], above: Mapping[int, Place]) -> Line:
        line, role = Line(()), self.layout.rows[row]
        plain = self.has_rows_of_spreads and PAIRS.isdisjoint(self.layout.table.kinds[row])
        for place in sections:
            text = self.sheet.cell(*place) if place else ""
            line.path += (label(text).name,)
            line.section = text or line.section
            line.section_row = place[0] if place else line.section_row
            line.sizes[:0] = [Size(label(text).size, place)] if place and label(text).size else []
        innermost = max(above, default=-1)
        for at in self.labels:
            name = ""
            if place := above.get(at):
                _note(line, self.layout, place)
                text = self.sheet.cell(*place)
                is_statistic = at == innermost and (plain or role is not Role.MEANS or self._is_bare_mean(row, text))
                name = _name(text, role, plain) if is_statistic else label(text).name
            line.path += (name,)
        return line

    def _is_bare_mean(self, row: int, text: str) -> bool:
        """A row called Mean under its section. Under other groups' rows, it is their average."""
        return heading(text) == ("mean", "") and (self.layout.rows[row - 1] is not Role.MEANS or len(self.labels) > 1)


def link(roles: Sequence[Role], paths: Mapping[int, Path], role: Role) -> dict[int, int]:
    """For each line of means, the line with this role that goes with it."""
    means = [at for at in paths if roles[at] is Role.MEANS]
    by_path: defaultdict[Path, list[int]] = defaultdict(list)
    for at in (it for it in paths if roles[it] is role):
        by_path[paths[at]].append(at)
    everyone = sorted(at for lines in by_path.values() for at in lines)
    if not everyone or not means:
        return {}
    owned = {paths[at] for at in means}
    general = [path for path in by_path if path not in owned][:50]
    leading, found = everyone[0] < means[0], {}
    seen: Counter[Path] = Counter()
    for at in means:
        fitting = [it for it in general if all(name in ("", own) for name, own in zip(it, paths[at], strict=True))]
        lines = by_path.get(paths[at]) or by_path.get(max(fitting, key=lambda it: sum(map(bool, it)), default=()))
        # A column of N under another heading than the means counts something else.
        lone = len(means) == 1 and (role is not Role.N or len(everyone) == 1)
        if not lines and (lone or (role is Role.N and leading and len(general) == len(everyone) < len(means) / 2 + 1)):
            lines = everyone
        if lines and role is Role.N and len(lines) > 1 and lines[-1] - lines[0] == len(lines) - 1:
            # Rows of N one under another belong to the first, second, … row of each outcome.
            lines = lines[seen[paths[at]] :][:1]
        seen[paths[at]] += 1
        if lines:
            after = bisect(lines, at)
            found[at] = lines[max(after - 1, 0)] if leading and role is Role.N else lines[min(after, len(lines) - 1)]
    if role in SPREADS:
        nearest = {line: at for at, line in found.items() if at < line or len(means) == 1 or paths[at] == paths[line]}
        return {at: line for line, at in nearest.items()}
    return found
