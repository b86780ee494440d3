"""How the area method is drawn."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from morphviz.dsp import Array
from morphviz.methods.area.decision import in_use, sign_in_use
from morphviz.methods.area.parameters import tries_both
from morphviz.methods.area.values import Areas, Excerpt, Prominent, Verdict
from morphviz.plugin import (
    PERIOD_LIMITS,
    RATE,
    Axis,
    Curve,
    Layer,
    Marks,
    Panel,
    Periods,
    Points,
    Probe,
    Role,
    Segments,
    Style,
    in_proportion,
    threshold_line,
)

Source = Callable[[Probe], Points | None]

VERDICT_GROUPS = (
    ("ignored", Role.CONTEXT, (Verdict.UNDER_FLOOR, Verdict.IGNORED)),
    ("rejected", Role.DERIVED, (Verdict.REJECTED, Verdict.TOO_SOON, Verdict.GAVE_WAY)),
    ("accepted", Role.PITCH, (Verdict.ACCEPTED,)),
)


def waveform_of(probe: Probe) -> Curve:
    return probe.get("low_passed" if probe.settings["low_pass"] else "signal", Curve)


def with_zeros(times: Array, values: Array, crossings: Array) -> tuple[Array, Array]:
    """A waveform with its zero crossings as points of their own, so that a fill ends on them."""
    places = times.searchsorted(crossings)
    return np.insert(times, places, crossings), np.insert(values, places, 0)


def _filled(side: np.ufunc) -> Source:
    def source(probe: Probe) -> Points:
        waveform, crossings = waveform_of(probe), probe.get("lobes", Segments).times
        times, values = with_zeros(waveform.times, waveform.values, crossings)
        return Points(times, side(values, 0))

    return source


def _crossings(probe: Probe) -> Points:
    times = probe.get("lobes", Segments).times
    return Points(times, np.zeros(len(times)))


def shares(probe: Probe, areas: Array) -> Array:
    """Areas are drawn as shares of the recording's largest, which is how the floor is set."""
    return areas / (probe.get("prominent", Prominent).largest or 1)


def _areas(*verdicts: Verdict) -> Source:
    def source(probe: Probe) -> Points:
        areas = probe.get(in_use(probe, "areas"), Areas)
        chosen = areas.where(np.isin(areas.verdicts, verdicts))
        return Points(chosen.times, shares(probe, chosen.values))

    return source


def rule_level(probe: Probe, share: str) -> Points:
    """A share of each area's own `last`, drawn back to the area before it."""
    areas, times = probe.get(in_use(probe, "areas"), Areas), waveform_of(probe).times
    if not len(areas.times):
        return Points()
    final = areas.values[-1] if areas.verdicts[-1] == Verdict.ACCEPTED else areas.last[-1]
    levels = np.concatenate([areas.last, [final, final]]) * probe.settings[share]
    return Points(np.concatenate([times[:1], areas.times, times[-1:]]), shares(probe, levels))


def _first_lobes(probe: Probe) -> Points:
    """The waveform within the lobes that became pitch marks, and zero elsewhere."""
    waveform, lobes = waveform_of(probe), probe.get("lobes", Segments)
    times, values = with_zeros(waveform.times, waveform.values, lobes.times)
    is_marked = np.append(np.isin(lobes.ends, probe.get("marks", Marks).times), False)
    rows = lobes.times.searchsorted(times, "right") - 1
    return Points(times, values * is_marked[rows])


def _period_bars(probe: Probe) -> Points:
    periods = probe.get(in_use(probe, "periods"), Periods)
    return Points(periods.times, 1000 / periods.values, periods.ends)


def _deciding(part: str) -> Source:
    def source(probe: Probe) -> Points:
        lobe, excerpt = probe.get("prominent", Prominent), probe.get("deciding_lobes", Excerpt)
        if part == "signal":
            return Points(excerpt.moment + excerpt.times, excerpt.values)
        edges = np.cumsum([-lobe.width_before, lobe.width_before, lobe.width, lobe.width_after])
        times, values = with_zeros(excerpt.times * RATE, excerpt.values, edges)
        inside = (times >= edges[0]) & (times <= edges[-1])
        side = np.maximum if part == "lobe" else np.minimum
        return Points(excerpt.moment + times[inside] / RATE, side(values[inside], 0))

    return source


def _deciding_widths(probe: Probe) -> Points:
    """The three widths as bars that start together, the middle lobe's in the middle."""
    lobe, excerpt = probe.get("prominent", Prominent), probe.get("deciding_lobes", Excerpt)
    widths = np.array([lobe.width_before, lobe.width, lobe.width_after]) / RATE
    heights = -np.abs(excerpt.values).max(initial=0) * np.array([1.1, 1.25, 1.4])
    return Points(np.full(3, excerpt.moment), heights, excerpt.moment + widths)


def _signed_areas(side: int) -> Source:
    """The areas around the cursor: of the polarity in use (1), or of the other (−1)."""

    def source(probe: Probe) -> Points:
        reach = 1.2 / probe.settings["fmin"]
        lobes = probe.get("lobes", Segments)
        near = lobes.where(np.abs(lobes.ends - probe.time) < reach)
        chosen = near.where(near.values * side * sign_in_use(probe) > 0)
        return Points((chosen.ends - probe.time) * 1000, shares(probe, chosen.values))

    return source


def _rule(share: str, role: Role) -> Layer:
    """A threshold that the parameter `share` sets against the last accepted area."""
    level = partial(rule_level, share=share)
    return Layer(share, level, role, Style.STEPS, drags=share, drag_rule=in_proportion)


OVER_TIME = (
    Panel(
        "lobes",
        "Lobes",
        (
            Layer("recording", "signal", Role.CONTEXT, when=lambda s: s["low_pass"]),
            Layer("positive", _filled(np.maximum), Role.UPPER, Style.FILL),
            Layer("negative", _filled(np.minimum), Role.LOWER, Style.FILL),
            Layer("zero crossings", _crossings, Role.SIGNAL, Style.DOTS),
        ),
        also=("signal", "low_passed"),
        height=3,
    ),
    Panel(
        "areas",
        "Areas",
        (
            threshold_line("floor", "floor", Role.CONTEXT),
            _rule("examine", Role.CONTEXT),
            _rule("accept", Role.THRESHOLD),
            *(
                Layer(name, _areas(*kinds), role, Style.STEMS)
                for name, role, kinds in VERDICT_GROUPS
            ),
        ),
        y="area / largest",
        also=("other_areas", "content"),
        height=3,
        empty="The signal does not cross zero here.",
    ),
    Panel(
        "marks",
        "Pitch marks",
        (
            Layer("signal s(n)", lambda p: Points(waveform_of(p).times, waveform_of(p).values)),
            Layer("first lobes", _first_lobes, Role.PITCH, Style.FILL),
            Layer("marks", lambda p: Points(p.get("marks", Marks).times), Role.PITCH, Style.RULE),
        ),
    ),
    Panel(
        "periods",
        "Periods",
        (Layer("mark to mark", _period_bars, Role.PITCH, Style.BARS), PERIOD_LIMITS),
        y=Axis.PERIOD,
        limits=lambda settings: (0, 1000 / settings["fmin"]),
        also=("other_periods",),
        optional=True,
        empty="No two marks here are within 1/Fmin of each other.",
    ),
    Panel(
        "irregularity",
        "Irregularity",
        (
            Layer("irregularity J", "irregularity"),
            Layer("other polarity", "other_irregularity", Role.DERIVED, when=tries_both),
            replace(threshold_line("tolerance", "tolerance"), when=lambda s: s["steady_only"]),
        ),
        y="J",
        limits=(0, 0.32),
        also=("other_irregularity", "switched"),
        wide=True,
    ),
)
POLARITY = (
    Panel(
        "deciding_lobes",
        "Polarity lobes",
        (
            Layer("signal s(n)", _deciding("signal")),
            Layer("largest lobe", _deciding("lobe"), Role.UPPER, Style.FILL),
            Layer("neighbours", _deciding("neighbours"), Role.LOWER, Style.FILL),
            Layer("widths", _deciding_widths, Role.THRESHOLD, Style.BARS),
        ),
        x=Axis.MOMENT,
        also=("prominent", "levels"),
    ),
    Panel(
        "sign",
        "Both polarities",
        (
            Layer("in use", _signed_areas(1), Role.PITCH, Style.STEMS),
            Layer("other", _signed_areas(-1), Role.CONTEXT, Style.STEMS),
        ),
        x=Axis.FRAME_TIME,
        y="area / largest",
        also=("other_sign",),
        empty="The signal does not cross zero here.",
    ),
)
