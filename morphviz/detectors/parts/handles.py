"""Layers that draw a parameter, and set it when they are dragged."""

from morphviz.detectors.declare import Layer, Points, Role, Style
from morphviz.detectors.declare.panels import inversely


def threshold_line(label: str, parameter: str, role: Role = Role.THRESHOLD) -> Layer:
    """A level line at a parameter's value."""
    return Layer(
        label,
        lambda probe: Points(y=[probe.settings[parameter]]),
        role,
        Style.LEVEL,
        drags=parameter,
    )


# The search range, for a panel whose x is the period
SEARCH_RANGE = Layer(
    "search range",
    lambda probe: Points([1000 / probe.settings["fmax"]], ends=[1000 / probe.settings["fmin"]]),
    Role.THRESHOLD,
    Style.BAND,
    drags=("fmax", "fmin"),
    drag_rule=inversely,
)
# The same, for a panel whose y is the period
PERIOD_LIMITS = Layer(
    "search range",
    lambda probe: Points(y=[1000 / probe.settings["fmax"], 1000 / probe.settings["fmin"]]),
    Role.THRESHOLD,
    Style.LEVEL,
    drags=("fmax", "fmin"),
    drag_rule=inversely,
)
