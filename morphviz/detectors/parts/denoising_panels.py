"""The panels of `denoise`, and the part that holds them with its stages."""

from morphviz.detectors.declare import (
    Axis,
    Curve,
    Layer,
    Panel,
    Points,
    Probe,
    Role,
    Stage,
    Style,
)
from morphviz.detectors.declare.part import Part
from morphviz.detectors.parts import denoising

_SHADES_DB = (-60, 0)


def _recording(probe: Probe) -> Points:
    sound = probe.get("sound", Curve)
    return Points(sound.times, sound.values)


def _picture(shown: Stage, label: str, *also: str) -> Panel:
    return Panel(
        shown.name,
        shown.title,
        (Layer(label, shown.name, Role.DERIVED, Style.IMAGE),),
        y=Axis.FREQUENCY,
        limits=_SHADES_DB,
        also=also,
        wide=True,
        optional=True,
    )


PANELS = (
    _picture(denoising.noisy_spectrogram, "power |S(f)|²", "declicked", "frame_spectra"),
    _picture(denoising.floor_spectrogram, "floor N(f)", "noise_floor"),
    _picture(denoising.clean_spectrogram, "power left"),
    Panel(
        "denoised",
        "Without the noise",
        (Layer("recording", _recording, Role.CONTEXT), Layer("what is left", "denoised")),
        optional=True,
    ),
)


DENOISING = Part(
    "denoise",
    denoising.STAGES,
    denoising.PARAMETERS,
    PANELS,
    pictures=denoising.PICTURES,
)
