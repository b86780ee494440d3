"""A folder with no references: what is left to check in each recording."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from morphviz.batch.doubts import Doubts, cache_file, prune_cache, read_cached, write_cached
from morphviz.batch.folders import Folder, FolderTable
from morphviz.batch.picklable import PicklableSettings
from morphviz.batch.pool import Outcome, run_files
from morphviz.batch.recordings import workers_for
from morphviz.detectors.declare import Settings
from morphviz.engine.jobs import Progress, part_of
from morphviz.engine.tasks import Task
from morphviz.files.paths import is_file
from morphviz.files.sound import open_sound
from morphviz.scoring.doubt.evidence import WITNESSES
from morphviz.workspace.loading import read_signal
from morphviz.workspace.opening_work import with_saved_work
from morphviz.workspace.recording import Recording
from morphviz.workspace.work import Work

_READING_SHARE = 0.05
_SHORT_BYTES = 1_000_000


@dataclass(frozen=True, eq=False)
class ToCheck:
    doubts: Doubts
    work: Work
    notes: tuple[str, ...]  # on the sound's work
    first_error: float  # as expected before any work, so that a list in this order holds still
    left: tuple[float, int]

    @classmethod
    def of(cls, doubts: Doubts, work: Work, notes: tuple[str, ...]) -> "ToCheck":
        return cls(doubts, work, notes, 100 * float(doubts.doubt.mean()), doubts.left_by(work))

    @property
    def is_done(self) -> bool:
        """The user has said so, or has settled every doubt that there was."""
        return self.work.is_done or (len(self.doubts.stretches) > 0 and self.left[1] == 0)


@dataclass(frozen=True)
class ListDoubts(Task[FolderTable[ToCheck]]):
    title = "Looking for the folder's doubts"
    gives_way = True

    folder: Folder
    work_stamps: Mapping[Path, Hashable]
    settings: Settings
    earlier: FolderTable[ToCheck] | None = field(default=None, compare=False)

    def steps(self, progress: Progress) -> Iterator[FolderTable[ToCheck]]:
        table = FolderTable[ToCheck](self.folder, (self.settings,)).with_rows_of(
            self.earlier, with_same_work=True
        )
        return table.filled(self._outcomes(table.lacking, progress))

    def _outcomes(self, paths: list[Path], progress: Progress) -> Iterator[Outcome[ToCheck]]:
        """What the cache holds comes first, since it needs no other process."""
        sent, files = (
            PicklableSettings(self.settings),
            (cache_file(p, self.settings) for p in paths),
        )
        known = {path for path, file in zip(paths, files, strict=True) if file and is_file(file)}
        new, done = [path for path in paths if path not in known], 0
        if new:
            prune_cache()
        # One short file is done before the first process has started, and so shows something.
        first = new[:1] if new and _is_short(new[0]) else []
        rest = new[len(first) :]
        parts = (sorted(known), 1), (first, 1), (rest, workers_for(rest, [sent], len(WITNESSES)))
        for part, workers in parts:
            if part:
                share = part_of(progress, done / len(paths), len(part) / len(paths))
                yield from run_files(partial(_check, sent), part, workers, share)
                done += len(part)


def _is_short(path: Path) -> bool:
    with suppress(OSError):
        return path.stat().st_size < _SHORT_BYTES
    return True


def _check(sent: PicklableSettings, path: Path, progress: Progress) -> ToCheck:
    progress(0)
    file = cache_file(path, sent.settings)
    recording, notes = with_saved_work(Recording(path))
    sound, doubts = open_sound(path, recording.channel), read_cached(file) if file else None
    if doubts is None or doubts.channel != sound.channel:
        signal = read_signal(sound, part_of(progress, 0, _READING_SHARE))
        rest = part_of(progress, _READING_SHARE, 1 - _READING_SHARE)
        doubts = Doubts.of(signal, sound.channel, sent.settings, rest)
        if file:
            write_cached(file, doubts)
    return ToCheck.of(doubts, recording.work, tuple(notes))
