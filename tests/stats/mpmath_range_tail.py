"""Prints the mpmath values in test_studentized.py. It takes minutes, so the tests hold its output.

It integrates in the other order from the product: the density of the range against the chi-square distribution.
"""

import mpmath as mp
from mpmath.calculus.quadrature import GaussLegendre

mp.mp.dps = 30
RULE = GaussLegendre(mp.mp).calc_nodes(3, 120)


def integral(function, low, high, panels):
    radius = mp.mpf(high - low) / panels / 2
    centres = [low + (2 * panel + 1) * radius for panel in range(panels)]
    return radius * mp.fsum(weight * function(centre + radius * node) for centre in centres for node, weight in RULE)


def range_density(w, k):
    def inside(u):
        return mp.exp(-u * u) * (mp.ncdf(u + w / 2) - mp.ncdf(u - w / 2)) ** (k - 2)

    return k * (k - 1) / mp.pi * mp.exp(-w * w / 4) * integral(inside, 0, 6, 6)


def tail(q, k, df):
    def inside(w):
        return range_density(w, k) * mp.gammainc(mp.mpf(df) / 2, 0, df * (w / q) ** 2 / 2, regularized=True)

    return integral(inside, 0, 44, 66)


if __name__ == "__main__":
    for case in [
        (1e99, 100, 1),
        (1e6, 3, 1.5),
        (900, 10, 5),
        (40, 100, 30),
        (300, 5, 60),
        (30, 20, 500),
        (9, 100, 200),
    ]:
        print((*case, float(tail(*case))), flush=True)
