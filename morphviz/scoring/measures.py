"""Error measures, in per cent except FPE, which is in cents.

An estimate is scored at the reference's times, without the frames that the reference marks unsure.
NaN is unvoiced. For a set of recordings, add their counts: that pools the frames.
"""

from dataclasses import astuple, dataclass

import numpy as np

from morphviz.contour import GROSS, Reference, Track, scored_frames
from morphviz.dsp import Array

# Each measure's name in `ErrorCounts` and in JSON, and its heading in a table.
MEASURES = {
    "ffe": "FFE %",
    "gpe": "GPE %",
    "vde": "VDE %",
    "fpe": "FPE cents",
    "rpa": "RPA %",
    "success": "Success %",
    "voicing_recall": "Recall %",
    "voicing_false_alarm": "False alarm %",
}
_RPA_CENTS = 50
_SUCCESS_HZ = 15


@dataclass(frozen=True)
class ErrorCounts:
    """Counts of frames, from which every measure follows."""

    frames: int = 0
    voiced: int = 0  # in the reference
    missed: int = 0
    false: int = 0
    gross: int = 0
    fine_cents: float = 0
    within_cents: int = 0
    within_hz: int = 0
    pitch_only: int = 0  # voiced in both, where one of the two holds no voicing

    def __add__(self, other: "ErrorCounts") -> "ErrorCounts":
        return ErrorCounts(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    def __sub__(self, part: "ErrorCounts") -> "ErrorCounts":
        return ErrorCounts(*(a - b for a, b in zip(astuple(self), astuple(part), strict=True)))

    @property
    def wrong(self) -> int:
        return self.gross + self.missed + self.false

    @property
    def ffe(self) -> float:
        """F0 frame error: frames with a gross error or the wrong voicing."""
        return _percent(self.wrong, self.frames)

    @property
    def gpe(self) -> float:
        """Gross pitch error: of frames voiced in both, those more than 20 % off."""
        return _percent(self.gross, self.voiced - self.missed)

    @property
    def vde(self) -> float:
        """Voicing decision error."""
        return _percent(self.missed + self.false, self.frames - self.pitch_only)

    @property
    def fpe(self) -> float:
        """Fine pitch error: mean absolute cents over frames voiced in both and not gross."""
        return _percent(self.fine_cents, self.voiced - self.missed - self.gross) / 100

    @property
    def rpa(self) -> float:
        """Raw pitch accuracy: of reference-voiced frames, those within 50 cents."""
        return _percent(self.within_cents, self.voiced)

    @property
    def success(self) -> float:
        """The segment paper's measure: of reference-voiced frames, those within 15 Hz."""
        return _percent(self.within_hz, self.voiced)

    @property
    def voicing_recall(self) -> float:
        """Of reference-voiced frames, those called voiced."""
        voiced = self.voiced - self.pitch_only
        return _percent(voiced - self.missed, voiced)

    @property
    def voicing_false_alarm(self) -> float:
        """Of reference-unvoiced frames, those called voiced."""
        return _percent(self.false, self.frames - self.voiced)

    def measures(self) -> dict[str, float]:
        """Every measure by name; NaN where no frame counts towards it."""
        return {name: getattr(self, name) for name in MEASURES}

    def as_json(self) -> dict[str, float | None]:
        """The measures, with None for NaN, and the number of frames."""
        measures = {name: None if np.isnan(v) else v for name, v in self.measures().items()}
        return {**measures, "frames": self.frames}


def count_errors(
    track: Track, reference: Reference, start: float = -np.inf, end: float = np.inf
) -> ErrorCounts:
    """Compare a contour with its reference, from `start` to `end` in seconds."""
    _, truth, estimate = scored_frames(track, reference, start, end)
    return count_frames(truth, estimate, track.has_voicing and reference.has_voicing)


def count_frames(truth: Array, estimate: Array, has_voicing: bool) -> ErrorCounts:
    """From the true and the found pitch of the frames that count."""
    voiced, found = ~np.isnan(truth), ~np.isnan(estimate)
    error, cents = np.abs(estimate - truth), np.abs(1200 * np.log2(estimate / truth))
    return ErrorCounts(
        frames=len(truth),
        voiced=int(voiced.sum()),
        missed=int((voiced & ~found).sum()),
        false=int((found & ~voiced).sum()),
        gross=int((error > GROSS * truth).sum()),
        fine_cents=float(cents[error <= GROSS * truth].sum()),
        within_cents=int((cents < _RPA_CENTS).sum()),
        within_hz=int((error <= _SUCCESS_HZ).sum()),
        pitch_only=0 if has_voicing else int((voiced & found).sum()),
    )


def _percent(part: float, whole: int) -> float:
    return 100 * part / whole if whole else float("nan")
