"""Pitch detection made visible. `__all__` and `morphviz.plugin` are the public interface."""

import importlib
from typing import TYPE_CHECKING

from morphviz.errors import MorphvizError

__version__ = "0.1.0"
__all__ = [
    "MorphvizError",
    "analyse",
    "figure",
    "load",
    "load_reference",
    "morphology",
    "score",
    "sweep",
    "track",
]

if TYPE_CHECKING:
    from morphviz import morphology
    from morphviz.api.figures import figure
    from morphviz.api.scores import load_reference, score
    from morphviz.api.sweeping import sweep
    from morphviz.api.tracking import analyse, load, track
else:
    _MODULES = {
        "analyse": "tracking",
        "figure": "figures",
        "load": "tracking",
        "load_reference": "scores",
        "score": "scores",
        "sweep": "sweeping",
        "track": "tracking",
    }

    # On first use, so that a command is in charge before NumPy and SciPy load: it loads them
    # faster, and can report a broken one in a sentence.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name == "morphology":
            return importlib.import_module("morphviz.morphology")
        return getattr(importlib.import_module(f"morphviz.api.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
