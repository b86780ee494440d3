"""Work on a sound, made and read back without the window."""

import errno
import json
from dataclasses import replace
from pathlib import Path

import numpy as np

from morphviz.workspace.corrections import Corrections
from morphviz.workspace.opening_work import with_saved_work
from morphviz.workspace.recording import Recording
from morphviz.workspace.work import Work
from morphviz.workspace.work_store import open_store


def correction(first, pitch, length=10):
    return Work(corrections=Corrections().with_pitches(first, np.full(length, pitch)))


def add_work(sound, work, channel=None):
    store = open_store(sound, channel)
    store.update(lambda entry: replace(entry, work=entry.work | work))
    return store


def work_on(sound, channel=None):
    return with_saved_work(Recording(sound, channel))[0].work


def notes_on(sound):
    return " ".join(with_saved_work(Recording(sound))[1])


def old_workspace(path, sound, work, version=2):
    members = {"recording": sound.name, "corrections": work.corrections.to_json()}
    path.write_text(json.dumps({"format": "morphviz-workspace", "version": version, **members}))
    return path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def make_read_only(folder, monkeypatch):
    """As on a disk that is mounted so, since permissions do not bind root."""
    real_open = Path.open

    def refusing(path, mode="r", *others, **named):
        if path.parent == folder and set(mode) & set("wxa+"):
            raise OSError(errno.EROFS, "Read-only file system")
        return real_open(path, mode, *others, **named)

    monkeypatch.setattr(Path, "open", refusing)
