"""Text or coefficients as a polynomial, with the modulus that the arguments ask for."""

from __future__ import annotations

import operator
import warnings
from collections.abc import Iterable

import numpy as np

from . import _native
from ._arrays import Integer, in_order

DEFAULT_WIDTH = 64
MAX_WIDTH = 16_384


class ReadingWarning(UserWarning):
    """A text or a value could have meant something else, or an answer has a proviso."""


def modulus_of(width: Integer | None, modulus: Integer | None) -> int:
    if width is None:
        return 1 << DEFAULT_WIDTH if modulus is None else operator.index(modulus)
    width = operator.index(width)
    if not 1 <= width <= MAX_WIDTH:
        raise ValueError(f"the width must be from 1 to {MAX_WIDTH} bits")
    if modulus is not None and operator.index(modulus) != 1 << width:
        raise ValueError("the width and the modulus disagree; give one of them")
    return 1 << width


def read(
    source: str | Iterable[Integer], width: Integer | None, modulus: Integer | None
) -> _native.Polynomial:
    """Its warnings name the line that called its caller."""
    expected = "text or a sequence of coefficients"
    if isinstance(source, bytes | bytearray):
        raise TypeError(f"expected {expected}, not {type(source).__name__}")
    if not isinstance(source, str):
        # NumPy's poly1d lists the highest power first.
        terms = list(in_order(source, expected))[:: -1 if isinstance(source, np.poly1d) else 1]
        return _native.Polynomial.from_coefficients(terms, modulus_of(width, modulus))
    polynomial = _native.Polynomial.parse(source, given_modulus(width, modulus))
    _warn_of_notes(source, polynomial.map)
    return polynomial


def read_map(text: str, width: Integer | None, modulus: Integer | None) -> _native.Map:
    """The same for a text that may have masks."""
    engine = _native.Map.parse(text, given_modulus(width, modulus))
    _warn_of_notes(text, engine)
    return engine


def given_modulus(width: Integer | None, modulus: Integer | None) -> int | None:
    return None if width is None and modulus is None else modulus_of(width, modulus)


def _warn_of_notes(text: str, engine: _native.Map) -> None:
    for message, start, end in engine.notes():
        part = text.encode()[start:end].decode()
        warnings.warn(f"{part:.40}: {message}" if part else message, ReadingWarning, stacklevel=4)
