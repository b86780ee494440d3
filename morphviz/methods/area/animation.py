"""Each lobe is summed as the cursor crosses it, and its area is judged where it ends."""

from collections.abc import Callable

import numpy as np

from morphviz.dsp import Array
from morphviz.methods.area.decision import in_use, sign_in_use
from morphviz.methods.area.panels import (
    VERDICT_GROUPS,
    Source,
    rule_level,
    shares,
    waveform_of,
    with_zeros,
)
from morphviz.methods.area.values import Areas, Verdict
from morphviz.plugin import Layer, Panel, Points, Probe, Role, Segments, Style


def _near(source: Source) -> Source:
    return lambda probe: source(probe.once(Probe.near_run))


def _judged(probe: Probe, verdicts: tuple[Verdict, ...]) -> Areas:
    areas = probe.get(in_use(probe, "areas"), Areas)
    return areas.where((areas.times <= probe.run.now) & np.isin(areas.verdicts, verdicts))


def _open_lobe(probe: Probe) -> Segments:
    """The lobe that the cursor is in, if it is of the polarity in use; or no row."""
    lobes, now = probe.get("lobes", Segments), probe.run.now
    is_open = (lobes.times <= now) & (now < lobes.ends)
    return lobes.where(is_open & (lobes.values * sign_in_use(probe) > 0))


def _filled(ends: Callable[[Probe], Array]) -> Source:
    """The waveform up to the cursor, within the lobes that have these ends, and zero elsewhere."""

    def source(probe: Probe) -> Points:
        waveform, lobes = waveform_of(probe), probe.get("lobes", Segments)
        times, values = with_zeros(waveform.times, waveform.values, lobes.times)
        is_chosen = np.append(np.isin(lobes.ends, ends(probe)), False)
        values = values * is_chosen[lobes.times.searchsorted(times, "right") - 1]
        return Points(times, values * (times <= probe.run.now))

    return _near(source)


def _lobes(label: str, role: Role, verdicts: tuple[Verdict, ...]) -> Layer:
    return Layer(label, _filled(lambda probe: _judged(probe, verdicts).times), role, Style.FILL)


def _stems(label: str, role: Role, verdicts: tuple[Verdict, ...]) -> Layer:
    def source(probe: Probe) -> Points:
        areas = _judged(probe, verdicts)
        return Points(areas.times, shares(probe, areas.values))

    return Layer(label, _near(source), role, Style.STEMS)


def _sum_so_far(probe: Probe) -> Points:
    starts, now = _open_lobe(probe).times, probe.run.now
    sums = [abs(waveform_of(probe).between(start, now).values.sum()) for start in starts]
    return Points([now] * len(sums), shares(probe, np.array(sums)))


def _to_come(probe: Probe) -> Points:
    areas = probe.get(in_use(probe, "areas"), Areas)
    ahead = areas.where(areas.times > probe.run.now)
    return Points(ahead.times, shares(probe, ahead.values))


def _level_so_far(probe: Probe) -> Points:
    """Its last step runs on ahead of the cursor, for the next area to be compared with."""
    times, levels, *_ = map(np.asarray, rule_level(probe, "accept"))
    return Points(times[times <= probe.run.now], levels[times <= probe.run.now])


def _signal(probe: Probe) -> Points:
    return Points(waveform_of(probe).times, waveform_of(probe).values)


ANIMATED_PANELS = (
    Panel(
        "lobes",
        "Each lobe is summed",
        (
            *(_lobes(*group) for group in VERDICT_GROUPS),
            Layer("summing", _filled(lambda p: _open_lobe(p).ends), Role.UPPER, Style.FILL),
            Layer("signal s(n)", _near(_signal)),
        ),
        optional=True,
        animated=True,
        name="judged_lobes",
    ),
    Panel(
        "areas",
        "Its area is judged",
        (
            Layer("to come", _near(_to_come), Role.CONTEXT, Style.CROSSES),
            Layer("must reach", _near(_level_so_far), Role.THRESHOLD, Style.STEPS),
            *(_stems(*group) for group in VERDICT_GROUPS),
            Layer("summing", _near(_sum_so_far), Role.UPPER, Style.STEMS),
        ),
        y="area / largest",
        optional=True,
        animated=True,
        name="judged_areas",
    ),
)
