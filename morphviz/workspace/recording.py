"""A recording: a sound, with all that belongs to it. It knows no settings."""

import os
from dataclasses import dataclass, field, replace
from pathlib import Path

from morphviz.files.references import find_trusted_reference
from morphviz.files.textgrid import find_textgrid
from morphviz.workspace.corrections import Corrections
from morphviz.workspace.marks import UserMarks
from morphviz.workspace.reference_choice import ReferenceChoice
from morphviz.workspace.tracks import ImportedContour, TrackChoice
from morphviz.workspace.work import SoundKey, Work


@dataclass(frozen=True)
class Recording:
    path: Path | None = None  # None is the voice lab's sound
    channel: int | None = None  # from 1; None picks the one with the voice
    reference: ReferenceChoice = field(default_factory=ReferenceChoice)
    labels: Path | None = None  # a TextGrid
    marks: UserMarks = field(default_factory=UserMarks)
    corrections: Corrections = field(default_factory=Corrections)
    contours: tuple[ImportedContour, ...] = ()
    unreadable_contours: tuple[TrackChoice, ...] = ()  # kept, so that saving does not lose them
    confirmed: Corrections = field(default_factory=Corrections)
    is_done: bool = False
    work_made_on: SoundKey | None = field(default=None, compare=False)  # None if it is not known

    @property
    def name(self) -> str:
        return self.path.name if self.path else "the voice lab's synthetic voice"

    @property
    def stem(self) -> str:
        """For the names of files that are made from it."""
        return self.path.stem if self.path else "voice"

    @property
    def work(self) -> Work:
        """What the user has made by hand. It is undone, and saved as it is made."""
        return Work(self.marks, self.corrections, self.confirmed, self.is_done)

    def with_work(self, work: Work) -> "Recording":
        return replace(self, **vars(work))

    def with_companions(self) -> "Recording":
        """With the reference and the labels that lie beside the sound, unless it has its own."""
        if self.path is None:
            return self
        reference = self.reference
        if reference.kind == "none":
            reference = ReferenceChoice.of_file(find_trusted_reference(self.path))
        return replace(self, reference=reference, labels=self.labels or find_textgrid(self.path))

    def moved_to(self, path: Path) -> "Recording":
        """The sound in its new place. Companions that are lost too are sought beside it."""

        def follow(companion: Path | None) -> Path | None:
            is_lost = companion and not os.path.exists(companion)  # noqa: PTH110
            return path.parent / companion.name if companion and is_lost else companion

        reference = replace(self.reference, path=follow(self.reference.path))
        return replace(self, path=path, reference=reference, labels=follow(self.labels))

    @property
    def contour_names(self) -> list[str]:
        return [c.name for c in self.contours] + [c.name for c in self.unreadable_contours]

    def contour(self, name: str) -> ImportedContour | None:
        return next((each for each in self.contours if each.name == name), None)

    def with_contour(self, contour: ImportedContour) -> "Recording":
        """In place of one of the same name. A file that was the reference is one no longer."""
        contours = tuple(({c.name: c for c in self.contours} | {contour.name: contour}).values())
        reference, tested = self.reference, [each.choice.path for each in contours]
        if self.path and reference.path and reference.path in tested:
            reference = ReferenceChoice.of_file(find_trusted_reference(self.path, tested))
        return replace(self.without_contour(contour.name), contours=contours, reference=reference)

    def without_contour(self, name: str) -> "Recording":
        return replace(
            self,
            contours=tuple(each for each in self.contours if each.name != name),
            unreadable_contours=tuple(c for c in self.unreadable_contours if c.name != name),
        )
