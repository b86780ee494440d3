"""The pages that the window can turn to, and the choice of a panel on one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import Axis, Detector, Layer, Panel, Pipeline, Setting
from morphviz.detectors.declare.stages import SOUND
from morphviz.errors import MorphvizError
from morphviz.exhibits import EXHIBITS
from morphviz.workspace.panel_kinds import DETAIL, MAPS, RANGE, STAGE, UNDECLARED, PanelKind
from morphviz.workspace.swept import Swept, parse_swept

DECLARED: Mapping[str, Pipeline] = {**DETECTORS, **EXHIBITS}
COMPARE = "compare"
WITH_TABS = ("morph-time", "morph-spectrum", "area", "segment-path", "consensus")
FIRST_DETECTORS = (*WITH_TABS, "autoc", "cepstrum", "yin")  # on the number keys, and in Compare
OPENING_DETECTOR = "morph-time"

# A stage's panel that every detector has without declaring it
WAVEFORM = Panel(SOUND, "Waveform", (Layer("the recording", SOUND),), name="waveform")


def panel_keys(pipeline: Pipeline) -> list[str]:
    undeclared = [*UNDECLARED, WAVEFORM.key] if isinstance(pipeline, Detector) else []
    return [*pipeline.panel, *undeclared]


@dataclass(frozen=True)
class PanelChoice:
    """A panel on screen. With `changes` it shows other values than the sliders have."""

    detector: str
    panel: str
    changes: tuple[tuple[str, Setting], ...] = ()
    own: Pipeline | None = None  # the detector, if it is not installed
    over: tuple[Swept, ...] = ()  # the parameters of a map

    @classmethod
    def of(
        cls, pipeline: Pipeline, panel: str, changes: tuple[tuple[str, Setting], ...] = ()
    ) -> "PanelChoice":
        return cls(pipeline.name, panel, changes, None if pipeline.name in DECLARED else pipeline)

    @classmethod
    def if_valid(
        cls, pipeline: Pipeline, panel: str, changes: Mapping[str, object], over: Sequence[str] = ()
    ) -> "PanelChoice | None":
        """A choice that was made for another version of a detector, as far as it still applies."""
        if not ((panel, len(over)) in MAPS if over else panel in panel_keys(pipeline)):
            return None
        try:
            swept = parse_swept(over, pipeline) if over else ()
        except MorphvizError:
            return None
        valid = pipeline.preset().changed_where_valid(changes)
        shown = cls.of(pipeline, panel, tuple((n, valid[n]) for n in changes if n in valid))
        return replace(shown, over=swept)

    @property
    def pipeline(self) -> Pipeline:
        return self.own or DECLARED[self.detector]

    @property
    def declaration(self) -> Panel | None:
        if self.over:
            return None
        return self.pipeline.panel.get(self.panel, WAVEFORM if self.panel == WAVEFORM.key else None)

    @property
    def kind(self) -> PanelKind:
        if self.over:
            return MAPS[self.panel, len(self.over)]
        return STAGE if self.declaration else UNDECLARED[self.panel]

    @property
    def time_axis(self) -> str:
        """RANGE or DETAIL; empty if something other than time runs across."""
        if (panel := self.declaration) and panel.x is Axis.TIME:
            return RANGE if panel.wide else DETAIL
        return self.kind.time_axis

    @property
    def height(self) -> int:
        return panel.height if (panel := self.declaration) else self.kind.height

    @property
    def key(self) -> str:
        """The same for panels that differ only in their changes."""
        return f"{self.detector}/{self.panel}"

    def title(self, page: str) -> str:
        """It says where the panel differs from the page and from the sliders."""
        detector, panel = self.pipeline, self.declaration
        title = self.kind.title or detector.title
        if panel:
            title = panel.title if self.detector == page else f"{title}: {panel.title}"
        if self.over:
            title += " of " + " × ".join(each.parameter(detector).label for each in self.over)
            title = title if self.detector == page else f"{detector.title}: {title}"
        changes = ((detector.parameter(name), value) for name, value in self.changes)
        return ", ".join([title, *(f"{p.label} = {p.text(value)}" for p, value in changes)])


def rebound(
    chosen: tuple[PanelChoice, ...], name: str, detector: Detector | None
) -> tuple[PanelChoice, ...]:
    """The panels of `name` on its new version, or without them if there is none."""

    def of_new_version(shown: PanelChoice) -> PanelChoice | None:
        if shown.detector != name:
            return shown
        if detector is None:
            return None
        over = [each.text for each in shown.over]
        return PanelChoice.if_valid(detector, shown.panel, dict(shown.changes), over)

    return tuple(dict.fromkeys(filter(None, map(of_new_version, chosen))))
