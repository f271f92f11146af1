"""Text in, values out. Knows nothing of Django, files or the network.

The names here are the library's public ones; docs/near-duplicates.md shows them in use.
"""

from typing import TYPE_CHECKING

from plagcheck import moved_modules
from plagcheck.engine.sketch.groups import Grouping, group
from plagcheck.engine.sketch.measures import Likeness, Measures, measure
from plagcheck.engine.sketch.signatures import Scheme, SchemeMismatch, Signature, sign, sign_all
from plagcheck.engine.sketch.sketches import ByMinHash, BySimHash
from plagcheck.engine.sketch.tuning import Banding, banding, slots_for
from plagcheck.engine.text.tokens import Tokens, tokenize
from plagcheck.engine.text.units import Unit

__all__ = [
    "Banding",
    "ByMinHash",
    "BySimHash",
    "Grouping",
    "Likeness",
    "Measures",
    "Scheme",
    "SchemeMismatch",
    "Signature",
    "Tokens",
    "Unit",
    "banding",
    "group",
    "measure",
    "sign",
    "sign_all",
    "slots_for",
    "tokenize",
]

if not TYPE_CHECKING:
    __getattr__ = moved_modules.as_attributes_of(__name__)
