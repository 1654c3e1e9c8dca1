"""The linear system of a solve."""

import numpy as np

from nlcore.arrays import Array
from nlcore.grid import Grid
from nlcore.toeplitz import Toeplitz
from nlcore.transforms import sine_product

TOLERANCE = 1e-10
MAX_ITERATIONS = 2000


class ConvergenceError(RuntimeError):
    """Conjugate gradients did not reach the tolerance."""


class System:
    def __init__(self, matrix: Toeplitz, grid: Grid) -> None:
        self.grid = grid
        self.convolve = matrix.convolution(np.array(grid.shape))
        shape = grid.interior.shape
        values = matrix.spectrum([2 * n + 2 for n in shape])[(slice(1, -1),) * len(shape)]
        self.inverse = 1 / np.maximum(values, 0.01 * values.flat[0])

    def solve(
        self, f: Array, c: Array, tolerance: float = TOLERANCE, max_iterations: int = MAX_ITERATIONS
    ) -> int:
        mask, core = self.grid.interior, self.grid.core
        r = (f - self.convolve(c)[core]) * mask
        p = sine_product(self.inverse, r) * mask
        rz = first = np.sum(r * p)
        for iteration in range(max_iterations + 1):
            if rz <= tolerance**2 * first:
                return iteration
            q = self.convolve(p) * mask
            alpha = rz / np.sum(p * q)
            c[core] += alpha * p
            r -= alpha * q
            z = sine_product(self.inverse, r) * mask
            rz, old = np.sum(r * z), rz
            p = z + rz / old * p
        raise ConvergenceError("no convergence")
