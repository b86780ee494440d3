"""How the plots show what they have: zoomed axes, hidden curves and the optional views."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from morphviz.files.documents import JsonField
from morphviz.workspace.view import Span

PITCH_AXIS = "pitch"

_NARROWEST = 1e-9  # of an axis, as a share of its values


@dataclass(frozen=True)
class Display:
    """Time is not zoomed here, but in the `View`."""

    zooms: Mapping[str, Span] = field(default_factory=dict)  # by axis, in the axis's unit
    hidden: Mapping[str, frozenset[str]] = field(default_factory=dict)  # labels, by plot
    semitones: bool = False
    wide_band: bool = False
    checking: bool = False  # a tall contour and the waveform, in place of the stages

    def with_zoom(self, axis: str, span: Span | None) -> "Display":
        others = {name: zoom for name, zoom in self.zooms.items() if name != axis}
        return replace(self, zooms=others if span is None else others | {axis: span})

    def unzoomed(self) -> "Display":
        return replace(self, zooms={})

    def with_curve_toggled(self, plot: str, label: str) -> "Display":
        hidden = {**self.hidden, plot: self.hidden.get(plot, frozenset()) ^ {label}}
        return replace(self, hidden={name: labels for name, labels in hidden.items() if labels})

    def to_json(self) -> dict[str, Any]:
        return {
            "zooms": {axis: list(span) for axis, span in self.zooms.items()},
            "hidden": {plot: sorted(labels) for plot, labels in self.hidden.items()},
            "semitones": self.semitones,
            "wide_band": self.wide_band,
            "checking": self.checking,
        }

    @classmethod
    def from_json(cls, node: JsonField) -> "Display":
        node.allow_only(("zooms", "hidden", "semitones", "wide_band", "checking"))
        hidden = {
            plot: frozenset(label.required(str) for label in labels.elements())
            for plot, labels in node["hidden"].members().items()
        }
        return cls(
            {axis: _zoom(axis, span) for axis, span in node["zooms"].members().items()},
            hidden,
            bool(node["semitones"].optional(bool)),
            bool(node["wide_band"].optional(bool)),
            bool(node["checking"].optional(bool)),
        )


def _zoom(axis: str, node: JsonField) -> Span:
    span = Span(*node.pair())
    if axis == PITCH_AXIS and span.start < 1:
        raise node.refusal("two pitches of 1 Hz or more")
    if span.length < _NARROWEST * max(abs(span.start), 1):
        raise node.refusal("two numbers that lie further apart")
    return span
