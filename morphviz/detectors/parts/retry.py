"""Trying one frame again with another setting, so that a cause is tested and not guessed."""

import math
from functools import cache

from morphviz.detectors.declare import Probe, Settings, Value

GROSS = 0.2  # a pitch that is further off than this share is wrong

_REACH_S = 0.15  # whole frames, and more than a frame and its filters need


def is_right(found: float, true: float) -> bool:
    """Whether a pitch is within 20 % of the true one, or both are unvoiced."""
    return math.isnan(found) if math.isnan(true) else abs(found - true) <= GROSS * true


def retried(probe: Probe, **changes: object) -> Probe:
    """The stages near the cursor as they would be with other values of some parameters."""
    before = probe.settings
    assert isinstance(before, Settings)
    after = before.changed(changes)

    @cache
    def value(name: str) -> Value | None:
        if not after.is_on(name):
            return None
        if after.fingerprints[name] == before.fingerprints[name]:
            known = probe.value(name)
            assert known is not None
            return known.between(probe.time - _REACH_S, probe.time + _REACH_S)
        stage = after.detector.stage[name]
        return stage.function(*map(value, stage.inputs), **{p: after[p] for p in stage.parameters})

    return Probe(value, after, probe.time)


def mends(probe: Probe, true: float, **changes: object) -> bool:
    """Whether these values would make the cursor's frame right."""
    return is_right(retried(probe, **changes).at("raw_contour"), true)
