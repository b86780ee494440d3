"""The six filters of Jiang and Choi, with the structuring element at the cursor."""

import numpy as np

from morphviz.detectors.declare import (
    Curve,
    Layer,
    Number,
    Panel,
    Pipeline,
    Points,
    Probe,
    Role,
    Style,
    stage,
)
from morphviz.detectors.declare.panels import in_proportion
from morphviz.dsp import RATE, morphology

_SYMBOLS = {"erosion": "ε", "dilation": "δ", "opening": "γ", "closing": "ξ"}
_SYMBOLS |= {"open_close": "φ", "close_open": "ψ"}
# The filters that slide the element to its best fit: against which stage, and whether from below
_SLIDING = {
    "opening": ("sound", True),
    "closing": ("sound", False),
    "open_close": ("opening", False),
    "close_open": ("closing", True),
}


@stage("Erosion", "$ε(s)(n) = min_{m ∈ B} s(n + m)$   (eq. 1)")
def erosion(sound: Curve, *, M: int) -> Curve:
    """The lowest sample under the element, which is M samples long and centred on n."""
    return sound.like(morphology.erosion(sound.values, M))


@stage("Dilation", "$δ(s)(n) = max_{m ∈ B} s(n − m)$   (eq. 2)")
def dilation(sound: Curve, *, M: int) -> Curve:
    """The highest sample under the element."""
    return sound.like(morphology.dilation(sound.values, M))


@stage("Opening", "$γ(s) = δ(ε(s))$   (eq. 3)")
def opening(erosion: Curve, *, M: int) -> Curve:
    """Dilating the erosion brings back all but the peaks that are narrower than M."""
    return erosion.like(morphology.dilation(erosion.values, M))


@stage("Closing", "$ξ(s) = ε(δ(s))$   (eq. 4)")
def closing(dilation: Curve, *, M: int) -> Curve:
    """Eroding the dilation brings back all but the valleys that are narrower than M."""
    return dilation.like(morphology.erosion(dilation.values, M))


@stage("open_close", "$φ(s) = ξ(γ(s))$   (eq. 5)")
def open_close(opening: Curve, *, M: int) -> Curve:
    """The closing of the opening: narrow peaks go first, then narrow valleys."""
    return opening.like(morphology.closing(opening.values, M))


@stage("close_open", "$ψ(s) = γ(ξ(s))$   (eq. 6)")
def close_open(closing: Curve, *, M: int) -> Curve:
    """The opening of the closing: narrow valleys go first, then narrow peaks."""
    return closing.like(morphology.opening(closing.values, M))


def _centre(probe: Probe, name: str) -> float:
    """Where the element rests, against the filter's input, to give the output at the cursor."""
    if name not in _SLIDING:
        return probe.time
    source, from_below = _SLIDING[name]
    signal, M = probe.get(source, Curve), probe.settings["M"]
    n = int(signal.indices(np.array([probe.time]))[0])
    place = morphology.resting_place(signal.values if from_below else -signal.values, n, M)
    return float(signal.times[place])


def _label(name: str) -> str:
    return f"{name} {_SYMBOLS[name]}(s)"


def _panel(name: str, role: Role, source: str = "") -> Panel:
    def so_far(probe: Probe) -> Points:
        output = probe.get(name, Curve)
        return Points(output.times, np.where(output.times <= probe.time, output.values, np.nan))

    def element(probe: Probe) -> Points:
        half = probe.settings["M"] / 2 / RATE
        return Points(_centre(probe, name) + np.array([-half, half]), [probe.at(name)] * 2)

    def covered(probe: Probe) -> Points:
        start, end = np.asarray(probe.once(element).x)
        return Points([start], ends=[end])

    layers = (
        Layer("", covered, Role.THRESHOLD, Style.BAND, drags="M", drag_rule=in_proportion),
        Layer("signal s(n)", "sound"),
        *([Layer(_label(source), source, role, Style.DASHED)] if source else []),
        Layer(_label(name), so_far, role, Style.BOLD),
        Layer("element B", lambda probe: probe.once(element), Role.PITCH, Style.BOLD),
        Layer("", lambda probe: Points([probe.time], [probe.at(name)]), role, Style.DOTS),
    )
    return Panel(name, name if "_" in name else name.capitalize(), layers, optional="_" in name)


_ELEMENT = Number(
    name="M",
    label="M",
    help="Length of the structuring element.",
    default=15,
    low=3,
    high=201,
    step=2,
    odd=True,
    unit="samples",
    main=True,
    meaning=lambda settings, _: f"{1000 * settings['M'] / RATE:.1f} ms",
)

MORPHOLOGY = Pipeline(
    name="morphology",
    title="Morphology",
    summary="The six morphological filters. Drag the cursor to slide the element along the signal.",
    parameters=(_ELEMENT,),
    stages=(erosion, dilation, opening, closing, open_close, close_open),
    panels=(
        _panel("erosion", Role.LOWER),
        _panel("dilation", Role.UPPER),
        _panel("opening", Role.LOWER, "erosion"),
        _panel("closing", Role.UPPER, "dilation"),
        _panel("open_close", Role.LOWER, "opening"),
        _panel("close_open", Role.UPPER, "closing"),
    ),
    decision=lambda probe: "drag in a panel, or press A, to move the element",
)
