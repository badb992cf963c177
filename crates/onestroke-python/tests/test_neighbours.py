"""The bit generator as SciPy and numba use it."""

import threading

import numba
import numpy as np
import pytest
from numpy.random import Generator
from scipy.stats import qmc

from onestroke import OneStrokeRng


@pytest.mark.parametrize("sampler", [qmc.Sobol, qmc.Halton, qmc.LatinHypercube])
def test_scipy_samples_differ_by_stream_and_repeat_by_seed(sampler):
    def sample(rng):
        return sampler(2, rng=Generator(rng)).random(4).tobytes()

    by_keyword = [sample(OneStrokeRng(1, stream=k)) for k in range(4)]
    assert len(set(by_keyword)) == 4
    assert by_keyword == [sample(OneStrokeRng(1).jumped(k)) for k in range(4)]
    reused = OneStrokeRng(1, stream=2)
    assert sample(reused) != sample(reused)


def test_spawned_children_do_not_go_through_scipys_door():
    child = OneStrokeRng(1, stream=2).spawn(1)[0]
    assert child.state == OneStrokeRng(np.random.SeedSequence(1).spawn(1)[0], stream=2).state


def test_the_lock_may_be_held_while_the_state_is_used():
    rng = OneStrokeRng(1)
    with rng.lock:
        rng.state = rng.advance(1).state
    assert rng.distance(OneStrokeRng(1).advance(1)) == 0


def test_raw_arrays_are_the_same_outputs_as_single_draws():
    bulk, single = OneStrokeRng(1), OneStrokeRng(1)
    for shape in (3, (2, 500), 0, 700):
        drawn = Generator(single).integers(0, 2**64, shape, np.uint64, endpoint=False)
        assert np.array_equal(bulk.random_raw(shape), drawn) and bulk.state == single.state
    assert bulk.random_raw() == single.random_raw(1)[0] and bulk.random_raw(5, False) is None


@numba.njit(nogil=True)
def mean(generator, count):
    total = 0.0
    for _ in range(count):
        total += generator.random()
    return total / count


def test_assigning_a_state_while_numba_draws_frees_nothing_in_use():
    rng = OneStrokeRng(1, polynomial="4x^3 + x + 1")
    states = [OneStrokeRng(2, polynomial=f"{4 * k}x^40 + 5x + 1").state for k in range(1, 9)]
    generator, means = Generator(rng), []
    mean(generator, 1)
    drawing = threading.Thread(target=lambda: means.append(mean(generator, 10**7)))
    drawing.start()
    while drawing.is_alive():
        for state in states:
            rng.state = state
    assert 0.4 < means[0] < 0.6
