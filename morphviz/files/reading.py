"""What a user can say about a contour's file that the file itself does not say."""

from dataclasses import dataclass
from typing import Literal

from morphviz.errors import MorphvizError

Unit = Literal["hz", "midi"]


@dataclass(frozen=True)
class Columns:
    """Which column of a table holds what, counted from 0."""

    pitch: int
    time: int | None = None  # None counts the rows, at the step of the options
    voicing: int | None = None  # yes and no, or a confidence
    in_milliseconds: bool = False


@dataclass(frozen=True)
class ReadOptions:
    step: float | None = None  # seconds between the rows of a file that has no times
    offset: float = 0.0  # seconds, added to every time
    unit: Unit | None = None  # None is what the header says, or else Hz
    columns: Columns | None = None  # None finds them by their headings or their values
    keeps_times: bool = False  # even where the format is known to need a shift

    @property
    def may_shift(self) -> bool:
        """Whether the reader may move times by itself. An offset takes the place of that."""
        return not (self.keeps_times or self.offset)


AS_WRITTEN = ReadOptions()


class Ambiguous(MorphvizError):
    """A table can be read in several ways, and `ReadOptions` would say which."""


class StepNeeded(Ambiguous):
    """The file has pitch values but no times, so the user must give the step between them."""
