"""The Python interface, which `morphviz` itself exports."""

from morphviz.api.scores import load_reference, score
from morphviz.api.sweeping import sweep
from morphviz.api.tracking import analyse, load, track

__all__ = ["analyse", "load", "load_reference", "score", "sweep", "track"]
