"""Calls in a language, values as people hold them, seeds, text, shuffles and states in parts."""

import numpy as np
import pandas as pd
import pytest

from onestroke import Polynomial, Prng, ReadingWarning, identify

JAVA = Prng("java")
STATE = 25214903879


def test_a_call_is_computed_in_its_language_and_true_results_are_not_denied():
    call = "nextInt() * 31 % 100"
    assert JAVA.outputs(1, seed=42, call=call, lang="java") == [-17]
    with pytest.warns(ReadingWarning, match="--lang java") as caught:
        assert JAVA.outputs(1, seed=42, call=call) == [-85]
    assert caught[0].filename == __file__
    percents = [0, 56, 19, 80, 58, 47, 35, 89, 82, 74]
    with pytest.warns(ReadingWarning) as caught:
        assert Prng("msvc").recover(percents, "rand() * 100 / RAND_MAX") == [1, 2147483649]
    assert {warning.filename for warning in caught} == {__file__}


def test_missing_values_are_unseen_calls():
    rolls = JAVA.outputs(5, seed=42)
    gapped = [rolls[0], None, *rolls[2:]]
    masked = np.ma.masked_equal(rolls, rolls[1])
    for values in (pd.Series(gapped), pd.Series(gapped, dtype="Int64"), masked):
        assert JAVA.recover(values) == [STATE]


def test_doubles_may_have_been_stored_as_floats():
    singles = np.array(JAVA.outputs(4, seed=42, call="nextDouble()"), np.float32)
    for values in (singles, singles.tolist()):
        with pytest.warns(ReadingWarning, match="nothing fits as written"):
            assert JAVA.recover(values, "nextDouble()") == [STATE]


def test_a_data_frame_is_never_read_by_its_labels():
    assert JAVA.recover(pd.DataFrame(JAVA.outputs(3, seed=42))) == [STATE]
    assert str(Polynomial.fit(pd.DataFrame([0, 1, 6, 31, 156]), 32).polynomial) == "5*x + 1"
    wide = pd.DataFrame([[7, 8, 9]])
    for read in (JAVA.recover, identify, Polynomial, Polynomial.fit):
        with pytest.raises(TypeError, match="pick one of its columns"):
            read(wide)


def test_seeds_text_and_shuffles():
    now = 1_700_000_123_456
    token = JAVA.outputs(24, seed=now, skip=3, alphabet="a-zA-Z0-9")
    known = {"alphabet": "a-zA-Z0-9", "seeds": (now - 10**6, now + 10**6), "skip": range(10)}
    assert JAVA.predict(token[:16], count=8, **known) == {(now, 3): token[16:]}
    assert JAVA.recover([token[:4], None, token[5:]], **known) == [(now, 3)]
    assert JAVA.find(token, seed=now, alphabet="a-zA-Z0-9") == [3]

    deck = JAVA.outputs(52, seed=42, shuffle="down")
    assert sorted(deck) == list(range(52)) and JAVA.recover(deck, shuffle="down") == [STATE]
    assert sorted(JAVA.outputs(seed=1, shuffle="up", alphabet="a-p")) == list("abcdefghijklmnop")
    (state,) = JAVA.recover([8, 5, 12], "nextInt(27)", any=1)
    assert JAVA.outputs(3, start=state, call="nextInt(27)") == [8, 5, 12]


def test_a_state_in_parts_is_a_tuple():
    prng, f = Prng("wichmann-hill"), Polynomial("wichmann-hill")
    start = prng.state(1)
    assert prng.outputs(1, start=start) == [0.12971341365353894]
    assert prng.recover(prng.outputs(3, seed=1)) == [start] and prng.seed(start) == 1
    assert identify(prng.outputs(3, seed=1))[0].state == start
    assert f((1, 2, 3)) == (171, 344, 510) == f.jump((1, 2, 3), 1)
    assert f.invert((171, 344, 510)) == (1, 2, 3) == f.jump_back((171, 344, 510), 1)
    assert f.distance(start, f.jump(start, 10**9)) == 10**9
    assert f.seq(2, start=(1, 2, 3)).tolist() == [[1, 2, 3], [171, 344, 510]]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: JAVA.outputs(seed=1, lang="go"), ValueError, "lang must be one of"),
        (lambda: JAVA.outputs(seed=1, alfabet="a-z"), TypeError, "alfabet"),
        (lambda: JAVA.recover("ab!", alphabet="a-z"), ValueError, "'!' is not in the alphabet"),
        (lambda: JAVA.recover([1], seeds=(9, 5)), ValueError, "seeds: .*lower end"),
        (lambda: JAVA.recover([1], skip=5), ValueError, "range of seeds"),
        (lambda: JAVA.recover([0, 1, 1], shuffle="up"), ValueError, "each item once"),
        (lambda: Polynomial("ranecu").eval((1, 2, 3)), ValueError, "2 parts"),
    ],
)
def test_errors_name_their_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
