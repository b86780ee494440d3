"""The average magnitude difference function, a baseline.

M. J. Ross and others, "Average Magnitude Difference Function Pitch Extractor" (1974).
"""

import math

import numpy as np

from morphviz.plugin import (
    RATE,
    Axis,
    Cause,
    Detector,
    Frames,
    Layer,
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

_UNSTEADY = 2  # a ratio of levels within a frame that fills the valley up

STRIDE = Number(
    "stride",
    help="Only every so many samples are compared. After the low-pass, the rest add little.",
    default=4,
    low=1,
    high=16,
    unit="samples",
    main=True,
)


@stage("Magnitude difference", "$D(τ)$ = mean of $|s(n) − s(n + τ)|$", x=Axis.PERIOD)
def difference(frame: Frames, *, stride: int, fmin: float) -> Frames:
    """A frame less its copy leaves little when the shift is one period. Nothing is multiplied."""
    lags = math.ceil(RATE / fmin) + 2
    width = len(frame.x) - lags
    samples = np.ascontiguousarray(frame.values.T)  # a row a sample, so that slices are quick
    sums = np.empty((lags, len(frame.times)), np.float32)
    for lag in range(lags):
        start = (lags - lag) // 2  # keeps the pairs centred on the frame
        gaps = samples[start:][:width:stride] - samples[start + lag :][:width:stride]
        np.abs(gaps, out=gaps).sum(axis=0, out=sums[lag])
    return frame.like(np.ascontiguousarray(sums.T) / len(gaps), np.arange(lags) * 1000 / RATE)


@stage("Relative difference", r"$d(τ) = \frac{D(τ)}{max of D(0) … D(τ)}$", x=Axis.PERIOD)
def valleys(difference: Frames) -> Frames:
    """A valley is divided by the highest ridge before it, so a slow rumble makes none."""
    ridges = np.maximum.accumulate(difference.values, axis=1)
    return difference.like((difference.values + 1e-30) / (ridges + 1e-30))


def _shift_ms(probe: Probe) -> float:
    """The period that was taken, or else the deepest valley's shift."""
    curve, row = probe.get("valleys", Frames), probe.row("valleys")
    if row is None or not math.isnan(probe.at("raw_contour")):
        return 1000 / probe.at("raw_contour")
    return float(curve.x[np.where(curve.x >= 1000 / probe.settings["fmax"], row, np.inf).argmin()])


def _copy(probe: Probe) -> Points | None:
    x, row = probe.get("frame", Frames).x, probe.row("frame")
    if row is None:
        return None
    return Points(x, np.interp(x + probe.once(_shift_ms), x, row, right=np.nan))


def _gaps(probe: Probe) -> Points | None:
    if (copy := _copy(probe)) is None:
        return None
    gaps = np.abs(np.subtract(probe.row("frame"), copy.y))  # type: ignore[arg-type]
    return Points(np.asarray(copy.x)[gaps >= 0], gaps[gaps >= 0])


def _valley_cause(probe: Probe, true: float) -> Cause | None:
    """A difference is small only if the level holds still, and is as small at two periods."""
    samples, cost = probe.row("frame"), probe.settings["octave_cost"]
    if samples is None:
        return None
    if (stride := probe.settings["stride"]) > STRIDE.default and probe.mends(true, stride=1):
        text = f"One sample in {stride} is too few to show the true {1000 / true:.1f} ms."
        return Cause(text, "difference", "stride")
    shift = _shift_ms(probe)
    if shift * true > 1500 and cost < 0.2 and probe.mends(true, octave_cost=cost + 0.1):
        text = f"The valley at {shift:.1f} ms, {shift * true / 1000:.0f} periods, is the deeper"
        return Cause(f"{text}, despite an octave cost of {cost:g}.", "valleys", "octave_cost")
    soft, loud = sorted(float(np.abs(half).mean()) for half in np.array_split(samples, 2))
    if loud > _UNSTEADY * soft > 0:
        text = f"One half of the frame is {loud / soft:.1f} times as loud as the other"
        return Cause(f"{text}, so no shifted copy can match it.", "frame")
    return None


PANELS = (
    Panel(
        "frame",
        "Frame and its copy",
        (
            Layer("gap", _gaps, Role.CONTEXT, Style.FILL),
            Layer("frame s(n)", "frame"),
            Layer("copy s(n + T)", _copy, Role.DERIVED, Style.DASHED),
        ),
        x=Axis.FRAME_TIME,
        also=("difference",),
        height=3,
    ),
    Panel(
        "difference",
        "Magnitude difference",
        (Layer("mean difference D(τ)", "difference"),),
        x=Axis.PERIOD,
        optional=True,
    ),
)

DETECTOR = Detector(
    "amdf",
    title="AMDF",
    summary="The deepest valley of the mean difference from a shifted copy (Ross and others).",
    parameters=(STRIDE,),
    stages=(
        front_end(cutoff=(900, 700), silence=(0.1, 0.05), frame_periods=(2.4, 2)),
        difference,
        valleys,
        peak_ending(
            valleys,
            valleys=True,
            cause=_valley_cause,
            voicing=(0.5, 0.35),
            octave_cost=0.08,
            median=3,
        ),
    ),
    panels=PANELS,
)
