"""A lesson is a list of workspaces, each with a text and a few sliders."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from morphviz.detectors.declare import Detector, Parameter
from morphviz.detectors.declare.parameters import unknown
from morphviz.engine.stress import STRESS, Stress
from morphviz.errors import MorphvizError
from morphviz.files.documents import LESSON, SUFFIX, JsonField, read_document, write_document
from morphviz.files.examples import RESOURCES
from morphviz.teaching.fields import MEASURES, Field, check_fields, escaped, fields_in, parse
from morphviz.teaching.questions import Question
from morphviz.workspace.format import Permit, permitted, workspace_from_json, workspace_to_json
from morphviz.workspace.pages import DECLARED
from morphviz.workspace.state import Workspace

HOUR = "one-hour"  # it borrows its steps from the others, so it does not follow them

_FIELDS_SINCE = 3  # the format's version. In earlier ones a brace is only a brace.
_LANGUAGE = re.compile(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*")
_TEXTS = "title", "text", "equation", "try"
_KEY = re.compile(r"\b[Pp]ress A\b")  # which runs the cursor in the window


@dataclass(frozen=True)
class Step:
    """One picture with its words. `text`, `task` and the question may hold fields."""

    title: str
    text: str
    equation: str
    task: str  # something to try
    sliders: tuple[tuple[str, str], ...]  # (a detector or STRESS, one of its parameters)
    workspace: Workspace
    is_typeset: bool = False  # the equation has formulas between dollar signs
    question: Question | None = None
    is_main: bool = False  # it stands for the lesson where only one figure is drawn
    # The picture that the words were written for, if `workspace` is another. It is not saved.
    example: Workspace | None = field(default=None, compare=False)

    @property
    def fields(self) -> list[Field]:
        return list(dict.fromkeys(found for text in self._texts for found in fields_in(text)))

    @property
    def is_plain_text(self) -> bool:
        """With neither fields nor marked passages, any of its words may fit only its example."""
        parts = (part for text in self._texts for part in parse(text))
        return all(isinstance(part, str) for part in parts)

    @property
    def needs_reference(self) -> bool:
        """Whether a panel or a field shows a score, or the true pitch."""
        measures = filter(None, (MEASURES.get(found.name) for found in self.fields))
        has_score = any(shown.kind.draws_contour for shown in self.workspace.chosen_panels)
        return has_score or any(measure.needs_reference for measure in measures)

    @property
    def _texts(self) -> tuple[str, ...]:
        return self.text, self.task, self.question.text if self.question else ""

    def check_fields(self) -> None:
        for text in self._texts:
            check_fields(text, self.workspace)

    def showing(self, workspace: Workspace) -> "Step":
        """The same words beside another picture."""
        return replace(self, workspace=workspace, example=self.example or self.workspace)

    @property
    def is_animated(self) -> bool:
        """Its picture is meant to be seen with the cursor running."""
        panels = (shown.declaration for shown in self.workspace.visible_panels())
        return any(p and p.animated for p in panels) or bool(
            _KEY.search(f"{self.text} {self.task}")
        )

    def on(self, own: Workspace) -> Workspace:
        """This step's picture on the class's own recording. A step in the voice lab stays there."""
        if self.workspace.recording.path is None:
            return self.workspace
        picture = self.workspace.on_recording_of(own)
        if own.view and (picture.holds_frame or own.holds_frame):
            # There the cursor says how far the animation has run, and not where to look.
            picture = replace(picture, view=own.view.run_to(picture.resting_share))
        return replace(picture, needs_reference=True) if self.needs_reference else picture


@dataclass(frozen=True)
class Lesson:
    title: str
    summary: str
    steps: tuple[Step, ...]
    language: str = "en"  # a BCP 47 tag, for the web page

    @property
    def stem(self) -> str:
        """A name for its files."""
        return "-".join(re.findall(r"\w+", self.title.lower()))[:60] or "lesson"

    @property
    def main_index(self) -> int:
        return next((index for index, step in enumerate(self.steps) if step.is_main), 0)


def bundled_lessons() -> dict[str, Path]:
    """By name, in the order of teaching, which the number in front of each file's name gives."""
    paths = sorted((RESOURCES / "lessons").glob(f"*{SUFFIX}"))
    return {path.stem.partition("-")[2]: path for path in paths}


def lesson_heading(path: Path) -> tuple[str, str]:
    """The title and the summary, without the cost of building the steps."""
    _, content = read_document(path, LESSON)
    return _text(content["title"]), _text(content["summary"])


def neighbouring_lesson(lesson: Lesson, offset: int) -> Lesson | None:
    """The bundled lesson before (−1) or after (1) this one. A teacher's own has no neighbours."""
    paths = [path for name, path in bundled_lessons().items() if name != HOUR]
    for index, path in enumerate(paths):
        if lesson_heading(path)[0] == lesson.title and 0 <= index + offset < len(paths):
            return read_lesson(paths[index + offset]) if read_lesson(path) == lesson else None
    return None


def find_lesson(name: str, permit: Permit | None = None) -> Lesson:
    """A bundled lesson by its name, or a teacher's own by its path."""
    bundled = bundled_lessons()
    if name not in bundled and Path(name).suffix.lower() != SUFFIX:
        raise unknown("lesson", name, bundled)
    return read_lesson(bundled.get(name, Path(name)), permit)


def read_lesson(path: Path, permit: Permit | None = None) -> Lesson:
    _, content = read_document(path, LESSON)
    try:
        content.allow_only(("title", "summary", "language", "steps"))
        nodes = content["steps"].elements()
        written = [node["workspace"] for node in nodes if not _is_borrowed(node)]
        # A user's file must outlive the renaming of a bundled step.
        if len(written) < len(nodes) and not path.resolve().is_relative_to(RESOURCES.resolve()):
            raise MorphvizError(
                "only a bundled lesson can borrow steps. For a copy of one that you can change, "
                "open it and choose Lessons ▸ Save lesson."
            )
        own = permitted(path, written, permit)
        steps = tuple(
            _borrowed(node) if _is_borrowed(node) else _step(node, path.parent, own)
            for node in nodes
        )
        if not steps:
            raise content["steps"].refusal("a list of at least one step")
        language = _text(content["language"]) or Lesson.language
        if not _LANGUAGE.fullmatch(language):
            raise content["language"].refusal('a language\'s tag, such as "en" or "pt-BR"')
        return Lesson(content["title"].required(str), _text(content["summary"]), steps, language)
    except MorphvizError as error:
        raise MorphvizError(f"{path.name} cannot be opened: {error}") from None


def save_lesson(path: Path, lesson: Lesson) -> None:
    steps = [
        {
            "title": step.title,
            "text": step.text,
            "equation": step.equation,
            "typeset": step.is_typeset,
            "try": step.task,
            "sliders": [".".join(slider) for slider in step.sliders],
            "workspace": workspace_to_json(step.workspace, path.parent),
        }
        | ({"question": step.question.to_json()} if step.question else {})
        | ({"main": True} if step.is_main else {})
        for step in lesson.steps
    ]
    head = {"title": lesson.title, "summary": lesson.summary, "language": lesson.language}
    write_document(path, LESSON, head | {"steps": steps})


def slider_parameter(workspace: Workspace, owner: str, name: str) -> Parameter | None:
    """None if a user's detector is not there, or no longer has that parameter."""
    if owner == STRESS:
        return Stress.parameter(name)
    settings = workspace.settings.get(owner)
    is_gone = owner not in DECLARED and (settings is None or name not in settings)
    return None if is_gone else workspace.settings[owner].detector.parameter(name)


def _text(node: JsonField) -> str:
    return node.optional(str) or ""


def _step(node: JsonField, folder: Path, own: Mapping[Path, Detector]) -> Step:
    node.allow_only((*_TEXTS, "typeset", "question", "main", "sliders", "workspace"))
    workspace, sliders = workspace_from_json(node["workspace"], folder, own), []
    for slider in node["sliders"].elements():
        owner, _, name = slider.required(str).rpartition(".")
        if owner not in (known := [*workspace.settings, STRESS, *workspace.missing.settings]):
            raise unknown("detector", owner or name, known)
        slider_parameter(workspace, owner, name)  # refuses a misspelt name
        sliders.append((owner, name))
    title, text, equation, task = (_text(node[k]) for k in _TEXTS)
    is_typeset, is_main = (bool(node[k].optional(bool)) for k in ("typeset", "main"))
    question = Question.from_json(node["question"]) if "question" in node.members() else None
    if node.version < _FIELDS_SINCE:
        text, task = escaped(text), escaped(task)
        question = question and replace(question, text=escaped(question.text))
    step = Step(
        title, text, equation, task, tuple(sliders), workspace, is_typeset, question, is_main
    )
    try:
        step.check_fields()
    except MorphvizError as error:
        raise MorphvizError(f"In {node.place}: {error}") from None
    return step


def _is_borrowed(node: JsonField) -> bool:
    return "lesson" in node.members()


def _borrowed(node: JsonField) -> Step:
    """A bundled lesson's step, found by its title, so that it is written down only once."""
    node.allow_only(("lesson", "step"))
    name, title, bundled = (
        node["lesson"].required(str),
        node["step"].required(str),
        bundled_lessons(),
    )
    if name not in bundled:
        raise unknown("lesson", name, bundled)
    _, content = read_document(bundled[name], LESSON)
    titled = {_text(n["title"]): n for n in content["steps"].elements() if not _is_borrowed(n)}
    if title not in titled:
        raise unknown("step", title, titled)
    return replace(_step(titled[title], bundled[name].parent, {}), is_main=False)
