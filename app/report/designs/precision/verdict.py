"""What the precision result says, in plain words."""

from typing import NamedTuple

from ....errors import listed
from ....stats.designs.precision.analysis import PrecisionResult
from ....stats.designs.precision.verification import Verified
from ....stats.methods.components import Component
from ...model import Citation, Section, Text
from ...parts import advice, cells
from ...parts.phrases import noted


class Names(NamedTuple):
    singular: str
    plural: str
    between: str
    total: str
    limit: str


NAMES = {
    "runs": Names("run", "runs", "Between-run", "Within-laboratory", "Within-laboratory reproducibility limit"),
    "instruments": Names(
        "instrument",
        "instruments",
        "Between-instrument",
        "Intermediate precision",
        "Intermediate reproducibility limit",
    ),
    "laboratories": Names(
        "laboratory", "laboratories", "Between-laboratory", "Reproducibility", "Reproducibility limit (R)"
    ),
}


def verified_claims(result: PrecisionResult, names: Names) -> dict[str, Verified]:
    found = result.verification
    claims = {"Repeatability": found.repeatability, names.total: found.within_lab} if found else {}
    return {name: claim for name, claim in claims.items() if claim}


def outcome(claim: Verified, result: PrecisionResult) -> str:
    small = result.verification is not None and result.verification.small_study
    return (
        "Not verified"
        if not claim.verified
        else "Not rejected, in a study too small to verify it"
        if small
        else "Verified"
    )


def _spread(part: Component, unit: str) -> str:
    cv = "" if part.cv_percent is None else f" (CV {cells.digits(part.cv_percent, 3)}%)"
    return f"{cells.digits(part.sd, 3)} {unit}".strip() + cv


def _estimates(result: PrecisionResult, names: Names, unit: str, verb: str) -> str:
    within, total = (_spread(part, unit) for part in (result.components.within, result.components.total))
    return f"repeatability SD {verb} {within}, and the {names.total.lower()} SD {verb} {total}"


def _on_claim(name: str, claim: Verified, result: PrecisionResult) -> Text:
    numbers = (claim.observed, claim.claim, claim.upper_limit)
    # Enough digits to tell apart the numbers that the outcome turns on.
    count = next((it for it in range(3, 8) if len({cells.digits(value, it) for value in numbers}) == 3), 3)
    observed, claimed, limit = (cells.short(value, count) + "%" * (claim.unit == "cv") for value in numbers)
    if claim.observed <= claim.claim:
        how = f"is within the claimed {claimed}"
    elif claim.verified:
        how = f"is above the claimed {claimed}, but within what chance allows, up to {limit}"
    else:
        how = f"is above {limit}, the most that chance allows for a claim of {claimed}"
    text = f"{name} claim: {outcome(claim, result).lower()}. The observed {claim.unit.upper()}, {observed}, {how}."
    if claim.verified:
        passing = cells.short(claim.still_passing, 2) + "%" * (claim.unit == "cv")
        text += f" A true {claim.unit.upper()} as large as {passing} would still pass half of the time."
    return Text(text, "plain" if claim.verified else "warning")


def flags(result: PrecisionResult) -> list[list[str]]:
    """For each group, what stands out about it."""
    usual, strict = result.mandel_critical

    def flag(what: str, value: float | None, limit: float | None, strict_limit: float | None) -> list[str]:
        if value is None or limit is None or strict_limit is None or abs(value) <= limit:
            return []
        return [f"{what} at {cells.percent(strict.alpha if abs(value) > strict_limit else usual.alpha)}"]

    return [
        flag("mean", it.mandel_h, usual.h, strict.h) + flag("spread", it.mandel_k, usual.k, strict.k)
        for it in result.groups
    ]


def verdict(result: PrecisionResult, names: Names, unit: str) -> list[Text]:
    lines = [Text(f"The {_estimates(result, names, unit, 'is')}.", "lead")]
    lines += [_on_claim(name, claim, result) for name, claim in verified_claims(result, names).items()]
    if result.verification and result.verification.small_study:
        size = f"{result._data.total} results in {result._data.k} {names.plural}"
        lines.append(Text(f"With {size}, this study is smaller than the five by five of CLSI EP15.", "warning"))
    if result.alarms:
        found = listed(f"the {it.statistic} of {it.group}" for it in result.alarms)
        level = f"at the {cells.percent(result.alpha)} level for the whole study"
        lines.append(Text(f"Standing out, {level}: {found}. Nothing was removed; look for a cause.", "warning"))
    if advice.non_normal(result.assumptions, result.alpha):
        lines.append(Text("The residuals do not look normal, which the intervals and limits assume.", "warning"))
    return lines + [Text(note, "warning") for note in noted(result.notes, "intervals", "observations")]


def citation(result: PrecisionResult, names: Names, unit: str) -> Section:
    design = f"{result._data.total:,} results from {result._data.k} {names.plural}"
    return Section(
        "A sentence to cite",
        [Citation(f"In {design}, the {_estimates(result, names, unit, 'was')}.")],
        folded=True,
        on_request=True,
    )
