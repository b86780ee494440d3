"""A sweep of one number, as a curve."""

import numpy as np

from morphviz.detectors.declare import Number, Points, Role, Style
from morphviz.scene.plots import Plot, RawTrace, Scale
from morphviz.scene.ranges import extent, padded
from morphviz.scene.traces import traces_of
from morphviz.scoring.measures import MEASURES
from morphviz.scoring.sweeps import Sweep

_PIXELS = 1000


def sweep_plot(sweep: Sweep, number: Number, measure: str, now: float) -> Plot:
    values = np.array([point[0] for point in sweep.scores], float)
    errors = np.array([getattr(score, measure) for score in sweep.scores.values()], float)
    best = np.flatnonzero(errors == np.nanmin(errors, initial=np.inf))[:1]
    # The axis zooms to the chosen range, though the present and the preset values may lie beyond.
    chosen = sorted(map(number.nearest, sweep.ranges.get(number.name, (number.low, number.high))))
    in_view = (chosen[0] <= values) & (values <= chosen[1])
    low, high = np.log2(chosen) if number.logarithmic else chosen
    ends = (low, high) if high > low else padded(low, high)
    label = f"{number.label} ({number.unit})" if number.unit else number.label
    x = Scale(label, float(ends[0]), float(ends[1]), number.logarithmic)
    y = Scale(MEASURES[measure], *padded(0, (extent([errors[in_view]]) or (0, 1))[1]))
    there = "".join(f"{error:.1f} at " for error in errors[values == now])
    layers = [
        ("error", Role.SIGNAL, Style.LINE, Points(values, errors)),
        ("", Role.SIGNAL, Style.DOTS, Points(values, errors)),
        (f"now: {there}{now:g}", Role.THRESHOLD, Style.RULE, Points([now])),
    ]
    if len(best):
        lowest = f"lowest: {errors[best[0]]:.1f} at {values[best[0]]:g}"
        layers.append((lowest, Role.PITCH, Style.DOTS, Points(values[best], errors[best])))
    raw_traces = (RawTrace.of(*layer).logarithmic(number.logarithmic, False) for layer in layers)
    traces = tuple(trace for raw in raw_traces for trace in traces_of(raw, x, y, _PIXELS))
    return Plot(sweep.settings.detector.title, x, y, traces)
