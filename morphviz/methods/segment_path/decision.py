"""What the segment method decided in the cursor's frame."""

from typing import NamedTuple

import numpy as np

from morphviz.detectors.declare import Probe, Segments
from morphviz.detectors.parts.periods import HISS_ONLY, Content, Periods, after_median
from morphviz.detectors.parts.wording import apart
from morphviz.methods.segment_path.graph import Pairs


class Pass(NamedTuple):
    name: str
    pitch: float  # NaN off the path
    mismatch: float  # infinite off the path


def passes_at_cursor(probe: Probe) -> list[Pass]:
    """What the forward pass found and, if it is on, the mirrored one."""
    found = []
    for name, stage in (("forward", "periods"), ("mirrored", "mirrored_periods")):
        if isinstance(periods := probe.value(stage), Periods):
            (pitch,), (mismatch,) = periods.sampled(np.array([probe.time]))
            found.append(Pass(name, pitch, mismatch))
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


def decision(probe: Probe) -> str:
    return after_median(probe, _before_median(probe))


def _before_median(probe: Probe) -> str:
    settings, skip = probe.settings, probe.at("skip")
    name, _, mismatch = min(passes_at_cursor(probe), key=lambda found: found.mismatch)
    if np.isfinite(mismatch):
        if mismatch <= skip:
            return f"voiced: {name} path, mismatch {mismatch:.2f} ≤ skip cost {skip:.2f}"
        return f"voiced: {name} path, despite mismatch {mismatch:.2f} > skip cost {skip:.2f}"
    if probe.get("content", Content).is_hiss:
        return HISS_ONLY
    if probe.at("level") <= settings["silence"]:
        return f"silent: level {probe.at('level'):.3f} ≤ {settings['silence']:.3f}"
    pair = pair_at_cursor(probe)
    if not len(pair.times):
        return f"unvoiced: no two adjacent segments are within C = {settings['C']:.2f}"
    best = pair.mismatches[0]
    if best > skip:
        return "unvoiced: best mismatch {} > skip cost {}".format(*apart(best, skip))
    return f"unvoiced by the path, though a pair has {best:.2f} ≤ skip cost {skip:.2f}"
