"""Several candidates a frame, and the best path through them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from morphviz.contour import is_right
from morphviz.detectors.declare import (
    Axis,
    Curve,
    Layer,
    Marks,
    Number,
    Panel,
    Points,
    Probe,
    Role,
    Style,
    Switch,
    stage,
)
from morphviz.detectors.declare.cause import compared
from morphviz.detectors.declare.part import Default, Part
from morphviz.dsp import Array
from morphviz.dsp.paths import pitch_path

SAME_PITCH = 0.07  # a peak that is further off may count as right, but is not the true pitch's


def path_ending(**defaults: Default) -> Part:
    """From the detector's stages `candidates` and `unvoiced` to the contour, by the best path.

    `unvoiced` is the strength that a candidate must beat in each frame. A keyword sets the default
    of `jump_cost` or `switch_cost`: one value, or a pair for the presets `paper` and `refined`.
    """
    return Part(
        "path_ending",
        (replace(path, when=None), contour),
        (replace(JUMP_COST, when=None), replace(SWITCH_COST, when=None)),
        (PATH_PANEL,),
        decision=path_decision,
    ).with_defaults(defaults)


def uses_path(settings: Mapping[str, Any]) -> bool:
    return bool(settings["viterbi"])


VITERBI = Switch(
    name="viterbi",
    label="Best path",
    help="Keeps several pitches a frame, and picks those that make a strong, smooth contour.",
    default=False,
    refined=True,
)
JUMP_COST = Number(
    name="jump_cost",
    label="Jump cost",
    help="The penalty for a jump of one octave between frames. More gives a smoother contour.",
    default=1,
    low=0,
    high=4,
    step=0.05,
    when=uses_path,
)
SWITCH_COST = Number(
    name="switch_cost",
    label="Switch cost",
    help="The penalty for each change between voiced and unvoiced. More gives fewer short gaps.",
    default=0.3,
    low=0,
    high=2,
    step=0.05,
    when=uses_path,
)
PATH_PARAMETERS = (VITERBI, JUMP_COST, SWITCH_COST)


@dataclass(frozen=True, eq=False)
class Candidates(Marks):
    """Possible pitches in Hz, in order of time, any number a frame. Strengths are about 0 to 1."""

    strengths: Array

    @classmethod
    def from_table(cls, times: Array, pitches: Array, strengths: Array) -> "Candidates":
        """From arrays of the shape (times, candidates), with NaN for a missing pitch."""
        rows, columns = np.nonzero(~np.isnan(pitches))
        return cls(times[rows], pitches[rows, columns], strengths[rows, columns])

    def at(self, time: float) -> "Candidates":
        """The candidates of the frame that is centred on `time`."""
        return self.where(np.isclose(self.times, time, rtol=0, atol=1e-3))

    def strength_of(self, pitch: float) -> float:
        """Of the candidate that is nearest to `pitch`."""
        return float(self.strengths[np.abs(self.values - pitch).argmin()])

    def best_for(self, true: float) -> tuple[float, float] | None:
        """Pitch and strength of the strongest candidate that would count as right."""
        pairs = zip(self.values.tolist(), self.strengths.tolist(), strict=True)
        right = (pair for pair in pairs if is_right(pair[0], true))
        return max(right, key=lambda pair: pair[1], default=None)

    @staticmethod
    def named(pitch: float, true: float) -> str:
        """The subject of a sentence about a candidate that would count as right."""
        if abs(pitch / true - 1) <= SAME_PITCH:
            return f"The true pitch's candidate, {pitch:.0f} Hz,"
        return f"The candidate at {pitch:.0f} Hz, which would pass for the true {true:.0f} Hz,"


@stage(
    "Best path",
    "$max Σ strength$ $− jump cost · |octaves jumped|$ $− switch cost · voicing changes$",
    unit="Hz",
    when=uses_path,
)
def path(candidates: Candidates, unvoiced: Curve, *, jump_cost: float, switch_cost: float) -> Curve:
    """The Viterbi path takes one candidate a frame, or none, and avoids sudden jumps."""
    rows = unvoiced.indices(candidates.times)
    columns = np.arange(len(rows)) - np.searchsorted(rows, rows)
    pitches, strengths = np.full((2, len(unvoiced.values), columns.max(initial=0) + 1), np.nan)
    pitches[rows, columns], strengths[rows, columns] = candidates.values, candidates.strengths
    return unvoiced.like(pitch_path(pitches, strengths, unvoiced.values, jump_cost, switch_cost))


@stage("Contour", "$F0$ = the path's candidate", unit="Hz")
def contour(path: Curve) -> Curve:
    """The path is smooth already, so no median follows it."""
    return path


def path_decision(probe: Probe) -> str:
    """What the path did in the cursor's frame, in words."""
    here = probe.get("candidates", Candidates).at(probe.time)
    pitch, unvoiced = probe.at("path"), probe.at("unvoiced")
    if not len(here.times):
        return "unvoiced: no candidate"
    best = here.strengths.max()
    if np.isnan(pitch):
        if best <= unvoiced:
            return f"unvoiced: best candidate {compared(best, unvoiced, is_strict=True)}"
        return (
            f"unvoiced to match its neighbours, despite a candidate with {compared(best, unvoiced)}"
        )
    if (taken := here.strength_of(pitch)) < unvoiced:
        return (
            f"voiced to match its neighbours, despite a weak candidate, {compared(taken, unvoiced)}"
        )
    if taken < best:
        return f"voiced: candidate {compared(taken, unvoiced)}, smoother than the strongest"
    return f"voiced: best candidate {compared(taken, unvoiced)}"


def _candidate_points(probe: Probe, passing: bool) -> Points:
    """The candidates that are stronger than "unvoiced", or the others."""
    every, unvoiced = probe.get("candidates", Candidates), probe.get("unvoiced", Curve)
    passes = every.strengths >= unvoiced.values[unvoiced.indices(every.times)]
    return Points(every.times[passes == passing], every.values[passes == passing])


PATH_PANEL = Panel(
    "path",
    "Candidates and path",
    (
        Layer("too weak", lambda probe: _candidate_points(probe, False), Role.CONTEXT, Style.DOTS),
        Layer(
            "strong enough", lambda probe: _candidate_points(probe, True), Role.DERIVED, Style.DOTS
        ),
        Layer("path", "path", Role.PITCH, Style.BOLD),
    ),
    y=Axis.LOG_FREQUENCY,
    limits=lambda settings: (settings["fmin"], settings["fmax"]),
    also=("candidates",),
    wide=True,
)
