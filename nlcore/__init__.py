"""Reproducing kernel collocation for nonlocal diffusion, after Leng, Tian, Trask and Foster.

The names below are the public interface, with the modules ``plots``, ``studies``, ``parameters``
and ``course``. Other modules are internal and may change.
"""

from typing import TYPE_CHECKING, Any

from nlcore import baselines, stability, symbols
from nlcore.assembly import galerkin_stencil, stencil
from nlcore.checks import TheoryWarning
from nlcore.domains import Ball, Box, Region
from nlcore.evolution import evolve
from nlcore.kernels import Kernel
from nlcore.quadrature import DiscreteKernel, Rule
from nlcore.rk import RKBasis
from nlcore.rules import GaussRule, GMLSRule, MeshfreeRule, PointRule
from nlcore.solution import Solution
from nlcore.solvers import solve, stiffness
from nlcore.splines import window
from nlcore.systems import ConvergenceError

if TYPE_CHECKING:
    from nlcore.symbolic import Manufactured

__all__ = [
    "Ball",
    "Box",
    "ConvergenceError",
    "DiscreteKernel",
    "GMLSRule",
    "GaussRule",
    "Kernel",
    "MeshfreeRule",
    "PointRule",
    "RKBasis",
    "Region",
    "Rule",
    "Solution",
    "TheoryWarning",
    "baselines",
    "evolve",
    "galerkin_stencil",
    "manufactured",
    "solve",
    "stability",
    "stencil",
    "stiffness",
    "symbols",
    "window",
]


def manufactured(expression: Any, kernel: Kernel) -> "Manufactured":
    """A chosen solution with its sources: the callables ``.u``, ``.f_local`` and ``.f_nonlocal``.

    Parameters
    ----------
    expression : SymPy expression or str
        The solution in ``x``, ``y`` and ``z``. Text such as ``"x^2*sin(pi*y)"`` is read against a
        list of allowed names and operators, and is never run as code.
    kernel : Kernel
        The kernel of ``f_nonlocal = -L u``.
    """
    from nlcore.symbolic import Manufactured  # here, so that importing nlcore skips SymPy

    return Manufactured(expression, kernel)
