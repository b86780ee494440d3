"""The element slides along one frame's spectrum, and leaves the envelope and the residue behind."""

from collections.abc import Callable

import numpy as np

from morphviz.dsp import morphology
from morphviz.methods.morph_spectrum.panels import level_name
from morphviz.plugin import Axis, Frames, Layer, Panel, Points, Probe, Role, Style

Source = Callable[[Probe], Points | None]


def _bin(probe: Probe) -> int:
    return round(probe.run.share * (len(probe.get("log_spectrum", Frames).x) - 1))


def _so_far(stage: str) -> Source:
    def source(probe: Probe) -> Points | None:
        row, reached = probe.row(stage), slice(_bin(probe) + 1)
        return None if row is None else Points(probe.get(stage, Frames).x[reached], row[reached])

    return source


def _tip(stage: str) -> Source:
    def source(probe: Probe) -> Points | None:
        row, k = probe.row(stage), _bin(probe)
        return None if row is None else Points([probe.get(stage, Frames).x[k]], [row[k]])

    return source


def _element(stage: str, side: int) -> Source:
    """Pushed against the spectrum from below (side 1) or above (−1), as far as it goes."""

    def source(probe: Probe) -> Points | None:
        spectrum, filtered = probe.row("log_spectrum"), probe.row(stage)
        if spectrum is None or filtered is None:
            return None
        k, M, hertz = _bin(probe), probe.settings["M"], probe.get(stage, Frames).x
        centre = morphology.resting_place(side * spectrum, k, M)
        ends = (centre + np.array([-M, M]) / 2) * hertz[1]
        return Points(ends.clip(0, hertz[-1]), [filtered[k]] * 2)

    return source


def _covered(probe: Probe) -> Points | None:
    """All the bins that the two elements cover, for the eye to follow."""
    below, above = _element("opening", 1)(probe), _element("closing", -1)(probe)
    if below is None or above is None:
        return None
    ends = np.append(below.x, above.x)
    return Points([ends.min()], ends=[ends.max()])


ANIMATED_PANELS = (
    Panel(
        "envelope",
        "The element slides",
        (
            Layer("", _covered, Role.PITCH, Style.BAND),
            Layer("spectrum x(k)", "log_spectrum"),
            Layer("closing", _so_far("closing"), Role.UPPER),
            Layer("opening", _so_far("opening"), Role.LOWER),
            Layer("envelope f(k)", _so_far("envelope"), Role.DERIVED, Style.BOLD),
            Layer("element", _element("opening", 1), Role.PITCH, Style.BOLD),
            Layer("", _element("closing", -1), Role.PITCH, Style.BOLD),
            Layer("", _tip("envelope"), Role.DERIVED, Style.DOTS),
        ),
        x=Axis.FREQUENCY,
        y=level_name,
        also=("opening", "closing"),
        height=3,
        optional=True,
        animated=True,
        name="sliding_element",
    ),
    Panel(
        "residue",
        "The residue grows",
        (
            Layer("to come", "residue", Role.CONTEXT),
            Layer("residue x(k) − f(k)", _so_far("residue"), Role.DERIVED, Style.BOLD),
            Layer("", _tip("residue"), Role.DERIVED, Style.DOTS),
        ),
        x=Axis.FREQUENCY,
        y=level_name,
        optional=True,
        animated=True,
        name="growing_residue",
    ),
)
