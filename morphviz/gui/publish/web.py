"""Computes what a lesson's web page holds: pictures, a sound and a text for each slider stop."""

import io
import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np
import soundfile
import soxr

from morphviz.detectors.declare import Setting
from morphviz.dsp import RATE
from morphviz.engine.signal import Signal
from morphviz.files.atomic import atomic_write
from morphviz.gui.plot.figure_layout import THEME
from morphviz.gui.publish.page_pictures import StepPictures
from morphviz.gui.publish.progress import ExportProgress, at_step
from morphviz.gui.typesetting import formula_svg
from morphviz.scene.held_back import while_asking
from morphviz.scene.scene import Request, Scene
from morphviz.scene.series import Series
from morphviz.scene.step_text import step_text
from morphviz.teaching.lessons import Lesson, Step
from morphviz.teaching.page import Control, DrawnStep, Formula, Media, Stop, lesson_page
from morphviz.teaching.page_sliders import (
    PageSlider,
    page_sliders,
    stop_count,
    stops,
    with_more_values,
)
from morphviz.workspace.listening import signal_audio
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span

MOST_BYTES = 10_000_000  # what a mail or a course platform still takes

_MEDIA_SHARE = 0.66  # base64 adds a third, and the words need some room
_MOST_STOPS = 30  # of one step, which bounds the time that an export takes
_GOOD_QUALITY, _POOR_QUALITY = 50, 15
_LONGEST_SOUND_S, _SOUND_RATE = 10, 16_000

_Values = tuple[Setting, ...]  # one for each slider


def save_page(
    path: Path,
    lesson: Lesson,
    load: Callable[[Workspace], Request],
    has_caption: bool,
    progress: ExportProgress,
) -> str | None:
    """Returns a note if the page has come out too large."""
    with atomic_write(path) as file:  # first, so that a bad path is refused at once
        size = file.write(_page(lesson, load, has_caption, progress))
    if size > MOST_BYTES:
        return f"{path.name} takes {size / 1e6:.1f} MB; split the lesson for a smaller page."
    return None


def _page(
    lesson: Lesson,
    load: Callable[[Workspace], Request],
    has_caption: bool,
    progress: ExportProgress,
) -> bytes:
    steps: list[DrawnStep] = []
    stored: set[Media] = set()
    left = _MEDIA_SHARE * MOST_BYTES

    def report(share_of_step: float) -> None:
        progress.report((len(steps) + share_of_step) / len(lesson.steps))

    for index, step in enumerate(lesson.steps):
        with at_step(index + 1, len(lesson.steps)):
            drawing = _StepDrawing(step, load(step.workspace), has_caption, progress)
            steps.append(drawing.within(left / (len(lesson.steps) - index), report))
        # What a step opens with stands in its own HTML, even if an earlier step has that too.
        drawn = steps[-1]
        added = (drawn.media - stored) | drawn.stops[drawn.own_index].media
        left -= sum(len(media.content) for media in added)
        stored |= added
    return lesson_page(lesson, steps, _formula)


class _StepDrawing:
    def __init__(
        self, step: Step, request: Request, has_caption: bool, progress: ExportProgress
    ) -> None:
        self._step, self._has_caption, self._progress = step, has_caption, progress
        self._series = Series(request, progress.check)
        self._start = self._series.start()
        view = self._start.view
        assert view is not None
        heard = view.selection or view.range
        self._heard = Span.around(view.cursor, min(heard.length, _LONGEST_SOUND_S)).within(heard)
        self._sound = lru_cache(maxsize=1)(_sound)  # most sliders leave the sound alone

    def within(self, room: float, report: Callable[[float], None]) -> DrawnStep:
        """With as many stops as `room` bytes allow, and at least those that the Try needs."""
        sliders, quality = self._plan(room)
        workspaces = dict(stops(self._start, sliders))
        shares = iter(np.linspace(0, 1, 2 * len(workspaces)).tolist())
        for workspace in workspaces.values():  # so that the axes hold still, and fit every stop
            self._series.fit(workspace)
            report(next(shares))
        scenes = {values: self._series.scene(each) for values, each in workspaces.items()}
        own = scenes[tuple(slider.own for slider in sliders)]
        held_back = while_asking(own, self._step)
        has_cursor = any(slider.slider is None for slider in sliders) and not self._step.is_animated
        every = [own, held_back, *scenes.values()]
        pictures, drawn = StepPictures(every, has_cursor, quality, self._progress), {}
        for values, scene in scenes.items():
            drawn[values] = self._stop(scene, pictures)
            report(next(shares))
        asking = None
        if self._step.question:
            words = step_text(self._step, own, on_page=True, is_asking=True)
            asking = self._stop(held_back, pictures)
            asking = asking._replace(text=words.question, caveat=words.caveat)
        sliders = _without_repeats(sliders, drawn)
        controls = [
            Control(s.name, [s.label(value) for value in s.values], s.values.index(s.own))
            for s in sliders
            if len(s.values) > 1
        ]
        kept = [drawn[values] for values in itertools.product(*(s.values for s in sliders))]
        return DrawnStep(self._step, controls, kept, asking)

    def _plan(self, room: float) -> tuple[list[PageSlider], int]:
        """The sliders and the images' quality, judged by the size of the step's own stop."""
        scene = self._series.fit(self._start)
        sliders = page_sliders(self._start, self._step, step_text(self._step, scene, True).task)
        changes_sound = any(s.slider and s.slider.changes_sound for s in sliders)
        for quality in _GOOD_QUALITY, _POOR_QUALITY:
            own = self._stop(scene, StepPictures([scene], False, quality, self._progress))
            size = sum(len(picture.image.content) for picture in own.pictures)
            affordable = room / (size + changes_sound * len(own.sound.content))
            if affordable >= stop_count(sliders):
                break
        return with_more_values(self._start, sliders, min(affordable, _MOST_STOPS)), quality

    def _stop(self, scene: Scene, pictures: StepPictures) -> Stop:
        drawn, caption = pictures.draw(scene)
        words = step_text(self._step, scene, on_page=True)
        sound, caption = (
            self._sound(scene.recording.signal, self._heard),
            caption * self._has_caption,
        )
        return Stop(drawn, sound, caption, words.text, words.task, words.caveat)


def _without_repeats(
    sliders: Sequence[PageSlider], drawn: Mapping[_Values, Stop]
) -> list[PageSlider]:
    """Without values that look and sound like an earlier one, whatever the other sliders say.

    The step's own value and the Try's are the earliest, and so are the ones that stay.
    """
    kept = []
    for index, slider in enumerate(sliders):
        first_with: dict[object, Setting] = {}
        for value in slider.chosen:
            alike = (stop for values, stop in drawn.items() if values[index] == value)
            first_with.setdefault(tuple((s.pictures, s.sound) for s in alike), value)
        wanted = (value for value in slider.chosen if value in slider.asked)
        kept.append(replace(slider, chosen=tuple({*first_with.values(), *wanted})))
    return kept


def _sound(signal: Signal, span: Span) -> Media:
    """What the detectors hear, as MP3, the one small format that every browser plays."""
    samples = np.concatenate([np.zeros(1), *signal_audio(signal, span).chunks()])
    file, louder = io.BytesIO(), samples * 0.8 / (np.abs(samples).max() or 1)
    resampled = soxr.resample(louder, RATE, _SOUND_RATE)
    soundfile.write(file, resampled, _SOUND_RATE, format="MP3")
    return Media("audio/mpeg", file.getvalue())


def _formula(text: str) -> Formula | None:
    if (found := formula_svg(text, THEME.ink)) is None:
        return None
    svg, bounds = found
    return Formula(Media("image/svg+xml", svg.encode()), bounds.height(), bounds.bottom())
