"""The shuffle, as a sequence."""

from __future__ import annotations

import itertools
import operator
import secrets
from collections.abc import Callable, Iterator, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._arrays import Integer, Integers, Words, flatten, integer_array, is_scalar
from ._stored import check_version

BLOCK = 4096


class Shuffle(Sequence[int]):
    """The integers 0 ... len - 1 in an order that a seed scrambles, in constant memory.

    The length and the seed are below 2**64, and give the same order as in Rust and on the command
    line. With no seed a fresh one is drawn. A slice, or an array of indices, gives a uint64 array.
    It is not cryptographic.

    >>> order = Shuffle(10**12, seed=1)
    >>> order.index(order[123])
    123
    """

    __slots__ = ("_order",)

    def __init__(self, len: Integer, seed: Integer | None = None) -> None:
        self._order = _native.Shuffle(len, secrets.randbits(64) if seed is None else seed)

    @property
    def len(self) -> int:
        """The number of values. Python's `len()` stops at 2**63 - 1, as it does for a range."""
        return self._order.len

    @property
    def seed(self) -> int:
        """The seed, as given or drawn."""
        return self._order.seed

    def __len__(self) -> int:
        return self.len

    def __bool__(self) -> bool:
        return self.len > 0

    @overload  # type: ignore[override]
    def __getitem__(self, index: Integer) -> int: ...
    @overload
    def __getitem__(self, index: slice | Integers) -> Words: ...
    def __getitem__(self, index: Integer | slice | Integers) -> int | Words:
        if isinstance(index, slice):
            return self._values(range(self.len)[index])
        found = self._look_up(self._order.get, self._order.get_all, index)
        if found is None:
            raise IndexError("Shuffle index out of range")
        return found

    def get(self, index: Integer) -> int | None:
        """The value at `index`, or None beyond either end."""
        return self._order.get(index)

    def index_of(self, value: Integer) -> int | None:
        """Where `value` comes, or None if it is out of range."""
        return self._order.index_of(value)

    @overload
    def index(self, value: Integer, start: int = 0, stop: int | None = None) -> int: ...
    @overload
    def index(self, value: Integers) -> Words: ...
    def index(
        self, value: Integer | Integers, start: int = 0, stop: int | None = None
    ) -> int | Words:
        """Where `value`, or each of an array of values, comes; ValueError if one does not."""
        found = self._look_up(self._order.index_of, self._order.index_of_all, value)
        window = range(self.len)[start:stop]
        if found is None or not np.all((window.start <= found) & (found < window.stop)):
            raise ValueError("value is not in the Shuffle")
        return found

    def count(self, value: object) -> int:
        """How often `value` occurs: 1 or 0."""
        return int(value in self)

    def __contains__(self, value: object) -> bool:
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        return isinstance(value, int | np.integer) and 0 <= int(value) < self.len

    def __iter__(self) -> Iterator[int]:
        return self.iter_from(0)

    def __reversed__(self) -> Iterator[int]:
        return self._iterate(range(self.len)[::-1])

    def iter_from(self, index: Integer) -> Iterator[int]:
        """The values from `index` on."""
        return self._iterate(range(self.len)[operator.index(index) :])

    def shard(self, index: Integer, count: Integer) -> Words:
        """The values of the `index`-th, from 0, of `count` consecutive stretches of the order.

        >>> order = Shuffle(10, seed=1)
        >>> [*order.shard(0, 2), *order.shard(1, 2)] == list(order)
        True
        """
        return self._values(self.shard_indices(index, count))

    def shard_indices(self, index: Integer, count: Integer) -> range:
        """The indices of that shard, for one that is too long to hold at once.

        >>> from itertools import islice
        >>> order = Shuffle(10**15, seed=1)
        >>> mine = order.shard_indices(3, 8)
        >>> lazy = islice(order.iter_from(mine.start), len(mine))
        >>> next(lazy) == order[mine.start]
        True
        """
        return range(*self._order.shard(index, count))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a Shuffle stores no values, so an array of them is always a copy")
        return np.asarray(self[:], dtype)

    def _values(self, indices: range) -> Words:
        out = np.empty(len(indices), np.uint64)
        if indices:
            self._order.fill(out, indices.start, indices.step if len(out) > 1 else 1)
        return out

    def _iterate(self, indices: range) -> Iterator[int]:
        blocks = (indices[start : start + BLOCK] for start in itertools.count(0, BLOCK))
        for block in itertools.takewhile(bool, blocks):
            yield from self._values(block).tolist()

    @staticmethod
    def _look_up(
        one: Callable[[Any], int | None], many: Callable[..., bool], key: object
    ) -> int | Words | None:
        if is_scalar(key):
            return one(key)
        keys = integer_array(key)
        if not hasattr(key, "dtype") or key.dtype == object:
            # NumPy would take these as a mask, and Python as 0 and 1.
            items = np.asarray(key, object).flat
            if any(isinstance(item, bool | np.bool_) for item in items):
                raise TypeError(
                    "expected integers, not bools; np.flatnonzero gives a mask's indices"
                )
        out = np.empty(keys.shape, np.uint64)
        if keys.dtype.kind == "O":
            found = [one(key) for key in keys.flat]
            return None if None in found else np.array(found, np.uint64).reshape(keys.shape)
        return out if many(out.reshape(-1), flatten(keys, keys.shape)) else None

    def __repr__(self) -> str:
        return f"Shuffle({self.len}, seed={self.seed})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Shuffle):
            return NotImplemented
        return (self.len, self.seed) == (other.len, other.seed)

    def __hash__(self) -> int:
        return hash((self.len, self.seed))

    def __getstate__(self) -> dict[str, Any]:
        return {"version": 1, "len": self.len, "seed": self.seed}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        check_version(stored, "Shuffle", 1)
        self._order = _native.Shuffle(stored["len"], stored["seed"])
