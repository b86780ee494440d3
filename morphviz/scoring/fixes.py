"""The smallest change of one parameter that mends a stretch, and what it does to the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from morphviz.detectors.declare import Number, Parameter, Setting, Settings
from morphviz.scoring.causes import Diagnosis
from morphviz.scoring.measures import ErrorCounts
from morphviz.scoring.trials import SettingsScorer, changed_if_valid, effective_parameters, spread

# Distances along the slider that are tried, to either side
_STRIDES = (0.005, 0.01, 0.02, 0.04, 0.07, 0.11, 0.16, 0.22, 0.3, 0.4, 0.52, 0.66, 0.82, 1)
_SWITCH_STRIDE = 0.25  # how large a change it is to flip a switch or to pick another option
_MENDED, _HELPED = 0.1, 0.5  # shares of the stretch's wrong frames that may remain
_MOST_FIXES = 4


@dataclass(frozen=True)
class Fix:
    parameter: Parameter
    old: Setting
    new: Setting
    stretch: tuple[ErrorCounts, ErrorCounts]  # before and after
    rest: tuple[ErrorCounts, ErrorCounts]

    @property
    def gain(self) -> int:
        """Wrong frames fewer in the whole recording."""
        return sum(before.wrong - after.wrong for before, after in (self.stretch, self.rest))

    @property
    def change(self) -> str:
        p = self.parameter
        return f"{p.label}: {p.text(self.old)} → {p.text(self.new)}"

    @property
    def effect(self) -> str:
        before, after = self.stretch
        mends = f"Mends {before.wrong - after.wrong} of {before.wrong} frames here."
        if not self.rest[0].frames:
            return mends
        rest = f"Elsewhere FFE {self.rest[0].ffe:.1f} → {self.rest[1].ffe:.1f}\u00a0%"
        return f"{mends} {rest}{': more harm than good' if self.gain < 0 else ''}."


def find_fixes(
    scorer: SettingsScorer,
    settings: Settings,
    diagnosis: Diagnosis,
    progress: Callable[[float], None] = lambda _: None,
) -> list[Fix]:
    """One fix a parameter. First comes the blamed parameter, unless it does more harm than good."""
    span = diagnosis.failure.start, diagnosis.failure.end
    before, parameters = scorer.score(settings, span), effective_parameters(settings)
    found = []
    for done, parameter in enumerate(parameters):

        @cache
        def wrong_at(value: Setting, name: str = parameter.name, done: int = done) -> int:
            progress(0.8 * done / len(parameters))
            changed = changed_if_valid(settings, {name: value})
            return (scorer.score(changed, span) if changed else before).wrong

        old = settings[parameter.name]
        new = _nearest_cure(parameter, old, wrong_at, before.wrong)
        if new is not None:
            is_blamed = parameter.name == diagnosis.cause.parameter
            is_mended = wrong_at(new) <= _MENDED * before.wrong
            rank = not is_blamed, not is_mended, _distance(parameter, old, new)
            found.append((rank, parameter, new))
    found.sort(key=lambda each: each[0])
    rest, fixes = scorer.score(settings) - before, []
    for done, (_, parameter, new) in enumerate(found[:_MOST_FIXES]):
        progress(0.8 + 0.2 * done / _MOST_FIXES)
        changed = settings.changed({parameter.name: new})
        after = scorer.score(changed, span)
        rests = rest, scorer.score(changed) - after
        fixes.append(Fix(parameter, settings[parameter.name], new, (before, after), rests))
    return sorted(fixes, key=lambda fix: fix.gain <= 0)


def _distance(parameter: Parameter, old: Setting, new: Setting) -> float:
    if isinstance(parameter, Number):
        return abs(parameter.fraction(float(new)) - parameter.fraction(float(old)))
    return _SWITCH_STRIDE


def _candidates(parameter: Parameter, old: Setting) -> list[Setting]:
    """Other values, the nearest first."""
    values = spread(parameter, 2)
    if isinstance(parameter, Number):
        here = parameter.fraction(float(old))
        places = (min(max(here + side * s, 0), 1) for s in _STRIDES for side in (-1, 1))
        values = [parameter.at_fraction(place) for place in places]
    return [value for value in dict.fromkeys(values) if value != old]


def _nearest_cure(
    parameter: Parameter, old: Setting, wrong_at: Callable[[Setting], int], wrong: int
) -> Setting | None:
    """The nearest value that mends the stretch, or else does as much good as any value can."""
    candidates, goal = _candidates(parameter, old), _MENDED * wrong
    cure = next((value for value in candidates if wrong_at(value) <= goal), None)
    if cure is None:
        cure = min(candidates, key=wrong_at, default=old)
        goal = wrong_at(cure)
        if goal > _HELPED * wrong or goal == wrong:
            return None
    if not isinstance(parameter, Number):
        return cure
    near, far = float(old), float(cure)
    while (middle := parameter.nearest((near + far) / 2)) not in (near, far):
        near, far = (near, middle) if wrong_at(middle) <= goal else (middle, far)
    return far
