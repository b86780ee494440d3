"""The ending of a detector that finds a pitch a frame by itself."""

import math

import numpy as np

from morphviz.contour import is_right
from morphviz.detectors.declare import (
    Cause,
    Curve,
    Layer,
    Panel,
    Probe,
    Role,
    Stage,
    Style,
    stage,
)
from morphviz.detectors.declare.cause import Explainer, compared
from morphviz.detectors.declare.part import Default, Part
from morphviz.detectors.parts.ending import (
    Decider,
    checked_source,
    own_cause,
    own_decision,
    with_median,
)
from morphviz.detectors.parts.front_end import SILENCE
from morphviz.detectors.parts.handles import threshold_line
from morphviz.detectors.parts.periods_ending import period_in_words
from morphviz.dsp.frames import within_range
from morphviz.errors import MorphvizError

_SLACK = 1.005  # a pitch just at Fmin or Fmax must not be lost to a rounding error


def pitch_ending(
    estimate: Stage,
    *,
    cause: Explainer | None = None,
    decision: Decider | None = None,
    **defaults: Default,
) -> Part:
    """From a `Curve` with one pitch a frame, in Hz and NaN or 0 where unvoiced, to the contour.

    Silent frames and pitches outside Fmin–Fmax become unvoiced, and a median follows.
    `cause(probe, true)` is asked when the estimate itself is wrong. A keyword sets the default of
    `silence` or `median`: one value, or a pair for the presets `paper` and `refined`.
    """
    name = checked_source("pitch_ending", estimate).name
    return with_median(
        Part("pitch_ending", (raw_contour.reading(name, "level"),), (SILENCE,), (voicing_panel(),)),
        own_decision(decision, lambda probe: verdict(probe, probe.at(name))),
        lambda probe, true: explain(probe, true, probe.at(name), own_cause(cause)),
    ).with_defaults(defaults)


@stage("Voicing decision", "$F0$ where the level is above the silence threshold", unit="Hz")
def raw_contour(
    estimate: Curve, level: Curve, *, silence: float, fmin: float, fmax: float
) -> Curve:
    """A frame is unvoiced if it is silent, or if its pitch lies outside the range."""
    if not isinstance(estimate, Curve):
        raise MorphvizError("pitch_ending needs a Curve, such as level.filled(times, hertz).")
    pitch = estimate.values[estimate.indices(level.times)]
    is_voiced = (level.values > silence) & is_in_range(pitch, fmin, fmax)
    return level.like(np.where(is_voiced, within_range(pitch, fmin, fmax), np.nan))


def is_in_range(pitch: np.ndarray, fmin: float, fmax: float) -> np.ndarray:
    return (pitch >= fmin / _SLACK) & (pitch <= fmax * _SLACK)


def voicing_panel(*layers: Layer) -> Panel:
    level = Layer("level", "level", Role.CONTEXT, Style.FILL)
    return Panel(
        "raw_contour",
        "Voicing",
        (level, threshold_line("silence", "silence", Role.LOWER), *layers),
        y="ratio",
        limits=(0, 1.2),
        also=("level", "levels", *(each.source for each in layers if isinstance(each.source, str))),
        wide=True,
    )


def _refusal(probe: Probe, pitch: float) -> tuple[str, str, str] | None:
    """The test that an estimate has failed: in words, its stage and its parameter."""
    settings = probe.settings
    if (level := probe.at("level")) <= settings["silence"]:
        return f"level {level:.3f} ≤ {settings['silence']:.3f}", "level", "silence"
    if not pitch > 0 or not math.isnan(probe.at("raw_contour")):
        return None
    if not settings["fmin"] <= pitch <= settings["fmax"]:
        end = "fmin" if pitch < settings["fmin"] else "fmax"
        return f"{pitch:.0f} Hz is beyond {end.capitalize()}", "raw_contour", end
    if "tolerance" not in settings:  # the detector has a `raw_contour` of its own
        return None
    fails = compared(probe.at("irregularity"), settings["tolerance"], is_strict=True)
    return f"irregularity {fails}", "irregularity", "tolerance"


def verdict(probe: Probe, pitch: float) -> str:
    """What became of the frame's estimate, in words."""
    if refusal := _refusal(probe, pitch):
        return f"{'silent' if refusal[2] == 'silence' else 'unvoiced'}: {refusal[0]}"
    return period_in_words(pitch)


def explain(probe: Probe, true: float, pitch: float, cause: Explainer) -> Cause | None:
    """Walk back from `raw_contour` to the stage at which the frame was lost."""
    level, silence, refusal = probe.at("level"), probe.settings["silence"], _refusal(probe, pitch)
    if refusal and is_right(pitch, true):
        return Cause(f"The true pitch was found, but refused: {refusal[0]}.", *refusal[1:])
    if found := cause(probe, true):
        return found
    if refusal:
        return Cause(f"The frame is called unvoiced: {refusal[0]}.", *refusal[1:])
    if math.isnan(true):
        text = f"The level, {level:.3f}, is above the silence threshold of {silence:g}, "
        text += f"so {pitch:.0f} Hz counts as voiced."
        return Cause(text, "level", "silence")
    return None
