"""The constants that were tuned on speech are declared here. Both presets have the same values."""

from morphviz.plugin import Number, Switch, front_end, path_ending

FRONT = front_end(denoise=True, silence=0.01)
ENDING = path_ending(jump_cost=0.55, switch_cost=0.25)


def _share(name: str, label: str, default: float, help: str, main: bool = False) -> Number:
    return Number(
        name=name, label=label, help=help, default=default, low=0, high=1, step=0.01, main=main
    )


def _weight(cue: str, default: float, measure: str) -> Number:
    help = f"How much {measure} counts. Only the ratios of the three weights matter."
    return _share(f"{cue}_weight", f"{cue.capitalize()} weight", default, help, main=True)


PARAMETERS = (
    _weight("waveform", 0.1, "the clipped waveform's autocorrelation"),
    _weight("spectrum", 0.35, "the comb over the spectrum's residue"),
    _weight("segment", 0.5, "the similarity of adjacent segments"),
    _share(
        "voicing",
        "Voicing threshold",
        0.19,
        "The strength that a candidate needs, before other evidence raises or lowers it.",
        main=True,
    ),
    *map(FRONT.parameter, ("fmin", "fmax", "denoise", "subtraction", "band_weights")),
    Switch(
        name="fitted",
        label="Fitted voicing",
        help="Moves the voicing threshold by four signs of a voice, learnt from noisy speech.",
        default=True,
    ),
    _share(
        "quiet_cost",
        "Quiet cost",
        0.3,
        "Raises the voicing threshold by this for every 10 dB of prominence from −10 to −30 dB.",
    ),
    _share(
        "adaptation",
        "Adaptation",
        0.5,
        "At 0 a frame's level is relative to its phrase, at 1 to its own syllable.",
    ),
    Number(
        name="echo_weight",
        label="Echo weight",
        help="How many times the room's echo is taken off the level. A dry recording has none.",
        default=3,
        low=0,
        high=10,
        step=0.5,
    ),
    _share(
        "harmonicity",
        "Least harmonicity",
        0.3,
        "Where the harmonicity is under this, the voicing threshold rises by the difference.",
    ),
    Number(
        name="octave_cost",
        label="Octave cost",
        help="Weakens a pitch by this for each octave down, as multiples of a period match too.",
        default=0.05,
        low=0,
        high=0.3,
        step=0.01,
    ),
    _share(
        "subharmonic_cost",
        "Subharmonic cost",
        0.3,
        "Weakens a pitch by this share of what its double or triple has over 0.6.",
    ),
    *ENDING.parameters,
    FRONT.parameter("silence"),
    _share(
        "clip_ratio",
        "Clip ratio",
        0.5,
        "Scales the waveform's thresholds. At 0 nothing is clipped; at 1 they touch the peaks.",
    ),
    Number(
        name="M",
        label="M",
        help="The length of the structuring element that finds the spectrum's envelope.",
        default=5,
        low=3,
        high=45,
        step=2,
        odd=True,
        unit="bins",
    ),
    Number(
        name="cutoff",
        label="Low-pass",
        help="Above this, the segments and the level lose 6 dB an octave.",
        default=250,
        low=100,
        high=3000,
        step=50,
        unit="Hz",
        logarithmic=True,
    ),
)

# The cues and their rules alone, as in a workspace of version 1
PLAIN = {"denoise": False, "fitted": False, "subharmonic_cost": 0}
