"""A folder with no references: what is left to check in each recording."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain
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


@dataclass(frozen=True, eq=False)
class ToCheck:
    doubts: Doubts
    work: Work
    notes: tuple[str, ...] = ()  # on the sound's work

    @cached_property
    def left(self) -> tuple[float, int]:
        return self.doubts.left_by(self.work)

    @cached_property
    def first_error(self) -> float:
        """As expected before any work, so that a list in this order holds still."""
        return 100 * float(self.doubts.doubt.mean())

    @property
    def is_done(self) -> bool:
        """The user has said so, or has settled every doubt that there was."""
        return self.work.is_done or (len(self.doubts.stretches) > 0 and self.left[1] == 0)


@dataclass(frozen=True)
class ListDoubts(Task[FolderTable[ToCheck]]):
    title = "Looking for the folder's doubts"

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
        sent = PicklableSettings(self.settings)
        files = {path: cache_file(path, self.settings) for path in paths}
        known = dict.fromkeys(path for path, file in files.items() if file and is_file(file))
        new, share = [path for path in paths if path not in known], len(known) / max(len(paths), 1)
        check = partial(_check, sent)
        if new:
            prune_cache()
        yield from chain(
            run_files(check, list(known), 1, part_of(progress, 0, share)),
            run_files(
                check,
                new,
                workers_for(new, [sent], len(WITNESSES)),
                part_of(progress, share, 1 - share),
            ),
        )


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
    return ToCheck(doubts, recording.work, tuple(notes))
