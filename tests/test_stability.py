"""Best constants of Lemma 2.1, Theorem 4.1 and Theorem 6.1."""

import numpy as np
import oracles
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

import nlcore as nl
from nlcore import stability

pytestmark = pytest.mark.filterwarnings("error")

INTERVAL, SQUARE = nl.Box(0, 1), nl.Box((0, 0), (1, 1))


def gram(nodes, h):
    """Integrals of products of B-splines, over the volume of a cell."""
    t, weights = np.polynomial.legendre.leggauss(4)
    t = np.arange(-2, 2)[:, None] + (t + 1) / 2
    overlaps = [np.sum(weights / 2 * oracles.bspline(t) * oracles.bspline(t - k)) for k in range(5)]
    steps = np.rint(np.abs(nodes[:, None] - nodes) / h).astype(int)
    return np.take(overlaps, steps, mode="clip").prod(axis=2)


@pytest.mark.parametrize(
    ("domain", "h"), [(INTERVAL, 0.5), (INTERVAL, 0.07), (nl.Ball((0, 0), 0.5), (0.05, 0.07))]
)
def test_constants_are_generalised_eigenvalues(domain, h):
    kernel = nl.Kernel.power(domain.dim, 0.15, 1)
    nodes = nl.stiffness(kernel, domain, h).nodes
    a, energy = (
        oracles.dense_system(stencil(kernel, h), nodes, h, lambda *x: 0)[0]
        for stencil in (nl.stencil, nl.galerkin_stencil)
    )
    mass = gram(nodes, h)
    found = stability.best_constant(kernel, domain, h)
    assert found**2 == pytest.approx(linalg.eigvalsh(a @ mass @ a, mass)[0], rel=1e-8)
    found = stability.galerkin_eigenvalue(kernel, domain, h)
    assert found == pytest.approx(linalg.eigvalsh(energy, mass)[0], rel=1e-8)


def test_the_galerkin_eigenvalue_tends_to_the_laplacians():
    kernel = nl.Kernel.constant(1, 1e-6)
    coarse, fine = (stability.galerkin_eigenvalue(kernel, INTERVAL, 1 / n) for n in (100, 200))
    assert 2 * fine - coarse == pytest.approx(np.pi**2, rel=1e-4)


def test_a_wider_support_loses_stability():
    """The values come from a separate implementation."""
    kernel = nl.Kernel.constant(1, 0.1)
    wide = [stability.best_constant(kernel, INTERVAL, 1 / n, r0=2) for n in (20, 40, 80)]
    assert [f"{value:.1e}" for value in wide] == ["1.2e-03", "4.0e-05", "1.3e-06"]
    assert round(stability.best_constant(kernel, INTERVAL, 1 / 80)) == 9


def test_the_matrix_stays_definite_where_the_meshfree_symbol_vanishes():
    """The values come from a separate implementation."""
    found = []
    for h in (1 / 8, 1 / 16, 1 / 32):
        with pytest.warns(nl.TheoryWarning, match="vanishes"):
            matrix = nl.stiffness(nl.Kernel.constant(2, 3 * h), SQUARE, (h, h / 2), "meshfree")
        found.append(linalg.eigvalsh(matrix.tosparse().toarray(), subset_by_index=[0, 0])[0])
    assert_allclose(found, [5.31, 6.00, 6.31], atol=5e-3)
