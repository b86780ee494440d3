"""The structuring element, drawn to scale. Dragging it sets M."""

from collections.abc import Callable

from morphviz.plugin import Frames, Layer, Points, Probe, Role, Style, in_proportion


def element_bar(length: Callable[[Probe], float]) -> Layer:
    """The structuring element to scale. `length` gives it in the unit of the x axis."""
    return Layer(
        "element M",
        lambda probe: Points([length(probe)]),
        Role.THRESHOLD,
        Style.RULER,
        drags="M",
        drag_rule=in_proportion,
    )


def element_bar_on_spectrum(spectrum: str) -> Layer:
    """The element as M bins of a stage."""
    return element_bar(lambda probe: probe.settings["M"] * probe.get(spectrum, Frames).x[1])
