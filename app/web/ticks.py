"""“These groups against those”, as ticked on the page, becomes one more contrast among the typed ones."""

import re
from collections.abc import Mapping
from fractions import Fraction

from .. import limits
from ..errors import listed
from ..language import say

_NAMED = re.compile(r"(?:ticked_)?(name|n|mean)([0-9]{1,4})")


def with_ticked_contrast(values: Mapping[str, str]) -> dict[str, str]:
    """The groups are the grid's filled rows, or those that the page lists for a table in use."""
    sides = {key[4:]: text for key, text in values.items() if re.fullmatch(r"side[0-9]{1,4}", key) and text}
    if not sides:
        return dict(values)
    rows = sorted({int(it[2]) for key, text in values.items() if text.strip() and (it := _NAMED.fullmatch(key))})
    these, those = ([row for row in rows if sides.get(str(row)) == side] for side in ("these", "those"))

    def names(chosen: list[int]) -> str:
        given = (values.get(f"name{it}") or values.get(f"ticked_name{it}") or f"{say('Group')} {it}" for it in chosen)
        return listed(given, 3).replace(";", ",")[: limits.NAME_LENGTH // 2 - 5] or say("none")

    # Ticks on one side only give weights that do not sum to 0, and are refused as such.
    weights = (Fraction(row in these, len(these) or 1) - Fraction(row in those, len(those) or 1) for row in rows)
    name = say("{these} against {those}", these=names(these), those=names(those))
    contrast = f"{name}: {' '.join(map(str, weights))}"
    return {**values, "contrasts": "; ".join(filter(None, [values.get("contrasts", "").strip(), contrast]))}
