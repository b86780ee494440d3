"""Why a frame went wrong in a detector that has `peak_ending`."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from morphviz.contour import is_right
from morphviz.detectors.declare import Cause, Curve, Frames, Probe, Stage
from morphviz.detectors.declare.cause import Explainer, apart, compared
from morphviz.detectors.parts import peaks
from morphviz.detectors.parts.path import SAME_PITCH, Candidates, uses_path
from morphviz.dsp import FRAME_RATE, frames

_FAINT = 0.2  # of the loud level, so 14 dB under it
_NARROW, _RIPPLE = 0.05, 0.02
_NEARBY_PERIOD = 0.12  # one within this share is seen as lying beside the true period
_ONSET = 3  # a level that is this many times as high within a frame's reach is another sound
_ONSET_REACH_S = 0.02
_ORDINALS = {2: "second", 3: "third", 4: "fourth", 5: "fifth"}


@dataclass(frozen=True)
class PeakSearch:
    """Where one detector seeks its peaks, and the words for them. See `peak_ending`."""

    curve: str
    level: Stage
    gate: str
    own_cause: Explainer
    clear: float
    noun: str
    shown: Callable[[float], str]
    in_hertz: bool  # the detector's own curve is over frequencies

    @property
    def level_name(self) -> str:
        return self.level.title[:1].lower() + self.level.title[1:]

    def gate_in_words(self, probe: Probe) -> str:
        name = "the silence threshold" if self.gate == "silence" else "its threshold"
        return f"{name} of {probe.settings[self.gate]:g}"

    def place(self, period_ms: float) -> str:
        return f"{1000 / period_ms:.0f} Hz" if self.in_hertz else f"{period_ms:.1f} ms"

    def measured(self, numbers: str) -> str:
        """Numbers that are compared with the voicing threshold. For a dip they are its depth."""
        return numbers if self.noun == "peak" else f"depth {numbers}"


def explain(probe: Probe, true: float, search: PeakSearch) -> Cause | None:
    """Walk back from `raw_contour` to the stage at which the frame was lost."""
    if math.isnan(true):
        return _false_voicing(probe, search)
    if probe.row(search.curve) is None:
        level, least = probe.at(search.level.name), search.gate_in_words(probe)
        text = f"The {search.level_name}, {level:.3f}, is not above {least}, so no pitch is sought."
        return search.own_cause(probe, true) or Cause(text, search.level.name, search.gate)
    return (_lost_by_path if uses_path(probe.settings) else _lost_alone)(probe, true, search)


def _true_peak(
    probe: Probe, true: float, curve: str, within: float
) -> tuple[float, float, int] | None:
    """Period in ms, height and rank of the highest peak that lies at the true period."""
    row = probe.row(curve)
    if row is None:
        return None
    curves = probe.get(curve, Frames)
    ends = peaks.search_columns(curves, probe.settings["fmin"], probe.settings["fmax"])
    columns, heights = (each[0] for each in frames.all_peaks(row[None], *ends))
    periods = peaks.periods_at(curves, columns)
    ranked = np.argsort(-heights, kind="stable")[: np.isfinite(heights).sum()]
    for rank, column in enumerate(ranked, 1):
        if abs(periods[column] * true / 1000 - 1) <= within:
            return float(periods[column]), float(heights[column]), rank
    return None


def _peak_near(probe: Probe, true: float, search: PeakSearch) -> tuple[float, float, int] | None:
    """A ripple that hardly leaves zero is no peak to the eye."""
    found = (_true_peak(probe, true, search.curve, near) for near in (SAME_PITCH, _NEARBY_PERIOD))
    return next((peak for peak in found if peak and peak[1] > _RIPPLE), None)


def _true_period(true: float, found_ms: float, search: PeakSearch) -> str:
    """Its peak may lie a little to one side, and then both places are given."""
    exact, found = search.place(1000 / true), search.place(found_ms)
    what = "pitch" if search.in_hertz else "period"
    if found == exact:
        return f"The true {what}, {exact},"
    return f"The {what} of {found}, {_nearness(found_ms * true / 1000)} the true {exact},"


def _nearness(ratio: float) -> str:
    return "near" if abs(ratio - 1) <= SAME_PITCH else "which would pass for"


def _lost_alone(probe: Probe, true: float, search: PeakSearch) -> Cause | None:
    period, height = peaks.peak_at_cursor(probe)
    if is_right(1000 / period, true):
        return _refused(probe, true, search, period, height)
    if cause := search.own_cause(probe, true):
        return cause
    if (found := _peak_near(probe, true, search)) is None:
        return _no_peak(probe, true, search)
    true_period, true_height, rank = found
    if height < (threshold := probe.at("unvoiced")):  # so it is no rival that unvoices the frame
        text = (
            f"No {search.noun} reaches {search.shown(threshold)}. "
            f"{_true_period(true, true_period, search)} has {search.shown(true_height)}, "
            f"and the best {search.shown(height)}, at {search.place(period)}."
        )
        return Cause(text, "peak")
    text = (
        f"{_true_period(true, true_period, search)} is {_ranked(rank, search.noun)} "
        f"({search.shown(true_height)} against {search.shown(height)} at {search.place(period)})."
    )
    return Cause(text, "peak", "viterbi" if probe.mends(true, viterbi=True) else "")


def _lost_by_path(probe: Probe, true: float, search: PeakSearch) -> Cause | None:
    here = probe.get("candidates", Candidates).at(probe.time)
    found = _peak_near(probe, true, search)
    if not (right := here.best_for(true)):
        if found is None:
            return search.own_cause(probe, true) or _no_peak(probe, true, search)
        text = (
            f"{_true_period(true, found[0], search)} is {_ranked(found[2], search.noun)} "
            f"({search.shown(found[1])}) and is not among the candidates."
        )
        return search.own_cause(probe, true) or Cause(text, "peak")
    (pitch, strength), taken = right, probe.at("path")
    opening = Candidates.named(pitch, true)
    if math.isnan(taken):
        if strength < (threshold := probe.at("unvoiced")):
            return _refused(probe, true, search, 1000 / pitch, strength)
        passes = f"{opening} passes the threshold ({strength:.2f} ≥ {threshold:.2f}), but"
        if strength - threshold < _NARROW:
            return Cause(f"{passes} too narrowly to outweigh its neighbours.", "path", "voicing")
        if probe.mends(true, switch_cost=probe.settings["switch_cost"] / 4):
            text = f"{passes} too briefly to outweigh the cost of switching to voiced."
            return Cause(text, "path", "switch_cost")
        if probe.mends(true, jump_cost=0):
            return Cause(f"{passes} the jump in pitch to it costs more.", "path", "jump_cost")
        return Cause(f"{passes} is left unvoiced to match its neighbours.", "path", "switch_cost")
    rival = here.strength_of(taken)
    against = f"{taken:.0f} Hz ({strength:.2f} against {rival:.2f})"
    if strength >= rival:
        text = f"{opening} beats {against}, but the jump in pitch to it costs more."
        return Cause(text, "path", "jump_cost")
    if found and found[2] == 1 and probe.settings["octave_cost"]:
        text = (
            f"{opening} has the best {search.noun}, but the octave cost puts it behind {against}."
        )
        return Cause(text, "path", "octave_cost")
    return search.own_cause(probe, true) or Cause(f"{opening} is weaker than {against}.", "peak")


def _refused(probe: Probe, true: float, search: PeakSearch, period: float, height: float) -> Cause:
    """The true period was found, but is under the voicing threshold."""
    threshold = probe.at("unvoiced")
    reached, needed = apart(height, threshold)
    opening = f"{_true_period(true, period, search)} reaches {search.measured(reached)}"
    if height >= probe.settings["voicing"]:
        text = f"{opening}, but the frame is quiet, which raises the threshold to {needed}."
        return Cause(text, "raw_contour", "quiet_cost")
    earlier = search.own_cause(probe, true) if height < search.clear else None
    text = f"{opening}, under the voicing threshold of {needed}."
    return earlier or Cause(text, "raw_contour", "voicing")


def _no_peak(probe: Probe, true: float, search: PeakSearch) -> Cause:
    curve, period = probe.get(search.curve, Frames), 1000 / true
    row = curve.at(probe.time)
    assert row is not None
    there = search.shown(float(np.interp(period, curve.x, row)))
    text = f"The curve has no {search.noun} at the true {search.place(period)}, only {there}"
    best, height = peaks.peak_at_cursor(probe)
    if not math.isnan(best):
        text += f"; its best is {search.shown(height)} at {search.place(best)}"
    return Cause(f"{text}.", "peak")


def _false_voicing(probe: Probe, search: PeakSearch) -> Cause:
    pitch, threshold, level = (
        probe.at("raw_contour"),
        probe.at("unvoiced"),
        probe.at(search.level.name),
    )
    if uses_path(probe.settings):
        height = probe.get("candidates", Candidates).at(probe.time).strength_of(pitch)
    else:
        height = peaks.peak_at_cursor(probe)[1]
    if height < threshold:
        text = "The frame is kept voiced to match its neighbours, although its "
        text += f"candidate is weak ({compared(height, threshold)})."
        return Cause(text, "path", "switch_cost")
    numbers = search.measured(compared(height, threshold))
    passes = f"{search.noun} at {search.place(1000 / pitch)} passes the threshold ({numbers})"
    # Of the two tests that the frame passed, blame the one whose evidence is the poorer.
    if level / _FAINT < min(height / search.clear, 1):
        text = (
            f"The {search.level_name} is low, {level:.3f}, but above "
            f"{search.gate_in_words(probe)}, and a {passes}."
        )
        return Cause(text, search.level.name, search.gate)
    if height < search.clear:
        return Cause(f"A weak {passes}.", "raw_contour", "voicing")
    if (contrast := _contrast(probe, search)) > _ONSET:
        text = f"The frame reaches a sound {contrast:.0f} times as loud, whose {passes}."
        return Cause(text, "raw_contour", "frame_periods")
    return Cause(f"A clear {passes}.", "raw_contour", "voicing")


def _contrast(probe: Probe, search: PeakSearch) -> float:
    """The highest level within 20 ms, as a multiple of this frame's."""
    start, end = probe.time - _ONSET_REACH_S, probe.time + _ONSET_REACH_S + 1 / FRAME_RATE
    level = probe.get(search.level.name, Curve)
    return float(level.between(start, end).values.max()) / level.at(probe.time)


def _ranked(rank: int, noun: str) -> str:
    return f"only the {_ORDINALS[rank]} {noun}" if rank in _ORDINALS else f"{noun} number {rank}"
