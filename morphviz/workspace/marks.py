"""A reference by the user's own eye, as in Fig. 7 of the area paper."""

from dataclasses import dataclass, replace

import numpy as np

from morphviz.contour import Reference
from morphviz.detectors.declare.pitch_range import FMIN
from morphviz.dsp import FRAME_RATE
from morphviz.workspace.view import Span

LONGEST_PERIOD_S = 1 / FMIN.low  # marks further apart belong to different stretches


@dataclass(frozen=True)
class UserMarks:
    periods: tuple[float, ...] = ()  # one time a period, in order
    unvoiced: tuple[Span, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.periods or self.unvoiced)

    def toggled(self, time: float, reach: float) -> "UserMarks":
        """Remove the mark within `reach` of `time`, or add one there."""
        kept = tuple(mark for mark in self.periods if abs(mark - time) > reach)
        if len(kept) < len(self.periods):
            return replace(self, periods=kept)
        unvoiced = tuple(stretch for stretch in self.unvoiced if not stretch.holds(time))
        return UserMarks(tuple(sorted((*kept, time))), unvoiced)

    def with_unvoiced(self, stretch: Span) -> "UserMarks":
        cleared = self.cleared(stretch)
        return replace(cleared, unvoiced=tuple(sorted((*cleared.unvoiced, stretch))))

    def cleared(self, stretch: Span) -> "UserMarks":
        remains = (
            part
            for old in self.unvoiced
            for part in (
                Span(old.start, min(old.end, stretch.start)),
                Span(max(old.start, stretch.end), old.end),
            )
            if part.length > 0
        )
        return UserMarks(tuple(m for m in self.periods if not stretch.holds(m)), tuple(remains))

    def over(self, base: Reference | None, duration: float) -> Reference | None:
        """The marks where they lie, and `base` elsewhere. Unmarked frames are not scored."""
        if not self:
            return base
        if base is None:
            times = np.arange(int(duration * FRAME_RATE) + 1) / FRAME_RATE
            base = Reference(times, np.full(len(times), np.nan), np.zeros(len(times), bool))
        f0, sure = base.f0.copy(), base.sure.copy()
        if len(self.periods) > 1:
            lengths = np.concatenate([[np.inf], np.diff(self.periods), [np.inf]])
            period = lengths[np.searchsorted(self.periods, base.times, side="right")]
            marked = period <= LONGEST_PERIOD_S
            f0[marked], sure[marked] = 1 / period[marked], True
        for stretch in self.unvoiced:
            inside = (base.times >= stretch.start) & (base.times <= stretch.end)
            f0[inside], sure[inside] = np.nan, True
        name = f"{base.name} and your marks" if base.name else "your marks"
        return replace(base, f0=f0, sure=sure, name=name)
