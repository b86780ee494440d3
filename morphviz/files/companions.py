"""Finds the files that may hold the pitch of a recording."""

import os
import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from morphviz.errors import MorphvizError
from morphviz.files.own_output import is_own_output, is_remembered, kept_name
from morphviz.files.paths import beside, is_file
from morphviz.files.text import read_text

_PITCH_SUFFIXES = ".f0.csv .f0.tsv .f0.txt .f0 .f0ref .Pitch .PitchTier .PointProcess".split()  # noqa: SIM905
_GENERAL_SUFFIXES = ".csv", ".tsv", ".txt"
_RARER_SUFFIXES = [".pv", ".Collection", ".svl", "_vamp_pyin_pyin_smoothedpitchtrack.csv"]
_RARER_SUFFIXES += [".f0.npz", ".pit"]
_ALL_SUFFIXES = *_PITCH_SUFFIXES, *_GENERAL_SUFFIXES, *_RARER_SUFFIXES
_NUMBERS_ONLY = re.compile(r"(?:[-+\d\s.,;|\"e]|nan?|undefined|true|false)+", re.IGNORECASE)
# The rows of openSMILE and VoiceSauce start with a word, so their headings must tell.
_NAMES_PITCH = re.compile(r"\b(?:frameTime|start,end|t_ms)\b.*F0")

# What a file dialog offers, and what is taken for a contour when it is dropped.
CONTOUR_SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".f0", ".f0ref", ".pit", ".pv", ".pm", ".svl", ".npy", ".npz", ".pt"),
    *(".Pitch", ".PitchTier", ".PointProcess", ".Manipulation", ".Collection"),
)


def contours_beside(sound: Path) -> list[Path]:
    """In the order of preference. A detector's own output comes last."""
    paths = (each for path in _candidates(sound) for each in (path, kept_name(path)))
    found = list(filter(is_file, paths))
    if len(found) < 2:
        return found
    return sorted(found, key=lambda path: (is_remembered(path), is_own_output(path)))


def with_neighbours(sounds: Sequence[Path]) -> set[Path]:
    """Those for which `contours_beside` may find something. It asks the disk once a folder."""

    def plain(name: str) -> str:
        return unicodedata.normalize("NFC", name).casefold()

    suffixes = tuple(plain(Path(f"a{end}").suffix) for end in _ALL_SUFFIXES)
    listed: dict[Path, list[str]] = {}
    found = set()
    for sound in sounds:
        if (folder := sound.parent) not in listed:
            listed[folder] = []
            with suppress(OSError):
                names = map(plain, os.listdir(folder))  # noqa: PTH208
                listed[folder] = sorted(name for name in names if name.endswith(suffixes))
        place = bisect_left(listed[folder], stem := plain(sound.stem))
        nearest = listed[folder][place : place + 1]
        if any(name.startswith(stem) for name in nearest) or any(_in_corpus_layouts(sound)):
            found.add(sound)
    return found


def _candidates(sound: Path) -> Iterator[Path]:
    yield from beside(sound, _PITCH_SUFFIXES)
    yield from filter(_holds_numbers, beside(sound, _GENERAL_SUFFIXES))
    yield from beside(sound, _RARER_SUFFIXES)
    yield from _in_corpus_layouts(sound)


def _in_corpus_layouts(sound: Path) -> Iterator[Path]:
    folder = sound.absolute().parent
    if folder.name == "Wavfile":  # MIR-1K
        yield folder.with_name("PitchLabel") / f"{sound.stem}.pv"
    if folder.parent.name == "MIC" and sound.stem.startswith("mic_"):  # PTDB-TUG
        yield folder.parent.with_name("REF") / folder.name / f"ref_{sound.stem[4:]}.f0"


def _holds_numbers(path: Path) -> bool:
    """NAME.txt is as likely to be a transcript."""
    try:
        lines = [line for line in read_text(path).split("\n", 50)[:50] if line.strip()]
    except MorphvizError:
        return False
    numeric = sum(bool(_NUMBERS_ONLY.fullmatch(line)) for line in lines)
    return numeric > len(lines) / 2 or any(map(_NAMES_PITCH.search, lines[:1]))
