"""Spoils the signal that is analysed, and never the file."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar

from morphviz.detectors.declare import Choice, Number, Parameter, Switch
from morphviz.detectors.declare.parameters import unknown
from morphviz.dsp import RATE, Array, degrade
from morphviz.engine.noises import read_noise, synthetic_talkers
from morphviz.engine.signal import Signal
from morphviz.errors import MorphvizError
from morphviz.files.paths import stamp

STRESS = "stress"  # stands where a detector's name would, to say whose parameters are meant

_PARAMETERS = (
    Choice(
        name="noise",
        label="Noise",
        help=(
            "White noise has equal power in every hertz, and pink noise in every octave. Hum is "
            "that of the mains, babble is six synthetic talkers, and a file is your own noise."
        ),
        default="none",
        options=("none", "white", "pink", "hum", "babble", "file"),
        main=True,
    ),
    Number(
        name="snr",
        label="Signal to noise",
        help="The recording's overall level over the noise's, both below 4 kHz.",
        default=10,
        low=-20,
        high=40,
        step=1,
        unit="dB",
        main=True,
        when=lambda stress: stress["noise"] != "none",
    ),
    Number(
        name="hum",
        label="Hum",
        help="The hum's pitch. The mains have 50 or 60 Hz, and a transformer hums at twice that.",
        default=100,
        low=40,
        high=250,
        step=1,
        unit="Hz",
        main=True,
        when=lambda stress: stress["noise"] == "hum",
    ),
    Number(
        name="clicks",
        label="Clicks",
        help="One-sample clicks at random times, as tall as the tallest sample.",
        default=0,
        low=0,
        high=100,
        step=1,
        unit="a second",
        main=True,
    ),
    Number(
        name="reverberation",
        label="Reverberation",
        help="The time in which a room's echoes die away by 60 dB.",
        default=0,
        low=0,
        high=2,
        step=0.05,
        unit="s",
        main=True,
    ),
    Switch(
        name="telephone",
        label="Telephone band",
        help="Keeps 300 to 3400 Hz, which costs most voices their fundamental.",
        default=False,
        main=True,
    ),
    Switch(
        name="inverted",
        label="Inverted polarity",
        help="Turns the waveform upside down, as some recorders do.",
        default=False,
        main=True,
    ),
)


@dataclass(frozen=True)
class Stress:
    parameters: ClassVar[tuple[Parameter, ...]] = _PARAMETERS

    noise: str = "none"
    snr: float = 10
    clicks: float = 0
    reverberation: float = 0
    telephone: bool = False
    inverted: bool = False
    hum: float = 100
    noise_file: Path | None = None

    @classmethod
    def parameter(cls, name: str) -> Parameter:
        by_name = {parameter.name: parameter for parameter in cls.parameters}
        if name not in by_name:
            raise unknown("stress", name, by_name)
        return by_name[name]

    def changed(self, changes: Mapping[str, object]) -> "Stress":
        parsed: dict[str, Any] = {
            name: self.parameter(name).parse(changes[name]) for name in changes
        }
        changed = replace(self, **parsed)
        if changed.noise == "file" and changed.noise_file is None:
            raise MorphvizError('No noise file is given; the noise "file" needs a noise_file.')
        return changed

    def with_noise_from(self, path: Path) -> "Stress":
        return replace(self, noise="file", noise_file=path)

    @property
    def key(self) -> Hashable:
        """All that the stress depends on, the noise file's contents too; None if it is off."""
        noise = self.noise_file and self.noise == "file" and stamp(self.noise_file)
        return (self, noise) if self.description() else None

    def description(self) -> str:
        """What is switched on, in words; empty if nothing is."""
        parts = {
            f"{self.reverberation:g} s of reverberation": self.reverberation,
            f"{self.noise_in_words()} at {self.snr:g} dB": self.noise != "none",
            "a telephone band": self.telephone,
            f"{self.clicks:g} clicks a second": self.clicks,
            "inverted polarity": self.inverted,
        }
        return ", ".join(words for words, is_on in parts.items() if is_on)

    def applied_to(self, signal: Signal) -> Signal:
        """In the order of a real chain: the room, its noise, the line, the recorder."""
        if not self.description():
            return signal
        samples = signal.samples
        if self.reverberation:
            samples = degrade.reverberation(samples, RATE, self.reverberation)
        if self.noise != "none":
            samples = self._with_noise(samples)
        if self.telephone:
            samples = degrade.telephone(samples, RATE)
        if self.clicks:
            samples = degrade.clicks(samples, RATE, self.clicks)
        return Signal.of(-samples if self.inverted else samples, RATE)

    def noise_in_words(self) -> str:
        if self.noise == "file" and self.noise_file:
            return f"the noise of {self.noise_file.name}"
        named = {"hum": f"{self.hum:g} Hz hum", "babble": "synthetic babble"}
        return named.get(self.noise, f"{self.noise} noise")

    def _with_noise(self, samples: Array) -> Array:
        if self.noise == "file" and self.noise_file:
            return degrade.recorded_noise(samples, RATE, self.snr, read_noise(self.noise_file))
        if self.noise == "hum":
            return degrade.mains_hum(samples, RATE, self.snr, self.hum)
        if self.noise == "babble":
            return degrade.babble(samples, RATE, self.snr, synthetic_talkers())
        add_noise = degrade.white_noise if self.noise == "white" else degrade.pink_noise
        return add_noise(samples, RATE, self.snr)
