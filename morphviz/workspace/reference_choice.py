"""Where a workspace takes its reference pitch from."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from morphviz.detectors import configure
from morphviz.detectors.declare import Settings
from morphviz.files.reading import Columns, ReadOptions, Unit
from morphviz.methods.consensus.parameters import PLAIN

STAND_IN = "consensus"  # the reference when nothing better is at hand, and a laryngograph's reader

ReferenceKind = Literal["none", "file", "channel", "detector"]


@dataclass(frozen=True)
class ReferenceChoice:
    kind: ReferenceKind = "none"
    path: Path | None = None
    step: float | None = None  # seconds between the lines of a file that has no times
    channel: int | None = None  # a laryngograph, from 1
    detector: str | None = None  # beside a file, the one chosen for recordings that have none
    # The range in which a channel or a detector is searched. It must not follow a badly set slider.
    pitch_range: tuple[float, float] = (60, 500)
    # With `step`, these are the file's `ReadOptions`.
    offset: float = 0.0
    unit: Unit | None = None
    columns: Columns | None = None
    plain: bool = False  # consensus runs with the values of `PLAIN`
    keeps_times: bool = False  # as in `ReadOptions`

    @classmethod
    def of_file(cls, path: Path | None) -> "ReferenceChoice":
        return cls("file" if path else "none", path)

    @property
    def estimator(self) -> str:
        """The detector whose estimate this is; empty if it is none."""
        return (self.detector or STAND_IN) if self.kind == "detector" else ""

    @classmethod
    def stand_in(cls) -> "ReferenceChoice":
        """For a lesson's scores and for a map, where a recording has no reference."""
        return cls("detector", detector=STAND_IN)

    def carried_to(self, found: "ReferenceChoice") -> "ReferenceChoice":
        """For the next recording, beside which `found` lies. The choice of an estimate lasts."""
        detector = self.estimator or (self.detector if self.kind == "file" else None)
        if not detector or found.kind not in ("none", "file"):
            return found
        return replace(
            found, kind="detector" if found.kind == "none" else "file", detector=detector
        )

    def widened(self, fmin: float, fmax: float) -> "ReferenceChoice":
        """With its range widened to where Fmin or Fmax go beyond the usual one."""
        (low, high), (usual_low, usual_high) = self.pitch_range, ReferenceChoice.pitch_range
        low = min(low, fmin) if fmin < usual_low else low
        high = max(high, fmax) if fmax > usual_high else high
        return replace(self, pitch_range=(low, high))

    @property
    def settings(self) -> Settings:
        """Of the detector that makes an estimate, or reads a channel."""
        fmin, fmax = self.pitch_range
        settings = configure(self.detector or STAND_IN, "refined", {"fmin": fmin, "fmax": fmax})
        # The fit knows what a microphone hears, and not a laryngograph.
        if settings.detector.name == STAND_IN and (self.plain or self.kind == "channel"):
            return settings.changed(PLAIN)
        return settings

    @property
    def reading(self) -> ReadOptions:
        return ReadOptions(self.step, self.offset, self.unit, self.columns, self.keeps_times)

    def read_as(self, reading: ReadOptions) -> "ReferenceChoice":
        return replace(
            self,
            step=reading.step,
            offset=reading.offset,
            unit=reading.unit,
            columns=reading.columns,
            keeps_times=reading.keeps_times,
        )
