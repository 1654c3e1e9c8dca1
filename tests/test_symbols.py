"""The symbols of the schemes (Lemmas 4.2, 4.3 and 6.2)."""

import numpy as np
import oracles
import pytest
from numpy.testing import assert_allclose

import nlcore as nl
from nlcore import symbols

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("h", [(0.04,), (0.04, 0.07)])
@pytest.mark.parametrize(("symbol", "degree"), [(symbols.collocation, 3), (symbols.galerkin, 7)])
def test_symbols_are_their_fourier_sums(h, symbol, degree):
    kernel, xi = nl.Kernel.constant(len(h), 0.1), (2.9, -0.6)[: len(h)]
    wanted = np.prod(h) * oracles.fourier_sum(0.1, h, xi, 150, degree)
    assert symbol(kernel, h, *xi) == pytest.approx(wanted, rel=1e-9)
    aliased = symbols.aliased(kernel, h, *xi, power=degree + 1, terms=100)
    assert aliased == pytest.approx(wanted, rel=100.0**-degree + 1e-12)


def test_long_waves_lose_no_digits():
    xi = np.array([1e-12, 1e-7])
    found = symbols.collocation(nl.Kernel.power(2, 0.1, 3), (0.02, 0.03), xi, 2 * xi)
    assert_allclose(found, 0.02 * 0.03 * ((xi / 0.02) ** 2 + (2 * xi / 0.03) ** 2), rtol=1e-11)


def test_operator_symbol_depends_on_the_length_of_the_wave_vector():
    kernel, wanted = nl.Kernel.power(2, 0.1, 1), oracles.symbol(oracles.power(1), 2, 0.1, 50)
    assert_allclose(symbols.operator(kernel, [30, 50], [-40, 0]), wanted, rtol=1e-12)
    assert_allclose(symbols.operator(kernel, 30, 40, quadrature="gauss"), wanted, rtol=1e-12)


@pytest.mark.parametrize("dim", [1, 2, 3])
def test_beta_attains_its_bounds(dim):
    values = symbols.beta(*np.ix_(*[np.linspace(-np.pi, np.pi, 9)] * dim))
    assert_allclose([values.min(), values.max()], [(17 / 315) ** dim, 1], rtol=1e-13)


@pytest.mark.parametrize("ratio", [1e-3, 1, 100])
def test_collocation_symbol_is_at_least_galerkins(ratio):
    kernel, xi = nl.Kernel.constant(1, ratio), np.linspace(1e-3, np.pi, 50)
    assert np.all(symbols.collocation(kernel, 1, xi) >= symbols.galerkin(kernel, 1, xi))


def test_the_meshfree_symbol_vanishes_when_the_points_skip_a_node():
    kernel = nl.Kernel.constant(2, 3)
    with pytest.warns(nl.TheoryWarning, match="vanishes"):
        values = symbols.collocation(
            kernel, (1, 0.5), [0, np.pi], [np.pi, 0], quadrature="meshfree"
        )
    assert abs(values[0]) < 1e-14 * values[1]
