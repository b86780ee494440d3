"""A lesson as one HTML file that needs nothing else. All of the lesson's words are escaped."""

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


class Stop(NamedTuple):
    """What is seen and heard at one place of a slider."""

    picture: Media
    caption: str
    sound: Media
    asking: Media | None = None  # the picture while a question is open, if that differs


class DrawnStep(NamedTuple):
    """One slider moves at a time, so each of them passes through the step's `own` stop."""

    step: Step
    own: Stop
    sliders: Sequence[Sequence[tuple[str, Stop]]]  # for each, its stops with their labels


FormulaOf = Callable[[str], Formula | None]


def lesson_page(lesson: Lesson, steps: Sequence[DrawnStep], formula_of: FormulaOf) -> bytes:
    media: dict[Media, int] = {}  # each once, however many stops share it

    def number(each: Media) -> int:
        return media.setdefault(each, len(media))

    def stored_stop(stop: Stop) -> dict[str, object]:
        return {
            "caption": stop.caption,
            "picture": number(stop.picture),
            "asking": number(stop.asking or stop.picture),
            "sound": number(stop.sound),
        }

    data = {
        "steps": [
            {
                "own": stored_stop(drawn.own),
                "sliders": [
                    [{"label": label, **stored_stop(stop)} for label, stop in slider]
                    for slider in drawn.sliders
                ],
            }
            for drawn in steps
        ],
        "media": [each.address for each in media],
    }
    style, script = ((RESOURCES / "page" / n).read_text("utf-8") for n in ("page.css", "page.js"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = "default-src 'none'; img-src data:; media-src data:; style-src 'unsafe-inline'"
    contents = (
        f'<li><a href="#step-{n}">{escape(drawn.step.title or f"Step {n}")}</a></li>'
        for n, drawn in enumerate(steps, 1)
    )
    stored = json.dumps(data).replace("<", "\\u003c")  # or a caption could end the script
    parts = [
        '<!doctype html><html><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"""<meta http-equiv="Content-Security-Policy" """
        f"""content="{policy}; script-src 'sha256-{digest}'">""",
        f'<title>{escape(lesson.title)}</title><link rel="icon" href="data:,">',
        f"<style>{style}</style></head><body><header><h1>{escape(lesson.title)}</h1>",
        *_paragraphs(lesson.summary),
        f"<nav><ol>{''.join(contents)}</ol></nav>" if len(steps) > 1 else "",
        "<noscript><p>The pictures and the sound need JavaScript.</p></noscript></header><main>",
        *(_section(n, len(steps), drawn, formula_of) for n, drawn in enumerate(steps, 1)),
        "</main><footer>Made with morphviz. The pictures were drawn beforehand, so one slider "
        "moves at a time. Where the text says to press A, move the cursor's slider. Other keys, "
        "and clicks in a plot, need the program.</footer>",
        f'<script type="application/json" id="lesson">{stored}</script>',
        f"<script>{script}</script></body></html>\n",
    ]
    return "\n".join(parts).encode(errors="replace")


def _section(number: int, of: int, drawn: DrawnStep, formula_of: FormulaOf) -> str:
    step, sliders = drawn.step, ""
    for slider in drawn.sliders:
        own = next(index for index, (_, stop) in enumerate(slider) if stop is drawn.own)
        sliders += (
            f'<label><output></output><input type="range" min="0" max="{len(slider) - 1}" '
            f'value="{own}" autocomplete="off"></label>'
        )
    if sliders:
        sliders = (
            f'<div class="sliders">{sliders}</div>'
            '<button type="button" title="Back to the picture of the text">Reset</button>'
        )
    words = [*_paragraphs(step.text)]
    if step.equation:
        equation = (
            _equation(step.equation, formula_of) if step.is_typeset else escape(step.equation)
        )
        words.append(f'<p class="equation">{equation}</p>')
    if step.task:
        words.append(f'<p class="try"><strong>Try:</strong> {escape(unbroken(step.task))}</p>')
    if step.question:
        words.insert(0, f'<p class="question">{escape(step.question.text)}</p>')
        words.insert(1, "<details><summary>The answer</summary>")
        words.append("</details>")
    return (
        f'<section id="step-{number}">'
        f"<h2>{f'{number}. ' if of > 1 else ''}{escape(step.title)}</h2>"
        f'<figure><div class="controls">{sliders}'
        '<audio controls preload="metadata" aria-label="The sound of this step"></audio></div>'
        f'<img class="picture" alt="{escape(step.title)}"><figcaption></figcaption></figure>'
        f'<div class="words">{"".join(words)}</div></section>'
    )


def _paragraphs(text: str) -> Iterable[str]:
    return (f"<p>{escape(unbroken(part))}</p>" for part in text.split("\n\n") if part.strip())


def _equation(equation: str, formula_of: FormulaOf) -> str:
    def shown(text: str) -> str:
        words = escape(plain_formula(text))
        if (formula := formula_of(text)) is None:
            return words
        size = f"height:{formula.height:.2f}em;vertical-align:{-formula.depth:.2f}em"
        return f'<img alt="{words}" style="{size}" src="{formula.drawing.address}">'

    return "".join(shown(p.text) if p.is_formula else escape(p.text) for p in pieces(equation))
