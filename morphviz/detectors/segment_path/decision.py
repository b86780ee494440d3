"""What the segment method decided in the cursor's frame."""

import numpy as np

from morphviz.detectors.declare import Probe, Segments
from morphviz.detectors.parts.periods import HISS_ONLY, Content, Periods, after_median
from morphviz.detectors.segment_path.stages import Pairs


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
    settings, skip, now = probe.settings, probe.at("skip"), np.array([probe.time])
    passes = {"path": "periods"} | (
        {"mirrored path": "mirrored_periods"} if settings["mirror"] else {}
    )
    mismatch, name = min(
        (probe.get(stage, Periods).sampled(now)[1][0], name) for name, stage in passes.items()
    )
    if np.isfinite(mismatch):
        if mismatch <= skip:
            return f"voiced: on the {name}, mismatch {mismatch:.2f} ≤ skip cost {skip:.2f}"
        return f"voiced: the {name} bridges a mismatch of {mismatch:.2f} > skip cost {skip:.2f}"
    if probe.get("content", Content).is_hiss:
        return HISS_ONLY
    if probe.at("level") <= settings["silence"]:
        return f"silent: level {probe.at('level'):.3f} ≤ {settings['silence']:.3f}"
    pair = pair_at_cursor(probe)
    if not len(pair.times):
        return f"unvoiced: no two adjacent segments are within C = {settings['C']:.2f}"
    best = pair.mismatches[0]
    if best > skip:
        return f"unvoiced: best mismatch {best:.2f} > skip cost {skip:.2f}"
    return f"unvoiced by the path, though a pair has {best:.2f} ≤ skip cost {skip:.2f}"
