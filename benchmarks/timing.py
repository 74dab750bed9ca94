"""Timing helpers that the benchmarks share."""

import time


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_of(repeats, work):
    return min(seconds(work) for _ in range(repeats))
