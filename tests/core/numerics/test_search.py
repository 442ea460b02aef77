import numpy as np
import pytest

from core.numerics.search import newton_maximize, rising_root, root

HESSIAN = np.array([[-2.0, 1.0], [1.0, -4.0]])


def peak_at_3_and_minus_1(point):
    return 7 + (point - [3, -1]) @ HESSIAN @ (point - [3, -1]) / 2


@pytest.mark.parametrize("guess", [1e-9, 1, 1e9])
def test_a_rising_root_is_found_from_any_guess(guess):
    assert rising_root(lambda x: x**3 - 8, guess) == pytest.approx(2)


def test_without_a_change_of_sign_the_nearer_end_is_returned():
    assert root(lambda x: x - 5, 0, 4) == 4


def test_newton_finds_the_peak_and_its_hessian():
    point, value, hessian = newton_maximize(peak_at_3_and_minus_1, np.zeros(2), np.full(2, -9), np.full(2, 9), 1e-3)
    assert (*point, value) == pytest.approx((3, -1, 7))
    assert hessian == pytest.approx(HESSIAN, rel=1e-5)


def test_a_function_that_still_rises_at_a_bound_has_no_hessian():
    point, _, hessian = newton_maximize(peak_at_3_and_minus_1, np.zeros(2), np.full(2, -9), np.full(2, 2), 1e-3)
    assert point == pytest.approx([2, -1.25])
    assert hessian is None
