"""The one place where stages are run."""

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any

from morphviz.detectors.declare import Probe, Settings, Value
from morphviz.detectors.declare.recording_stats import RECORDING_STATS
from morphviz.engine.interruptible import run_interruptibly

_RETRY_REACH_S = 0.15  # whole frames, and more than a frame and its filters need


class Evaluator:
    """The stages of one stretch of sound. Each runs when first asked for, after its inputs.

    `recall` gives the sound, its statistics and any stage that is known already, or else None.
    `computed` is told of every stage that had to run. `key` names a stage's result.
    """

    def __init__(
        self,
        settings: Settings,
        recall: Callable[[str], Any],
        computed: Callable[[str, Value], None] = lambda name, value: None,
        key: Callable[[str], Hashable] = lambda name: None,
    ) -> None:
        self._settings, self._recall, self._computed = settings, recall, computed
        self._key = key
        self._known: dict[str, Value] = {}

    def __call__(self, name: str) -> Value | None:
        """A stage's value, or None if it is switched off."""
        if name not in self._known and self._settings.is_on(name):
            value = self._recall(name)
            self._known[name] = self._run(name) if value is None else value
        return self._known.get(name)

    def _run(self, name: str) -> Value:
        stage = self._settings.detector.stage[name]
        parameters = {parameter: self._settings[parameter] for parameter in stage.parameters}
        work = partial(stage.function, *[self(each) for each in stage.inputs], **parameters)
        value = run_interruptibly(work, self._key(name)) if stage.is_user_code else work()
        self._computed(name, value)
        return value


def probe_of(value: Callable[[str], Value | None], settings: Settings, time: float) -> Probe:
    estimate = "raw_contour" if "raw_contour" in settings.detector.stage else "contour"
    return Probe(value, settings, time, partial(_retried, value, settings, time), estimate)


def _retried(
    value: Callable[[str], Any], before: Settings, time: float, changes: Mapping[str, object]
) -> Probe:
    """Runs the stages that the changes reach, on an excerpt of those that they do not."""
    after = before.changed(changes)

    def unchanged(name: str) -> Value | None:
        if after.fingerprints[name] != before.fingerprints[name]:
            return None
        known: Value = value(name)
        if name == RECORDING_STATS:
            return known
        return known.between(time - _RETRY_REACH_S, time + _RETRY_REACH_S)

    return probe_of(Evaluator(after, unchanged), after, time)
