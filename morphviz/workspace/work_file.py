"""The file that keeps a sound's work. docs/workspaces.md describes the format."""

import hashlib
import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from morphviz.errors import MorphvizError
from morphviz.files.documents import WORK, JsonField, read_document, write_document
from morphviz.files.paths import stamp
from morphviz.workspace.work import WORK_MEMBERS, SoundKey, Work

WORK_SUFFIX = ".morphviz.json"  # after the sound's whole name, since a.wav and a.mp3 may differ

_MEMBERS = "digest", "channel", "duration", "samples", "set_aside", "answered", "base"
_MOST_KNOWN = 2000
_known: dict[Path, tuple[Hashable, tuple["Entry", ...]]] = {}  # by path, with the file's stamp


@dataclass(frozen=True)
class SetAside:
    """Work that is not in use, and that the user can take up."""

    origin: str = field(compare=False)  # as in "another window"
    work: Work

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(json.dumps(self.work.to_json()).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Entry:
    """The work on one channel of one version of the sound."""

    sound: SoundKey
    duration: float
    samples: str | None  # a digest, which outlasts a new header or another lossless format
    work: Work = field(default_factory=Work)
    set_aside: tuple[SetAside, ...] = ()
    answered: tuple[str, ...] = ()  # the keys of the offers that the user has taken or declined
    base: Work | None = None  # in the user's data folder: what lay beside the sound at the time


def work_file_of(sound: Path) -> Path:
    return sound.with_name(sound.name + WORK_SUFFIX)


def sound_of(path: Path) -> Path:
    """A file of work stands for its sound, and any other for itself."""
    name = path.name.removesuffix(WORK_SUFFIX)
    return path.with_name(name) if name.strip(".") else path


def read_entries(path: Path) -> tuple[Entry, ...]:
    """There are none if there is no such file."""
    if (version := stamp(path)) is None:
        return ()
    known, entries = _known.get(path, (None, ()))
    if known != version:
        _note(path, version, entries := _read(path))
    return entries


def write_entries(path: Path, entries: Sequence[Entry]) -> None:
    write_document(path, WORK, {"sounds": [_to_json(entry) for entry in entries]}, is_compact=True)
    _note(path, stamp(path), tuple(entries))


def _note(path: Path, version: Hashable, entries: tuple[Entry, ...]) -> None:
    if len(_known) >= _MOST_KNOWN:
        _known.clear()
    _known[path] = version, entries


def _read(path: Path) -> tuple[Entry, ...]:
    _, content = read_document(path, WORK)
    try:
        content.allow_only(["sounds"])
        if not content["sounds"]:
            raise content["sounds"].refusal("a list")
        return tuple(map(_from_json, content["sounds"].elements()))
    except MorphvizError as error:
        raise MorphvizError(f"{path.name} is damaged: {error}") from None


def _to_json(entry: Entry) -> dict[str, Any]:
    members = {
        **entry.sound._asdict(),
        "duration": entry.duration,
        "samples": entry.samples,
        **entry.work.to_json(),
        "set_aside": [{"from": each.origin, **each.work.to_json()} for each in entry.set_aside],
        "answered": list(entry.answered),
    }
    return members if entry.base is None else members | {"base": entry.base.to_json()}


def _from_json(node: JsonField) -> Entry:
    def work(node: JsonField, *others: str) -> Work:
        node.allow_only((*WORK_MEMBERS, *others))
        return Work.from_json(node)

    set_aside = node["set_aside"].elements()
    return Entry(
        SoundKey.from_json(node),
        node["duration"].required(float),
        node["samples"].optional(str),
        work(node, *_MEMBERS),
        tuple(SetAside(each["from"].required(str), work(each, "from")) for each in set_aside),
        tuple(key.required(str) for key in node["answered"].elements()),
        work(node["base"]) if node["base"] else None,
    )
