"""A lesson is a list of workspaces, each with a text and a few sliders."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from morphviz.detectors.declare import Detector, Parameter
from morphviz.detectors.declare.parameters import unknown
from morphviz.engine.stress import STRESS, Stress
from morphviz.errors import MorphvizError
from morphviz.files.documents import LESSON, SUFFIX, JsonField, read_document, write_document
from morphviz.files.examples import RESOURCES
from morphviz.teaching.questions import Question
from morphviz.workspace.format import Permit, permitted, workspace_from_json, workspace_to_json
from morphviz.workspace.pages import DECLARED
from morphviz.workspace.state import Workspace

HOUR = "one-hour"  # it borrows its steps from the others, so it does not follow them

_TEXTS = "title", "text", "equation", "try"
_KEY = re.compile(r"\b[Pp]ress A\b")  # which runs the cursor in the window


@dataclass(frozen=True)
class Step:
    title: str
    text: str
    equation: str
    task: str  # something to try
    sliders: tuple[tuple[str, str], ...]  # (a detector or STRESS, one of its parameters)
    workspace: Workspace
    is_typeset: bool = False  # the equation has formulas between dollar signs
    question: Question | None = None
    is_main: bool = False  # it stands for the lesson where only one figure is drawn

    @property
    def is_animated(self) -> bool:
        """Its picture is meant to be seen with the cursor running."""
        panels = (shown.declaration for shown in self.workspace.visible_panels())
        return any(p and p.animated for p in panels) or bool(
            _KEY.search(f"{self.text} {self.task}")
        )

    def on(self, own: Workspace) -> Workspace:
        """This step on the class's own recording. A step in the voice lab stays there."""
        if self.workspace.recording.path is None:
            return self.workspace
        return self.workspace.on_recording_of(own)


@dataclass(frozen=True)
class Lesson:
    title: str
    summary: str
    steps: tuple[Step, ...]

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
        content.allow_only(("title", "summary", "steps"))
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
        return Lesson(content["title"].required(str), _text(content["summary"]), steps)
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
    write_document(path, LESSON, {"title": lesson.title, "summary": lesson.summary, "steps": steps})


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
    return Step(
        title, text, equation, task, tuple(sliders), workspace, is_typeset, question, is_main
    )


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
