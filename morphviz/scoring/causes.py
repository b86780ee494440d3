"""Why a stretch is wrong: first what the sound does there, then the stage that lost the pitch.

Each frame is explained, and the most common explanation is reported.
"""

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

from morphviz.contour import estimate_at, is_right
from morphviz.detectors.declare import Cause, Curve, Detector, Pipeline, Probe, RecordingStats
from morphviz.detectors.declare.recording_stats import RECORDING_STATS
from morphviz.detectors.declare.stages import SOUND
from morphviz.dsp import FRAME_RATE, Array
from morphviz.scoring import slips
from morphviz.scoring.failures import Failure
from morphviz.scoring.voice import Description, Trait, correlation, describe

UNKNOWN = Cause("No stage's numbers single out where the pitch was lost.")

_FRAMES_ASKED, _FRAMES_DESCRIBED = 15, 7
_STILL_A_SLIP = 0.7  # with more frames than this share beyond a slip, the sound names the failure
_TIE = 1e-6


@dataclass(frozen=True, eq=False)
class Diagnosis:
    failure: Failure
    time: float  # the frame whose numbers are quoted
    sound: Description
    blame: Cause  # the detector's own part

    @property
    def kind(self) -> Trait:
        return self.sound.kind

    @property
    def stage_text(self) -> str:
        """Without the sound. An estimate, or a suspect reference, is never called true."""
        is_estimate = self.failure.nearby is not None and self.failure.nearby.is_estimate
        if is_estimate or self.kind is Trait.REFERENCE:
            return re.sub(r"\btrue\b", "reference", self.blame.text)
        return self.blame.text

    @property
    def cause(self) -> Cause:
        return self.blame._replace(text=f"{self.sound.text} {self.stage_text}".rstrip())

    @property
    def sentence(self) -> str:
        """The cause with its stage and parameter, for where no panel is at hand."""
        named = {"stage": self.cause.stage, "parameter": self.cause.parameter}
        where = ", ".join(f"{kind} {name}" for kind, name in named.items() if name)
        return f"{self.cause.text} [{where}]" if where else self.cause.text


def frame_of(time: float) -> float:
    """The detector's frame that is scored at a reference's time: the nearer, or the earlier."""
    return math.ceil(time * FRAME_RATE - 0.5 - _TIE) / FRAME_RATE


def frame_cause(detector: Pipeline, probe: Probe, true: float) -> Cause:
    explain = detector.explain if isinstance(detector, Detector) else None
    if not any(stage.parameters for stage in detector.stages) and not explain:
        return Cause("")  # another tool's contour has no inner workings to blame
    fmin, fmax = probe.settings["fmin"], probe.settings["fmax"]
    if true < fmin:
        return Cause(f"The reference, {true:.1f} Hz, is below fmin ({fmin:g} Hz).", "", "fmin")
    if true > fmax:
        return Cause(f"The reference, {true:.1f} Hz, is above fmax ({fmax:g} Hz).", "", "fmax")
    return (explain(probe, true) if explain else None) or UNKNOWN


def diagnose(detector: Pipeline, probe_at: Callable[[float], Probe], failure: Failure) -> Diagnosis:
    """No stage is blamed for frames in which the reference itself seems to have slipped."""
    slip = _slip(failure, probe_at)
    rows = np.flatnonzero(~np.isin(failure.times, slip.times if slip else ()))
    frames = [_Frame.of(failure, row, probe_at) for row in _spread(rows, _FRAMES_ASKED)]
    blamed = _commonest_blame(detector, frames)
    if not blamed:
        middle = _Frame.of(failure, failure.middle, probe_at)
        blamed = [(middle._replace(true=math.nan), Cause("")) if slip else (middle, UNKNOWN)]
    sounds = {row: blamed[row][0].sound() for row in _spread(range(len(blamed)), _FRAMES_DESCRIBED)}
    kind = Counter(sound.kind for sound in sounds.values()).most_common(1)[0][0]
    typical = [row for row, sound in sounds.items() if sound.kind is kind]
    row = typical[len(typical) // 2]
    (frame, blame), sound = blamed[row], sounds[row]
    if slip:
        is_mostly_slip = len(rows) <= _STILL_A_SLIP * len(failure.times)
        sound = Description(
            Trait.REFERENCE if is_mostly_slip else kind, f"{slip.text} {sound.text}"
        )
    elif nearby := failure.nearby:
        time, found = frame.probe.time, frame.probe.at("contour")
        stray = plain = ""
        if math.isnan(frame.true) and found > 0:
            stray = slips.stray_remark(time, found, nearby)
            plain = slips.carried_on_remark(time, found, frame.correlation(found), nearby)
        if plain:  # no setting is wrong to hear a plain voice
            blame = blame._replace(parameter="")
        remarks = sound.text, stray or slips.edge_remark(failure.times, nearby), plain
        sound = sound._replace(text=" ".join(filter(None, remarks)))
    return Diagnosis(failure, frame.probe.time, sound, blame)


class _Block(NamedTuple):
    samples: Array
    stats: RecordingStats


class _Frame(NamedTuple):
    probe: Probe
    true: float
    found: float

    @classmethod
    def of(cls, failure: Failure, row: int, probe_at: Callable[[float], Probe]) -> "_Frame":
        probe = probe_at(frame_of(float(failure.times[row])))
        true, found = float(failure.true[row]), float(failure.found[row])
        if failure.nearby and true > 0:
            # Between a reference's frames, the panels show its value at the detector's frame.
            shown = float(estimate_at(failure.nearby, np.array([probe.time]))[0])
            if is_right(shown, true) and not is_right(probe.at("contour"), shown):
                true = shown
        return cls(probe, true, found)

    def sound(self) -> Description:
        return describe(*self._place(), self.true, self.found)

    def correlation(self, pitch: float) -> float:
        return correlation(*self._place(), pitch)

    def _place(self) -> tuple[_Block, float]:
        block, stats = (
            self.probe.get(SOUND, Curve),
            cast(RecordingStats, self.probe.value(RECORDING_STATS)),
        )
        return _Block(block.values, stats), self.probe.time - block.first / block.rate


def _slip(failure: Failure, probe_at: Callable[[float], Probe]) -> slips.Slip | None:
    times, nearby = failure.times, failure.nearby
    slip = nearby and (
        slips.slip_among(times, nearby) or slips.spike_among(times, failure.found, nearby)
    )
    if not slip:
        return None
    correlations = []
    for row in _spread(np.flatnonzero(np.isin(times, slip.times)), _FRAMES_ASKED):
        frame = _Frame.of(failure, row, probe_at)
        own, other = frame.correlation(frame.true), frame.correlation(slip.voice)
        correlations.append(slips.Periodicity(float(times[row]), frame.true, own, other))
    return slips.checked_against_wave(slip, correlations)


def _spread(rows: Array | range, most: int) -> list[int]:
    places = np.linspace(0, len(rows) - 1, min(len(rows), most)).round().astype(int)
    return [int(rows[place]) for place in places]


def _commonest_blame(detector: Pipeline, frames: list[_Frame]) -> list[tuple[_Frame, Cause]]:
    """The frames whose causes name the same stage and parameter, of the largest such group."""
    alike: dict[tuple[str, str], list[tuple[_Frame, Cause]]] = {}
    for frame in frames:
        if (cause := frame_cause(detector, frame.probe, frame.true)) is not UNKNOWN:
            alike.setdefault((cause.stage, cause.parameter), []).append((frame, cause))
    return max(alike.values(), key=len, default=[])
