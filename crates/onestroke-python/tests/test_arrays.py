"""Polynomial on NumPy arrays."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from onestroke import NoAnswerError, Polynomial

CUBIC = "4x^3 + x + 1"


def one_by_one(method, *arrays):
    rows = np.broadcast(*(np.asarray(array, dtype=object) for array in arrays))
    return np.array([method(*map(int, row)) for row in rows], np.uint64).reshape(rows.shape)


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


BASE = np.random.default_rng(1).integers(0, 2**64, (30, 40), np.uint64)
LAYOUTS = {
    "contiguous": BASE,
    "transposed": BASE.T,
    "strided": BASE[::-3, ::2],
    "broadcast": np.broadcast_to(BASE[0], (3, 40)),
    "big-endian": BASE.astype(">u8"),
    "unaligned": unaligned(BASE),
    "signed": BASE.view(np.int64),
    "narrow": BASE.astype(np.int8),
    "object": BASE[:2].astype(object),
    "zero-dimensional": np.array(5),
    "empty": BASE[:0],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("text", [CUBIC, "2x^2 + x"])
def test_any_layout_gives_the_scalar_answers(text, layout):
    f, x = Polynomial(text), LAYOUTS[layout]
    before = x.copy()
    calls = [(f.eval, [x]), (f.invert, [x]), (f.jump, [x, x]), (f.jump, [x, -(2**70) - 1])]
    calls += [(f.jump_back, [x, x]), (f.jump_back, [x, 3]), (f.jump, [7, x]), (f.at, [x])]
    calls += [(f.distance, [x, f.jump(x, 10**15)])]
    for method, arguments in calls:
        result = method(*arguments)
        assert result.dtype == np.uint64 and result.shape == x.shape
        np.testing.assert_array_equal(result, one_by_one(method, *arguments))
    np.testing.assert_array_equal(x, before)


def test_arguments_broadcast():
    f = Polynomial(CUBIC, width=20)
    x, n = np.arange(6).reshape(2, 3, 1), np.array([-1, 0, 5, 2**62])
    np.testing.assert_array_equal(f.jump(x, n), one_by_one(f.jump, x, n))
    with pytest.raises(ValueError, match="broadcast"):
        f.jump(np.arange(2), np.arange(3))


def test_lists_are_never_rounded():
    f = Polynomial(CUBIC)
    for steps in ([-1, 2**63 + 1], [[2**100 + 1], [3]], range(3)):
        np.testing.assert_array_equal(f.jump(1, steps), one_by_one(f.jump, 1, steps))


def test_a_map_that_does_not_permute_takes_huge_counts_but_no_negative_ones():
    f, x = Polynomial("x^2 + x"), np.arange(9)
    np.testing.assert_array_equal(f.jump(x, 2**64), one_by_one(f.jump, x, 2**64))
    for call in (lambda: f.jump(x, -x), lambda: f.jump_back(x, x), lambda: f.invert(x)):
        with pytest.raises(NoAnswerError, match="not a permutation"):
            call()
    with pytest.raises(NoAnswerError, match="unreachable"):
        f.distance(0, x)


@pytest.mark.parametrize(
    "bad",
    [
        np.array([1.0]),
        np.float64(1),
        np.array([True]),
        np.array(["1"]),
        [1, 2.0],
        np.ma.array([1, 2], mask=[0, 1]),
        "12",
        None,
    ],
)
def test_what_is_not_an_integer_is_an_error(bad):
    with pytest.raises(TypeError):
        Polynomial(CUBIC).eval(bad)
    with pytest.raises(TypeError):
        Polynomial(CUBIC).jump(np.arange(2), bad)


def test_states_must_fit_the_width():
    f = Polynomial("x", width=8)
    assert f(np.array([-128, 255])).tolist() == [128, 255]
    for stray in (np.array([0, 256], np.uint16), np.array([0, -129]), [0, 2**70]):
        with pytest.raises(ValueError, match="width of 8"):
            f(stray)
    with pytest.raises(ValueError, match="up to 64 bits"):
        Polynomial("x", width=65)(np.arange(2))


def test_threads_share_one_polynomial():
    f, steps = Polynomial(CUBIC), np.arange(100_000)
    with ThreadPoolExecutor(4) as pool:
        for states in pool.map(f.at, [steps] * 8):
            np.testing.assert_array_equal(states, Polynomial(CUBIC).seq(len(steps)))
