"""How a detector asks for its stages to be drawn. Nothing here knows Qt."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from morphviz.detectors.declare.parameters import Condition
from morphviz.detectors.declare.probe import Probe


class Role(Enum):
    """What a layer means. The theme gives each meaning one colour, the same in every panel."""

    SIGNAL = auto()  # the thing that is being worked on
    CONTEXT = auto()  # an earlier stage, or something ignored, kept faint for comparison
    LOWER = auto()  # openings, negative thresholds, negative lobes
    UPPER = auto()  # closings, positive thresholds, positive lobes
    DERIVED = auto()  # what the stage makes of the signal: an envelope, candidates
    THRESHOLD = auto()  # a level that decides something, or a search range
    PITCH = auto()  # what was chosen: the peak, the marks, the path, the contour
    REFERENCE = auto()  # the true pitch


class Style(Enum):
    """How a layer's points are drawn, and what x and y mean for it."""

    LINE = auto()  # NaN breaks the line
    BOLD = auto()
    DASHED = auto()
    FILL = auto()  # the area between the line and zero
    STEPS = auto()  # y holds from each x to the next
    DOTS = auto()
    CROSSES = auto()
    STEMS = auto()  # a line from zero to y, with a dot
    ARCS = auto()  # from x to `ends`, y high
    BARS = auto()  # level lines from x to `ends`, at y
    LEVEL = auto()  # a dashed line across the panel at each y
    RULE = auto()  # an upright line through the panel at each x
    BAND = auto()  # shading from x to `ends`, over the panel's height
    RULER = auto()  # a bar as long as x, to scale, in the middle of the panel's foot
    IMAGE = auto()  # a `Frames` stage over time; its x, evenly spaced on the axis, runs upwards


class Axis(Enum):
    """An axis whose meaning the window knows, so that it can mark the true pitch there."""

    TIME = "time (s)"
    FRAME_TIME = "time in the frame (ms)"
    PERIOD_TIME = "time in the period (ms)"
    MOMENT = "time in the recording (s)"  # of one fixed moment, which does not follow the cursor
    PERIOD = "period (ms)"
    FREQUENCY = "frequency (Hz)"
    LOG_FREQUENCY = "pitch (Hz)"  # give Hz; the window takes the logarithm


class Points(NamedTuple):
    x: ArrayLike = ()
    y: ArrayLike = ()
    ends: ArrayLike = ()
    strength: ArrayLike = ()  # 0 (faint) to 1 (full) for each arc or bar


# How a parameter follows the mouse when its line is dragged. A rule gets the parameter's value, and
# the line's place before and after, in the axis's unit.
DragRule = Callable[[float, float, float], float]


def by_distance(value: float, before: float, after: float) -> float:
    """For a line that lies at the parameter, or at a fixed distance from it."""
    return value + after - before


def in_proportion(value: float, before: float, after: float) -> float:
    """For a line that lies at the parameter times something, such as a clipping level."""
    return value * after / before if before else value


def inversely(value: float, before: float, after: float) -> float:
    """For a frequency that is drawn as its period."""
    return value * before / max(after, 1e-6)


@dataclass(frozen=True)
class Layer:
    """One named curve: a stage by name, or a function that picks points out of the stages."""

    label: str
    source: str | Callable[[Probe], Points | None]
    role: Role = Role.SIGNAL
    style: Style = Style.LINE
    when: Condition | None = None
    # The parameter that dragging this layer sets. A band or two levels may name one for each edge;
    # a band with one name is measured from its middle, as a ruler is.
    drags: str | tuple[str, str] = ""
    drag_rule: DragRule = by_distance


@dataclass(frozen=True)
class Panel:
    """One plot. With `x` as `Axis.TIME` it shows the detail span, else the cursor's frame."""

    stage: str  # gives the panel its equation; the panel is hidden while this stage is off
    title: str
    layers: tuple[Layer, ...]
    x: Axis = Axis.TIME
    # A short name with its unit, fixed or from the settings
    y: Axis | str | Callable[[Mapping[str, Any]], str] = "amplitude"
    # Of the value axis or an image's shades, fixed or from the settings. None fits the data.
    limits: tuple[float, float] | Callable[[Mapping[str, Any]], tuple[float, float]] | None = None
    also: tuple[str, ...] = ()  # further stages that this panel shows and explains
    height: int = 2  # its share of the column
    wide: bool = False  # read over seconds, so it follows the contour's range, not the detail span
    optional: bool = False  # hidden until the user or a lesson asks for it
    when: Condition | None = None
    # Shown when there is nothing to draw
    empty: str = "This frame is under the silence threshold, so it was skipped."
    name: str = ""  # what workspaces call it, if a second panel shows the same stage
    y_names: tuple[str, ...] = ()  # words for the ticks at 0, 1, 2, …, where y is a class
    animated: bool = False  # shows the work up to `Probe.run` and no further

    @property
    def key(self) -> str:
        return self.name or self.stage
