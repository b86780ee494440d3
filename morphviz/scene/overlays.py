"""What is drawn over the main contour: doubt, corrections, candidates and a proposal."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from morphviz.contour import Track
from morphviz.detectors.declare import Points, Role, Settings, Style
from morphviz.detectors.parts.path import Candidates
from morphviz.dsp import FRAME_RATE, Array
from morphviz.engine.analysis import Analysis
from morphviz.engine.evidence import offered_candidates
from morphviz.scene.plots import Overlay, RawTrace, Scale, Trace
from morphviz.scene.traces import broken_at_jumps, traces_of
from morphviz.scoring.doubt.evidence import Evidence
from morphviz.scoring.doubt.model import Doubted, doubted
from morphviz.workspace.analysed import LastAnswers
from morphviz.workspace.corrections import Corrections, frames_in
from morphviz.workspace.view import Span
from morphviz.workspace.work import Work

LONGEST_CHOICE_S = 8  # a longer selection has too many candidates to draw or to follow

_SHADES = {0.3: 0.3, 0.55: 0.6, 0.8: 1.0}  # from this doubt up, this opacity
_LONGEST_LIVE_S = 20  # a longer range is not doubted anew at each step of a drag
_CONTEXT_S = 0.05
_HEADROOM = 0.25  # octaves


@dataclass(frozen=True, eq=False)
class ContourOverlays:
    corrections: Corrections
    doubt: Doubted | None = None
    candidates: Candidates | None = None
    proposal: Track | None = None
    confirmed: Corrections = field(default_factory=Corrections)

    def uncorrected(self, track: Track) -> Track:
        """What is still drawn as the detector's own."""
        if not self.corrections:
            return track
        return Track(track.times, np.where(self._of(track)[0], np.nan, track.f0))

    def room(self, shown: Span, low: float, high: float) -> tuple[float, float]:
        """Limits in octaves that also hold the corrected and the proposed pitches."""
        pitches = [self.corrections.of(frames_in(shown))[1]] if self.corrections else []
        pitches += [self.proposal.f0] if self.proposal else []
        octaves = np.log2(np.concatenate([np.empty(0), *pitches]))
        return (
            min(low, float(np.nanmin(octaves, initial=np.inf)) - _HEADROOM),
            max(high, float(np.nanmax(octaves, initial=-np.inf)) + _HEADROOM),
        )

    def under(self, x: Scale, y: Scale, pixels: int) -> list[Trace]:
        traces = list(self._shading(self.doubt, x, y, pixels)) if self.doubt else []
        if self.candidates is not None:
            points = Points(self.candidates.times, self.candidates.values)
            dots = _drawn(RawTrace.of("candidates", Role.DERIVED, Style.DOTS, points), x, y, pixels)
            traces += (replace(trace, opacity=0.55) for trace in dots)
        return traces

    def over(self, track: Track, x: Scale, y: Scale, pixels: int) -> list[Trace]:
        raw_traces = []
        if self.proposal is not None and not np.isnan(self.proposal.f0).all():
            line = broken_at_jumps(self.proposal)
            raw_traces.append(RawTrace.of("it may be", Overlay.CORRECTED, Style.DASHED, line))
        if self.corrections:
            is_corrected, f0 = self._of(track)
            is_removed = is_corrected & np.isnan(f0) & ~np.isnan(track.f0)
            is_moved = ~np.isnan(f0) & ~(np.abs(f0 - track.f0) < 0.01 * f0)
            old = Points(track.times, np.where(is_moved, track.f0, np.nan))
            new = broken_at_jumps(Track(track.times, f0))
            crossed = Points(track.times[is_removed], track.f0[is_removed])
            for label, tone, style, points in (
                ("before", Role.CONTEXT, Style.LINE, old),
                ("corrected", Overlay.CORRECTED, Style.BOLD, new),
                ("made unvoiced", Overlay.CORRECTED, Style.CROSSES, crossed),
            ):
                if np.isfinite(points.y).any():
                    raw_traces.append(RawTrace.of(label, tone, style, points))
        return [trace for raw in raw_traces for trace in _drawn(raw, x, y, pixels)]

    def status(self, time: float) -> list[str]:
        frame = round(time * FRAME_RATE)
        (is_corrected,), (pitch,) = self.corrections.of(range(frame, frame + 1))
        if is_corrected:
            return [f"corrected to {pitch:.1f} Hz" if pitch > 0 else "corrected to unvoiced"]
        here = self.doubt.doubt[np.abs(self.doubt.times - time) < 1e-6] if self.doubt else ()
        return [f"doubt {100 * doubt:.0f} %" for doubt in here]

    @property
    def _work(self) -> Work:
        return Work(corrections=self.corrections, confirmed=self.confirmed)

    def _of(self, track: Track) -> tuple[Array, Array]:
        return self.corrections.of(frames_in(Span(track.times[0], track.times[-1])))

    def _shading(self, contour: Doubted, x: Scale, y: Scale, pixels: int) -> Iterator[Trace]:
        """Where a pixel holds many frames, it gets their mean."""
        doubt = np.where(self._work.settled(contour), 0, contour.doubt)
        starts = np.arange(0, len(doubt), len(doubt) // pixels + 1)
        edges = contour.times[0] + (np.append(starts, len(doubt)) - 0.5) / FRAME_RATE
        means = np.add.reduceat(doubt, starts) / np.diff(starts, append=len(doubt))
        shades = np.digitize(means, list(_SHADES))
        for shade, opacity in enumerate(_SHADES.values(), 1):
            changes = edges[np.flatnonzero(np.diff(shades == shade, prepend=False, append=False))]
            bands = Points(changes[::2], ends=changes[1::2])
            raw = RawTrace.of("doubt" if opacity == 1 else "", Overlay.DOUBT, Style.BAND, bands)
            for trace in traces_of(raw, x, y, pixels):
                yield replace(trace, opacity=opacity, group="doubt")


NO_OVERLAYS = ContourOverlays(Corrections())


def _drawn(raw: RawTrace, x: Scale, y: Scale, pixels: int) -> list[Trace]:
    return traces_of(raw.logarithmic(False, True), x, y, pixels)


class OverlayCache:
    """Works out what Inspect adds to the contour, and remembers it from scene to scene."""

    def __init__(self) -> None:
        self._answers = LastAnswers()

    def doubt(
        self, analysis: Analysis, settings: Settings, evidence: Evidence, shown: Span, hurries: bool
    ) -> Doubted | None:
        """None until the contour in view is known."""
        span = Span(shown.start - _CONTEXT_S, shown.end + _CONTEXT_S)
        blocks, inputs = analysis.blocks(*span), (evidence, settings, span)

        def compute() -> Doubted:
            track = analysis.known_track(settings, blocks)
            part = slice(*np.searchsorted(track.times, span))
            return doubted(Track(track.times[part], track.f0[part]), evidence)

        if not self._answers.knows("doubt", inputs):
            is_known = analysis.has_contour(settings, blocks)
            if not is_known or (hurries and shown.length > _LONGEST_LIVE_S):
                return None
        return self._answers.get("doubt", inputs, compute)

    def candidates(self, analysis: Analysis, selection: Span | None) -> Candidates | None:
        if selection is None or selection.length > LONGEST_CHOICE_S:
            return None
        inputs = analysis.signal, selection
        return self._answers.get("choice", inputs, lambda: offered_candidates(analysis, *selection))
