"""A plot as plain data. The window and the figures paint the same ones."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto

import numpy as np

from morphviz.detectors.declare import Points, Role, Style
from morphviz.detectors.declare.panels import DragRule, by_distance
from morphviz.dsp import Array
from morphviz.scene.cells import Cells
from morphviz.scoring.failures import Kind
from morphviz.scoring.outcomes import Outcome
from morphviz.workspace.panel_kinds import DETAIL, RANGE


class Overlay(Enum):
    DOUBT = auto()
    CORRECTED = auto()  # by the user, or proposed to them
    CHOSEN = auto()  # the present value, on a map
    VOICE = auto()  # the reference, as a thin line over a map


class Palette(Enum):
    """What an image's pixels mean."""

    SHADES = auto()  # 255 is strongest
    OUTCOMES = auto()  # each is an `Outcome`
    ERRORS = auto()  # from 1 to 255; 0 is not known


Tone = Role | Kind | Overlay | Outcome

CONTOUR, PINNED = "contour", "pinned"  # the key of the main plot, and the name of ghost curves


@dataclass(frozen=True)
class Scale:
    label: str
    low: float
    high: float
    is_logarithmic: bool = False  # then limits and points are the log2 of what the ticks say
    names: tuple[str, ...] = ()  # in place of the numbers 0, 1, 2, …
    in_semitones: bool = False  # what the ticks of a logarithmic pitch axis say
    stops: tuple[float, ...] = ()  # the only values that may get a tick, if not all may
    key: str = ""  # under which its zoom is kept. Without one it cannot be zoomed.
    usual: tuple[float, float] = field(default=(0, 0), compare=False)  # the limits without zoom
    bounds: tuple[float, float] = field(default=(0, 0), compare=False)  # how far a zoom can go

    @property
    def size(self) -> float:
        return self.high - self.low

    @property
    def is_time(self) -> bool:
        return self.key in (RANGE, DETAIL)

    @property
    def link(self) -> str:
        """Axes with the same link echo each other's crosshair."""
        return "time" if self.is_time else self.key

    def value_at(self, place: float) -> float:
        return 2**place if self.is_logarithmic else place


@dataclass(frozen=True, eq=False)
class RawTrace:
    """A layer's points in the plot's coordinates, before the plot's ranges are known."""

    label: str
    tone: Tone
    style: Style
    x: Array
    y: Array
    ends: Array
    strength: Array
    drags: str | tuple[str, str] = ""  # as in `Layer`
    drag_rule: DragRule = by_distance

    @classmethod
    def of(cls, label: str, tone: Tone, style: Style, points: Points) -> "RawTrace":
        x, y, ends, strength = [np.array(part, np.float64, ndmin=1) for part in points]
        y[np.isinf(y)] = np.nan
        return cls(label, tone, style, x, y, ends, strength)

    def logarithmic(self, x: bool, y: bool) -> "RawTrace":
        if x:
            return replace(self, x=_log2(self.x), ends=_log2(self.ends))
        return replace(self, y=_log2(self.y)) if y else self


@dataclass(frozen=True, eq=False)
class Trace:
    """A line that NaN breaks, or points. `style` says which, and picks the legend's glyph."""

    label: str  # empty for a trace that has no legend entry of its own
    tone: Tone
    style: Style
    x: Array
    y: Array
    opacity: float = 1
    is_dense: bool = False  # several points a pixel: a thick pen would only be slow
    raw: RawTrace | None = None  # what it was drawn from, for the crosshair and for dragging
    group: str = ""  # the legend's entry that it shares with other curves, such as "pinned"

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Trace)
            and (self.label, self.tone, self.style) == (other.label, other.tone, other.style)
            and (self.opacity, self.is_dense) == (other.opacity, other.is_dense)
            and (self.x.tobytes(), self.y.tobytes()) == (other.x.tobytes(), other.y.tobytes())
        )


@dataclass(frozen=True, eq=False)
class Image:
    label: str
    pixels: Array  # uint8 of shape (y, x)
    x: tuple[float, float]
    y: tuple[float, float]
    is_backdrop: bool = False  # kept pale, so that the lines over it show
    palette: Palette = Palette.SHADES
    opacity: float = 1

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Image)
            and (self.label, self.x, self.y) == (other.label, other.x, other.y)
            and self.opacity == other.opacity
            and np.array_equal(self.pixels, other.pixels)
        )


@dataclass(frozen=True)
class Label:
    """An interval of a TextGrid tier, or a point if it has no length."""

    row: int
    start: float
    end: float
    text: str


@dataclass(frozen=True)
class Tag:
    """A few words at the right edge of a plot, about one of its points."""

    x: float
    y: float
    text: str
    short_text: str  # for where the whole would cover the point
    tone: Tone


@dataclass(frozen=True)
class Plot:
    title: str
    x: Scale
    y: Scale
    traces: tuple[Trace, ...] = ()
    image: Image | None = None
    note: str = ""  # shown in the middle of a plot that has nothing to draw
    rows: tuple[str, ...] = ()  # names of the tiers, from the top
    labels: tuple[Label, ...] = ()
    hidden: frozenset[str] = frozenset()  # curves that stand in the legend alone
    key: str = ""  # under which its hidden curves are kept
    side: "Plot | None" = None  # a narrow plot on the right, with the same value axis
    has_side_room: bool = False  # it leaves that room empty, to line up with one that has a side
    tags: tuple[Tag, ...] = ()
    cells: Cells | None = field(default=None, compare=False)

    @property
    def labels_of_curves(self) -> list[str]:
        return list(dict.fromkeys(trace.label for trace in self.traces if trace.label))

    def with_hidden(self, key: str, hidden: Mapping[str, frozenset[str]]) -> "Plot":
        """A hidden curve keeps its name and loses its points, as does its ghost."""
        if not (labels := hidden.get(key)):
            return replace(self, key=key)

        def shown(trace: Trace) -> Trace:
            names = {trace.label, trace.group, trace.raw and trace.raw.label}
            return replace(trace, x=trace.x[:0], y=trace.y[:0]) if names & labels else trace

        traces, side = (
            tuple(map(shown, self.traces)),
            self.side and self.side.with_hidden(key, hidden),
        )
        return replace(self, key=key, hidden=labels, traces=traces, side=side)


def _log2(values: Array) -> Array:
    logarithms: Array = np.log2(np.where(values > 0, values, np.nan))
    return logarithms
