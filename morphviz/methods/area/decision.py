"""What the area method decided in the cursor's frame."""

import math

import numpy as np

from morphviz.methods.area.parameters import tries_both
from morphviz.methods.area.values import Areas, Polarity, Prominent
from morphviz.methods.shared.hiss import HISS_ONLY, Content
from morphviz.plugin import Curve, Periods, Probe, compared


def in_use(probe: Probe, stage: str) -> str:
    """A stage's name, or that of its twin where the cursor's frame took the other polarity."""
    switched = probe.get("switched", Curve) if tries_both(probe.settings) else None
    is_other = switched and len(switched.values) and switched.at(probe.time)
    return f"other_{stage}" if is_other else stage


def sign_in_use(probe: Probe) -> int:
    return probe.get(in_use(probe, "sign"), Polarity).sign


def side_in_use(probe: Probe) -> str:
    return "positive" if sign_in_use(probe) > 0 else "negative"


def decision(probe: Probe) -> str:
    settings, side = probe.settings, side_in_use(probe)
    areas = probe.get(in_use(probe, "areas"), Areas)
    periods = probe.get(in_use(probe, "periods"), Periods)
    lobe = probe.get("prominent", Prominent)
    row = periods.holding(np.array([probe.time]))[0]
    if probe.get("content", Content).is_hiss:
        return HISS_ONLY
    if row < 0:
        reach = 1 / settings["fmin"]
        near = areas.between(probe.time - reach / 2, probe.time + reach / 2).values
        share = lobe.share(near.max(initial=0))
        if share <= settings["floor"]:
            fails = compared(share, settings["floor"], is_strict=True)
            return f"unvoiced: {side} area {fails}, under the floor"
        return f"unvoiced: no two marks within {reach * 1000:.1f} ms"
    if math.isnan(probe.at("raw_contour")):
        irregular = probe.at(in_use(probe, "irregularity"))
        return (
            f"unvoiced: irregularity {compared(irregular, settings['tolerance'], is_strict=True)}"
        )
    # The mark that ends the period, against the level that the one before it had set
    area, last = areas.values[areas.times.searchsorted([periods.ends[row], periods.times[row]])]
    rule = max(settings["accept"], settings["examine"])
    passes = compared(lobe.share(area), lobe.share(rule * last))
    return f"voiced: {side} area {passes} (it needs {100 * rule:.0f} % of the last mark's)"
