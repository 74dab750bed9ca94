"""Numbers as decimals, so that the digits typed are the digits used."""

import re
from collections.abc import Sequence
from decimal import Context, Decimal, InvalidOperation, localcontext
from numbers import Integral, Real

from ... import limits
from ...errors import quoted, refusal

Number = int | float | str | Decimal

# Wide enough that sums and products of allowed numbers are never rounded.
EXACT = Context(prec=8 * limits.EXPONENT + 4 * limits.DIGITS)
PLAIN_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
OUT_OF_RANGE = f"Use a number between 1e-{limits.EXPONENT} and 1e{limits.EXPONENT} in size, or 0. Try another unit."
TOO_LONG = f"Use at most {limits.DIGITS} digits."
LONGEST_TEXT = 2 * (limits.DIGITS + limits.EXPONENT)


def to_decimal(value: object) -> Decimal:
    """The number with its digits as written; a float counts as its shortest representation."""
    if not isinstance(value, (str, Decimal, float)):
        if isinstance(value, bool) or not isinstance(value, Real):
            raise refusal("Enter a number here.")
        if isinstance(value, Integral) and abs(int(value)) > 10**limits.EXPONENT:
            raise refusal(OUT_OF_RANGE)
    text = str(value).strip()
    if len(text) > LONGEST_TEXT:
        raise refusal(TOO_LONG)
    if not PLAIN_NUMBER.fullmatch(text):
        censored = "A value beyond a limit needs a method for censored data; dropping it would bias the result."
        raise refusal(
            f"{quoted(text)} is not a number. {censored if text[:1] in set('<>≤≥') else 'Write it like 55.1.'}"
        )
    try:
        number = Decimal(text, EXACT)
    except InvalidOperation:
        raise refusal(OUT_OF_RANGE) from None
    if abs(number.adjusted()) > limits.EXPONENT:
        raise refusal(OUT_OF_RANGE)
    if len(text) > limits.DIGITS and len(number.as_tuple().digits) > limits.DIGITS:
        raise refusal(TOO_LONG)
    return number


def half_unit(number: Decimal) -> float:
    """How far the unrounded value may lie from this one: half a unit of its last digit."""
    return 0.5 * 10.0 ** int(number.as_tuple().exponent)


def difference(first: Decimal, second: Decimal) -> float:
    return float(EXACT.subtract(first, second))


def weighted_mean(values: Sequence[Decimal], weights: Sequence[int]) -> Decimal:
    with localcontext(EXACT):
        return sum((value * weight for value, weight in zip(values, weights, strict=True)), Decimal(0)) / sum(weights)
