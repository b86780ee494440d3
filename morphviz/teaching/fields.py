"""The fields in a step's text: numbers that the picture fills in, and passages with a condition.

    The period is {period_ms} ms, and (b) has an FFE of {ffe (b)} % with M = {M (b)}.
    {example: On this voice it is a draw.} {window: Press S.} {page: Move the slider.}

`{{` is a brace, and so is `}}` outside a passage. `scene.step_text` supplies the numbers.
"""

import re
import string
from collections.abc import Iterator
from typing import NamedTuple

from morphviz.detectors.declare import Parameter, Settings
from morphviz.detectors.declare.parameters import unknown
from morphviz.engine.stress import STRESS, Stress
from morphviz.errors import MorphvizError
from morphviz.workspace.pages import DECLARED
from morphviz.workspace.state import Workspace


class Measure(NamedTuple):
    meaning: str
    unit: str
    decimals: int
    needs_reference: bool = False


MEASURES = {
    "pitch_hz": Measure("Detected pitch at the cursor", "Hz", 0),
    "period_ms": Measure("Detected period at the cursor", "ms", 1),
    "period_samples": Measure("Detected period at the cursor", "samples", 0),
    "true_pitch_hz": Measure("Reference pitch at the cursor", "Hz", 0, True),
    "true_period_ms": Measure("Reference period at the cursor", "ms", 1, True),
    "true_period_samples": Measure("Reference period at the cursor", "samples", 0, True),
    "periods_in_M": Measure("Reference periods that M samples span", "periods", 1, True),
    "ffe": Measure("FFE of the contour", "%", 1, True),
    "cursor_s": Measure("Time of the cursor", "s", 2),
    "best_value": Measure("Best value on the map", "", 0, True),
    "best_second_value": Measure("Best value of the map's second parameter", "", 0, True),
    "best_ffe": Measure("FFE at the best value on the map", "%", 1, True),
}
OF_A_MAP = ("best_value", "best_second_value", "best_ffe")  # without a letter, of the first map
OF_A_PANEL = ("ffe", "periods_in_M", *OF_A_MAP)  # these, and parameters, may name a panel

EXAMPLE, WINDOW, PAGE = "example", "window", "page"
CONDITIONS = {
    EXAMPLE: "Holds only for this example",
    WINDOW: "Left out of the web page",
    PAGE: "Only on the web page",
}

_OPENING = re.compile(rf"\{{({'|'.join(CONDITIONS)}): ?")
_FIELD = re.compile(r"\{([^{}()\n]+?)(?: ?\(([a-z])\))?\}")
_WORDS = re.compile(r"[^{}]+|.")


class Field(NamedTuple):
    name: str  # a measure, a parameter, or OWNER.PARAMETER
    letter: str = ""  # of a panel

    def __str__(self) -> str:
        return f"{{{self.name} ({self.letter})}}" if self.letter else f"{{{self.name}}}"


class Passage(NamedTuple):
    condition: str
    parts: tuple["str | Field | Passage", ...]


Part = str | Field | Passage


def escaped(text: str) -> str:
    """Plain text, such as a lesson's from before there were fields, with its braces doubled."""
    return text.replace("{", "{{").replace("}", "}}")


def parse(text: str) -> tuple[Part, ...]:
    parts: list[Part] = []
    enclosing: list[tuple[str, list[Part]]] = []  # the open passages, and what came before each
    place = 0
    while place < len(text):
        if text.startswith("{{", place) or (not enclosing and text.startswith("}}", place)):
            parts.append(text[place])
            place += 2
            continue
        if found := _OPENING.match(text, place):
            if any(condition == found[1] for condition, _ in enclosing):
                raise MorphvizError(f"{{{found[1]}: …}} lacks its closing brace.")
            enclosing.append((found[1], parts))
            parts = []
        elif found := _FIELD.match(text, place):
            parts.append(Field(found[1].strip(), found[2] or ""))
        elif (found := _WORDS.match(text, place)) is None or found[0] == "{":
            raise MorphvizError(
                f"{text[place : place + 20]!r} begins no field. For a plain brace, write {{{{."
            )
        elif found[0] == "}" and enclosing:
            condition, outer = enclosing.pop()
            parts = [*outer, Passage(condition, tuple(parts))]
        else:
            parts.append(found[0])
        place = found.end()
    if enclosing:
        raise MorphvizError(f"{{{enclosing[-1][0]}: …}} lacks its closing brace.")
    return tuple(parts)


def flattened(parts: tuple[Part, ...]) -> Iterator[Part]:
    """Each part, and after a passage the parts in it."""
    for part in parts:
        yield part
        if isinstance(part, Passage):
            yield from flattened(part.parts)


def fields_in(text: str) -> list[Field]:
    return [part for part in flattened(parse(text)) if isinstance(part, Field)]


def find_parameter(name: str, workspace: Workspace, owner: str) -> tuple[str, Parameter] | None:
    """The parameter NAME of `owner`, or OWNER.NAME, together with its owner."""
    named, _, name = name.rpartition(".")
    owner = named or owner
    if owner != STRESS and owner not in workspace.settings:
        return None
    parameters = (Stress if owner == STRESS else workspace.settings[owner].detector).parameters
    return next(((owner, p) for p in parameters if p.name == name), None)


def element_samples(settings: Settings) -> float | None:
    """M, if it counts samples. On a spectrum it counts bins, and spans no periods."""
    has_it = "M" in settings and settings.detector.parameter("M").unit == "samples"
    return float(settings["M"]) if has_it else None


def check_fields(text: str, workspace: Workspace) -> None:
    """Refuse a field that this picture can never fill in."""
    fields = fields_in(text)
    if workspace.missing.settings or not workspace.in_use <= DECLARED.keys():
        return  # a user's detector may be absent, or have lost a panel or a parameter since
    panels = workspace.chosen_panels
    for field in fields:
        if field.letter and field.letter not in string.ascii_lowercase[: len(panels)]:
            raise MorphvizError(f"{field} names a panel that the step's picture does not have.")
        if field.name in MEASURES:
            if field.letter and field.name not in OF_A_PANEL:
                raise MorphvizError(f"{field} takes no panel; write {Field(field.name)}.")
            continue
        owners = [p.detector for p in panels] if field.letter else [workspace.on_page.detector.name]
        if not any(find_parameter(field.name, workspace, owner) for owner in owners):
            own = [p.name for p in workspace.settings[owners[0]].detector.parameters]
            known = [*MEASURES, *own, *(f"{STRESS}.{p.name}" for p in Stress.parameters)]
            cause = unknown("field", field.name, known)
            raise MorphvizError(f"{cause} For a plain brace, write {{{{.")
