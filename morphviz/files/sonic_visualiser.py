"""A layer of times and values from Sonic Visualiser or Tony."""

import re
from xml.etree import ElementTree

import numpy as np

from morphviz.errors import MorphvizError
from morphviz.files.table import NamedColumns


def is_layer(text: str) -> bool:
    start = text[:1000].lstrip()[:200]
    return start.startswith("<") and bool(re.search("<sv>|sonic-visualiser", start))


def layer_columns(text: str, name: str) -> NamedColumns:
    try:
        root = ElementTree.fromstring(text[text.index("<sv") :])
        rate = float(next(root.iter("model")).attrib["sampleRate"])
        points = [point.attrib for point in root.iter("point")]
        if any("duration" in point for point in points):
            raise MorphvizError(f"{name} holds notes; export the pitch track in their place.")
        samples, f0 = np.array([(p["frame"], p["value"]) for p in points], float).T
        return [("time_s", samples * (1 / rate)), ("f0_hz", f0)]
    except MorphvizError:
        raise
    except (ElementTree.ParseError, StopIteration, KeyError, ValueError, ZeroDivisionError):
        raise MorphvizError(f"{name} is damaged, or is no layer of times and values.") from None
