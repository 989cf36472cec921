import mpmath
import pytest
from numpy.testing import assert_allclose

from varswap.numerics.mittag_leffler import mittag_leffler, mittag_leffler_slope

mp = mpmath.MPContext()
mp.dps = 120


def by_series(alpha, x):
    """The power series, or far out the asymptotic one."""
    alpha, x = mp.mpf(alpha), mp.mpf(x)
    if x < 100:
        return mp.fsum((-x) ** k * mp.rgamma(alpha * k + 1) for k in range(600))
    return -mp.fsum((-x) ** -k * mp.rgamma(1 - alpha * k) for k in range(1, 30))


@pytest.mark.parametrize("alpha", [0.5, 0.6, 0.85, 0.999])
@pytest.mark.parametrize("x", [0, 1e-6, 0.7, 6, 3000])
def test_values_and_slopes_against_the_series(alpha, x):
    exact = by_series(alpha, x)
    assert_allclose(mittag_leffler(alpha, x), float(exact), rtol=0, atol=5e-14 / (1 + x))
    for y in (x + 1e-9, x + 1):
        slope = (exact - by_series(alpha, y)) / (mp.mpf(y) - x)
        assert_allclose(mittag_leffler_slope(alpha, x, y), float(slope), rtol=1e-10)
