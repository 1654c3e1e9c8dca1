"""The paper's first problem in any dimension, and a stopwatch."""

import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def exact(*x: Array) -> Array:
    """The solution of Section 7."""
    return np.asarray(sum(t**2 * (1 - t**2) for t in x))


def f_local(*x: Array) -> Array:
    """Minus its Laplacian."""
    return np.asarray(sum(12 * t**2 - 2 for t in x))


def best_time(work: Callable[[], object], repeats: int) -> float:
    """The least of several wall-clock times, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)
