"""Another tool's contour, under test. It belongs to a recording."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from morphviz.contour import Track, estimate_at, is_right
from morphviz.detectors.declare import Curve, Detector, Layer, Panel, stage
from morphviz.detectors.declare.pitch_range import PITCH_RANGE
from morphviz.dsp import FRAME_RATE
from morphviz.engine.evidence import voice_range
from morphviz.engine.signal import Signal
from morphviz.files.paths import beside, is_file
from morphviz.files.reading import AS_WRITTEN, Reading
from morphviz.files.references import read_reference
from morphviz.scoring.fit import misfit

_REACH_STEPS = 2  # beyond a file's ends its last value holds for half of this, then it is unvoiced
_HIGHEST_NOTE = 100
_SAME_VOICE = 0.06


@dataclass(frozen=True)
class TrackChoice:
    name: str  # among the detectors
    path: Path | None  # None is the file beside each sound, whose name ends in `name`
    reading: Reading = AS_WRITTEN

    @classmethod
    def of(cls, given: str, taken: Collection[str], reading: Reading = AS_WRITTEN) -> "TrackChoice":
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
        duration: float | None,
        signal: Callable[[], Signal] | None = None,
    ) -> "ImportedContour":
        """A frame that the file marks unsure counts as unvoiced: a tool must commit itself.

        `signal` gives the sound, if that is needed to tell MIDI numbers from Hz.
        """
        choice = replace(choice, path=path)
        read = read_reference(path, choice.reading, duration)
        if signal and choice.reading.unit is None and _is_in_semitones(read, signal):
            choice = replace(choice, reading=replace(choice.reading, unit="midi"))
            read = read_reference(path, choice.reading, duration)
            read = replace(read, notes=(*read.notes, f"{path.name} is read as MIDI note numbers."))
        step = float(np.median(np.diff(read.times))) if len(read.times) > 1 else 1 / FRAME_RATE
        ends = read.times[0] - _REACH_STEPS * step, read.times[-1] + _REACH_STEPS * step
        f0 = np.pad(np.where(read.sure, read.f0, np.nan), 1, constant_values=np.nan)
        # Held against no estimate, since being unlike one is what the test is to show.
        too_long_or_short = duration and misfit(read, Track(np.empty(0), np.empty(0)), duration)
        notes = (*read.notes, too_long_or_short) if too_long_or_short else read.notes
        return cls(choice, Track(np.pad(read.times, 1, constant_values=ends), f0), notes)


def _is_in_semitones(track: Track, signal: Callable[[], Signal]) -> bool:
    """Whether the values are this voice's pitch as MIDI numbers, and not in Hz, even if halved."""
    values = track.f0[track.f0 > 0]
    if not len(values) or values.max() > _HIGHEST_NOTE:
        return False
    usual, middle = voice_range(signal()).usual, float(np.median(values))
    in_hertz = any(abs(factor * middle / usual - 1) < _SAME_VOICE for factor in (1, 2))
    return not in_hertz and is_right(440 * 2 ** ((middle - 69) / 12), usual)
