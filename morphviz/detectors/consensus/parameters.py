"""Every constant that was tuned on speech is declared here. Both presets have the same values."""

from dataclasses import replace

from morphviz.detectors.declare import Number, Switch
from morphviz.detectors.parts.front_end import FMAX, FMIN
from morphviz.detectors.parts.path import JUMP_COST, SWITCH_COST


def _share(name: str, label: str, help: str, default: float, main: bool = False) -> Number:
    return Number(
        name=name, label=label, help=help, default=default, low=0, high=1, step=0.01, main=main
    )


PARAMETERS = (
    FMIN,
    FMAX,
    _share("waveform_weight", "Waveform cue", "Weight of the clipped waveform.", 0.2, main=True),
    _share("spectrum_weight", "Spectrum cue", "Weight of the spectral comb.", 0.4, main=True),
    _share("segment_weight", "Segment cue", "Weight of adjacent segments.", 0.4, main=True),
    _share("voicing", "Voicing threshold", "x", 0.3, main=True),
    _share("level_weight", "x", "x", 0.3),
    _share("local", "x", "x", 0.5),
    _share("offset", "x", "x", 0.1),
    _share("noise_weight", "x", "x", 0.0),
    _share("harmonicity", "x", "x", 0.3),
    _share("octave_bias", "x", "x", 0.03),
    replace(JUMP_COST, default=0.6, when=None),
    replace(SWITCH_COST, default=0.25, when=None),
    _share("clip_ratio", "x", "x", 0.3),
    Number(name="M", label="M", help="x", default=5, low=3, high=45, step=2, odd=True),
    Number(name="cutoff", label="M", help="x", default=900, low=300, high=3000, step=2),
    Number(name="silence", label="M", help="x", default=0.003, low=0, high=3000, step=2),
)
