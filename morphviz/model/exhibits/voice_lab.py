"""A synthetic voice on sliders, after Fig. 1-5 of Bae and Ann. Its sound can feed any detector."""

from collections.abc import Callable, Mapping
from typing import Any, Literal

import numpy as np

from morphviz.contour import Reference
from morphviz.detectors.declare import (
    Axis,
    Choice,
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
    Switch,
    stage,
)
from morphviz.dsp import FRAME_RATE, RATE, Array, voice
from morphviz.dsp.frames import cut_frames
from morphviz.model.signal import Signal

SECONDS = 1.0
_FINE_RATE = 4 * voice.MODEL_RATE  # so that one period is drawn as a smooth curve
_SPECTRUM_SAMPLES = 512


def _formant(number: int, default: int, low: int, high: int, width: int) -> tuple[Number, Number]:
    common: dict[str, Any] = {"unit": "Hz", "main": number == 1}
    if number > 1:
        common["when"] = lambda settings: settings["tract"] == "resonators"
    about, broad = f"Centre of formant {number}.", f"Bandwidth of formant {number}: its damping."
    label = "₁₂₃"[number - 1]
    common_range = {"low": 20, "high": 600, "step": 5, "logarithmic": True, **common}
    return (
        Number(name=f"F{number}", label=f"F{label}", help=about, default=default, low=low,
               high=high, step=10, **common),
        Number(name=f"B{number}", label=f"B{label}", help=broad, default=width, **common_range),
    )  # fmt: skip


def _glottis(name: str, label: str, verb: str, default: int) -> Number:
    return Number(
        name=name,
        label=label,
        help=f"How long the glottis takes to {verb}, in samples at 10 kHz.",
        default=default,
        low=1,
        high=60,
        step=1,
        unit="samples",
        main=True,
        meaning=lambda settings, _: f"{settings[name] * 1000 / voice.MODEL_RATE:.1f} ms",
    )


PARAMETERS = (
    Number(
        name="f0",
        label="F0",
        help="The pitch at the start. The paper's period is 6 ms.",
        default=166.7,
        low=40,
        high=1000,
        step=0.1,
        unit="Hz",
        logarithmic=True,
        main=True,
        meaning=lambda settings, _: f"{1000 / settings['f0']:.1f} ms",
    ),
    *_formant(1, 500, 200, 1200, 50),
    _glottis("N1", "N₁", "open", 13),
    _glottis("N2", "N₂", "close", 4),
    Choice(
        name="tract",
        label="Vocal tract",
        help="The paper's first formant alone, or three resonators in a row.",
        default="paper",
        options=("paper", "resonators"),
        main=True,
    ),
    Switch(name="lips", label="Lip radiation", help="The filter 1 − z⁻¹.", default=False),
    *_formant(2, 1500, 600, 2800, 110),
    *_formant(3, 2500, 1800, 3800, 170),
    Number(
        name="glide",
        label="Glide",
        help="How far the pitch moves from the start to the end.",
        default=0,
        low=-12,
        high=12,
        step=0.5,
        unit="semitones",
    ),
    Number(
        name="jitter",
        label="Jitter",
        help="The random change of each period.",
        default=0,
        low=0,
        high=15,
        step=0.1,
        unit="%",
    ),
    Number(
        name="noise",
        label="Noise",
        help="White noise, as a share of the voice's level.",
        default=0,
        low=0,
        high=200,
        step=1,
        unit="%",
    ),
)


def voice_of(settings: Mapping[str, Any]) -> voice.Voice:
    return voice.Voice(
        **{name: settings[name] for name in ("f0", "glide", "N1", "N2", "tract", "lips")},
        jitter=settings["jitter"] / 100,
        noise=settings["noise"] / 100,
        formants=(settings["F1"], settings["F2"], settings["F3"]),
        bandwidths=(settings["B1"], settings["B2"], settings["B3"]),
    )


def synthesise(settings: Mapping[str, Any]) -> tuple[Signal, Reference]:
    """The lab's sound, and its exact pitch."""
    samples, pitch = voice.synthesise(voice_of(settings), SECONDS, RATE)
    exact = Reference(pitch.times, pitch.f0, np.ones(len(pitch.f0), bool), "the exact pitch")
    return Signal.of(samples, RATE), exact


@stage("Impulse train", "one impulse a period")
def impulses(*, f0: float, glide: float, jitter: float) -> Marks:
    """The moments at which the glottis starts to open. They alone set the pitch."""
    timing = voice.Voice(f0, glide, jitter / 100)
    times = voice.impulse_train(timing, SECONDS, np.random.default_rng(0))
    return Marks(times, np.ones(len(times)))


@stage("Glottal pulse", "g(n) = (1 − cos(πn/N₁)) / 2, then cos(π(n − N₁) / 2N₂)   (eq. 2)")
def pulse(impulses: Marks, *, N1: float, N2: float) -> Curve:
    """Rosenberg's pulse: the flow of air rises for N₁ samples and falls for N₂."""
    return Curve(voice.glottal_flow(impulses.times, N1, N2, SECONDS, RATE), 0)


@stage("Formant's response", "h(t) = 4B / (π − 4πB²t²) · cos(πBt) · cos(2πF₁t − π/2)   (eq. 1)")
def response(
    impulses: Marks,
    *,
    tract: Literal["paper", "resonators"],
    F1: float,
    F2: float,
    F3: float,
    B1: float,
    B2: float,
    B3: float,
) -> Curve:
    """The vocal tract rings after each impulse. F₁ sets how fast, and B₁ for how long."""
    shape = voice.Voice(formants=(F1, F2, F3), bandwidths=(B1, B2, B3), tract=tract)
    h = voice.tract_response(shape, np.diff(impulses.times).max(), _FINE_RATE)
    times = np.arange(round(SECONDS * RATE)) / RATE
    since = times - impulses.times[np.searchsorted(impulses.times, times, side="right") - 1]
    return Curve(np.interp(since * _FINE_RATE, np.arange(len(h)), _unit(h)), 0)


@stage("Voice", "s(n) = h(n) ∗ g(n)   (eq. 3)")
def speech(sound: Curve, pulse: Curve, response: Curve) -> Curve:
    """The pulse convolved with the response, then the lips and the noise. Detectors hear this.

    `synthesise` has made it already. The two other inputs place it in the block diagram.
    """
    return sound


@stage("Spectrum", "20 log₁₀ |S(f)|", unit="dB")
def spectrum(speech: Curve) -> Frames:
    """The harmonics lie F0 apart, under an envelope that peaks at the formants."""
    times = np.arange(round(SECONDS * FRAME_RATE)) / FRAME_RATE
    frames = cut_frames(speech.values, speech.indices(times), _SPECTRUM_SAMPLES)
    magnitude = np.abs(np.fft.rfft(frames * np.hanning(_SPECTRUM_SAMPLES), 2 * _SPECTRUM_SAMPLES))
    level = 20 * np.log10(np.maximum(_unit(magnitude), 1e-5))
    return Frames(times, level, x=np.fft.rfftfreq(2 * _SPECTRUM_SAMPLES, 1 / RATE))


def _unit(values: Array) -> Array:
    scaled: Array = values / (np.abs(values).max() or 1)
    return scaled


def _one_period(shape: Callable[[voice.Voice, float, float], Array]) -> Callable[[Probe], Points]:
    def points(probe: Probe) -> Points:
        values = shape(voice_of(probe.settings), 1 / probe.settings["f0"], _FINE_RATE)
        return Points(np.arange(len(values)) * 1000 / _FINE_RATE, _unit(values))

    return points


PANELS = (
    Panel(
        "pulse",
        "Glottal pulses",
        (Layer("impulses", "impulses", Role.PITCH, Style.STEMS), Layer("g(n)", "pulse")),
        also=("impulses",),
    ),
    Panel("response", "Formant's response", (Layer("h(n)", "response"),)),
    Panel("speech", "Voice", (Layer("s(n)", "speech", Role.DERIVED),)),
    Panel(
        "speech",
        "One period",
        (
            Layer("g", _one_period(voice.glottal_pulse)),
            Layer("h", _one_period(voice.tract_response), Role.CONTEXT),
            Layer("h ∗ g", _one_period(voice.pulse_response), Role.DERIVED, Style.BOLD),
        ),
        x=Axis.FRAME_TIME,
        y="share of the peak",
        limits=(-1, 1),
        name="period",
    ),
    Panel(
        "spectrum",
        "Spectrum",
        (Layer("|S(f)|", "spectrum", Role.DERIVED),),
        x=Axis.FREQUENCY,
        y="level (dB)",
        limits=(-80, 0),
    ),
)

VOICE_LAB = Detector(
    name="voice-lab",
    title="Voice lab",
    summary="A synthetic voice from the area paper's model. Pick a detector to analyse it.",
    parameters=PARAMETERS,
    stages=(impulses, pulse, response, speech, spectrum),
    panels=PANELS,
    decision=lambda probe: "synthetic voice",
)
