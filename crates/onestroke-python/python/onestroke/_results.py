"""The plain records that some questions return."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native
from ._stored import VERSION, check_version

if TYPE_CHECKING:
    from ._polynomial import Polynomial


class _Record:
    """Gives a record's pickle a version."""

    def __getstate__(self) -> dict[str, Any]:
        return {"version": VERSION, "fields": vars(self)}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        check_version(stored, type(self).__name__)
        vars(self).update(stored["fields"])


@dataclass(frozen=True)
class Condition(_Record):
    """One congruence on the coefficients a0, a1, ...: `expression` is `value` mod `modulus`."""

    expression: str
    value: int
    required: int
    modulus: int
    for_permutation: bool
    """Whether every permutation must meet it, rather than one-stroke polynomials alone."""
    holds: bool


@dataclass(frozen=True)
class Verdict(_Record):
    """Whether a polynomial is one-stroke, and why. It is true if so, and prints as a report."""

    one_stroke: bool
    permutation: bool
    conditions: tuple[Condition, ...]
    instead: str | None
    """What the map does, in words, if it is not one-stroke."""
    suggestion: Polynomial | None
    """A nearby one-stroke polynomial, if this one is not."""
    report: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.one_stroke

    def __str__(self) -> str:
        return self.report


@dataclass(frozen=True)
class Fit(_Record):
    """A recovered polynomial, and how far the states vouch for it."""

    polynomial: Polynomial
    confirmations: int
    """The distinct transitions beyond those needed to fix it. With none, any states would fit."""
    unique: bool
    """Whether no other function of that degree fits."""


@dataclass(frozen=True)
class Preset(_Record):
    """A named map, with a note on how its seed and output relate to its state."""

    name: str
    width: int
    note: str


def presets() -> list[Preset]:
    """The named maps. `Polynomial(name)` makes one.

    >>> presets()[0].name
    'java'
    """
    return [Preset(*row) for row in _native.presets()]
