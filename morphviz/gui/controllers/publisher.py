"""The exports for papers, slides and students. They are saved as all exports are."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from morphviz.engine.jobs import Job
from morphviz.files import video
from morphviz.gui.controllers.classroom import Classroom
from morphviz.gui.controllers.exports import Exports
from morphviz.gui.dialogs.publishing import AnimationDialog, PaperDialog
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.plot.figure import Figure
from morphviz.gui.plot.figure_layout import Format
from morphviz.gui.publish.animation import save_animation
from morphviz.gui.publish.handout import save_handout
from morphviz.gui.publish.web import save_page
from morphviz.gui.session import Session
from morphviz.scene.scene import Request, load_request
from morphviz.teaching.lessons import Lesson
from morphviz.teaching.sliders import offered_sliders
from morphviz.workspace.state import Workspace

LessonWriter = Callable[[Path, Lesson, Callable[[Workspace], Request], bool, Job], str | None]


class Publisher:
    def __init__(
        self, session: Session, ask: Questions, exports: Exports, classroom: Classroom
    ) -> None:
        self._session, self._ask, self._exports, self._classroom = session, ask, exports, classroom
        self._paper = Format.for_paper(175, has_caption=False)  # the last that was chosen

    def figure_for_paper(self) -> None:
        if format := PaperDialog(self._ask.window, self._paper).ask():
            self._paper = format
            self._exports.figure(partial(Figure.of_view, format=format))

    def animation(self) -> None:
        if not self._exports.is_sound_there():
            return
        request, step = self._session.request, self._classroom.step
        workspace = request.workspace
        offered = offered_sliders(workspace, step.sliders if step else ())
        sliders = [s for s in offered if s.has_effect(workspace) and s.possible(workspace)[1:]]
        dialog = AnimationDialog(self._ask.window, workspace, sliders)
        if not dialog.is_accepted():
            return
        sweep, has_caption = dialog.sweep, dialog.caption.isChecked()
        tag = sweep.slider.parameter.name if sweep else "cursor"
        if path := self._exports.ask_by_recording("animation", tag, video.FORMATS):
            self._exports.save(path, partial(save_animation, path, request, sweep, has_caption))

    def handout(self) -> None:
        self._lesson("handout", {".pdf": "PDF document"}, save_handout)

    def web_page(self) -> None:
        self._lesson("web page", {".html": "Web page"}, save_page)

    def _lesson(self, what: str, kinds: dict[str, str], write: LessonWriter) -> None:
        """As it is written, and not as the class has left its sliders."""
        if (lesson := self._classroom.lesson) is None:
            return
        if own := self._classroom.own_in_use:
            if not self._exports.is_sound_there():
                return
            steps = (step.showing(step.on(own)) for step in lesson.steps)
            lesson = replace(lesson, steps=tuple(steps))

        def save(path: Path, job: Job) -> str | None:
            notes: list[str] = []
            note = write(path, lesson, partial(load_request, warn=notes.append), True, job)
            return " ".join(dict.fromkeys([*notes, note] if note else notes))

        if path := self._exports.ask_for_path(what, lesson.stem, kinds):
            self._exports.save(path, partial(save, path))
