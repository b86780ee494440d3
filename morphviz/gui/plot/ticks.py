"""Where an axis has its ticks, and what they say."""

import itertools
import math
from collections.abc import Iterator

from morphviz.scene.plots import Scale
from morphviz.scene.readouts import semitones

# Ever sparser choices of mantissas for a logarithmic axis
_DECADES = ((1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8), (1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))
_INTERVALS = (1, 2, 3, 6, 12)  # in semitones, each a part of the octave


def ticks(scale: Scale, pixels: float, gap: float) -> list[tuple[float, str]]:
    """Round values at least `gap` pixels apart, each as (share of the axis, text)."""
    size = scale.high - scale.low
    if not (size > 0 and pixels > 0 and math.isfinite(size)):
        return []
    if scale.names:
        return [((value - scale.low) / size, name) for value, name in enumerate(scale.names)]
    least = gap / pixels * size
    if scale.stops:
        return _of_stops(scale, least)
    if scale.in_semitones:
        low, high = semitones(2**scale.low), semitones(2**scale.high)
        step = next((step for step in _INTERVALS if step >= 12 * least), 24)
        found = (
            _multiples(low, high, step) if high - low > 2 * step else _even(low, high, 12 * least)
        )
        return [((value - low) / (high - low), text) for value, text in found]
    if scale.is_logarithmic:
        for mantissas in _DECADES:
            values = [m * 10**power for power in range(-3, 5) for m in mantissas]
            places = [(math.log2(v), v) for v in values if scale.low <= math.log2(v) <= scale.high]
            if all(b[0] - a[0] >= least for a, b in itertools.pairwise(places)):
                break
        if len(places) > 1 or size > 1:
            return [((place - scale.low) / size, f"{value:g}") for place, value in places]
        even = _even(2**scale.low, 2**scale.high, gap / pixels * (2**scale.high - 2**scale.low))
        return [((math.log2(value) - scale.low) / size, text) for value, text in even]
    found = _even(scale.low, scale.high, least)
    return [((value - scale.low) / size, text) for value, text in found]


def _of_stops(scale: Scale, least: float) -> list[tuple[float, str]]:
    found, last = [], -math.inf
    for value in scale.stops:
        place = math.log2(value) if scale.is_logarithmic else value
        if scale.low <= place <= scale.high and place - last >= 0.8 * least:
            found.append(((place - scale.low) / scale.size, f"{value:g}".replace("-", "−")))
            last = place
    return found


def _even(low: float, high: float, least: float) -> list[tuple[float, str]]:
    """Two ticks say more than one, so they may come closer than wished."""
    choices = (_multiples(low, high, next(_steps(least * squeeze))) for squeeze in (1, 0.8, 0.6))
    first = next(choices)
    return first if len(first) > 1 else next((c for c in choices if len(c) > 1), first)


def _steps(least: float) -> Iterator[float]:
    power = 10 ** math.floor(math.log10(least))
    return (factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def _multiples(low: float, high: float, step: float) -> list[tuple[float, str]]:
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    values = [n * step for n in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]
    is_tiny = decimals > 3 and max(abs(low), abs(high)) < 0.005
    texts = (f"{v:.2g}".replace("e-0", "e-") if is_tiny else f"{v:.{decimals}f}" for v in values)
    return [
        (v, text.replace("-", "−") if v else "0") for v, text in zip(values, texts, strict=True)
    ]
