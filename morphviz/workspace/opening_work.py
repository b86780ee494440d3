"""The work that a recording opens with: what is saved for its sound, and what a workspace brings.

What cannot be used is set aside and offered. The window and the commands decide alike.
"""

import os
from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from morphviz.errors import MorphvizError
from morphviz.files.documents import SUFFIX, WORKSPACE, read_document
from morphviz.files.examples import RESOURCES
from morphviz.files.paths import reading, stamp
from morphviz.workspace.recording import Recording
from morphviz.workspace.stored_names import path_from_json
from morphviz.workspace.work import SoundKey, Work
from morphviz.workspace.work_file import WORK_SUFFIX, Entry, SetAside
from morphviz.workspace.work_store import WorkStore, open_store

_OVERHANG_S = 0.1  # a lossy format changes a sound's length by less than this
_HEAD_BYTES = 200


class OpeningWork(NamedTuple):
    work: Work
    saved: Entry | None
    displaced: list[SetAside]  # saving must keep these, or they could be overwritten
    unused: list[SetAside]  # these lie safe elsewhere


def keeps_work(sound: Path | None) -> bool:
    return sound is not None and not sound.is_relative_to(RESOURCES)


def opening_work(recording: Recording, store: WorkStore, origin: str = "") -> OpeningWork:
    """`origin` names the workspace from which the recording comes, if it brings work."""
    saved, brought, made_on = store.read(), recording.work, recording.work_made_on
    work, origin = saved.work if saved else Work(), origin or "the workspace"
    if not _may_fit(brought, made_on, store):
        displaced = SetAside(f"{origin}, made on another sound or channel", brought - work)
    elif made_on and saved:  # the workspace has only a copy of the work as it once was
        displaced = SetAside(origin, brought - work)
    else:
        displaced = SetAside("the file beside the sound", work.colliding_with(brought))
        work = work.overlaid(brought) if work and brought else work or brought
    unused = [*store.unused(), *_in_workspaces_beside(store, has_saved=saved is not None)]
    return OpeningWork(work, saved, [displaced] if displaced.work else [], unused)


def with_saved_work(recording: Recording, origin: str = "") -> tuple[Recording, list[str]]:
    """For a command: the recording with its work, and a note on whatever is left out."""
    if recording.path is None or not keeps_work(recording.path):
        return recording, []
    store = open_store(recording.path, recording.channel)
    work, saved, displaced, unused = opening_work(recording, store, origin)
    offers = dict.fromkeys((*displaced, *(saved.set_aside if saved else ()), *unused))
    answered, name = saved.answered if saved else (), recording.path.name
    notes = [f"{name}: {offer_text(o)}" for o in offers if o.key not in answered and o.work - work]
    notes += (
        f"{name}: The work on channel {channel} is not used; --channel {channel} chooses it."
        for channel in store.worked_channels()
        if channel != store.key.channel and recording.channel is None
    )
    if store.is_channel_by_work:
        recording, notes = replace(recording, channel=store.key.channel), store.sound.notes + notes
    return recording.with_work(work), [*store.notes, *notes]


def offer_text(offer: SetAside) -> str:
    extent = offer.work.extent
    where = f", from {extent.start:.2f} to {extent.end:.2f} s" if extent else ""
    return f"Work from {offer.origin} is kept aside and not used: {offer.work.summary}{where}."


def _may_fit(work: Work, made_on: SoundKey | None, store: WorkStore) -> bool:
    """A workspace of version 1 or 2 does not say what its work was made on."""
    if made_on:
        return made_on == store.key
    return not (extent := work.extent) or extent.end <= store.sound.duration + _OVERHANG_S


def _in_workspaces_beside(store: WorkStore, has_saved: bool) -> Iterator[SetAside]:
    sound = store.sound.path.absolute()
    for file in _documents_in(sound.parent, stamp(sound.parent)):
        if (held := _work_in(file, stamp(file))) and held.path and held.work:
            is_ours = os.path.realpath(held.path) == os.path.realpath(sound)
            if is_ours and not (held.work_made_on and has_saved):
                yield SetAside(f"the workspace {file.name}", held.work)


@lru_cache(maxsize=16)
def _documents_in(folder: Path, _stamp: Hashable) -> tuple[Path, ...]:
    with suppress(OSError):
        names = (name for name in os.listdir(folder) if not name.endswith(WORK_SUFFIX))  # noqa: PTH208
        return tuple(folder / name for name in sorted(names) if name.lower().endswith(SUFFIX))
    return ()


@lru_cache(maxsize=4096)
def _work_in(file: Path, _stamp: Hashable) -> Recording | None:
    """Only its sound and its work are read. A corpus may hold large JSON files of other kinds."""
    with suppress(MorphvizError):
        with reading(file) as opened:
            if WORKSPACE.encode() not in opened.read(_HEAD_BYTES).replace(b"\0", b""):
                return None
        node = read_document(file, WORKSPACE)[1]
        made_on = SoundKey.from_json(node["work_made_on"]) if node["work_made_on"] else None
        sound = path_from_json(node["recording"], file.parent)
        return Recording(sound, work_made_on=made_on).with_work(Work.from_json(node))
    return None
