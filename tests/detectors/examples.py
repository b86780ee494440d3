"""Small detectors on `morphviz.plugin` alone, one for each way into an ending."""

import numpy as np

from morphviz.plugin import (
    RATE,
    Axis,
    Detector,
    Marks,
    front_end,
    marks_ending,
    peak_ending,
    pitch_ending,
    stage,
)


@stage("Frame", "s(n) at 4 kHz", x=Axis.FRAME_TIME)
def frame(low_passed, level, *, silence, frame_periods, fmin):
    """Replaces the front end's frame."""
    times = level.times[level.values > silence]
    return low_passed.decimated(2).frames(times, max(frame_periods / fmin, 0.02))


@stage("Mismatch", "1 − r(τ)", x=Axis.PERIOD)
def mismatch(frame, *, fmin):
    """Valleys, on lags that are not those of 8 kHz."""
    r = frame.like(frame.values * np.hanning(len(frame.x)) ** 0.3).autocorrelation(1000 / fmin)
    return r.like(1 - r.values)


@stage("Comb", "Σ |S(f)|² cos(2πf / F0) / Σ |S(f)|²", x=Axis.FREQUENCY)
def comb(frame, *, fmin, fmax):
    """Peaks, over frequencies."""
    window = np.hanning(len(frame.x)) ** 0.3
    power = np.abs(np.fft.rfft(frame.values * window, 1024)) ** 2
    pitches = np.geomspace(0.95 * fmin, 1.05 * fmax, 300)
    teeth = np.cos(2 * np.pi * np.fft.rfftfreq(1024, 1 / RATE)[:, None] / pitches)
    return frame.like(power @ teeth / (power.sum(axis=1, keepdims=True) + 1e-30), x=pitches)


@stage("Rises", "upward zero crossings of the fundamental")
def rises(low_passed, *, fmin) -> Marks:
    """A mark where the phase of the fundamental passes zero."""
    smooth = low_passed.low_passed(2.5 * fmin).values
    at = np.flatnonzero((smooth[:-1] < 0) & (smooth[1:] >= 0))
    times = low_passed.times[at] + smooth[at] / (smooth[at] - smooth[at + 1]) / RATE
    return Marks(times, np.ones(len(at)))


@stage("Estimate", "1 / the lag of the highest r(τ)", unit="Hz")
def estimate(frame, level, *, fmin, fmax, least=0.4):
    """The best lag in the range, to the nearest sample."""
    r = frame.autocorrelation(1000 / fmin)
    heights = np.where(r.x >= 1000 / fmax, r.values, 0)
    periods = np.maximum(r.x[heights.argmax(axis=1)], 1000 / fmax)
    return level.filled(r.times, np.where(heights.max(axis=1) > least, 1000 / periods, 0))


VALLEYS = Detector("valleys", [front_end(), frame, mismatch, peak_ending(mismatch, valleys=True)])
COMB = Detector("comb", [front_end(silence=(0.1, 0.05)), comb, peak_ending(comb)])
RISES = Detector("rises", [front_end(), rises, marks_ending(rises, median=(1, 5))])
ESTIMATE = Detector("estimate", [front_end(), estimate, pitch_ending(estimate)])
