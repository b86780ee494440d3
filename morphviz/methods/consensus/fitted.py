"""Four fitted terms of the voicing threshold. `scripts/fit_voicing.py` makes their weights.

Each term is one layer of rectified units over its own group of measures and the circumstances,
which all share. The terms are only added, so each can be drawn and blamed by itself.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from morphviz.dsp import Array
from morphviz.methods.consensus import measures
from morphviz.methods.consensus.measures import Measures
from morphviz.methods.consensus.recording import BandLevels
from morphviz.plugin import Curve, Frames, NoiseFloor, stage

WEIGHTS = Path(__file__).with_name("weights.json")
GROUPS: dict[str, Callable[..., Measures]] = {
    "periodicity": measures.periodicity,
    "loudness": measures.loudness,
    "timbre": measures.timbre,
    "melody": measures.melody,
}
TERMS = tuple(f"{group}_term" for group in GROUPS)

_MOST_DEVIATIONS = 4  # a measure that lies far outside those of the fit counts as this far


def is_fitted(settings: Mapping[str, Any]) -> bool:
    return bool(settings["fitted"])


def needs_the_floor(settings: Mapping[str, Any]) -> bool:
    return bool(settings["denoise"]) or is_fitted(settings)


class Term(NamedTuple):
    mean: Array  # of each measure
    deviation: Array
    inner: Array  # (measures, units)
    bias: Array
    outer: Array  # what each unit adds to the threshold
    constant: Array

    def standardised(self, table: Array) -> Array:
        standard: Array = table - self.mean
        standard /= self.deviation
        return standard.clip(-_MOST_DEVIATIONS, _MOST_DEVIATIONS, out=standard)

    def units(self, standard: Array) -> Array:
        units: Array = standard @ self.inner
        units += self.bias
        return units.clip(0, np.inf, out=units)

    def of(self, table: Array) -> Array:
        """From measures of the shape (frames, measures)."""
        term: Array = self.units(self.standardised(table)) @ self.outer + self.constant
        return term


@cache
def shipped() -> dict[str, Term]:
    return read_terms(WEIGHTS)


def read_terms(path: Path) -> dict[str, Term]:
    stored = json.loads(path.read_text("utf-8"))
    return {
        group: Term(*(np.array(stored[group][field], np.float32) for field in Term._fields))
        for group in GROUPS
    }


@stage(
    "Circumstances",
    "level, clarity, regularity, held note; the recording's noise, lowest band, decay and length",
    when=is_fitted,
)
def circumstances(
    level: Curve,
    phrase_level: Curve,
    lead_strength: Curve,
    clarity: Curve,
    regularity: Curve,
    held_note: Curve,
    band_levels: BandLevels,
    noise_floor: NoiseFloor,
) -> Frames:
    """Every fitted term knows these, since faintness means one thing in a hall or in a breath, and
    another in a clear note.
    """
    found = measures.circumstances(
        level, phrase_level, lead_strength, clarity, regularity, held_note, band_levels, noise_floor
    )
    rows = _stacked(*found.values())
    return Frames(level.times, rows.T, np.arange(len(rows)))


def table_of(found: Measures, circumstances: Array) -> Array:
    """A term's measures and the circumstances, in the shape (frames, measures)."""
    return _stacked(*found.values(), circumstances.T).T


def _stacked(*rows: Array) -> Array:
    return np.concatenate([each.reshape(-1, each.shape[-1]) for each in rows], dtype=np.float32)


def term_stage(group: str, weights: Callable[[], Mapping[str, Term]] = shipped) -> Any:
    """The stage reads what its measures read, and takes its explanation from them."""
    equation = r"$Σ_j vⱼ · max(0, wⱼ · measures + bⱼ)$, with fitted $v$, $w$ and $b$"
    measure: Callable[..., Any] = GROUPS[group]

    def term(level: Curve, circumstances: Frames, *inputs: Any, silence: float) -> Curve:
        values = weights()[group].of(table_of(measure(*inputs), circumstances.values))
        return level.like(np.where(level.values > silence, values, 0.0))

    declared = stage(f"{group.capitalize()} term", equation, when=is_fitted)(measure)
    inputs = ("level", "circumstances", *declared.inputs)
    wired = replace(declared, function=term, inputs=inputs, parameters=("silence",))
    return replace(wired, name=f"{group}_term", returns="Curve")
