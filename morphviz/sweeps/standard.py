"""What a sweep holds its contours against: a reference, an estimate, or the detector itself."""

from collections.abc import Callable
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np

from morphviz.contour import Reference
from morphviz.detectors.declare import Settings
from morphviz.detectors.declare.pitch_range import FMAX, FMIN
from morphviz.dsp import FRAME_RATE, HOP, Array
from morphviz.engine.analysis import BLOCK_S, Analysis
from morphviz.engine.signal import Signal
from morphviz.sweeps.grid import Grid
from morphviz.workspace.reference_choice import STAND_IN, ReferenceChoice

REFERENCE, OWN = "reference", "own"

# The stand-in's blocks, for all sweeps of a signal: those of the sliders' strips and of each map
_estimates: WeakKeyDictionary[Signal, dict[tuple[Settings, int], Array]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Standard:
    """Either a reference, or the settings whose contour takes its place."""

    reference: Reference | None
    estimator: Settings | None = None
    is_own: bool = False  # the swept detector's own contour, against which nothing is an error
    name: str = field(default="", compare=False)

    @classmethod
    def for_grid(cls, grid: Grid, reference: Reference | None, estimator: str = "") -> "Standard":
        """`estimator` is the detector that made `reference`, if one did."""
        if grid.detector.name == (estimator if reference else STAND_IN):
            return cls(None, _baseline(grid), True, _baseline_name(grid))
        if reference:
            return cls(reference, name=reference.name if reference.is_estimate else "the reference")
        return cls(None, _stand_in(grid), name=f"the estimate of {STAND_IN}")

    @property
    def is_estimate(self) -> bool:
        return self.reference is None or self.reference.is_estimate

    @property
    def kind(self) -> str:
        return OWN if self.is_own else STAND_IN if self.is_estimate else REFERENCE

    def blank(self, signal: Signal) -> Reference:
        """The reference; or else the frames, unvoiced until `filler` has come to them."""
        if self.reference:
            return self.reference
        count = -(-len(signal.samples) // HOP)
        times, f0 = np.arange(count) / FRAME_RATE, np.full(count, np.nan)
        return Reference(times, f0, np.ones(count, bool), self.name, is_estimate=True)

    def filler(self, blank: Reference, clean: Signal, heard: Signal) -> Callable[[int], None]:
        """Estimates a block. The stand-in hears no stress, as a reference would not."""
        if (settings := self.estimator) is None:
            return lambda block: None
        analysis = Analysis(heard if self.is_own else clean)
        known = {} if self.is_own else _estimates.setdefault(clean, {})

        def fill(block: int) -> None:
            if (settings, block) not in known:
                known[settings, block] = analysis.pitch(settings, block)
            pitch, first = known[settings, block], block * BLOCK_S * FRAME_RATE
            blank.f0[first : first + len(pitch)] = pitch

        return fill


def _stand_in(grid: Grid) -> Settings:
    """Its range holds the detector's. A swept end moves it only once, or each row would."""
    swept = {axis.name for axis in grid.axes if not axis.is_stress}
    low, high = ReferenceChoice.pitch_range
    fmin, fmax = grid.settings["fmin"], grid.settings["fmax"]
    if fmin < low and "fmin" in swept:
        fmin = FMIN.low
    if fmax > high and "fmax" in swept:
        fmax = FMAX.high
    return ReferenceChoice.stand_in().widened(fmin, fmax).settings


def _baseline(grid: Grid) -> Settings:
    preset = grid.detector.preset(grid.preset)
    swept = (axis.name for axis in grid.axes if not axis.is_stress)
    return grid.settings.changed_where_valid({name: preset[name] for name in swept})


def _baseline_name(grid: Grid) -> str:
    baseline = _baseline(grid)
    values = [axis.words(baseline[axis.name]) for axis in grid.axes if not axis.is_stress]
    stress = ["no stress"] if grid.varies_stress else []
    return f"its own contour with {', '.join(values + stress)}"
