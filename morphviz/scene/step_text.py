"""A step's text as it is shown beside a scene: with its numbers filled in, and its caveats."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from morphviz.contour import estimate_at
from morphviz.detectors.declare.parameters import display_text
from morphviz.dsp import RATE
from morphviz.engine.stress import STRESS
from morphviz.scene import arrangement
from morphviz.scene.scene import Placed, Scene
from morphviz.teaching import fields
from morphviz.teaching.fields import EXAMPLE, PAGE, WINDOW, Field, Part, Passage
from morphviz.teaching.lessons import Step
from morphviz.teaching.page_sliders import with_page_controls
from morphviz.workspace.state import Workspace

MARK, UNKNOWN, PENDING = "†", "?", "…"

_SENTENCE_END = re.compile(r"(?<=[.!?])(?=\s+[A-Z])|(?<=\S)(?=\s*$)")


class StepText(NamedTuple):
    question: str
    text: str
    task: str
    caveat: str


def step_text(
    step: Step, scene: Scene | None, on_page: bool = False, is_asking: bool = False
) -> StepText:
    """`scene` is None while the picture is on its way. `on_page` words it for the web page.

    With `is_asking` there is only the question, and the caveat is the question's.
    """
    example = step.example or step.workspace
    shown = scene.request.workspace if scene else step.workspace
    is_other_sound = shown.recording.path != example.recording.path
    is_moved = scene is not None and _is_moved(scene, example)
    writer = _Writer(scene, PAGE if on_page else WINDOW)
    # A Try says what moving the sliders will do, so it stays true when they are moved.
    texts = (
        writer.write(step.question.text if step.question else "", is_other_sound),
        writer.write("" if is_asking else step.text, is_other_sound or is_moved),
        writer.write("" if is_asking else step.task, is_other_sound),
    )
    caveats = []
    if writer.has_marked and is_other_sound:
        caveats.append(f"{MARK} True of the lesson's example. Does it hold here?")
    elif writer.has_marked:
        caveats.append(f"{MARK} True at the step's own settings. Does it still hold?")
    elif is_other_sound and step.is_plain_text:
        caveats.append("The text describes the example. Does it hold here?")
    reference = (
        scene.recording.reference if scene and is_other_sound and step.needs_reference else None
    )
    if scene and reference and reference.is_estimate:
        judge = shown.searched_reference.estimator
        caveats.append(f"The true pitch is unknown, so the detector {judge} estimates it.")
        if any(panel.shown.detector == judge for panel in scene.panels):
            caveats.append(f"That favours {judge}.")
    if writer.has_unknown:
        caveats.append(f"{UNKNOWN} stands for a number that this picture does not have.")
    question, text, task = map(with_page_controls, texts) if on_page else texts
    return StepText(question, text, task, " ".join(caveats))


def _is_moved(scene: Scene, example: Workspace) -> bool:
    """Whether a slider has moved, or the cursor has left the example's close-up."""
    shown = scene.request.workspace
    return (
        shown.stress != example.stress
        or any(shown.settings.get(name) != example.settings[name] for name in example.in_use)
        or (example.view is not None and not example.view.detail.holds(scene.view.cursor))
    )


class _Writer:
    """Writes out the texts of one step, and notes which caveats they call for."""

    def __init__(self, scene: Scene | None, form: str) -> None:
        self._scene, self._form = scene, form
        self.has_marked = self.has_unknown = False

    def write(self, text: str, marks_examples: bool) -> str:
        parts = fields.parse(text)
        written = "".join(self._part(part, marks_examples) for part in parts)
        if any(isinstance(part, Passage) for part in parts):  # one that is left out leaves a gap
            written = re.sub(r"(?m)^ +| +$|(?<= ) +", "", written).strip()
        return written

    def _part(self, part: Part, marks_examples: bool) -> str:
        if isinstance(part, str):
            return part
        if isinstance(part, Field):
            number = filled_in(part, self._scene) if self._scene else PENDING
            self.has_unknown |= number == UNKNOWN
            return number
        if part.condition not in (EXAMPLE, self._form):
            return ""
        words = "".join(self._part(inner, marks_examples) for inner in part.parts)
        if part.condition == EXAMPLE and marks_examples and words.strip():
            self.has_marked = True
            return _SENTENCE_END.sub(MARK, words)
        return words


def filled_in(field: Field, scene: Scene) -> str:
    """The field's value as text, without a unit."""
    workspace, panel = scene.request.workspace, _panel(scene, field.letter)
    if field.letter and panel is None:
        return UNKNOWN
    settings = workspace.settings_of(panel.shown) if panel else workspace.on_page
    if field.name in fields.OF_A_MAP:
        return _of_map(field.name, scene, [panel] if panel else scene.panels)
    if field.name in fields.MEASURES:
        measure = fields.MEASURES[field.name]
        value = _measured(field.name, scene, panel, fields.element_samples(settings) or math.nan)
        if not math.isnan(value):
            return f"{value:.{measure.decimals}f}"
        awaits_reference = (
            scene.recording.reference is None and workspace.searched_reference.kind != "none"
        )
        is_coming = not scene.is_final or (measure.needs_reference and awaits_reference)
        return PENDING if is_coming else UNKNOWN
    if (found := fields.find_parameter(field.name, workspace, settings.detector.name)) is None:
        return UNKNOWN
    owner, parameter = found
    if owner == STRESS:
        return display_text(parameter, getattr(workspace.stress, parameter.name))
    values = settings if owner == settings.detector.name else workspace.settings[owner]
    return display_text(parameter, values[parameter.name])


def _of_map(name: str, scene: Scene, panels: Sequence[Placed]) -> str:
    cells = next((placed.plot.cells for placed in panels if placed.plot.cells), None)
    if not (cells and cells.best):
        return UNKNOWN if scene.is_complete else PENDING
    values = [axis.text(value) for axis, value in zip(cells.grid.axes, cells.best, strict=True)]
    texts = *[*values, UNKNOWN][:2], f"{cells.best_ffe:.1f}"
    return texts[fields.OF_A_MAP.index(name)]


def _panel(scene: Scene, letter: str) -> Placed | None:
    """A lone panel shows no letter, and is (a) unless it is only enlarged."""
    if not letter or scene.request.workspace.enlarged:
        return None
    letters = arrangement.letters(scene.panels)
    return next((p for p in scene.panels if (letters[p.shown] or "(a)") == f"({letter})"), None)


def _measured(name: str, scene: Scene, panel: Placed | None, M: float) -> float:
    """One of `fields.MEASURES`, or NaN."""
    view, true_pitch = scene.view, math.nan
    if scene.recording.reference is not None and len(scene.recording.reference.times):
        time = view.detail.centre if scene.request.workspace.holds_frame else view.cursor
        true_pitch = float(estimate_at(scene.recording.reference, np.array([time]))[0]) or math.nan
    score = panel.score if panel else scene.score
    return {
        "pitch_hz": scene.pitch,
        "period_ms": 1000 / scene.pitch,
        "period_samples": RATE / scene.pitch,
        "true_pitch_hz": true_pitch,
        "true_period_ms": 1000 / true_pitch,
        "true_period_samples": RATE / true_pitch,
        "periods_in_M": M * true_pitch / RATE,
        "ffe": score.ffe if score and score.frames else math.nan,
        "cursor_s": view.cursor,
    }[name]
