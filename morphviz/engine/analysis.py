"""Runs detectors over a signal, block by block, and recomputes only what has changed.

The blocks lie on a fixed grid, and each is computed with a margin on both sides. A frame's pitch
always comes from the same block, so it cannot depend on the zoom or on who asks.
"""

from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable
from functools import cache
from typing import Any

import numpy as np

from morphviz.contour import Track
from morphviz.detectors.declare import Curve, Probe, RecordingStats, Settings, Value
from morphviz.detectors.declare.recording_stats import RECORDING_STATS
from morphviz.detectors.declare.stages import SOUND
from morphviz.dsp import FRAME_RATE, HOP, RATE, Array
from morphviz.engine.cache import ContourCache, StageCache
from morphviz.engine.evaluator import Evaluator, probe_of
from morphviz.engine.signal import Signal
from morphviz.errors import MorphvizError

BLOCK_S = 4
MARGIN_S = 0.3  # longer than any frame or filter, and long enough for a path to forget its start

_BLOCK, _MARGIN = BLOCK_S * RATE, round(MARGIN_S * RATE)
_STAGE_BYTES, _CONTOUR_BYTES = 64_000_000, 48_000_000
_REMEASURE_GROWTH = 1.1


class Analysis:
    """One signal and its caches. Use it from one thread; another thread makes its own."""

    def __init__(self, signal: Signal, stage_bytes: int = _STAGE_BYTES) -> None:
        self.signal = signal
        self.computed: Counter[str] = Counter()  # how often each stage has run
        self._measured = signal
        self._stages = StageCache(stage_bytes)
        self._contours = ContourCache(_CONTOUR_BYTES)

    def grow(self, signal: Signal) -> None:
        """Follow a later view of the same recording. Facts are provisional until it is complete."""
        self.signal = signal
        if signal.is_complete or signal.duration >= self._measured.duration * _REMEASURE_GROWTH:
            self._measured = signal

    def blocks(self, start: float = 0, end: float | None = None) -> range:
        """The blocks that hold a span; never none."""
        last = (len(self.signal.samples) - 1) // _BLOCK
        low = min(max(int(start // BLOCK_S), 0), last)
        return range(low, (last if end is None else min(max(int(end // BLOCK_S), low), last)) + 1)

    def track(
        self,
        settings: Settings,
        start: float = 0,
        end: float | None = None,
        progress: Callable[[float], None] | None = None,
        keep_stages: bool = True,
    ) -> Track:
        """The contour of the blocks that hold a span. `progress` gets 0 to 1, and may raise."""
        blocks = self.blocks(start, end)
        parts = []
        for done, block in enumerate(blocks, 1):
            parts.append(self.contour(settings, block, keep_stages and len(blocks) <= 2))
            if progress:
                progress(done / len(blocks))
        return self._as_track(blocks, parts)

    def known_track(self, settings: Settings, blocks: range) -> Track:
        """The contour as far as it has been computed, with NaN elsewhere."""
        known = self._contours.blocks(self._contour_key(settings))
        return self._as_track(blocks, [known.get(key) for key in self._block_keys(blocks)])

    def has_contour(self, settings: Settings, blocks: int | range) -> bool:
        known = self._contours.blocks(self._contour_key(settings))
        blocks = blocks if isinstance(blocks, range) else range(blocks, blocks + 1)
        return all(map(known.__contains__, self._block_keys(blocks)))

    def hold_contours(self, every: Iterable[Settings]) -> None:
        """Keep what is known of these contours, however long they are, until others are held."""
        self._contours.hold({self._contour_key(settings) for settings in every})

    def contour(self, settings: Settings, block: int, keep_stages: bool = True) -> Array:
        """One block's pitch. A pass over a long recording must not evict the stages in view."""
        key, (block_key,) = self._contour_key(settings), self._block_keys(range(block, block + 1))
        pitch = self._contours.blocks(key).get(block_key)
        if pitch is None:
            pitch = self.pitch(settings, block, settings.detector.stage if keep_stages else ())
            self._contours.put(key, block_key, pitch)
        return pitch

    def pitch(self, settings: Settings, block: int, kept: Container[str] = ()) -> Array:
        """As `contour`, but nothing is remembered other than facts and the `kept` stages."""
        whole = self._evaluator(settings, block, kept)("contour")
        start, end = self._extent(block)
        frames = start // HOP, -(-(end - start) // HOP)
        if not isinstance(whole, Curve) or (whole.first, len(whole.values)) != frames:
            raise MorphvizError(
                f"The contour of {settings.detector.name} must have a value for each frame, "
                "as level.filled(times, hertz) has."
            )
        pitch = whole.between(block * BLOCK_S, (block + 1) * BLOCK_S).values.copy()
        pitch.flags.writeable = False
        return pitch

    def stage(
        self, settings: Settings, name: str, start: float = 0, end: float | None = None
    ) -> Value | None:
        """One stage over a span, or None if it is switched off."""
        if not settings.is_on(name):
            return None
        end = self.signal.duration + 1 if end is None else end
        parts: list[Any] = [
            _core(value, block, start, end)
            for block in self.blocks(start, end)
            if (value := self._evaluator(settings, block)(name)) is not None
        ]
        joined: Value = parts[0].followed_by(parts[1:]) if len(parts) > 1 else parts[0]
        return joined

    def stages(
        self, settings: Settings, start: float = 0, end: float | None = None
    ) -> dict[str, Value]:
        """Every stage that is switched on, by name."""
        end = self.signal.duration + 1 if end is None else end
        parts: dict[str, list[Any]] = {}
        for block in self.blocks(start, end):
            evaluate = self._evaluator(settings, block, kept=())
            for name in settings.detector.stage:
                if (value := evaluate(name)) is not None:
                    parts.setdefault(name, []).append(_core(value, block, start, end))
        return {name: first.followed_by(rest) for name, (first, *rest) in parts.items()}

    def probe(self, settings: Settings, time: float) -> Probe:
        """The stages of the block that holds the frame nearest to `time`, with its margins."""
        frame = min(max(round(time * FRAME_RATE), 0), (len(self.signal.samples) - 1) // HOP)
        evaluate = self._evaluator(settings, frame * HOP // _BLOCK)
        return probe_of(evaluate, settings, frame / FRAME_RATE)

    def span_probe(self, settings: Settings, time: float, start: float, end: float) -> Probe:
        """The stages over a span, joined across blocks."""
        over_span = cache(lambda name: self.stage(settings, name, start, end))
        return probe_of(over_span, settings, time)

    def _evaluator(
        self, settings: Settings, block: int, kept: Container[str] | None = None
    ) -> Evaluator:
        """By default every stage is kept."""
        stages, extent = settings.detector.stage, self._extent(block)

        def key(name: str) -> Hashable:
            return self._key(settings, name, None if stages[name].is_fact else extent)

        def recall(name: str) -> Value | RecordingStats | None:
            if name == SOUND:
                start, end = extent
                # A copy, so that the cache counts the block and not the whole recording.
                return Curve(self.signal.samples[start:end].copy(), start)
            return self._measured.stats if name == RECORDING_STATS else self._stages.get(key(name))

        def computed(name: str, value: Value) -> None:
            self.computed[name] += 1
            if kept is None or name in kept or stages[name].is_fact:
                self._stages.put(key(name), value)

        return Evaluator(settings, recall, computed, lambda name: (self.signal.identity, key(name)))

    def _extent(self, block: int) -> tuple[int, int]:
        start = block * _BLOCK
        return max(start - _MARGIN, 0), min(start + _BLOCK + _MARGIN, len(self.signal.samples))

    def _key(self, settings: Settings, name: str, extent: tuple[int, int] | None) -> Hashable:
        return settings.fingerprints[name], extent, len(self._measured.samples)

    def _contour_key(self, settings: Settings) -> Hashable:
        return self._key(settings, "contour", None)

    def _block_keys(self, blocks: range) -> Iterable[Hashable]:
        """While a recording grows, so do its last blocks, and their number no longer names them."""
        return blocks if self.signal.is_complete else map(self._extent, blocks)

    def _as_track(self, blocks: range, parts: list[Array] | list[Array | None]) -> Track:
        per_block = BLOCK_S * FRAME_RATE
        first = blocks.start * per_block
        count = min(blocks.stop * per_block, -(-len(self.signal.samples) // HOP)) - first
        f0 = np.full(count, np.nan)
        for index, part in enumerate(parts):
            if part is not None:
                f0[index * per_block : (index + 1) * per_block] = part
        return Track((first + np.arange(count)) / FRAME_RATE, f0)


def _core(value: Value, block: int, start: float = 0, end: float = np.inf) -> Value:
    """A block's value without its margins, from `start` to `end`."""
    start = max(start, block * BLOCK_S)
    return value.between(start, max(min(end, (block + 1) * BLOCK_S), start))
