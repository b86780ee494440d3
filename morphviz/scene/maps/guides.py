"""Lines that explain a map: the voice in the parameter's own unit, and the paper's advice."""

import numpy as np

from morphviz.detectors.declare import Number, Points, Role, Style
from morphviz.dsp import RATE, Array
from morphviz.scene.maps.setup import drawn
from morphviz.scene.plots import Overlay, Plot, Tone, Trace
from morphviz.sweeps.grid import Grid

_A_SECOND = {"samples": RATE, "ms": 1000, "s": 1}


def guides(grid: Grid, x: Array, pitch: Array, plot: Plot, pixels: int) -> tuple[Trace, ...]:
    """`pitch` is the voice's at each `x`. A line that lies wholly outside the map is left out."""
    axis = grid.axes[0]
    if not isinstance(number := axis.parameter, Number):
        return ()
    lines: list[tuple[str, Tone, Style, Array, Array]] = []
    if number.unit in _A_SECOND and not axis.is_stress:
        period = _A_SECOND[number.unit] / pitch
        lines.append(("one period", Overlay.VOICE, Style.BOLD, x, period))
        if periods := number.advised_periods:
            advice = f"advised: {periods:g} periods"
            lines.append((advice, Role.SIGNAL, Style.DASHED, x, periods * period))
    elif number.unit_hz:
        spacing = pitch / number.unit_hz(grid.settings)
        lines.append(("harmonic spacing", Overlay.VOICE, Style.BOLD, x, spacing))
    elif number.unit == "Hz":
        lines.append(("the pitch", Overlay.VOICE, Style.BOLD, x, pitch))
    if number.advice:
        advice = "advised: {:g} to {:g}".format(*number.advice)
        lines.append((advice, Role.SIGNAL, Style.LEVEL, np.empty(0), np.array(number.advice)))
    traces: list[Trace] = []
    for label, tone, style, places, values in lines:
        y = np.log2(values) if axis.is_logarithmic else values
        if ((y > plot.y.low) & (y < plot.y.high)).any():
            traces += drawn(label, tone, style, Points(places, y), plot, pixels)
    return tuple(traces)
