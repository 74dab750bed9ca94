"""Input that the benchmarks share."""

import random


def observations_csv(count, groups=5):
    """The lines of a table in long form. A million of them come to 19 MB, just under the limit of a request."""
    rng = random.Random(1)
    yield "group,value\n"
    for index in range(count):
        yield f"Group {index % groups + 1},{rng.gauss(500, 50):.6f}\n"
