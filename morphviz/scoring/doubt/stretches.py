"""The doubtful stretches of a contour, each with its reason and the pitch that it might be."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from morphviz.contour import Track
from morphviz.dsp import FRAME_RATE, Array
from morphviz.scoring.doubt.evidence import WITNESSES, Evidence, is_near
from morphviz.scoring.doubt.model import Doubted

_DOUBTFUL, _LIKELY = 0.3, 0.5  # a stretch is a run of the first that reaches the second
_POSSIBLE = 0.35  # a wrong pitch spoils more than a wrong voicing, and is listed from here
_BRIDGED_FRAMES = 2
_EDGE_FRAMES = 3
_EXACT_OCTAVE = 0.04  # octaves
_LINE_FRAMES = 2  # offers that agree for this long are no stray candidates


class Suspicion(Enum):
    """In the order of the list."""

    TOO_LOW = "an octave low?"
    TOO_HIGH = "an octave high?"
    OTHER_PITCH = "another pitch?"
    VOICED = "may be voiced"
    UNVOICED = "may be unvoiced"
    EDGE = "voicing edge"

    @property
    def rank(self) -> int:
        return {"OTHER_PITCH": 1, "VOICED": 1, "UNVOICED": 1, "EDGE": 2}.get(self.name, 0)


@dataclass(frozen=True, eq=False)
class Stretch:
    suspicion: Suspicion
    first: int  # frame
    found: Array  # Hz a frame, NaN where unvoiced
    might_be: Array  # the same
    doubt: float  # the mean
    reason: str

    @property
    def start(self) -> float:
        return max(self.first - 0.5, 0) / FRAME_RATE

    @property
    def end(self) -> float:
        return (self.first + len(self.found) - 0.5) / FRAME_RATE

    @cached_property
    def typical(self) -> int:
        """The row that stands for it: of those that would change as it says, the most central."""
        found, other = self.found, self.might_be
        changes = ~is_near(found, other) & ~(np.isnan(found) & np.isnan(other))
        keys = [np.abs(np.arange(len(found)) - len(found) // 2), ~changes]  # the last leads
        if self.suspicion in (Suspicion.TOO_LOW, Suspicion.TOO_HIGH):
            off = np.abs(np.abs(np.log2(other / found)) - 1)
            keys += ~(off < _EXACT_OCTAVE), ~_octave_apart(found, other)
        return int(np.lexsort(keys)[0])

    @property
    def time(self) -> float:
        return (self.first + self.typical) / FRAME_RATE

    @cached_property
    def proposed(self) -> Track:
        return Track((self.first + np.arange(len(self.found))) / FRAME_RATE, self.might_be)

    @property
    def proposal(self) -> str:
        found, other = (_in_words(f0[self.typical]) for f0 in (self.found, self.might_be))
        return f"It may be {other}, not {found}."


def doubtful_stretches(
    contour: Doubted, evidence: Evidence, most: int
) -> tuple[list[Stretch], int]:
    """The first `most` stretches, and the number of all.

    Likely octave errors come first and voicing edges last. Within each, those with most doubt lead.
    """
    f0, doubt, others = contour.f0, contour.doubt, evidence.alternatives(contour.f0)
    voiced, doubtful = ~np.isnan(f0), doubt >= _DOUBTFUL
    of_pitch = doubtful & (contour.of_pitch >= contour.of_voicing) & ~np.isnan(others)
    offers = {
        Suspicion.TOO_LOW: (of_pitch & (others > f0), others),
        Suspicion.TOO_HIGH: (of_pitch & (others < f0), others),
        Suspicion.VOICED: (doubtful & ~voiced & ~np.isnan(others), others),
        Suspicion.UNVOICED: (doubtful & voiced & ~of_pitch, np.full(len(f0), np.nan)),
    }
    support = doubt * is_near(evidence.pitches, others[:, None]).sum(axis=1).clip(min=0.5)
    ranked = []
    for suspicion, (chosen, offered) in offers.items():
        is_of_voicing = suspicion in (Suspicion.VOICED, Suspicion.UNVOICED)
        for run in _runs(chosen):
            if doubt[run].max() >= (_LIKELY if is_of_voicing else _POSSIBLE):
                kind = suspicion
                might_be = _one_line(f0[run], offered[run], chosen[run], support[run])
                if is_of_voicing and _is_edge(voiced, run):
                    kind = Suspicion.EDGE
                elif not is_of_voicing and _octave_apart(f0[run], might_be).mean() < 0.5:
                    kind = Suspicion.OTHER_PITCH
                rank = max(kind.rank, int(doubt[run].mean() < _LIKELY))
                ranked.append((rank, -doubt[run].sum(), kind, run, chosen, might_be))
    ranked.sort(key=lambda each: each[:2])
    stretches = []
    for _, _, kind, run, chosen, might_be in ranked[:most]:
        reason = _reason(evidence.part(run), f0[run], might_be, chosen[run])
        stretches.append(Stretch(kind, run.start, f0[run], might_be, doubt[run].mean(), reason))
    return stretches, len(ranked)


def _runs(chosen: Array) -> Iterator[slice]:
    frames = np.flatnonzero(chosen)
    for run in np.split(frames, np.flatnonzero(np.diff(frames) > _BRIDGED_FRAMES + 1) + 1):
        if len(run):
            yield slice(int(run[0]), int(run[-1]) + 1)


def _one_line(found: Array, offered: Array, chosen: Array, support: Array) -> Array:
    """Each frame has its own likeliest pitch. One that leaps away alone is bridged."""
    rows = np.flatnonzero(chosen & ~np.isnan(offered))
    if not len(rows):
        return np.where(chosen, np.nan, found)
    pieces = np.split(rows, np.flatnonzero(~is_near(offered[rows[1:]], offered[rows[:-1]])) + 1)
    best = max(pieces, key=lambda piece: support[piece].sum())
    kept = np.concatenate([each for each in pieces if each is best or len(each) >= _LINE_FRAMES])
    line = np.interp(np.arange(len(found)), kept, offered[kept])
    line = np.where(chosen & is_near(offered, line), offered, line)
    # A less doubtful frame among them moves too if it has their pitch, or it would stand out.
    moves = chosen | is_near(found, np.interp(np.arange(len(found)), rows, found[rows]))
    return np.where(moves, line, found)


def _octave_apart(found: Array, other: Array) -> Array:
    apart: Array = is_near(other, 2 * found) | is_near(other, found / 2)
    return apart


def _is_edge(voiced: Array, run: slice) -> bool:
    """A few frames at the start or the end of a voiced stretch: only a boundary would move."""
    before, after = voiced[max(run.start - 1, 0)], voiced[min(run.stop, len(voiced) - 1)]
    return bool(run.stop - run.start <= _EDGE_FRAMES and before != after)


def _reason(evidence: Evidence, found: Array, might_be: Array, doubtful: Array) -> str:
    """What the other detectors make of the doubtful frames, and how clear the sound is."""
    pitches = np.delete(evidence.pitches[doubtful], WITNESSES.index("wide consensus"), axis=1)
    wanted = might_be[doubtful, None]
    agrees = is_near(pitches, wanted) | (np.isnan(pitches) & np.isnan(wanted))
    votes = int((agrees.mean(axis=0) >= 0.5).sum())
    heard = "no pitch" if np.isnan(wanted).all() else "that pitch"
    if votes:
        finds = "finds" if votes == 1 else "find"
        return f"{votes} of {pitches.shape[1]} detectors {finds} {heard} here."
    if is_near(evidence.pitches[doubtful, 1:2], wanted).mean() >= 0.5:
        return "A search over all pitches finds that one here."
    if np.isnan(wanted).all():
        return "The periods repeat only weakly here."
    if np.isnan(found[doubtful]).all():
        return "That pitch is a candidate here, but too weak for any detector."
    return "That pitch is a candidate too, though no detector takes it."


def _in_words(pitch: float) -> str:
    return "unvoiced" if np.isnan(pitch) else f"{pitch:.0f} Hz"
