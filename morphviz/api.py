"""The Python interface."""

from numpy.typing import ArrayLike

from morphviz.contour import Track
from morphviz.detectors import DEFAULT_DETECTOR, configure
from morphviz.detectors.declare import Setting, Value
from morphviz.model.analysis import Analysis
from morphviz.model.signal import Signal


def track(
    samples: ArrayLike,
    rate: float,
    detector: str = DEFAULT_DETECTOR,
    preset: str = "paper",
    **parameters: Setting,
) -> Track:
    """Find the pitch of one channel of sound, every 10 ms.

    `parameters` override the preset; `morphviz detectors` lists them. The result has `times` in
    seconds and `f0` in Hz, NaN where unvoiced. Bad input raises `MorphvizError`.
    """
    settings = configure(detector, preset, parameters)
    return Analysis(Signal.of(samples, rate)).track(settings)


def analyse(
    samples: ArrayLike,
    rate: float,
    detector: str = DEFAULT_DETECTOR,
    preset: str = "paper",
    **parameters: Setting,
) -> dict[str, Value]:
    """Return every stage of a detector by name, in order. The arguments are those of `track`.

    Each value has read-only `times` and `values`. A stage that is switched off is left out.
    """
    settings = configure(detector, preset, parameters)
    return Analysis(Signal.of(samples, rate)).stages(settings)
