import numpy as np
import pytest

from core.numerics.arrays import condense, ranges, rank


def test_ranges_are_concatenated_and_empty_ones_left_out():
    rows, elements = ranges(np.array([2, 5, 7]), np.array([4, 3, 8]))
    assert (rows.tolist(), elements.tolist()) == ([0, 0, 2], [2, 3, 7])


def test_rank_counts_the_earlier_rows_with_the_same_keys():
    first, second = np.random.default_rng(0).integers(0, 3, (2, 60))
    rows = list(zip(first, second, strict=True))
    assert rank(first, second).tolist() == [rows[:i].count(row) for i, row in enumerate(rows)]


def test_condensing_keeps_the_total_weight_and_each_weighted_sum():
    *columns, weights = np.random.default_rng(0).uniform(1, 9, (3, 5000))
    fewer, their_weights = condense(columns, weights, most=100)
    assert their_weights.size <= 121
    assert their_weights.sum() == pytest.approx(weights.sum())
    assert np.array(fewer) @ their_weights == pytest.approx(np.array(columns) @ weights)
