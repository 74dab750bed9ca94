"""The error sum of squares that margins imply, and how far their rounding leaves it open."""

from collections.abc import Sequence

import numpy as np

from ....errors import Problems, listed, refusal
from ...arrays import Interval
from ...results import Notes, Row
from .margin import Margin


def sd_source(margins: Sequence[Margin]) -> Margin:
    """The margin whose SDs give the error: the treatments, if they have them."""
    for margin in margins:
        if margin.sds:
            return margin
    raise refusal("Give the SDs of one margin. Means alone do not tell the error.", "treatments.0.sd")


def _error_range(margins: Sequence[Margin]) -> Interval:
    source = sd_source(margins)
    least, most = np.sum([margin.ss_range for margin in margins if margin is not source], axis=0)
    return float(source.ss_within_range[0] - most), float(source.ss_within_range[1] - least)


def error_ss(margins: Sequence[Margin]) -> float:
    source = sd_source(margins)
    others = [margin for margin in margins if margin is not source]
    ss = source.ss_within - sum(margin.ss for margin in others)
    if abs(ss) <= 1e-13 * source.ss_within:
        return 0.0
    if ss < 0:
        cause = "Rounding may be the cause: give more digits." if _error_range(margins)[1] >= 0 else "Are they SEs?"
        problems = Problems()
        problems.add(
            source.field,
            f"The SDs of the {source.field} are too small: they leave a negative error SS, {ss:.6g}, which no "
            f"table can have. {cause}",
        )
        for margin in others:
            problems.add(margin.field, f"Or the means of the {margin.field} lie too far apart. Check them too.")
        problems.raise_any()
    return ss


def note_on_rounding(margins: Sequence[Margin], treatment: Row, error: Row, notes: Notes) -> None:
    """The error SS is a difference, so the rounding of its parts can weigh heavily."""
    if len(with_sds := [margin.field for margin in margins if margin.sds]) > 1:
        notes["anova.checked"] = f"The SDs of the {listed(with_sds)} agree with each other, within their rounding."
    (least, most), (low, high) = _error_range(margins), margins[0].ss_range
    threshold = (treatment.f_critical or 0) * margins[0].df / (error.df or 1)
    if error.ss and low < threshold * most and high > threshold * least:
        notes["rounding"] = (
            "If the means and SDs are rounded, that alone might change the conclusion about the treatments: the error "
            f"SS could lie anywhere from {max(least, 0):.4g} to {most:.4g}. More digits would settle it."
        )
