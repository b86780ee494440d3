"""A lesson as one HTML file that needs nothing else. All of the lesson's words are escaped.

The HTML shows each step as it is written, so that it can be read without JavaScript. The script
only swaps in the pictures, sounds and words of the other stops.
"""

import base64
import hashlib
import json
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import NamedTuple

from morphviz.detectors.declare.equations import pieces, plain_formula
from morphviz.files.examples import RESOURCES
from morphviz.teaching.lessons import Lesson, Step
from morphviz.teaching.line_breaks import unbroken


class Media(NamedTuple):
    kind: str  # a MIME type
    content: bytes

    @property
    def address(self) -> str:
        return f"data:{self.kind};base64,{base64.b64encode(self.content).decode()}"


class Formula(NamedTuple):
    drawing: Media
    height: float  # in em
    depth: float  # under the baseline


class Picture(NamedTuple):
    """One plot, or a block diagram."""

    image: Media
    size: tuple[int, int]  # the same at every stop
    description: str  # for a reader who cannot see it
    column: int = 0  # on a wide screen


class Stop(NamedTuple):
    """What is seen, heard and read at one combination of the sliders' values."""

    pictures: tuple[Picture, ...]
    sound: Media
    caption: str
    text: str
    task: str
    caveat: str

    @property
    def media(self) -> set[Media]:
        return {self.sound, *(picture.image for picture in self.pictures)}


class Control(NamedTuple):
    """A slider on the page."""

    name: str
    labels: Sequence[str]  # of its values
    own: int  # the index of the step's value


class DrawnStep(NamedTuple):
    step: Step
    controls: Sequence[Control]
    stops: Sequence[Stop]  # every combination, with the last control changing fastest
    asking: Stop | None = None  # while the question is open. Its text is the question.

    @property
    def own_index(self) -> int:
        index = 0
        for control in self.controls:
            index = index * len(control.labels) + control.own
        return index

    @property
    def media(self) -> set[Media]:
        stops = [*self.stops, *filter(None, [self.asking])]
        return {media for stop in stops for media in stop.media}


FormulaOf = Callable[[str], Formula | None]


class _Sources:
    """Numbers each image and sound, so that the script's data holds none that the HTML has."""

    def __init__(self) -> None:
        self._numbers: dict[Media, int] = {}
        self._in_html: set[Media] = set()

    def number(self, media: Media) -> int:
        return self._numbers.setdefault(media, len(self._numbers))

    def attributes(self, media: Media) -> str:
        self._in_html.add(media)
        return f'data-source="{self.number(media)}" src="{media.address}"'

    def for_script(self) -> list[str | None]:
        return [None if media in self._in_html else media.address for media in self._numbers]


def lesson_page(lesson: Lesson, steps: Sequence[DrawnStep], formula_of: FormulaOf) -> bytes:
    sources = _Sources()
    sections = [
        _section(number, len(steps), drawn, sources, formula_of)
        for number, drawn in enumerate(steps, 1)
    ]
    data = {"steps": [_script_data(drawn, sources) for drawn in steps]}
    stored = json.dumps(data | {"sources": sources.for_script()}, separators=(",", ":"))
    stored = stored.replace("<", "\\u003c")  # or a label could end the script
    style, script = ((RESOURCES / "page" / n).read_text("utf-8") for n in ("page.css", "page.js"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = "default-src 'none'; img-src data:; media-src data:; style-src 'unsafe-inline'"
    contents = (
        f'<li><a href="#step-{n}">{escape(drawn.step.title or f"Step {n}")}</a></li>'
        for n, drawn in enumerate(steps, 1)
    )
    parts = [
        f'<!doctype html><html lang="{escape(lesson.language)}"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"""<meta http-equiv="Content-Security-Policy" """
        f"""content="{policy}; script-src 'sha256-{digest}'">""",
        f'<title>{escape(lesson.title)}</title><link rel="icon" href="data:,">',
        f"<style>{style}</style></head><body><header><h1>{escape(lesson.title)}</h1>",
        _paragraphs(lesson.summary),
        f"<nav><ol>{''.join(contents)}</ol></nav>" if len(steps) > 1 else "",
        '<noscript><p lang="en">The sliders need JavaScript. Without it, each step shows the '
        "picture that its text describes.</p></noscript></header><main>",
        *sections,
        '</main><footer lang="en">Made with morphviz. The pictures were drawn beforehand, so the '
        "sliders stop at a few values only.</footer>",
        f'<script type="application/json" id="lesson">{stored}</script>',
        f"<script>{script}</script></body></html>\n",
    ]
    return "\n".join(parts).encode(errors="replace")


def _script_data(drawn: DrawnStep, sources: _Sources) -> dict[str, object]:
    return {
        "labels": [control.labels for control in drawn.controls],
        "stops": [
            {
                "images": [sources.number(picture.image) for picture in stop.pictures],
                "descriptions": [picture.description for picture in stop.pictures],
                "sound": sources.number(stop.sound),
            }
            for stop in drawn.stops
        ],
    }


def _section(
    number: int, of: int, drawn: DrawnStep, sources: _Sources, formula_of: FormulaOf
) -> str:
    step, own = drawn.step, drawn.stops[drawn.own_index]
    words = _variants(drawn, lambda stop: _paragraphs(stop.text) + _caveat(stop.caveat))
    if step.equation:
        equation = (
            _equation(step.equation, formula_of) if step.is_typeset else escape(step.equation)
        )
        words += f'<p class="equation">{equation}</p>'
    if asking := drawn.asking:
        words = (
            f'<div class="question">{_paragraphs(asking.text)}{_caveat(asking.caveat)}</div>'
            f'<details class="words"><summary lang="en">The answer</summary>{words}</details>'
        )
    else:
        words = f'<div class="words">{words}</div>'
    task = _variants(drawn, lambda stop: stop.task and _task(stop.task))
    sliders = "".join(_slider(f"slider-{number}-{n}", c) for n, c in enumerate(drawn.controls))
    reset = '<button type="button" lang="en" hidden>Reset</button>' if sliders else ""
    controls = f'<div class="controls">{task}<div class="sliders" hidden>{sliders}</div></div>'
    return (
        f'<section id="step-{number}" style="--shape:{_shape(own.pictures):.2f}">'
        f"<h2>{f'{number}. ' if of > 1 else ''}{escape(step.title)}</h2>{words}"
        f'<figure><div class="stage">{_pictures(drawn, sources)}'
        f"{controls if task or sliders else ''}</div>"
        f'<div class="player"><audio controls preload="metadata" {sources.attributes(own.sound)} '
        f'lang="en" aria-label="The sound of this step"></audio>{reset}</div>'
        f'<figcaption lang="en">{_variants(drawn, lambda stop: escape(stop.caption))}</figcaption>'
        "</figure></section>"
    )


def _pictures(drawn: DrawnStep, sources: _Sources) -> str:
    def image(picture: Picture, classes: str) -> str:
        (width, height), source = picture.size, sources.attributes(picture.image)
        description = escape(picture.description)
        return f'<img class="{classes}" {width=} {height=} alt="{description}" {source}>'

    own = drawn.stops[drawn.own_index]
    columns: dict[int, str] = {}
    for answer, asking in zip(own.pictures, (drawn.asking or own).pictures, strict=True):
        if asking == answer:
            images = image(answer, "picture")
        else:
            images = image(asking, "asking") + image(answer, "picture answer")
        columns[answer.column] = columns.get(answer.column, "") + images
    inner = "".join(f"<div>{images}</div>" for images in columns.values())
    return f'<div class="pictures" lang="en">{inner}</div>'


def _shape(pictures: Sequence[Picture]) -> float:
    """Their width over their height, when they stand in columns."""
    columns = [[p.size for p in pictures if p.column == n] for n in {p.column for p in pictures}]
    heights = (sum(height for _, height in column) for column in columns)
    return sum(column[0][0] for column in columns) / max(heights)


def _variants(drawn: DrawnStep, html_of: Callable[[Stop], str]) -> str:
    """The words of all stops lie on top of each other, so that the page never changes height."""
    stops_of: dict[str, list[int]] = {}
    for index, stop in enumerate(drawn.stops):
        stops_of.setdefault(html_of(stop), []).append(index)
    if len(stops_of) == 1:
        return next(iter(stops_of))
    variants = (
        f'<div data-stops="{" ".join(map(str, stops))}"'
        f"{'' if drawn.own_index in stops else ' class=unseen'}>{html}</div>"
        for html, stops in stops_of.items()
    )
    return f'<div class="variants">{"".join(variants)}</div>'


def _slider(identifier: str, control: Control) -> str:
    return (
        f'<div class="slider" lang="en"><span><label for="{identifier}">{escape(control.name)}'
        f'</label> = <span class="value"></span></span><input type="range" id="{identifier}" '
        f'min="0" max="{len(control.labels) - 1}" value="{control.own}" autocomplete="off"></div>'
    )


def _task(task: str) -> str:
    return f'<p class="try"><strong lang="en">Try:</strong> {escape(unbroken(task))}</p>'


def _caveat(caveat: str) -> str:
    return caveat and f'<p class="caveat" lang="en">{escape(caveat)}</p>'


def _paragraphs(text: str) -> str:
    parts: Iterable[str] = filter(str.strip, text.split("\n\n"))
    return "".join(f"<p>{escape(unbroken(part))}</p>" for part in parts)


def _equation(equation: str, formula_of: FormulaOf) -> str:
    def shown(text: str) -> str:
        words = escape(plain_formula(text))
        if (formula := formula_of(text)) is None:
            return words
        size = f"height:{formula.height:.2f}em;vertical-align:{-formula.depth:.2f}em"
        return f'<img alt="{words}" style="{size}" src="{formula.drawing.address}">'

    return "".join(shown(p.text) if p.is_formula else escape(p.text) for p in pieces(equation))
