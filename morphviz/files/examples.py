"""The bundled recordings. `scripts/make_examples.py` makes them, and all are synthetic."""

import os
from dataclasses import dataclass
from pathlib import Path

from morphviz.errors import MorphvizError
from morphviz.files.paths import PathLike, is_file

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries these folders inside the package; a checkout has them beside the package.
RESOURCES = (PACKAGE if (PACKAGE / "resources").is_dir() else PACKAGE.parent) / "resources"
MANUAL = RESOURCES.parent / "docs"
BUNDLED = "example:"  # before the name of an example's file, wherever morphviz is installed


@dataclass(frozen=True)
class Example:
    name: str
    title: str

    @property
    def path(self) -> Path:
        """The sound. Where its pitch is known, NAME.f0.csv lies beside it."""
        return RESOURCES / "examples" / f"{self.name}.flac"


MAN = Example("man", "Synthetic sentence in a man's voice")
WOMAN = Example("woman", "Synthetic sentence in a woman's voice")
UTTERANCE = Example("utterance", "Synthetic utterance with fricatives and pauses")

# A stored workspace that names no folder scores these, so adding one would change its picture.
SIMPLE_EXAMPLES = (
    UTTERANCE,
    Example("voice-model", "Synthetic voice model of the area paper"),
    Example("low-vowel", "Synthetic low-pitched vowel, 85 Hz"),
    Example("high-vowel", "Synthetic high-pitched vowel, 320 Hz"),
    Example("glide", "Synthetic glide from 90 to 360 Hz"),
    Example("sentence", "Synthetic sentence spoken by eSpeak NG"),
)
EXAMPLES = (*SIMPLE_EXAMPLES, MAN, WOMAN)


def example_or_path(given: PathLike) -> PathLike:
    """The bundled file that a text such as "example:man.flac" names. Any other path stays."""
    if isinstance(given, str) and given.startswith(BUNDLED) and not os.path.lexists(given):
        path = RESOURCES / "examples" / given.removeprefix(BUNDLED)
        if not is_file(path):
            names = ", ".join(example.path.name for example in EXAMPLES)
            raise MorphvizError(f"There is no {given}; the bundled sounds are {names}.")
        return path
    return given


def is_pitch_of_example(path: Path, recording: Path | None) -> bool:
    """Whether `recording` is a bundled one, and `path` holds the pitch that it was made with."""
    return any(
        (recording, path) == (each.path, each.path.with_suffix(".f0.csv")) for each in EXAMPLES
    )
