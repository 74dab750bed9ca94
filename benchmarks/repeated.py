"""Repeated measures on 10 occasions, beside statsmodels' AnovaRM at a size that it can manage."""

from functools import partial

import numpy as np
import pandas as pd
from statsmodels.stats.anova import AnovaRM
from timing import best_of

from summary_anova import one_way, repeated


def records(subjects):
    table = np.random.default_rng(1).normal(50, 5, (subjects, 10)).round(2).tolist()
    return [
        {"subject": f"S{at}", "occasion": f"T{time}", "value": it}
        for at, row in enumerate(table)
        for time, it in enumerate(row)
    ]


ours = {it: best_of(3, partial(repeated, records(it))) for it in (300, 1_000, 10_000)}
frame = pd.DataFrame(records(300))
peer = best_of(2, lambda: AnovaRM(frame, "value", "subject", ["occasion"]).fit())
print(f"300 subjects: {ours[300] * 1e3:.0f} ms; AnovaRM takes {peer / ours[300]:.0f} times that")
print(f"1,000 subjects: {ours[1_000] * 1e3:.0f} ms; 10,000 take {ours[10_000] / ours[1_000]:.1f} times that")

many = records(20_000)
groups = [{"values": [it["value"] for it in many[at::10]]} for at in range(10)]
ratio = best_of(5, partial(repeated, many)) / best_of(5, partial(one_way, groups))
print(f"200,000 values: {ratio:.1f} times a one-way ANOVA of the same values")
