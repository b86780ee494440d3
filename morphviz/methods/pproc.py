"""Parallel processing in the time domain, a baseline.

B. Gold and L. R. Rabiner, "Parallel Processing Techniques for Estimating Pitch Periods of Speech
in the Time Domain" (1969).
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from morphviz.plugin import (
    RATE,
    Axis,
    Cause,
    Curve,
    Detector,
    Frames,
    Layer,
    Marks,
    Number,
    Panel,
    Points,
    Probe,
    Role,
    Style,
    front_end,
    peak_ending,
    stage,
)

TRAINS = 6
_BIASES = (1, 2, 5, 7)  # what a count pays for each wider window
_BEST_SCORE = 17  # three equal periods in each train, less the least bias

PARAMETERS = (
    Number(
        "blanking",
        help="How long a train ignores pulses after it has accepted one.",
        default=0.4,
        refined=0.3,
        low=0.1,
        high=0.8,
        step=0.01,
        unit="periods",
    ),
    Number(
        "decay",
        help="How slowly the threshold then falls.",
        default=1.44,
        refined=1,
        low=0.2,
        high=4,
        unit="periods",
    ),
    Number("window", help="Periods within this share coincide.", default=0.045, low=0.01, high=0.1),
)


@dataclass(frozen=True, eq=False)
class Pulses(Marks):
    trains: np.ndarray  # 0 to 5, for m₁ to m₆
    means: np.ndarray  # the train's mean period P in seconds, once it has accepted the pulse


@stage("Pulse trains", "$m₁ = p$, $m₂ = p − v$, $m₃ = p − p′$ at a peak; $m₄ … m₆$ at a valley")
def pulses(low_passed: Curve, level: Curve, *, silence: float) -> Pulses:
    """A peak p is measured from zero, from the valley v and from the peak p′ before it."""
    s, slope = low_passed.values, np.diff(low_passed.values)
    at = np.flatnonzero((slope[:-1] > 0) != (slope[1:] > 0)) + 1
    before, after = slope[at - 1], slope[at]
    offset = (before + after) / (before - after) / 2  # a parabola's vertex
    times = (low_passed.first + at + offset.astype(float)) / RATE
    heights = s[at] + (before + after) * offset / 4
    measures = np.array([heights[2:], heights[2:] - heights[1:-1], heights[2:] - heights[:-2]])
    is_peak, is_heard = before[2:] > 0, level.values[level.indices(times[2:])] > silence
    table = np.vstack([measures * is_peak, -measures * ~is_peak])
    trains, columns = np.nonzero((table > 0) & is_heard)
    return Pulses(times[2:][columns], table[trains, columns], trains, np.zeros(len(trains)))


@stage("Run-down", "waits for $blanking · P$, then $m > m′ e^{−t / (decay · P)}$")
def accepted(pulses: Pulses, *, fmin: float, fmax: float, blanking: float, decay: float) -> Pulses:
    """After a pulse m′ a train waits, and then its threshold falls. P is its mean period."""
    shortest, longest = 2 / fmax, max(0.6 / fmin, 2 / fmax)  # 4 to 10 ms by default
    times, logs = pulses.times.tolist(), np.log(pulses.values).tolist()  # lists loop quickly
    means = [0.0] * len(times)
    for train in range(TRAINS):
        last, opens, height, P = -np.inf, -np.inf, 0.0, longest
        for row in np.flatnonzero(pulses.trains == train).tolist():
            if (time := times[row]) >= opens and logs[row] > height - (time - opens) / (decay * P):
                P = (P + time - last) / 2
                P = means[row] = shortest if shortest > P else longest if longest < P else P
                last, opens, height = time, time + blanking * P, logs[row]
    every = replace(pulses, means=np.array(means))
    return every.where(every.means > 0)


@stage("Table of periods", "$T₁, T₂, T₃$, $T₁ + T₂$, $T₂ + T₃$, $T₁ + T₂ + T₃$", x=Axis.PERIOD)
def table(accepted: Pulses, level: Curve, *, silence: float) -> Frames:
    """Each train's three periods around the frame, and their sums in case a pulse is spurious."""
    times, columns = level.times[level.values > silence], []
    for train in range(TRAINS):
        marks = accepted.times[accepted.trains == train]
        around = marks.searchsorted(times) + np.arange(4)[:, None]
        a, b, c, d = 1000 * np.concatenate([[np.nan] * 2, marks, [np.nan] * 2])[around]
        columns += [c - b, b - a, d - c, c - a, d - b, d - a]
    return Frames(times, np.array(columns, np.float32).T, np.arange(len(columns)))


@stage("Coincidence vote", "max over 4 windows of $(count − bias) / 17$", x=Axis.PERIOD)
def votes(table: Frames, *, fmin: float, window: float) -> Frames:
    """Each train proposes its middle period, and every entry of the table near it is a vote."""
    entries = np.ascontiguousarray(table.values.T)
    proposed = np.nan_to_num(entries[::6], nan=1e6)
    distances = np.abs(entries[:, None] - proposed) / (window * proposed)
    counts = [(distances <= k).sum(0, np.int8) - bias for k, bias in enumerate(_BIASES, 1)]
    scores = np.max(counts, axis=0) / _BEST_SCORE
    # Each score is drawn as a narrow parabola, whose vertex keeps the period between samples.
    curves = np.zeros((len(table.times), int(RATE / fmin) + 3), np.float32)
    for score, lag in zip(scores, proposed * RATE / 1000, strict=True):
        near = np.clip(np.rint(lag).astype(int) + np.arange(-1, 2)[:, None], 0, curves.shape[1] - 1)
        at = np.arange(len(lag)), near
        curves[at] = np.maximum(curves[at], score * np.maximum(1 - ((near - lag) / 2) ** 2, 0))
    return table.like(curves, np.arange(curves.shape[1]) * 1000 / RATE)


def _lanes(probe: Probe, name: str) -> tuple[Pulses, np.ndarray]:
    """A stage's pulses, with heights that fit one train above the other."""
    every, some = probe.get("pulses", Pulses), probe.get(name, Pulses)
    some = some.where(np.argsort(some.trains, kind="stable"))  # a span may join several blocks
    tallest = np.array([every.values[every.trains == k].max(initial=0) for k in range(TRAINS)])
    return some, 0.85 * some.values / tallest[some.trains]


def _stems(probe: Probe, name: str) -> Points:
    some, heights = _lanes(probe, name)
    tops = np.column_stack([some.trains, some.trains + heights, heights * np.nan])
    return Points(some.times.repeat(3), tops.ravel())


def _thresholds(probe: Probe) -> Points:
    """From each accepted pulse to the next of its train, or for three mean periods."""
    kept, heights = _lanes(probe, "accepted")
    waits = np.where(np.diff(kept.trains, append=-1), np.inf, np.diff(kept.times, append=0))
    periods = np.minimum(waits / kept.means, 3)[:, None] * np.append(np.linspace(0, 1, 12), 1)
    fall = np.exp(-np.maximum(periods - probe.settings["blanking"], 0) / probe.settings["decay"])
    fall[:, -1] = np.nan  # breaks the line
    times = kept.times[:, None] + periods * kept.means[:, None]
    return Points(times.ravel(), (kept.trains[:, None] + heights[:, None] * fall).ravel())


def _entries(probe: Probe, stride: int) -> Points | None:
    if (row := probe.row("table")) is None:
        return None
    columns = np.arange(0, len(row), stride)
    columns = columns[row[columns] <= 1000 / probe.settings["fmin"]]
    return Points(row[columns], columns // 6)


def _train_cause(probe: Probe, true: float) -> Cause | None:
    if (row := probe.row("table")) is None:
        return None
    long, short = (row[::6] * true > 1250).sum(), (row[::6] * true < 830).sum()
    fault, factor = ("longer", 0.4) if long > short else ("shorter", 1.5)
    text = f"In {max(long, short)} of the 6 trains the period is much {fault} than the true "
    text += f"{1000 / true:.1f} ms."
    if (idle := (~(row[::6] <= 1000 / probe.settings["fmin"])).sum()) > TRAINS / 2:
        text = f"{idle} of the 6 trains accept no two pulses within 1 / Fmin around the frame."
    blanking, decay, _ = PARAMETERS
    is_blind = probe.settings["blanking"] * np.fmax.reduce(row[::6]) > 1000 / true
    for slider in ((blanking, decay) if is_blind else (decay, blanking)) if long or short else ():
        if probe.mends(true, **{slider.name: slider.nearest(probe.settings[slider.name] * factor)}):
            return Cause(text, "accepted", slider.name)
    return Cause(text, "accepted") if max(long, short) > TRAINS / 2 else None


_RUN_DOWN = (
    Layer("pulses", lambda probe: _stems(probe, "pulses"), Role.CONTEXT),
    Layer("blanking and threshold", _thresholds, Role.THRESHOLD),
    Layer("accepted", lambda probe: _stems(probe, "accepted"), Role.PITCH, Style.BOLD),
)
_TABLE = (
    Layer("limits", lambda p: Points([0, 1000 / p.settings["fmin"]]), Role.THRESHOLD, Style.RULE),
    Layer("table", lambda probe: _entries(probe, 1), Role.DERIVED, Style.CROSSES),
    Layer("proposed T₂", lambda probe: _entries(probe, 6), Role.PITCH, Style.DOTS),
)
_LANES = partial(Panel, y="train", limits=(0, 5.5), y_names=("m₁", "m₂", "m₃", "m₄", "m₅", "m₆"))

DETECTOR = Detector(
    "pproc",
    title="PPROC",
    summary="Six simple period finders, and a vote among them (Gold and Rabiner).",
    parameters=PARAMETERS,
    stages=(
        front_end(cutoff=(900, 600), silence=(0.1, 0.05)),
        *(pulses, accepted, table, votes),
        peak_ending(votes, cause=_train_cause, voicing=(0.25, 0.15)),
    ),
    panels=(
        _LANES("accepted", "Pulse trains", _RUN_DOWN, also=("pulses",), height=5),
        _LANES("table", "Table of periods", _TABLE, x=Axis.PERIOD, height=3),
    ),
)
