"""Gathers the evidence against which any contour is doubted, block by block."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from morphviz.detectors.declare import Curve, Settings
from morphviz.detectors.declare.pitch_range import FMAX, FMIN
from morphviz.detectors.parts.path import Candidates
from morphviz.dsp import FRAME_RATE, HOP, RATE, Array, filters, frames, morphology, salience
from morphviz.engine.analysis import BLOCK_S, Analysis
from morphviz.engine.jobs import Progress
from morphviz.engine.signal import Signal
from morphviz.engine.tasks import Task
from morphviz.scoring.doubt.evidence import CANDIDATES, Evidence, witness_settings
from morphviz.scoring.voice_range import VoiceRange

_BLOCK_FRAMES = BLOCK_S * FRAME_RATE
_MARGIN = 10 * HOP
_BAND_EDGES_HZ = (400, 1500)
_LEVEL_FRAME = 2 * HOP
_OFFERED_STRENGTH = 0.12
_FALL_FRAMES = 6
_ACTIVE_DB, _DEEPEST_DB = 30, 60


def voice_range(signal: Signal) -> VoiceRange:
    return VoiceRange.of(signal.samples, signal.stats.levels)


def offered_candidates(analysis: Analysis, start: float, end: float) -> Candidates:
    """The pitches that a user can choose from, in order of time, whichever detector is shown."""
    usual, wide = (
        analysis.stage(settings, "candidates", start, end)
        for settings in witness_settings(VoiceRange(np.empty(0)))[:2]
    )
    assert isinstance(usual, Candidates) and isinstance(wide, Candidates)
    beyond = wide.where((wide.values < float(FMIN.default)) | (wide.values > float(FMAX.default)))
    every = usual.followed_by([beyond])
    every = every.where(every.strengths >= _OFFERED_STRENGTH)
    return every.where(np.argsort(every.times, kind="stable"))


def gather_evidence(
    analysis: Analysis,
    progress: Callable[[float], None] | None = None,
    voice: VoiceRange | None = None,
) -> Evidence:
    """It takes about 130 bytes a frame. `progress` gets 0 to 1, and may raise.

    `voice` is that of a whole recording, where the signal is only a part of it.
    """
    voice, blocks = voice or voice_range(analysis.signal), analysis.blocks()
    witnesses = witness_settings(voice)
    whole: dict[str, Array] = {}
    for block in blocks:
        first = block * _BLOCK_FRAMES
        for name, part in _of_block(analysis, witnesses, block).items():
            if name not in whole:
                whole[name] = np.empty((analysis.signal.hops.shape[1], *part.shape[1:]), np.float32)
            whole[name][first : first + len(part)] = part
        if progress:
            progress((block + 1) / len(blocks))
    levels = whole["levels"]
    sustained = morphology.erosion(levels[:, 0], 5).max()  # neither clicks nor pauses set "loud"
    levels -= np.percentile(levels[levels[:, 0] >= sustained - _ACTIVE_DB], 95, axis=0)
    np.maximum(levels, -_DEEPEST_DB, out=levels)
    floors = tuple(np.percentile(levels, 10, axis=0).tolist())
    return Evidence(**whole, floors=floors, fall=_steepest_fall(levels[:, 0]), voice=voice)


def _steepest_fall(level: Array) -> float:
    before, after = level[:-_FALL_FRAMES], level[_FALL_FRAMES:]
    falls = (before - after)[before > -_ACTIVE_DB / 2]
    return float(np.clip(np.percentile(falls, 95), 0, _ACTIVE_DB)) if len(falls) else 0


def _of_block(analysis: Analysis, witnesses: list[Settings], block: int) -> dict[str, Array]:
    # Just short of the next block, which would otherwise be computed as well.
    span = block * BLOCK_S, math.nextafter((block + 1) * BLOCK_S, 0)
    unvoiced = analysis.stage(witnesses[0], "unvoiced", *span)
    assert isinstance(unvoiced, Curve)
    found = (analysis.stage(settings, "candidates", *span) for settings in witnesses[:2])
    tables = [_as_table(each, unvoiced) for each in found if isinstance(each, Candidates)]
    candidates, strengths = np.stack(tables, axis=2)
    pitches = np.column_stack([analysis.contour(each, block, False) for each in witnesses])
    start = max(block * BLOCK_S * RATE - _MARGIN, 0)
    sound = analysis.signal.samples[start : (block + 1) * BLOCK_S * RATE + _MARGIN]
    sound = filters.remove_dc(sound, round(RATE / witnesses[0]["fmin"]))
    centres = (unvoiced.first + np.arange(len(pitches))) * HOP - start
    low, middle = (filters.low_pass(sound, hz / RATE) for hz in _BAND_EDGES_HZ)
    steps = salience.grid(witnesses[0]["fmin"], witnesses[0]["fmax"])
    around = np.clip(centres[:, None] + [-HOP // 4, HOP // 4], 0, len(sound) - 1).reshape(-1)
    repeats = salience.segment_similarity(low + middle, around, steps).max(axis=1)
    bands = low, middle - low, sound - middle
    return {
        "pitches": pitches,
        "candidates": candidates,
        "strengths": strengths,
        "unvoiced": unvoiced.values,
        "levels": np.column_stack([_decibels(band, centres) for band in bands]),
        "repeats": repeats.reshape(-1, 2),
    }


def _as_table(found: Candidates, grid: Curve) -> Array:
    """Pitches and strengths, of the shape (2, frames, CANDIDATES), the strongest first."""
    found = found.where(np.lexsort((-found.strengths, found.times)))
    rows = grid.indices(found.times)
    ranks = np.arange(len(rows)) - np.searchsorted(rows, rows)
    kept = ranks < CANDIDATES
    table = np.zeros((2, len(grid.values), CANDIDATES))
    table[0] = np.nan
    table[:, rows[kept], ranks[kept]] = found.values[kept], found.strengths[kept]
    return table


def _decibels(band: Array, centres: Array) -> Array:
    cut = frames.cut_frames(band, centres, _LEVEL_FRAME) * frames.hann(_LEVEL_FRAME)
    level: Array = 10 * np.log10(np.einsum("ij,ij->i", cut, cut, dtype=np.float64) + 1e-20)
    return level


@dataclass(frozen=True)
class GatherEvidence(Task[Evidence]):
    title = "Looking for doubtful stretches"
    is_kept_when_stale = False  # it holds a whole signal in memory

    signal: Signal

    def steps(self, progress: Progress) -> Iterator[Evidence]:
        yield gather_evidence(Analysis(self.signal), progress)


@dataclass(frozen=True)
class MeasureVoiceRange(Task[VoiceRange]):
    is_kept_when_stale = False

    signal: Signal

    def steps(self, progress: Progress) -> Iterator[VoiceRange]:
        yield voice_range(self.signal)
