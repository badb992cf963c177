"""Maps with masks, predictions, and emitted Python on NumPy's integers."""

import pickle

import numpy as np
import pytest

from onestroke import Map, NoAnswerError, Polynomial, Prng, predict


def klimov_shamir(x, steps):
    for _ in range(steps):
        x = (x + (x * x | 5)) % 2**64
    return x


def test_a_map_with_masks_answers_as_its_steps_do():
    f = Map("x + (x*x | 5)")
    assert f.check() and f.polynomial is None and f.period(3) == 2**64
    assert f.jump(3, 1000) == klimov_shamir(3, 1000) and f.jump(f(3), -1) == 3
    assert f.seq(3, start=1, stride=2) == [klimov_shamir(1, n) for n in (0, 2, 4)]
    assert Prng(f).outputs(start=1, count=2) == [klimov_shamir(1, n) for n in (1, 2)]
    assert Prng("x + (x*x | 5)", width=16).recover([5, 34]) == [0]
    with pytest.raises(ValueError, match="masks"):
        Polynomial("x + (x*x | 5)")


def test_a_map_that_does_not_permute_says_how_far_it_reaches():
    f = Map("(x | 2) + 5", width=8)
    assert f.check().reached == 128 and [[*states] for states in f.preimages(7)] == [[0], [2]]
    assert Polynomial("x*x mod 29").check().reached == 15
    with pytest.raises(NoAnswerError):
        f.invert(7)


def test_a_stored_map_opens():
    f = Map("x + (x*x | 5)", width=32)
    stored = Map.__new__(Map)
    stored.__setstate__({"version": 2, "text": "x + (x*x | 5)", "modulus": 2**32})
    assert stored == f == pickle.loads(pickle.dumps(f)) == eval(repr(f))
    assert pickle.loads(pickle.dumps(Prng(f))) == Prng(f)


def test_predict_needs_only_the_results():
    results = Prng("2891336453x + 7654321", width=32).outputs(start=1, call="x >> 16", count=43)
    found = predict(np.array(results[:40]), 3)
    assert (found.next, found.call, found.polynomial.width) == (results[40:], "x >> 16", 32)
    assert pickle.loads(pickle.dumps(found)) == found
    assert predict(results[:12], 1, width=32, multiplier=2891336453).call == "x >> 16"
    with pytest.raises(ValueError, match="more") as refusal:
        predict(results[:3], width=32)
    assert not isinstance(refusal.value, NoAnswerError)


@pytest.mark.parametrize("text", ["java", "mmix", "4x^3 + x + 1"])
def test_emitted_python_takes_numpys_integers(text):
    f, names = Polynomial(text), {}
    exec(f.code("python"), names)
    x, n = np.int64(2**47 + 1), np.int64(10**12)
    assert (names["rng_step"](x), names["rng_jump"](x, n)) == (f.eval(x), f.jump(x, n))
    assert names["rng_distance"](x, np.uint64(f.jump(x, n))) == n
