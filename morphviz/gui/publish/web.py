"""Draws and encodes what a lesson's web page holds: a picture and a sound for each slider stop."""

import io
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

import numpy as np
import soundfile
import soxr
from PySide6.QtGui import QImage

from morphviz.dsp import RATE
from morphviz.engine.signal import Signal
from morphviz.files.atomic import atomic_write
from morphviz.gui.plot.figure import Figure
from morphviz.gui.plot.figure_layout import THEME, Format
from morphviz.gui.publish.figures import encoded
from morphviz.gui.publish.progress import ExportProgress, at_step
from morphviz.gui.typesetting import formula_svg
from morphviz.scene.held_back import while_asking
from morphviz.scene.scene import Request, Scene
from morphviz.scene.series import Series
from morphviz.teaching.lessons import Lesson, Step
from morphviz.teaching.page import DrawnStep, Formula, Media, Stop, lesson_page
from morphviz.teaching.page_sliders import page_sliders
from morphviz.workspace.listening import signal_audio
from morphviz.workspace.state import Workspace
from morphviz.workspace.view import Span

MOST_BYTES = 10_000_000  # what a mail or a course platform still takes

_MEDIA_SHARE = 0.66  # base64 adds a third, and the words need some room
_FORMAT = Format(960, has_equations=False)
_ZOOM = 1.25
_MOST_STOPS, _FEWEST_STOPS = 13, 3
_GOOD_QUALITY, _POOR_QUALITY = 75, 30
_LONGEST_SOUND_S, _SOUND_RATE = 10, 16_000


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
    held: set[Media] = set()
    weights = [max(len(page_sliders(step.workspace, step)), 1) for step in lesson.steps]

    def report(share_of_step: float) -> None:
        progress.report((len(steps) + share_of_step) / len(lesson.steps))

    for index, step in enumerate(lesson.steps):
        left = _MEDIA_SHARE * MOST_BYTES - sum(len(media.content) for media in held)
        with at_step(index + 1, len(lesson.steps)):
            drawing = _StepDrawing(step, load(step.workspace), has_caption, progress)
            drawn = drawing.within(left * weights[index] / sum(weights[index:]), report)
        steps.append(drawn)
        stops = (stop for slider in drawn.sliders for _, stop in slider)
        held.update(*map(_media, (drawn.own, *stops)))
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
        self._quality = _GOOD_QUALITY
        self._sound = lru_cache(maxsize=1)(_sound)  # most sliders leave the sound alone

    def within(self, room: float, report: Callable[[float], None]) -> DrawnStep:
        """With as many stops as `room` bytes allow.

        The step's own picture has the axes that the lesson shows. Other stops only widen them.
        """
        scene, movers = self._series.fit(self._start), page_sliders(self._start, self._step)
        own = self._stop(scene)
        if _size(own) * _FEWEST_STOPS * len(movers) > room:
            self._quality = _POOR_QUALITY
            own = self._stop(scene)
        others = int((room / _size(own) - 1) / max(len(movers), 1))  # they all share `own`
        count = min(max(1 + others, _FEWEST_STOPS), _MOST_STOPS)
        planned = [moments for mover in movers if len(moments := mover(count)) > 1]
        shares = iter(np.linspace(0, 1, sum(map(len, planned))))

        def stop_at(workspace: Workspace) -> Stop:
            report(next(shares))
            return own if workspace is self._start else self._stop(self._series.scene(workspace))

        sliders = [[(words, stop_at(moved)) for moved, words in moments] for moments in planned]
        return DrawnStep(self._step, own, sliders)

    def _stop(self, scene: Scene) -> Stop:
        picture, caption = self._picture(scene)
        asking, question = None, self._step.question
        if question and (question.curves or question.panels or question.contour):
            asking, _ = self._picture(while_asking(scene, self._step))
        return Stop(picture, caption, self._sound(scene.recording.signal, self._heard), asking)

    def _picture(self, scene: Scene) -> tuple[Media, str]:
        image, caption = self._progress.on_gui(partial(_painted, scene))
        picture = Media("image/webp", encoded(image, "WEBP", self._quality))
        if not picture.content:  # a Qt without that format
            picture = Media("image/jpeg", encoded(image, "JPEG", self._quality))
        return picture, caption if self._has_caption else ""


def _painted(scene: Scene) -> tuple[QImage, str]:
    """The caption becomes text on the page."""
    figure = Figure.of_view(scene, _FORMAT)
    return replace(figure, caption="").image(_ZOOM), figure.caption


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


def _media(stop: Stop) -> list[Media]:
    return [media for media in (stop.picture, stop.asking, stop.sound) if media]


def _size(stop: Stop) -> int:
    return sum(len(media.content) for media in _media(stop))
