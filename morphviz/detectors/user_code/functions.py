"""A plain function, `pitch(samples, rate, *, …) -> times, f0`, as a detector."""

import inspect
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from morphviz.contour import Track, estimate_at, is_right
from morphviz.detectors.declare import (
    Axis,
    Cause,
    Curve,
    Detector,
    Layer,
    Marks,
    Panel,
    Parameter,
    Probe,
    Role,
    Stage,
    Style,
    stage,
)
from morphviz.detectors.declare.guards import guarded
from morphviz.detectors.declare.guessing import guessed_parameter
from morphviz.detectors.declare.parameters import as_name
from morphviz.detectors.declare.part import Part
from morphviz.detectors.declare.pitch_range import PITCH_RANGE
from morphviz.detectors.declare.stages import SOUND, first_paragraph
from morphviz.detectors.parts.denoising_panels import DENOISING
from morphviz.dsp import RATE, Array
from morphviz.errors import MorphvizError

_LEAST_SAMPLES = RATE // 5  # most trackers refuse a sound that is shorter than their frame
_OVERHANG_S = 1  # a tracker's last frame may lie a little past the sound
_LEAST_REACH_S = 0.009  # half of a low voice's period, for a tracker that gives one value a period
_REACH_STEPS = 0.75
# Seconds, kHz, cycles a sample and voicing flags all stay under this, and no detector's guesses do
_NO_PITCH_HZ, _TELLING_COUNT = 1, 10


def detector_of(function: Callable[..., Any], name: str = "") -> Detector:
    """Its keyword defaults become parameters. Like every stage, it gets one block at a time."""
    name = as_name(name or getattr(function, "__name__", ""))
    taken = _parameters(function)
    without_effect = [
        replace(p, when=lambda settings: False) for p in PITCH_RANGE.values() if p.name not in taken
    ]

    @stage("Function", "times, f0 = pitch(samples, rate, …)", unit="Hz")
    def pitch(samples: Curve, /, **parameters: Any) -> Marks:
        """What the function returns for the sound at 8 kHz, some seconds at a time."""
        padded = np.pad(samples.values, (0, max(_LEAST_SAMPLES - len(samples.values), 0)))
        run = guarded(function, partial(_checked, len(padded) / RATE))
        times, f0 = run(padded.astype(np.float64), RATE, **parameters)
        return Marks(samples.first / RATE + times, f0)

    # A function with a `denoise` of its own keeps it, and hears the sound as it is.
    denoises_itself = any(parameter.name in taken for parameter in DENOISING.parameters)
    front: list[Stage | Part] = (
        [samples.reading(SOUND)] if denoises_itself else [DENOISING, samples]
    )
    return Detector(
        name,
        [*front, replace(pitch, parameters=tuple(taken), is_user_code=True), contour],
        summary=first_paragraph(function.__doc__ if inspect.isroutine(function) else "")
        or "A plain function.",
        parameters=[*taken.values(), *without_effect],
        panels=_PANELS,
        explain=_returned,
    )


def _parameters(function: Callable[..., Any]) -> dict[str, Parameter]:
    signature = inspect.signature(function)
    try:
        given = signature.bind_partial("samples", "rate").arguments
    except TypeError:
        raise MorphvizError("The function must begin as pitch(samples, rate, …).") from None
    parameters: dict[str, Parameter] = {}
    for name, argument in signature.parameters.items():
        if name in given or argument.kind in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD):
            continue
        if parameter := guessed_parameter(argument) or PITCH_RANGE.get(name):
            parameters[name] = parameter
        elif argument.default is argument.empty:
            raise MorphvizError(f"Give the argument {name} a default, as in {name}=1.0.")
    return parameters


def _checked(duration: float, result: Any) -> tuple[Array, Array]:
    """Times in order, and pitches with NaN where unvoiced."""
    try:
        pair = (result.times, result.f0) if isinstance(result, Track) else result
        times, f0 = (np.array(each, np.float64).ravel() for each in pair)
    except (TypeError, ValueError):
        raise MorphvizError(
            f"The function returns {_described(result)}; it must end with: return times, f0 "
            "(two arrays, in seconds and in Hz)."
        ) from None
    if len(times) != len(f0):
        raise MorphvizError(f"The function returns {len(times)} times but {len(f0)} pitches.")
    if not (np.abs(times - duration / 2) <= duration / 2 + _OVERHANG_S).all():
        raise MorphvizError(
            f"The function returns times from {times.min():g} to {times.max():g} for "
            f"{duration:g} s of sound; return times in seconds first, and then f0."
        )
    is_voiced = np.isfinite(f0) & (f0 > 0)
    if is_voiced.sum() >= _TELLING_COUNT and (highest := f0[is_voiced].max()) <= _NO_PITCH_HZ:
        raise MorphvizError(
            f"The function's highest pitch is {highest:.3g}; return f0 in Hz, which is "
            "rate / lag for a lag, and k * rate / size for the bin k."
        )
    order = np.argsort(times, kind="stable")
    return times[order], np.where(is_voiced, f0, np.nan)[order]


def _described(result: object) -> str:
    if isinstance(result, tuple):
        return f"a tuple of {len(result)}"
    if isinstance(result, np.ndarray | list):
        return "one array"
    return "nothing" if result is None else f"one {type(result).__name__}"


def _returned(probe: Probe, true: float) -> Cause | None:
    """Nothing inside the function can be seen, so all that can be told is what came out."""
    if is_right(found := probe.at("contour"), true):
        return None
    text = f"The function returns {'no pitch' if math.isnan(found) else f'{found:.4g} Hz'}"
    return Cause(f"{text}." if math.isnan(true) else f"{text} for the true {true:.4g} Hz.", "pitch")


@stage("Samples", "the sound at 8 kHz")
def samples(sound: Curve, denoised: Curve | None = None) -> Curve:
    """What every detector hears: the sound with any stress, less its noise if that is taken off."""
    return denoised or sound


@stage("Contour", "the function's pitch, every 10 ms", unit="Hz")
def contour(pitch: Marks, sound: Curve) -> Curve:
    """Linear between close voiced values, else the nearer one. A gap in the times is unvoiced."""
    frames = sound.per_frame()
    step = np.median(np.diff(pitch.times)) if len(pitch.times) > 1 else 0
    reach = max(_REACH_STEPS * float(step), _LEAST_REACH_S)
    low, high = (pitch.times.searchsorted(frames.times + side) for side in (-reach, reach))
    found = estimate_at(Track(pitch.times, pitch.values), frames.times)
    return frames.like(np.where(high > low, found, np.nan))


_PANELS = (
    Panel(
        "pitch",
        "What the function hears",
        (Layer("samples", "samples"),),
        also=("samples",),
        name="samples",
    ),
    Panel(
        "pitch",
        "What it returns",
        (Layer("f0", "pitch", Role.DERIVED, Style.DOTS), Layer("contour", "contour", Role.PITCH)),
        y=Axis.LOG_FREQUENCY,
        limits=lambda settings: (settings["fmin"], settings["fmax"]),
        also=("contour",),
        wide=True,
    ),
)
