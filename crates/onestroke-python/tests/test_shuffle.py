"""Shuffle as a sequence."""

import random
from collections.abc import Sequence

import numpy as np
import pytest

from onestroke import Shuffle


@pytest.mark.parametrize("length", [0, 1, 64, 65, 9000])
def test_it_behaves_as_the_list_of_its_values(length):
    order = Shuffle(length, seed=3)
    values = [order[i] for i in range(length)]
    assert isinstance(order, Sequence) and sorted(values) == list(range(length))
    assert (len(order), bool(order), list(order)) == (length, length > 0, values)
    assert list(reversed(order)) == values[::-1] and list(order.iter_from(5)) == values[5:]
    assert np.asarray(order).tolist() == values
    for part in (
        slice(None),
        slice(3, -3),
        slice(None, None, -7),
        slice(9, 2),
        slice(0, 9, 10**40),
    ):
        assert order[part].tolist() == values[part]
    assert np.concatenate([order.shard(k, 7) for k in range(7)]).tolist() == values
    assert order.index(np.array(values, np.int64)).tolist() == list(range(length))
    for outside in (length, -length - 1, 2**200):
        assert order.get(outside) is None and order.index_of(outside) is None
        assert outside not in order and order.count(outside) == 0
        for key in (outside, [outside, outside]):
            with pytest.raises(IndexError):
                order[key]
            with pytest.raises(ValueError):
                order.index(key)


def test_arrays_of_indices():
    order = Shuffle(1000, seed=3)
    values = np.asarray(order)
    for key in (np.array([[0, -1], [999, 5]]).T, np.arange(900, dtype=">u2")[::-3], [7], []):
        np.testing.assert_array_equal(order[key], values[key])
    for bad in (1.0, np.array([1.0]), np.ones(1000, bool), "1"):
        with pytest.raises(TypeError):
            order[bad]


def test_index_takes_a_window_and_random_takes_the_sequence():
    order = Shuffle(100, seed=3)
    assert order.index(order[-1], 50) == 99 and order[np.int8(5)] in order and 5.5 not in order
    with pytest.raises(ValueError):
        order.index(order[-1], 0, -1)
    assert random.Random(1).choice(order) == random.Random(1).choice(list(order))


def test_the_longest_length():
    order = Shuffle(2**64 - 1, seed=2**64 - 1)
    assert order.len == 2**64 - 1 and order.index(order[-1]) == 2**64 - 2
    assert order[-2:].tolist() == order[[2**64 - 3, -1]].tolist() == [order[-2], order[-1]]
    assert next(reversed(order)) == order[-1] and next(iter(order)) == order[0]
    assert order.shard_indices(1, 2) == range(2**63 - 1, 2**64 - 1)
    for arguments in ((2**64, 0), (-1, 0), (5, -1)):
        with pytest.raises(ValueError):
            Shuffle(*arguments)


def test_a_fresh_seed_can_be_reused():
    order = Shuffle(1000)
    assert eval(repr(order)) == order != Shuffle(1000)
    assert hash(order) == hash(Shuffle(1000, order.seed))
