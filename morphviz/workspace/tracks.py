"""Another tool's contour, under test. It belongs to a recording."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from morphviz.contour import Track, estimate_at
from morphviz.detectors.declare import Curve, Detector, Layer, Panel, stage
from morphviz.detectors.declare.pitch_range import PITCH_RANGE
from morphviz.engine.signal import Signal
from morphviz.files.paths import beside, is_file
from morphviz.files.reading import AS_WRITTEN, ReadOptions
from morphviz.workspace.checking import checked_contour


@dataclass(frozen=True)
class TrackChoice:
    name: str  # among the detectors
    path: Path | None  # None is the file beside each sound, whose name ends in `name`
    reading: ReadOptions = AS_WRITTEN

    @classmethod
    def of(
        cls, given: str, taken: Collection[str], reading: ReadOptions = AS_WRITTEN
    ) -> "TrackChoice":
        """From a file, or a suffix such as ".crepe.csv". Its name is none of those `taken`."""
        path = Path(given)
        if given.startswith(".") and path.name == given and not is_file(path):
            return cls(given, None, reading)
        names = path.name, f"{path.absolute().parent.name}/{path.name}"
        name = next((name for name in names if name not in taken), str(path.absolute()))
        return cls(name, path.absolute(), reading)

    def file_for(self, sound: Path) -> Path | None:
        return self.path or next(beside(sound, [self.name]), None)

    def for_folder(self, sound: Path) -> "TrackChoice | None":
        """The same tool's files beside other sounds, if this one is named after its `sound`."""
        suffix = self.path.name.removeprefix(sound.stem) if self.path else self.name
        is_suffix = self.path is None or suffix != self.path.name
        return TrackChoice(suffix, None, self.reading) if is_suffix else None


@dataclass(frozen=True, eq=False)
class ImportedContour:
    choice: TrackChoice
    track: Track  # at the file's own times, at which it is scored, so that resampling costs nothing
    notes: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.choice.name

    @cached_property
    def page(self) -> Detector:
        """What the window shows of it: one stage, which gives the file's pitch every 10 ms."""

        @stage("Contour", "the file's pitch, every 10 ms", unit="Hz")
        def contour(sound: Curve) -> Curve:
            """Another tool found this pitch, so there are no stages to show and none to adjust."""
            frames = sound.per_frame()
            return frames.like(estimate_at(self.track, frames.times))

        return Detector(
            "imported",
            [contour],
            summary="Another tool's contour, read from a file. Fmin and Fmax set only the axis.",
            title=self.name,
            parameters=[replace(p, when=lambda settings: False) for p in PITCH_RANGE.values()],
            panels=[Panel("contour", "Waveform", (Layer("sound", "sound"),), name="sound")],
        ).renamed(self.name)

    @classmethod
    def read(
        cls,
        choice: TrackChoice,
        path: Path,
        recording: Path | None,
        duration: float | None,
        signal: Signal | None = None,
    ) -> "ImportedContour":
        """With a `signal` it is checked against the sound. Its choice keeps what was found."""
        track, options, notes = checked_contour(path, choice.reading, signal, duration, recording)
        return cls(replace(choice, path=path, reading=options), track, notes)
