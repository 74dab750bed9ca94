"""Every outcome of a table tested, and each printed p held against it. A false accusation is the worst outcome."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...errors import InputError, Problems
from ..arrays import Interval
from ..distributions.tails import f_tail
from ..inputs.group import read_groups
from ..inputs.pooled_spread import read_pooled
from ..inputs.summaries import Summaries
from ..methods.comparisons import holm
from ..methods.rounding.reported import TESTS, USUAL_LEVEL, PCheck, StatedP, check_p, p_range
from ..methods.rounding.unrounded import Digits, box_of, with_tens
from ..methods.variances import welch
from ..results import Notes, Undefined
from .t_test import welch_t


@dataclass(frozen=True)
class Claim:
    """`untestable` says why there is no p of ours, and `uncheckable` why the printed one cannot be held against it.

    `excuse` says why a p that does not fit is no finding. `named` is the test that the table names, if it names one.
    """

    groups: Sequence[Mapping[str, Any]]
    pooled: Mapping[str, Any] | None
    stated: StatedP | None
    named: str = ""
    untestable: str = ""
    uncheckable: str = ""
    excuse: str = ""


@dataclass(frozen=True)
class Finding:
    """`p` is by `test`. Where `check` is None, `reason` says why."""

    test: str | None = None
    p: float | None = None
    p_holm: float | None = None
    p_range: Interval | None = None
    check: PCheck | None = None
    reason: str = ""


def check_table(claims: Sequence[Claim]) -> list[Finding]:
    findings = [Finding(reason=it.untestable) if it.untestable else _finding(it) for it in claims]
    tested = [at for at, it in enumerate(findings) if it.p is not None]
    for at, p in zip(tested, holm(np.array([findings[at].p for at in tested])).tolist(), strict=True):
        findings[at] = replace(findings[at], p_holm=p)
    return findings


def _summaries(claim: Claim) -> Summaries:
    problems = Problems()
    groups = read_groups(claim.groups, problems, pooled=claim.pooled is not None)
    problems.raise_any()
    return Summaries(groups, read_pooled(claim.pooled, groups) if claim.pooled else None)


def _finding(claim: Claim) -> Finding:
    try:
        data = _summaries(claim)
        if not data.ms_within:
            raise Undefined("There is no spread within any group.")
    except InputError as error:
        return Finding(reason=error.problems[0].message)
    except Undefined as reason:
        return Finding(reason=str(reason))
    unpooled = Notes().attempt("", welch_t, data, USUAL_LEVEL) if data.k == 2 else Notes().attempt("", welch, data)
    # As on the calculators, unless the table names the other test.
    if unpooled and (claim.named or ("welch" if data.k == 2 else "")) == "welch":
        test, p = "welch", unpooled.p
    else:
        test, p = "classic", f_tail(data.ms_between / data.ms_within, data.k - 1, data.df_within)
    tests, digits = [claim.named] if claim.named and unpooled else TESTS, with_tens(Digits(), data)
    box = box_of(data, digits)
    if data.pooled and (df := (data.k - 1) * (data.groups[0].n - 1)):
        # The table does not say whether the trial had blocks, which would leave fewer df.
        box = replace(box, other_df=df)
    finding = Finding(test, p, p_range=p_range(box, tests))
    if claim.uncheckable or claim.stated is None:
        return replace(finding, reason=claim.uncheckable)
    check = check_p(box, claim.stated, USUAL_LEVEL, tests)
    return (
        replace(finding, reason=claim.excuse)
        if claim.excuse and not check.consistent
        else replace(finding, check=check)
    )
