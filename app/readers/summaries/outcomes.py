"""Gathers the values into outcomes, and gives each group its name and its N."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ...errors import listed, quoted, refusal
from ..cells import vocabulary as known
from ..cells.labels import label, pooled_kind
from ..cells.tokens import Kind
from ..questions import Answers
from .grouping import are_crossed
from .model import Layout, Outcome, Role, Use, Value
from .paths import Paths

# An N that all groups share in a heading is each group's only if it is too small to be their total.
_FEW = 6


def gather_outcomes(layout: Layout, paths: Paths) -> None:
    grouping = layout.grouping()
    others = [at for at, it in enumerate(layout.levels) if it.use is not Use.GROUPS and (it.varies or not grouping)]
    others = [at for at in others if not _is_a_duplicate(layout, at)]
    gathered: defaultdict[tuple[str, ...], list[Value]] = defaultdict(list)
    for value in layout.values:
        gathered[tuple([value.path[at] for at in others])].append(value)
    for values in gathered.values():
        outcome = Outcome(
            _outcome_name(layout, values[0], paths.rows[values[0].row].section_row), values, _aliases(layout, values[0])
        )
        _leave_out_bare_numbers(layout, outcome)
        if outcome.values:
            _name_groups(layout, outcome, grouping)
            _note_pooled(layout, outcome, paths)
            layout.outcomes.append(outcome)
    seen: Counter[str] = Counter()
    for outcome in layout.outcomes:
        seen[outcome.name] += 1
        outcome.name += f" ({seen[outcome.name]})" if seen[outcome.name] > 1 else ""


def _is_a_duplicate(layout: Layout, index: int) -> bool:
    """Among groups, one name used twice is a slip to report, and no second outcome."""
    level = layout.levels[index]
    beside = any(it.use is Use.GROUPS and it.across == level.across for it in layout.levels)
    counts = Counter(it.path[index] for it in layout.values).values()
    return level.key.startswith("repeats") and beside and min(counts) * 3 < max(counts) * 2


def _outcome_name(layout: Layout, value: Value, section: int | None) -> str:
    # Without indents, a section of counts such as Sex seems to run on over the means that follow it.
    under = layout.rows[section + 1 : value.row] if section is not None else []
    ended = under[:2] == [Role.COUNTS] * 2 and value.row not in layout.sheet.indented and any(value.path[2:-2])
    names = [
        name
        for level, name in zip(layout.levels, value.path, strict=True)
        if level.use is not Use.GROUPS
        and not level.key.startswith("repeats")
        and not (level.key == "sections-2" and ended)
        and (level.varies or not _titles_the_groups(name))
    ]
    return ": ".join(dict.fromkeys(it.rstrip(":") for it in names if it)) or "Outcome"


def _titles_the_groups(name: str) -> bool:
    plain = known.words(name)
    return bool(known.GROUP_TITLE.search(plain) or known.FACTOR_TITLE.search(plain))


def _aliases(layout: Layout, value: Value) -> list[str]:
    """Other ways to name the outcome on the command line."""
    places = [layout.sheet.row_name(value.row), layout.sheet.column_name(value.column)]
    return [
        *(it for level, it in zip(layout.levels, value.path, strict=True) if level.use is not Use.GROUPS),
        *value.hints,
        *places,
    ]


def _leave_out_bare_numbers(layout: Layout, outcome: Outcome) -> None:
    """In a paper's table, a number without a spread is no group's mean. In a plain list, it is a slip to report."""
    if not (layout.table.has_pairs or layout.sheet.caption):
        return
    kept = [it for it in outcome.values if len(it.numbers) > 1 or it.token.kind is Kind.GARBLED or _is_single(it)]
    own = set(map(id, kept))
    if left := [layout.sheet.place(it.row, it.column) for it in outcome.values if id(it) not in own]:
        outcome.remarks.append(f"Left out, because it is no mean with a spread: {listed(left, last='and')}.")
    outcome.values = kept


def _is_single(value: Value) -> bool:
    return value.token.kind is Kind.NUMBER and any(it.text == "1" for it in value.sizes[:1])


def _name_groups(layout: Layout, outcome: Outcome, grouping: Sequence[int]) -> None:
    named = [at for at in grouping if not layout.levels[at].key.startswith("repeats")]
    varying = [at for at in named if len({it.path[at] for it in outcome.values}) > 1] or named[-1:]
    inner = [at for at in varying if not layout.levels[at].key.startswith("sections")]
    if inner != varying and len({tuple(it.path[at] for at in inner) for it in outcome.values}) == len(outcome.values):
        varying = inner
    qualifying = [at for at, it in enumerate(layout.levels) if it.qualifies and it.use is not Use.GROUPS]
    for value in outcome.values:
        value.name = " ".join([name for at in qualifying + varying if (name := value.path[at])])
    if are_crossed(outcome.values, varying):
        for value in outcome.values:
            value.factors = (value.path[varying[0]], " ".join(value.path[at] for at in varying[1:]))
        outcome.factor_names = (layout.levels[varying[0]].title, layout.levels[varying[-1]].title)


def _note_pooled(layout: Layout, outcome: Outcome, paths: Paths) -> None:
    places = {it.places["pooled"] for it in outcome.values if "pooled" in it.numbers}
    if places:
        row, column = min(places)
        line = paths.rows[row] if layout.rows[row] is Role.POOLED else paths.columns[row][column]
        outcome.pooled = next(filter(None, map(pooled_kind, line.hints)), "sem")
        # One SEM for each mean is no pooled one.
        if len(places) == len(outcome.values) > 1 and outcome.pooled == "sem":
            outcome.pooled = ""
            for value in outcome.values:
                value.numbers["se"], value.places["se"] = value.numbers.pop("pooled"), value.places["pooled"]


def give_sizes(layout: Layout) -> None:
    """The nearest N that is this group's alone; else what the caption or notes say; and the user's before all."""
    statements = layout.statements
    of_each = statements.size_of_each(same_subjects=layout.same_subjects)
    by_names: dict[tuple[str, ...], dict[str, str]] = {}
    for outcome in (it for it in layout.outcomes if it.values):
        sharing = Counter(size.place for value in outcome.values for size in value.sizes)
        names = tuple(it.name for it in outcome.values)
        for value in outcome.values:
            own = [it for it in value.sizes if sharing[it.place] == 1 or _is_for_each(layout, it.text, it.place)]
            if own:
                value.numbers["n"], value.places["n"] = own[0].text, own[0].place
        if all("n" not in it.numbers for it in outcome.values):
            named = by_names[names] = by_names[names] if names in by_names else statements.sizes_by_name(names)
            for value in outcome.values:
                if size := named.get(value.name) or ("" if value.sizes else of_each):
                    value.numbers["n"] = size
        _doubt_sizes(layout, outcome)


def _is_for_each(layout: Layout, size: str, place: tuple[int, int]) -> bool:
    text = layout.sheet.cell(*place)
    few = size.isdecimal() and int(size[:12]) <= _FEW and layout.rows[place[0]] is Role.HEADING and not label(text).name
    return layout.same_subjects or few or bool(known.FOR_EACH.search(text))


def _doubt_sizes(layout: Layout, outcome: Outcome) -> None:
    """`Weight (n = 169)` under headings whose Ns add up to 199: how the 169 divide is not told."""
    first = outcome.values[0]
    sizes = [it.numbers.get("n", "") for it in outcome.values]
    beside = [it.text for it in first.sizes if it.place[0] == first.row and it.place[1] < first.column]
    if (
        layout.direction != "across"
        or not beside
        or not all(it.isdecimal() and len(it) < 12 for it in (*sizes, beside[0]))
    ):
        return
    total = sum(map(int, sizes))
    if (
        first.places.get("n", (first.row,))[0] != first.row
        and beside[0] not in sizes
        and abs(int(beside[0]) - total) > 0.002 * total
    ):
        remark = f"{beside[0]} subjects have this outcome, so the Ns in the headings do not hold."
        outcome.remarks += [remark] * (remark not in outcome.remarks)
        for value in outcome.values:
            del value.numbers["n"]


def take_given_sizes(layout: Layout, answers: Answers) -> None:
    """`n` fills in what the table leaves out, or replaces all where it leaves out nothing. A line's N always holds."""
    given = [it.strip() for it in answers.get("n").replace(";", ",").split(",") if it.strip()]
    lacking = [it for it in layout.outcomes if it.lacks_n]
    fitting = [it for it in lacking or layout.outcomes if len(given) in (1, len(it.values))]
    if given and layout.outcomes and not fitting:
        count = len(layout.outcomes[0].values)
        raise refusal(
            f"Give one N for all groups, or one for each of the {count}, not {quoted(answers.get('n'))}.", "n"
        )
    for outcome in fitting:
        for index, value in enumerate(outcome.values):
            if len(given) > 1 or not lacking or "n" not in value.numbers:
                value.numbers["n"] = given[index % len(given)]
                value.places.pop("n", None)
    for value in (it for outcome in layout.outcomes for it in outcome.values):
        keys = (layout.table.row_key(value.row), layout.table.column_key(value.column))
        if size := next(filter(None, (answers.get(f"n-{key}").strip() for key in keys)), ""):
            value.numbers["n"] = size
            value.places.pop("n", None)
