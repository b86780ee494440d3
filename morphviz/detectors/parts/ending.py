"""What the endings share: the median filter after `raw_contour`, and what is said about it."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from morphviz.contour import GROSS, is_right
from morphviz.detectors.declare import (
    Axis,
    Cause,
    Curve,
    Layer,
    Number,
    Panel,
    Probe,
    Role,
    Stage,
    Style,
    stage,
)
from morphviz.detectors.declare.cause import Explainer
from morphviz.detectors.declare.detector import guarded_explainer
from morphviz.detectors.declare.guards import guarded
from morphviz.detectors.declare.part import Part
from morphviz.dsp import FRAME_RATE
from morphviz.dsp.filters import running_median
from morphviz.errors import MorphvizError

# A frame's decision before the median, in words. None leaves the words to the ending.
Decider = Callable[[Probe], str | None]

MEDIAN = Number(
    name="median",
    label="Median",
    help="Length of the median filter that removes lone wrong frames. At 1 it is off.",
    default=1,
    low=1,
    high=15,
    step=2,
    odd=True,
    unit="frames",
    meaning=lambda s, _: "off" if s["median"] == 1 else f"{s['median'] * 1000 // FRAME_RATE} ms",
)


@stage("Contour", "$F0(i)$ = median of the estimates around frame $i$", unit="Hz")
def contour(raw_contour: Curve, *, median: int) -> Curve:
    """The median removes lone wrong frames. Unvoiced counts as 0 Hz, so short gaps close too."""
    if median == 1:
        return raw_contour
    smooth = running_median(np.fmax(raw_contour.values, 0), median)
    return raw_contour.like(np.where(smooth > 0, smooth, np.nan))


MEDIAN_PANEL = Panel(
    "contour",
    "Contour",
    (
        Layer("before the median", "raw_contour", Role.DERIVED, Style.DOTS),
        Layer("pitch F0", "contour", Role.PITCH, Style.BOLD),
    ),
    y=Axis.LOG_FREQUENCY,
    limits=lambda settings: (settings["fmin"], settings["fmax"]),
    also=("raw_contour",),
    wide=True,
    optional=True,
)


def with_median(part: Part, decision: Callable[[Probe], str], explain: Explainer) -> Part:
    """An ending from a part that gives `raw_contour`, and from what can be said about that."""

    def explain_all(probe: Probe, true: float) -> Cause | None:
        before, after = probe.at("raw_contour"), probe.at("contour")
        if is_right(after, true):
            return None
        if not is_right(before, true):
            return explain(probe, true)
        text = (
            f"This frame was right ({_in_words(before)}), but the median filter over "
            f"{probe.settings['median']} frames made it {_in_words(after)}."
        )
        return Cause(text, "contour", "median")

    def decide_all(probe: Probe) -> str:
        before, after, verdict = probe.at("raw_contour"), probe.at("contour"), decision(probe)
        if math.isnan(before) != math.isnan(after):
            voicing = "unvoiced" if math.isnan(after) else "voiced"
            return f"{voicing} after the median filter; before it, {verdict}"
        if abs(before - after) > GROSS * after:
            return f"{verdict}; the median filter replaced {_in_words(before)}"
        return verdict

    return replace(
        part,
        stages=(*part.stages, contour),
        parameters=(*part.parameters, MEDIAN),
        panels=(*part.panels, MEDIAN_PANEL),
        decision=decide_all,
        explain=explain_all,
    )


def _in_words(pitch: float) -> str:
    return "unvoiced" if math.isnan(pitch) else f"{pitch:.0f} Hz"


def checked_source(ending: str, source: object) -> Stage:
    if isinstance(source, Stage):
        return source
    if callable(source):
        name = getattr(source, "__name__", "it")
        raise MorphvizError(f'{ending} takes a stage; put @stage("Title") above {name}.')
    raise MorphvizError(f"{ending} takes the stage itself, without quotes, not {source!r}.")


def own_cause(cause: Explainer | None) -> Explainer:
    """The detector's own search for a cause, or one that finds none."""
    return guarded_explainer(cause) if cause else lambda probe, true: None


def own_decision(decision: Decider | None, usual: Callable[[Probe], str]) -> Callable[[Probe], str]:
    """The detector's own words where it has any, and otherwise the usual ones."""
    own = guarded(decision) if decision else lambda probe: None
    return lambda probe: str(own(probe) or usual(probe))
