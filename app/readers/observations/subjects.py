"""Signs that the same subjects stand under several groups, which a test of independent groups must not pass over."""

import numpy as np

from ...errors import listed, quoted
from ..cells import vocabulary as known
from ..cells.vocabulary import words
from ..requests.reading import Caution
from .arrangement import Arrangement
from .observed import Observed, labels_of
from .subject_layout import names_subjects
from .table import Column, ObservationTable

_CHECKED_COLUMNS = 5


def repeated_measures(table: ObservationTable, arrangement: Arrangement, found: Observed) -> list[Caution]:
    sign = _sign(table, arrangement, found)
    text = (
        f"{sign} If the same subjects were measured more than once, these are repeated measures, and the p of this "
        "test for independent groups is wrong."
    )
    return [Caution(text, "repeated")] if sign else []


def _sign(table: ObservationTable, arrangement: Arrangement, found: Observed) -> str:
    titles = list(dict.fromkeys(it.title for it in arrangement.values))
    if arrangement.layout == "rows":
        named = all(known.SUBJECT_NAME.fullmatch(words(it)) for it in titles)
        return f"{quoted(titles[0])} has a value in each group." if named else ""
    spare = [it for it in table.columns if it not in arrangement.values and it.title]
    if arrangement.layout == "long" or len(found.factors) > 1:
        spare = [it for it in spare if it not in arrangement.factors]
    for column in sorted(spare, key=lambda it: not names_subjects(it))[:_CHECKED_COLUMNS]:
        if name := _shared_subject(column, found, long=arrangement.layout == "long"):
            return f"In the column {quoted(column.name)}, {quoted(name)} has values under several groups."
    timed = [
        it for it in titles if known.FIRST_OCCASION.fullmatch(words(it)) or known.OCCASION_NAME.fullmatch(words(it))
    ]
    occasions = arrangement.layout == "columns" and len(timed) == len(titles) > 1
    return f"{listed(map(quoted, titles), 4)} look like occasions." if occasions else ""


def _shared_subject(column: Column, found: Observed, *, long: bool) -> str:
    """Under another title, a column counts only if each of its many names stands just once under every group."""
    named = names_subjects(column)
    if not named and (not long or column.serial or (column.numeric and not column.coded) or not column.repeats):
        return ""
    labels = labels_of(found.sheet, column, np.ones(len(found.sheet.rows), bool), [])
    subjects, (distinct, keys) = labels.codes[found.rows].astype(np.int64), np.unique(found.keys(), return_inverse=True)
    met = np.unique(subjects * len(distinct) + keys) // len(distinct)
    groups = np.bincount(met[met > 0], minlength=1)
    groups_met = groups[groups > 0]
    crossed = len(met) == len(keys) and len(groups_met) > 2 and bool((groups_met == len(distinct)).all())
    return labels.names[int(groups.argmax())] if crossed or (named and 2 * (groups > 1).sum() > len(groups_met)) else ""
