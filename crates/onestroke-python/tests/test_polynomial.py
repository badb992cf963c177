"""Polynomial on Python ints."""

import random
import signal
import threading
from collections import Counter

import numpy as np
import pytest

import onestroke
from onestroke import NoAnswerError, Polynomial, Prng

PCG_MULTIPLIERS = {
    np.random.PCG64: 0x2360ED051FC65DA44385DF649FCCF645,
    np.random.PCG64DXSM: 0xDA942042E4DD58B5,
}


@pytest.mark.parametrize("kind", PCG_MULTIPLIERS)
def test_agrees_with_numpy_pcg_states(kind):
    chance = random.Random(1)
    for seed in range(5):
        peer = kind(seed)
        start = peer.state["state"]
        f = Polynomial([start["inc"], PCG_MULTIPLIERS[kind]], width=128)
        peer.random_raw(10)
        total = 10
        # Enough questions to cross over to tables.
        for _ in range(100):
            state = peer.state["state"]["state"]
            assert f.jump(start["state"], total) == state
            assert f.jump_back(state, total) == start["state"]
            assert f.distance(start["state"], state) == total % 2**128
            steps = chance.getrandbits(128)
            peer.advance(steps)
            total += steps


@pytest.mark.parametrize("width", [1, 2, 63, 64, 65, 128, 129, 1000])
def test_agrees_with_plain_stepping(width):
    f = Polynomial.random(4, width=width, seed=width)
    steps, x = 2 * width + 9, 1
    for _ in range(steps):
        before, x = x, sum(a * x**j for j, a in enumerate(f.coefficients)) % 2**width
    assert (f.jump(1, steps), f(before), f.invert(x), f.jump(x, -steps)) == (x, x, before, 1)
    assert f.distance(1, x) == steps % 2**width
    assert f.at(f.position(x)) == x
    assert list(f.seq(1, start=1, skip=steps)) == [x]
    assert type(f.jump(np.int8(1), np.uint64(steps))) is int


def test_the_widest_ints_pass_both_ways():
    f, x = Polynomial("5x + 1", width=16384), 3**10000
    assert f.distance(x, f.jump(x, -1)) == 2**16384 - 1
    assert f.seq(2, start=x) == [x, 5 * x + 1]


def test_any_map_agrees_with_brute_force():
    f = Polynomial("x^3 + 2x^2 + 4", width=7)
    lengths = Counter()
    for x in range(128):
        path = [x]
        while f(path[-1]) not in path:
            path.append(f(path[-1]))
        tail = path.index(f(path[-1]))
        assert (f.tail(x), f.period(x)) == (tail, len(path) - tail)
        lengths[len(path)] += tail == 0
        assert sorted(y for r in f.preimages(x) for y in r) == [y for y in range(128) if f(y) == x]
    assert f.cycles() == {length: n // length for length, n in lengths.items() if n}


def test_equality_is_that_of_functions():
    f, same = Polynomial("x", width=8), Polynomial([0, 129, 128], width=8)
    assert f == same and len({f, same}) == 1 and str(same.reduce()) == "x"
    assert f != Polynomial("x", width=9) and f != Polynomial("x+1", width=8) and f != "x"
    assert eval(repr(same)).coefficients == (0, 129, 128)


def test_algebra():
    f = Polynomial("rc6")
    assert f.inverse() == f.power(-1)
    assert f.power(5).compose(f.power(7)) == f.power(12)
    scope = {}
    exec(f.inverse().emit("python"), scope)
    assert scope["f"](f(12345)) == 12345


def test_the_verdict_has_its_reasons():
    verdict = Polynomial("6x^3 + 2x^2 + x + 1", width=3).check()
    assert not verdict and verdict.permutation and verdict.suggestion.check()
    assert [(c.value, c.required) for c in verdict.conditions if not c.holds] == [(2, 0)]
    assert verdict.instead == "it has 2 cycles, of length 4" and "FAILS" in str(verdict)


def test_presets_fit_and_random():
    assert all(Polynomial(preset.name).width == preset.width for preset in onestroke.presets())
    fit = Polynomial.fit(Polynomial("n64").seq(10), width=30)
    assert (fit.polynomial, fit.confirmations, fit.unique) == (Polynomial("n64"), 6, True)
    assert str(Polynomial.random(width=20, seed=1)) == "548772*x^3 + 509132*x^2 + 903965*x + 289105"
    assert Polynomial.random() != Polynomial.random()
    assert Polynomial.random(7, permutation=True).is_permutation()


@pytest.mark.parametrize("width", [4, 100])
def test_a_sequence_warns_when_it_repeats(width):
    with pytest.warns(RuntimeWarning, match="after the first 2"):
        states = Polynomial("x + 1", width=width).seq(3, stride=2 ** (width - 1))
    assert list(states) == [0, 2 ** (width - 1), 0]


def test_a_notebook_shows_the_picture():
    assert Polynomial("4x^3 + x + 1", width=4)._repr_svg_().count("<circle") == 16
    assert Polynomial("java")._repr_svg_().count("h0") == 4096


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Polynomial("x³ + 1.5"), ValueError, "not an integer .at index 5"),
        (lambda: Polynomial("jaav"), ValueError, "did you mean java"),
        (lambda: Polynomial("x", width=-1), ValueError, "width"),
        (lambda: Polynomial([1], width=16385), ValueError, "width"),
        (lambda: Polynomial([1.0, 5]), TypeError, "float"),
        (lambda: Polynomial(b"5x+1"), TypeError, "bytes"),
        (lambda: Polynomial({0: 1, 1: 5}), TypeError, "dict"),
        (lambda: Polynomial("java")(2**48), ValueError, "width of 48"),
        (lambda: Polynomial("java").jump(0, 1e3), TypeError, "float"),
        (lambda: Polynomial("java").seq(-1), ValueError, "negative"),
        (lambda: Polynomial("java").emit("go"), ValueError, "language"),
        (lambda: Polynomial("java").draw(), ValueError, "8 bits"),
        (lambda: Polynomial("java").compose("x"), TypeError, "Polynomial"),
        (lambda: Polynomial.random(seed=-1), ValueError, "seed"),
        (lambda: Polynomial.fit(np.array([1.0, 2.0])), TypeError, "float"),
        (lambda: Polynomial.fit([0, 2, 1], width=8), NoAnswerError, "index 2"),
        (lambda: Polynomial("randu").distance(1, 5), NoAnswerError, "unreachable"),
        (lambda: Polynomial("x^2").jump(1, -1), NoAnswerError, "not a permutation"),
        (lambda: Polynomial("x^2").invert(1), NoAnswerError, "not a permutation"),
    ],
)
def test_errors_are_ordinary_exceptions(call, error, message):
    with pytest.raises(error, match=message) as caught:
        call()
    assert caught.type is error


@pytest.mark.parametrize(
    "long_work",
    [
        lambda: Polynomial.random(1000, width=16384, seed=1).jump(0, 3**9000),
        lambda: Polynomial.random(1000, width=2048, seed=1, permutation=True).power(3**1000),
        lambda: Polynomial("2x^64 + 2x").jump(np.arange(10**7), 10**6),
        lambda: Prng("pcg32").find([1, 2], start=0, call="pcg32() >> 18"),
    ],
)
def test_ctrl_c_stops_long_work(long_work):
    # The timer's thread can run only if the work has released the GIL.
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        long_work()
    timer.join()
