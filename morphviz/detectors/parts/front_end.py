"""What every detector starts from: the signal, its low-pass, its level and its frames."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from morphviz.detectors.declare import Axis, Curve, Frames, Layer, Number, Panel, Role, stage
from morphviz.detectors.declare.part import Default, Part
from morphviz.detectors.declare.pitch_range import FMAX, FMIN
from morphviz.detectors.parts.denoising_panels import DENOISING
from morphviz.detectors.parts.levels import Levels, levels
from morphviz.dsp import HOP, RATE
from morphviz.dsp.filters import remove_dc
from morphviz.dsp.frames import frame_length, frames_every

_ABOVE_FMAX = 1.2  # the low-pass must leave the fundamental


def front_end(**defaults: Default) -> Part:
    """The stages `signal`, `low_passed`, `level` and `frame`, after the switch `denoise`.

    A keyword sets the default of `cutoff`, `silence`, `frame_periods`, `denoise`, `fmin` or `fmax`:
    one value, or a pair for the presets `paper` and `refined`. An own stage replaces the one of its
    name, and a stage that nothing reads is left out.
    """
    before = Layer("before the low-pass", "signal", Role.CONTEXT)
    return Part(
        "front_end",
        (*DENOISING.stages, levels, signal, low_passed, level, frame),
        (FMIN, FMAX, SILENCE, CUTOFF, FRAME_PERIODS, *DENOISING.parameters),
        (
            *DENOISING.panels,
            Panel(
                "low_passed",
                "Signal",
                (before, Layer("signal s(n)", "low_passed")),
                also=("signal",),
            ),
            Panel("frame", "Frame", (Layer("frame s(n)", "frame"),), x=Axis.FRAME_TIME),
        ),
        pictures=DENOISING.pictures,
    ).with_defaults(defaults)


def _cutoff_meaning(settings: Mapping[str, Any], pitch: float) -> str:
    least = _ABOVE_FMAX * settings["fmax"]
    return f"raised to {least:.0f} Hz by Fmax" if least > settings["cutoff"] else ""


CUTOFF = Number(
    name="cutoff",
    label="Low-pass",
    help="Removes the higher formants. It is never lower than 1.2 × Fmax.",
    default=900,
    low=300,
    high=3000,
    step=50,
    unit="Hz",
    meaning=_cutoff_meaning,
)
FRAME_PERIODS = Number(
    name="frame_periods",
    label="Frame",
    help="The frame's length in periods of Fmin, and never under 20 ms.",
    default=2.4,
    low=2,
    high=5,
    step=0.1,
    unit="periods",
    meaning=lambda s, _: f"{frame_length(s['frame_periods'], s['fmin']) * 1000 / RATE:.0f} ms",
)
SILENCE = Number(
    name="silence",
    label="Silence threshold",
    help="A frame is skipped as silent if its level is under this share of that of loud speech.",
    default=0.05,
    low=0,
    high=0.5,
    step=0.005,
)


@stage("Signal", "$s(n) = sound − its running mean$")
def signal(sound: Curve, denoised: Curve | None, *, fmin: float) -> Curve:
    """The recording at 8 kHz, without DC or drift below Fmin."""
    return sound.like(remove_dc((denoised or sound).values, round(RATE / fmin)))


@stage("Low-pass", "$s(n) ← s(n)$ below the cutoff, with no delay")
def low_passed(signal: Curve, *, cutoff: float, fmax: float) -> Curve:
    """Removes the higher formants and the hiss of fricatives, which hide the period."""
    return signal.low_passed(max(cutoff, _ABOVE_FMAX * fmax))


@stage("Level", r"$\frac{RMS of s(n) around the centre}{loud level of the recording}$")
def level(low_passed: Curve, levels: Levels, *, fmin: float) -> Curve:
    """Measured over 20 ms, or the longest period, so that it falls as soon as the voice stops."""
    cut = frames_every(low_passed.values, HOP, frame_length(1, fmin))
    power = np.einsum("ij,ij->i", cut, cut) / cut.shape[1]
    return low_passed.per_frame(np.sqrt(power) / levels.loud)


@stage("Frame", "$s(n)$ around the frame's centre", x=Axis.FRAME_TIME)
def frame(
    low_passed: Curve, level: Curve, *, silence: float, frame_periods: float, fmin: float
) -> Frames:
    """A frame holds more than two of the longest periods. Silent frames are skipped."""
    times = level.times[level.values > silence]
    return low_passed.frames(times, frame_length(frame_periods, fmin) / RATE)
