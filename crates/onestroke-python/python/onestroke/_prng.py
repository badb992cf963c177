"""Other programs' generators: from a seed to results, and from results back to a state."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._arrays import Integer
from ._polynomial import Polynomial
from ._reading import read
from ._records import Match
from ._stored import check_version

Result: TypeAlias = int | float | bool
Number: TypeAlias = Integer | float | np.floating[Any]
Value: TypeAlias = Number | np.bool_ | str | range | tuple[Number, Number] | None
Calls: TypeAlias = str | Sequence[str] | None

MAX_STATES = 1000


def _text(value: object) -> str:
    """One value as the command line takes it."""
    match value:
        case None:
            return "_"
        case str() | bool() | np.bool_() | float() | np.floating():
            return str(value)
        case range(step=1):
            return _text((value.start, value.stop - 1))
        case (low, high):
            return f"{_text(low)}..{_text(high)}"
        case int() | np.integer():
            # Python refuses to write a very long integer in decimal.
            return str(value) if abs(int(value)) < 1 << 1000 else hex(value)
    raise TypeError(f"expected a result, a pair of ends, None or text, not {type(value).__name__}")


def _texts(values: Iterable[Value]) -> list[str]:
    if isinstance(values, str | Mapping | Set):
        raise TypeError(f"expected a sequence of results, not {type(values).__name__}")
    return [_text(value) for value in values]


class Prng:
    """Another program's generator: a polynomial, its rule for seeds, and its calls.

    A preset brings its own; any other polynomial takes a seed as its state, and has the call "x".
    `call` is text such as "nextInt(10)" or "(x >> 16) % 6 + 1", or several that repeat in turn.
    A value is a result; a pair of ends, both included, or a range; None for a call that was not
    seen; or text such as "skip:1000". A float stands for every result that rounds to its digits.

    >>> Prng("java").recover([-1170105035, 234785527])
    [25214903879]
    """

    __slots__ = ("_polynomial",)

    def __init__(
        self,
        text: str | Polynomial | Iterable[Integer],
        width: Integer | None = None,
        modulus: Integer | None = None,
    ) -> None:
        if not isinstance(text, Polynomial):
            text = Polynomial._of(read(text, width, modulus))
        elif width is not None or modulus is not None:
            raise ValueError("a Polynomial has its own modulus")
        self._polynomial = text

    def _with(self, call: Calls = None) -> _native.Prng:
        calls = [call] if isinstance(call, str) else list(call or ())
        return _native.Prng(self._polynomial._engine, calls)

    def _start(self, seed: Integer | None, start: Integer | None) -> Integer:
        if seed is not None and start is None:
            return self.state(seed)
        if start is not None and seed is None:
            return start
        raise TypeError("give either seed= or start=")

    @property
    def polynomial(self) -> Polynomial:
        """The map that steps the state."""
        return self._polynomial

    @property
    def calls(self) -> tuple[str, ...]:
        """The named calls, the default first; n stands for a bound."""
        return tuple(self._with().call_names())

    def state(self, seed: Integer) -> int:
        """The state that the program has after this seed.

        >>> Prng("java").state(42)
        25214903879
        """
        return self._with().state(seed)

    def seed(self, state: Integer) -> int | None:
        """A seed that gives this state, if one does."""
        return self._with().seed(state)

    def outputs(
        self,
        count: Integer = 10,
        *,
        seed: Integer | None = None,
        start: Integer | None = None,
        call: Calls = None,
        skip: Integer = 0,
    ) -> list[Result]:
        """The results, as the real program gives them, from `skip` steps after a seed or state.

        >>> Prng("java").outputs(3, seed=42, call="nextInt(100)")
        [30, 63, 48]
        """
        return self._with(call).outputs(self._start(seed, start), skip, count)

    def recover(
        self, values: Iterable[Value], call: Calls = None, *, max: Integer = MAX_STATES
    ) -> list[int]:
        """Every state from which the first call could have started, ascending.

        If none fits it raises NoAnswerError. If more than `max` do, or the search would take too
        long, it raises ValueError, which says how many more results would do.

        >>> Prng("msvc").recover([41, 67, 34, 0, 69], "rand() % 100")
        [1, 2147483649]
        """
        return self._with(call).recover(_texts(values), max).states(operator.index(max))

    def recover_classes(
        self, values: Iterable[Value], call: Calls = None, *, max: Integer = MAX_STATES
    ) -> list[range]:
        """The same states as disjoint ranges, for results that never show the top bits.

        >>> Prng("vax").recover_classes([206], "x & 0xff")
        [range(1, 4294967296, 256)]
        """
        classes = self._with(call).recover(_texts(values), max).classes()
        return [range(residue, self._polynomial.modulus, step) for residue, step in classes]

    def predict(
        self,
        values: Iterable[Value],
        call: Calls = None,
        *,
        count: Integer = 1,
        max: Integer = MAX_STATES,
    ) -> dict[int, list[Result]]:
        """For each state that `recover` gives, the next `count` results.

        >>> Prng("java").predict([-1170105035, 234785527])
        {25214903879: [-1360544799]}
        """
        recovery = self._with(call).recover(_texts(values), max)
        states = recovery.states(operator.index(max))
        return {state: recovery.after(state, count) for state in states}

    def find(
        self,
        values: Iterable[Value],
        *,
        start: Integer | None = None,
        seed: Integer | None = None,
        call: Calls = None,
        count: Integer = 1,
    ) -> list[int]:
        """The least `count` numbers of steps, from a state or seed, after which the values come.

        >>> Prng("java").find([15, 15, 15], seed=42, call="nextInt(16)", count=3)
        [3959, 7682, 10435]
        """
        return self._with(call).find(self._start(seed, start), _texts(values), count)

    def __repr__(self) -> str:
        preset = self._polynomial._engine.preset
        return f"Prng({self._polynomial if preset is None else preset!r})"

    def _key(self) -> tuple[Polynomial, str | None]:
        return self._polynomial, self._polynomial._engine.preset

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Prng) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __getstate__(self) -> dict[str, Any]:
        return {"version": 2, "polynomial": self._polynomial}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        check_version(stored, "Prng", 2)
        self._polynomial = stored["polynomial"]


def identify(values: Iterable[Value]) -> list[Match]:
    """The presets and calls that these results confirm; NoAnswerError if there is none.

    >>> identify([-1170105035, 234785527, -1360544799])[0]
    Match(preset='java', call='nextInt()', state=25214903879)
    """
    return [Match(*row) for row in _native.identify(_texts(values))]
