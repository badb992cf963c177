"""Pickles. Each released version has a sample here that must stay readable."""

import pickle
from pathlib import Path

import numpy as np
import pytest

from onestroke import NoAnswerError, OneStrokeRng, Polynomial, Prng, Shuffle, identify, presets

SAMPLES = Path(__file__).parent / "samples"


def values():
    return [
        Polynomial([1, 129, 128], width=8),
        Polynomial("nist-qcg2"),
        Shuffle(10**12, seed=7),
        Polynomial("5x + 2", width=8).check(),
        Polynomial.fit([0, 1, 6, 31], width=8),
        presets()[0],
    ]


def newer_values():
    lte = Polynomial("480x^2 + 263x mod 6144")
    return [
        lte,
        lte.check(),
        Prng("java"),
        Prng("5x + 1", modulus=1000),
        next(preset for preset in presets(all=True) if preset.name == "zx81"),
        Polynomial("randu").spectral(3),
        identify([41, 18467, 6334, 26500])[0],
    ]


def generators():
    plain, custom = OneStrokeRng(1), OneStrokeRng(2, stream=3, polynomial="4x^3 + x + 1")
    np.random.Generator(custom).integers(2**32, dtype=np.uint32)
    custom.spawn(2)
    return [plain, custom]


@pytest.mark.parametrize("source", ["version 1", "fresh"])
def test_a_pickle_opens_whole(source):
    fresh = pickle.dumps((values(), generators()))
    stored = fresh if source == "fresh" else (SAMPLES / "v1.pickle").read_bytes()
    opened_values, opened_generators = pickle.loads(stored)
    assert opened_values == values() and opened_values[0].coefficients == (1, 129, 128)
    for opened, expected in zip(opened_generators, generators(), strict=True):
        assert opened.state == expected.state
        assert opened.spawn(1)[0].state == expected.spawn(1)[0].state


@pytest.mark.parametrize("source", ["version 2", "fresh"])
def test_a_pickle_with_a_modulus_or_a_preset_opens_whole(source):
    fresh = pickle.dumps(newer_values())
    opened = pickle.loads(fresh if source == "fresh" else (SAMPLES / "v2.pickle").read_bytes())
    assert opened == newer_values() and opened[1].reasons == newer_values()[1].reasons
    assert opened[2].state(42) == 25214903879


def test_a_pickle_names_no_private_module():
    stored = pickle.dumps((values() + newer_values(), generators(), NoAnswerError("no")))
    assert b"onestroke._" not in stored and type(pickle.loads(stored)[2]) is NoAnswerError


def test_a_newer_version_is_refused():
    for value in values() + newer_values():
        with pytest.raises(ValueError, match="format version 3"):
            value.__setstate__({**value.__getstate__(), "version": 3})
