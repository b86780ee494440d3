"""A user's curve in other units than `peak_ending` takes, which would just find no pitch."""

import numpy as np

from morphviz.detectors.declare import Axis, Frames, Probe, Stage
from morphviz.detectors.declare.guards import code_error, place_of
from morphviz.detectors.declare.pitch_range import FMAX, FMIN
from morphviz.detectors.parts.peaks import Peaks
from morphviz.errors import MorphvizError

_TELLING_FRAMES = 10
_LEAST, _MOST = 0.02, 2  # of a scaled curve's peaks, even those of noise reach the first


def check_axis(source: Stage, curve: Frames) -> None:
    """Refuses an x that holds no pitch at all, as with periods in seconds."""
    if not (place := place_of(source.function)):
        return
    unit, low, high = "Hz", FMIN.low, FMAX.high
    if source.x is Axis.PERIOD:
        unit, low, high = "ms", 1000 / high, 1000 / low
    if len(curve.x) < 3:
        fault = "has fewer than three columns, so there can be no peak"
    elif not (curve.x.max() >= low and curve.x.min() <= high):
        fault = f"has an x from {curve.x.min():g} to {curve.x.max():g}; give it in {unit}"
    else:
        return
    raise code_error(MorphvizError(f"The stage {source.name} {fault}."), *place)


def scale_fault(probe: Probe, source: Stage) -> str:
    """In words, if the seconds around a frame that is not silent are all off the scale."""
    if not source.is_user_code or probe.row(source.name) is None:
        return ""
    heights = probe.get("peak", Peaks).heights
    if len(heights) < _TELLING_FRAMES:
        return ""
    if not np.isfinite(probe.get(source.name, Frames).values).any():
        return f"All values of {source.name} are NaN or infinite"
    if not len(heights := heights[np.isfinite(heights)]):
        return ""
    if (highest := heights.max()) < _LEAST:
        return f"No frame nearby has a strength above {highest:.2g}"
    if (usual := np.median(heights)) > _MOST:
        return f"The frames nearby have a strength of about {usual:.3g}"
    return ""


def scale_advice(source: Stage, valleys: bool) -> str:
    clear, noise = (0, 1) if valleys else (1, 0)
    return f"scale {source.name} to about {clear} at a clear pitch and {noise} in noise"
