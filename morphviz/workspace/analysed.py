"""Recordings under analysis: as the detectors hear them, each with the cache of its stages."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, TypeVar

from morphviz.detectors.declare import Settings
from morphviz.dsp import FRAME_RATE
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.exhibits import voice_lab
from morphviz.workspace.loading import LoadedRecording
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import OPENING_RANGE_S, Span, View

T = TypeVar("T")

_OPENING_SEARCH_S = 60


class LastAnswers:
    """Remembers the last answer to each question, and what it depended on."""

    def __init__(self) -> None:
        self._answers: dict[Hashable, tuple[object, Any]] = {}

    def get(self, question: Hashable, inputs: object, compute: Callable[[], T]) -> T:
        if not self.knows(question, inputs):
            self._answers.pop(question, None)  # first, so that two large answers never coexist
            self._answers[question] = inputs, compute()
        answer: T = self._answers[question][1]
        return answer

    def knows(self, question: Hashable, inputs: object) -> bool:
        return question in self._answers and self._answers[question][0] == inputs


@dataclass(frozen=True, eq=False)
class AnalysedRecording:
    recording: LoadedRecording  # its signal has the stress, and its reference the user's marks
    analysis: Analysis
    unstressed: Signal

    def view_for(self, workspace: Workspace) -> View:
        """Its own, or else one of a steady vowel."""
        if workspace.view:
            return workspace.view.within(self.recording.duration)
        view = self.opening_view(workspace.active)
        return view.run_to(workspace.resting_share) if workspace.holds_frame else view

    def opening_view(self, settings: Settings, shown: Span | None = None) -> View:
        """A view of a steady vowel in `shown`; by default, in the first stretch with a voice."""
        levels, duration = self.analysis.signal.stats.levels, self.recording.duration
        if shown is None:
            early = levels[: _OPENING_SEARCH_S * FRAME_RATE]
            first_voice = int((early >= early.max() / 4).argmax()) / FRAME_RATE
            start = first_voice // OPENING_RANGE_S * OPENING_RANGE_S
            shown = Span(start, start + OPENING_RANGE_S - 0.1).within(Span(0, duration))
        track = self.analysis.track(settings, *shown)
        inside = (track.times >= shown.start) & (track.times <= shown.end)
        loudness = levels[round(track.times[0] * FRAME_RATE) :][: len(track.f0)] * inside
        return View.opening(shown, track, loudness).within(duration)


class Analyses:
    """One analysis for each sound that is heard. Workspaces that hear the same share it."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, tuple[Analysis, LastAnswers]] = {}
        self._synthesise = lru_cache(maxsize=2)(voice_lab.synthesise)

    def of(self, workspace: Workspace, loaded: LoadedRecording) -> AnalysedRecording:
        signal, reference = loaded.signal, loaded.reference
        if voice := workspace.lab_voice:
            signal, exact = self._synthesise(voice)
            reference = reference or exact
        key, unstressed = _heard(workspace, loaded), signal
        is_stressed = key[1] is not None
        if key not in self._kept:
            heard = workspace.stress.applied_to(signal) if is_stressed else signal
            self._kept[key] = Analysis(heard), LastAnswers()
        analysis, answers = self._kept[key]
        if not is_stressed and not voice:
            analysis.grow(signal)
        signal, marks = analysis.signal, workspace.recording.marks
        length = signal.duration if signal.is_complete else max(loaded.duration, signal.duration)
        marked = answers.get(
            "reference", (reference, marks, length), lambda: marks.over(reference, length)
        )
        recording = replace(loaded, signal=signal, reference=marked, duration=length)
        return AnalysedRecording(recording, analysis, unstressed)

    def keep_only(self, workspaces: Iterable[Workspace], loaded: LoadedRecording) -> None:
        """Call this first, so that an hour of sound under the last stress is freed in time."""
        wanted = {_heard(workspace, loaded) for workspace in workspaces}
        self._kept = {key: kept for key, kept in self._kept.items() if key in wanted}


def _heard(workspace: Workspace, loaded: LoadedRecording) -> tuple[Hashable, Hashable]:
    """A stress depends on the whole recording's level, so it waits for the end."""
    stress = workspace.stress.key if loaded.signal.is_complete else None
    return workspace.lab_voice or loaded.signal.identity, stress
