"""Input that the benchmarks share."""

import random


def observations_csv(count, groups=5):
    """The lines of a table in long form. A million of them come to 19 MB, just under the limit of a request."""
    rng = random.Random(1)
    yield "group,value\n"
    for index in range(count):
        yield f"Group {index % groups + 1},{rng.gauss(500, 50):.6f}\n"


def result_link(name="Control", n=63, mean=55.1):
    """The Rosner result's address, with another first group if asked."""
    rest = "name2=Exposed&n2=17&mean2=47.59&sd2=7.08&name3=Formerly+exposed&n3=15&mean3=49.4&sd3=10.2"
    return f"/?v=1&name1={name}&n1={n}&mean1={mean}&sd1=10.93&{rest}"
