"""What the segment method decided in the cursor's frame."""

from typing import NamedTuple

import numpy as np

from morphviz.methods.segment_path import stages
from morphviz.methods.segment_path.graph import Pairs
from morphviz.methods.shared.hiss import HISS_ONLY, Content
from morphviz.plugin import Periods, Probe, Segments, compared


class Pass(NamedTuple):
    name: str
    pitch: float  # NaN off the path
    mismatch: float  # infinite off the path


def passes_at_cursor(probe: Probe) -> list[Pass]:
    """What the forward pass found and, if it is on, the mirrored one."""
    found = []
    for name, stage in (("forward", "periods"), ("mirrored", "mirrored_periods")):
        if isinstance(periods := probe.value(stage), Periods):
            found.append(Pass(name, *periods.at(probe.time)))
    return found


def pair_at_cursor(probe: Probe) -> Pairs:
    """The forward path's pair at the cursor or, off the path, the best pair there; or no row."""
    pairs, path = probe.get("pairs", Pairs), probe.get("path", Segments)
    here = pairs.where((pairs.times <= probe.time) & (probe.time < pairs.ends))
    rows = path.times.searchsorted(here.times)
    starts, ends = np.append(path.times, [np.nan] * 2), np.append(path.ends, [np.nan] * 2)
    is_taken = (starts[rows] == here.times) & (ends[rows] == here.joints)
    is_taken &= (starts[rows + 1] == here.joints) & (ends[rows + 1] == here.ends)
    if is_taken.any():
        here = here.where(is_taken)
        return here.where(np.abs(here.joints - probe.time).argsort()[:1])
    return here.where(here.mismatches.argsort()[:1])


def path_with(probe: Probe, **changes: object) -> Segments:
    """The forward path of the whole block, with other values for its inputs or its parameters."""
    inputs = (changes.get(name, probe.value(name)) for name in stages.path.inputs)
    settings = {name: changes.get(name, probe.settings[name]) for name in stages.path.parameters}
    path = stages.path.function(*inputs, **settings)
    assert isinstance(path, Segments)
    return path


def decision(probe: Probe) -> str:
    settings, skip = probe.settings, probe.at("skip")
    name, _, mismatch = min(passes_at_cursor(probe), key=lambda found: found.mismatch)
    if mismatch <= skip:
        return f"voiced: {name} pass, {_against(mismatch, skip)}"
    if np.isfinite(mismatch):
        return f"voiced to match its neighbours, despite {_against(mismatch, skip)}"
    if probe.get("content", Content).is_hiss:
        return HISS_ONLY
    if probe.at("level") <= settings["silence"]:
        return f"silent: level {probe.at('level'):.3f} ≤ {settings['silence']:.3f}"
    pair = pair_at_cursor(probe)
    if not len(pair.times):
        return f"unvoiced: no two adjacent segments match in length within C = {settings['C']:.2f}"
    if (best := pair.mismatches[0]) > skip:
        return f"unvoiced: best {_against(best, skip)}"
    return f"unvoiced to match its neighbours, despite {_against(best, skip)}"


def _against(mismatch: float, skip: float) -> str:
    own, sign, cost = compared(mismatch, skip, is_strict=True).split()
    return f"mismatch {own} {sign} skip cost {cost}"
