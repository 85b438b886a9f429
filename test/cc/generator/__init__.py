"""Generates a C function from a seed.

Each has one theme for most of its tests, so that a feature is not always hidden behind another
that stops the splitter. The generator does not avoid undefined behaviour: a build with the
sanitizer and the checks of the runtime makes each call first, and rejects those that have any.
"""

from random import Random

from .builder import Builder
from .conditions import TERMS
from .loops import loops
from .program import Function, source_file
from .sliding import sliding
from .state import STATES

__all__ = ["THEMES", "Function", "generate", "source_file"]

THEMES = ["linear", "exit", "aliasing", "bit", "sliding", *TERMS, *STATES]
OFTEN = ["linear", "exit", "exit", "aliasing", "aliasing", "float", "sliding"]


def generate(seed: int, themes: list[str] | None = None) -> Function:
    rng = Random(seed)
    builder = Builder(rng, rng.choice(themes or THEMES + OFTEN))
    return builder.finish((sliding if builder.theme == "sliding" else loops)(builder))
