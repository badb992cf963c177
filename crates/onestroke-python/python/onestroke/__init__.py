"""Exact random access to the maps x -> f(x) mod 2**w, for any polynomial f. Not cryptography.

>>> from onestroke import Polynomial
>>> f = Polynomial("4x^3 + x + 1", width=64)
>>> f.distance(0, f.jump(0, 10**18))
1000000000000000000
"""

from ._native import VERSION, NoAnswerError
from ._polynomial import Polynomial
from ._results import Condition, Fit, Preset, Verdict, presets
from ._rng import OneStrokeRng
from ._shuffle import Shuffle

__all__ = [
    "Condition",
    "Fit",
    "NoAnswerError",
    "OneStrokeRng",
    "Polynomial",
    "Preset",
    "Shuffle",
    "Verdict",
    "presets",
]
__version__: str = VERSION
del VERSION

# Pickles name a class by its module, so that name must not depend on the private files.
for _class in (Condition, Fit, OneStrokeRng, Polynomial, Preset, Shuffle, Verdict):
    _class.__module__ = __name__
del _class
