"""The ending of a detector that has a curve a frame: peak, voicing, path and median."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from morphviz.detectors.declare import (
    Axis,
    Cause,
    Curve,
    Frames,
    Layer,
    Panel,
    Points,
    Probe,
    Role,
    Stage,
    Style,
    stage,
)
from morphviz.detectors.declare.assembly import usual_panel
from morphviz.detectors.declare.cause import Explainer, compared
from morphviz.detectors.declare.guards import guarded
from morphviz.detectors.declare.part import Default, Part
from morphviz.detectors.parts import front_end, peak_causes, peaks
from morphviz.detectors.parts.ending import (
    Decider,
    checked_source,
    own_cause,
    own_decision,
    with_median,
)
from morphviz.detectors.parts.handles import SEARCH_RANGE, threshold_line
from morphviz.detectors.parts.path import (
    PATH_PANEL,
    PATH_PARAMETERS,
    path,
    path_decision,
    uses_path,
)
from morphviz.detectors.parts.peak_causes import PeakSearch
from morphviz.detectors.parts.scale_checks import check_axis, scale_advice, scale_fault
from morphviz.errors import MorphvizError

_PITCH_AXES = (Axis.PERIOD, Axis.FREQUENCY, Axis.LOG_FREQUENCY)
_VOICING = replace(peaks.VOICING, main=True)
_DEPTH = replace(_VOICING, help="A frame is voiced if its valley is this far below 1.")
_DEEP_ENOUGH = replace(
    peaks.raw_contour, equation="$F0 = 1 / T$ where the depth reaches the voicing threshold"
)
_OCTAVE_COST = replace(
    peaks.OCTAVE_COST,
    help="Weakens a peak by this for each octave down, as multiples of a period match too.",
    when=None,
)
_OVER_TIME = Panel(
    "strength",
    "Strength over time",
    (Layer("strength", "strength", Role.DERIVED, Style.IMAGE),),
    y=Axis.PERIOD,
    limits=(0, 0.8),
    wide=True,
    optional=True,
    name="strength_over_time",
)


def peak_ending(
    curve: Stage,
    *,
    valleys: bool = False,
    strength: bool = True,
    level: Stage = front_end.level,
    gate: str = "silence",
    cause: Explainer | None = None,
    decision: Decider | None = None,
    clear: float = 0.5,
    noun: str = "",
    shown: Callable[[float], str] | None = None,
    **defaults: Default,
) -> Part:
    """From `Frames` over periods or frequencies to the contour, by way of each frame's peak.

    The curve is about 1 at a clear pitch and about 0 in noise; with `valleys`, the reverse.
    Without `strength`, the peak is sought in the curve itself, and only the path pays the octave
    cost. Frames were skipped where the stage `level` is not above the parameter `gate`.

    `cause(probe, true)` is asked when the true pitch is weak or beaten in the curve. Causes call a
    peak a `noun`, quote its height as `shown(height)`, and take one under `clear` for weak.

    Any other keyword sets the default of `voicing`, `quiet_cost`, `octave_cost`, `viterbi`,
    `jump_cost`, `switch_cost` or `median`: one value, or a pair for `paper` and `refined`.
    """
    if checked_source("peak_ending", curve).x not in _PITCH_AXES:
        raise MorphvizError(
            f"peak_ending seeks a peak in Frames over periods or frequencies, so {curve.name} "
            "needs x=Axis.PERIOD (in ms) or x=Axis.FREQUENCY (in Hz) in its @stage."
        )
    if not strength and (valleys or curve.x is not Axis.PERIOD):
        raise MorphvizError("Without strength, peak_ending needs peaks over Axis.PERIOD.")
    usual_height = ("depth {:z.2f}" if valleys else "{:z.2f}").format
    search = PeakSearch(
        "strength" if strength else curve.name,
        checked_source("peak_ending", level),
        gate,
        own_cause(cause),
        clear,
        noun or ("valley" if valleys else "peak"),
        guarded(shown, str) if shown else usual_height,
        in_hertz=curve.x is not Axis.PERIOD,
    )
    candidates = peaks.candidates.reading(search.curve)
    stages = (
        *([_strength(curve, valleys)] if strength else []),
        peaks.peak.reading(search.curve),
        peaks.unvoiced.reading(level.name),
        # The strength has paid the octave cost already.
        candidates.in_steps(octave_cost=lambda paid: 0) if strength else candidates,
        path,
        _DEEP_ENOUGH if valleys else peaks.raw_contour,
    )
    octave_cost = _OCTAVE_COST if strength else peaks.OCTAVE_COST
    parameters = _DEPTH if valleys else _VOICING, peaks.QUIET_COST, octave_cost, *PATH_PARAMETERS
    panels = *_frame_panels(curve, search, valleys), _voicing_panel(search, valleys), PATH_PANEL
    return with_median(
        Part("peak_ending", stages, parameters, panels),
        own_decision(decision, partial(_decision, curve=curve, search=search, valleys=valleys)),
        partial(_explain, curve=curve, search=search, valleys=valleys),
    ).with_defaults(defaults)


def _decision(probe: Probe, curve: Stage, search: PeakSearch, valleys: bool) -> str:
    level, least = probe.at(search.level.name), probe.settings[search.gate]
    height, threshold = peaks.peak_at_cursor(probe)[1], probe.at("unvoiced")
    if level <= least:
        word = "silent" if search.level.name == "level" else "skipped"
        verdict = f"{word}: {search.level_name} {level:.3f} ≤ {least:.3f}"
    elif uses_path(probe.settings):
        verdict = path_decision(probe)
    elif math.isnan(height):
        verdict = f"unvoiced: no {search.noun} in the search range"
    else:
        voicing = "voiced" if height >= threshold else "unvoiced"
        verdict = f"{voicing}: {search.noun} {search.measured(compared(height, threshold))}"
    return f"{verdict}; {scale_advice(curve, valleys)}" if scale_fault(probe, curve) else verdict


def _explain(
    probe: Probe, true: float, curve: Stage, search: PeakSearch, valleys: bool
) -> Cause | None:
    """No threshold is to blame for the voicing while the curve is on another scale altogether."""
    is_misvoiced = math.isnan(probe.at("contour")) != math.isnan(true)
    if is_misvoiced and (fault := scale_fault(probe, curve)):
        return Cause(f"{fault}; {scale_advice(curve, valleys)}.", curve.name)
    return peak_causes.explain(probe, true, search)


def _strength(source: Stage, valleys: bool) -> Stage:
    @stage(
        "Strength",
        f"${'1 − ' if valleys else ''}curve + cost · log₂(F0 / 200 Hz)$",
        x=Axis.PERIOD,
    )
    def strength(curve: Frames, *, octave_cost: float, fmin: float) -> Frames:
        """How well each period explains the frame. The octave cost favours the short ones."""
        check_axis(source, curve)
        if source.x is not Axis.PERIOD:
            curve = _over_periods(curve, fmin)
        elif curve.x[0] > curve.x[-1]:
            curve = curve.like(curve.values[:, ::-1], curve.x[::-1])
        values = curve.values.astype(np.result_type(curve.values, np.float32), copy=False)
        if not np.isfinite(values).all():  # as after 0 / 0 in an empty frame
            values = np.where(np.isfinite(values), values, float(valleys))
        values = 1 - values if valleys else values
        return curve.like(values - octave_cost * peaks.octaves_down(curve))

    return strength.reading(source.name)


def _over_periods(curve: Frames, fmin: float) -> Frames:
    """A curve over frequencies, from the shortest period to two columns past the longest."""
    falling = np.argsort(-curve.x)
    columns = falling[: min((curve.x >= fmin).sum() + 2, (curve.x > 0).sum())]
    return curve.like(curve.values[:, columns], 1000 / curve.x[columns])


def _frame_panels(curve: Stage, search: PeakSearch, valleys: bool) -> tuple[Panel, ...]:
    # Peaks over periods look just like their strength, so one panel stands for both.
    is_alike, height = curve.x is Axis.PERIOD and not valleys, "depth" if valleys else "strength"
    searched = Panel(
        search.curve,
        curve.title if is_alike else height.capitalize(),
        peaks.peak_layers(height, search.curve, search.noun),
        x=Axis.PERIOD,
        y=height,
        also=("peak",),
        height=3,
    )
    if search.curve == curve.name:
        return (searched,)
    own = _curve_panel(curve, valleys)
    if is_alike:
        own = replace(own, title=f"{own.title} alone", optional=True)
        searched = replace(searched, also=(curve.name, "peak"))
    return own, searched, _OVER_TIME


def _curve_panel(curve: Stage, valleys: bool) -> Panel:
    """The detector's own curve, with the search range and what was chosen."""
    is_over_periods = curve.x is Axis.PERIOD

    def chosen(probe: Probe) -> Points | None:
        found, row = peaks.chosen_period(probe, "strength"), probe.row(curve.name)
        if found is None or row is None:
            return None
        x = probe.get(curve.name, Frames).x
        place, rising = found.x if is_over_periods else 1000 / np.asarray(found.x), np.argsort(x)
        return Points(place, np.interp(np.asarray(place), x[rising], row[rising]))

    hertz = Layer(
        SEARCH_RANGE.label,
        lambda probe: Points([probe.settings["fmin"]], ends=[probe.settings["fmax"]]),
        Role.THRESHOLD,
        Style.BAND,
        drags=("fmin", "fmax"),
    )
    usual = usual_panel(curve)
    layers = (
        SEARCH_RANGE if is_over_periods else hertz,
        *usual.layers,
        Layer("valley" if valleys else "peak", chosen, Role.PITCH, Style.DOTS),
    )
    y = "mismatch" if valleys and not curve.unit else usual.y
    return replace(usual, layers=layers, y=y, height=3)


def _voicing_panel(search: PeakSearch, valleys: bool) -> Panel:
    """The level against the silence threshold, and the peak against the voicing threshold."""
    return Panel(
        "raw_contour",
        "Voicing",
        (
            Layer(search.level_name, search.level.name, Role.CONTEXT, Style.FILL),
            threshold_line("silence", search.gate, Role.LOWER),
            Layer("depth" if valleys else "peak", _peak_heights, Role.DERIVED),
            Layer("threshold", "unvoiced", Role.THRESHOLD, Style.DASHED, drags="voicing"),
        ),
        y="ratio",
        limits=(0, 1.2),
        also=(search.level.name, "unvoiced", "levels"),
        wide=True,
    )


def _peak_heights(probe: Probe) -> Points:
    found = probe.get("peak", peaks.Peaks)
    heights = probe.get("unvoiced", Curve).filled(found.times, found.heights)
    return Points(heights.times, heights.values)
