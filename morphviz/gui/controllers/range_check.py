"""Tells when much of the voice lies outside Fmin–Fmax, and adopts a range that fits."""

from PySide6.QtCore import QObject, Signal

from morphviz.engine.evidence import MeasureVoiceRange
from morphviz.gui.session import Session
from morphviz.scoring.voice_range import RangeMismatch


class RangeCheck(QObject):
    measured = Signal()  # the voice of another recording

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._voice = session.latest(self._measuring, self.measured.emit)
        session.changed.connect(self._voice.start)

    @property
    def misfit(self) -> RangeMismatch | None:
        settings, voice = self._session.workspace.active, self._voice.current
        return voice.misfit(settings["fmin"], settings["fmax"]) if voice else None

    def adopt(self) -> None:
        session = self._session
        if misfit := self.misfit:
            fitting = dict(zip(("fmin", "fmax"), misfit.fitting, strict=True))
            session.edit(session.workspace.with_values(session.workspace.detector, fitting))
            session.informed.emit(f"The range is now {misfit.fitting_text}. Ctrl+Z undoes it.")
        elif self._voice.current:
            session.informed.emit("The voice lies inside Fmin–Fmax already.")

    def _measuring(self) -> MeasureVoiceRange | None:
        """The recording itself is measured, since no stress moves the voice."""
        loaded = self._session.loaded
        is_there = self._session.is_read and self._session.workspace.recording.path
        return MeasureVoiceRange(loaded.signal) if loaded and is_there else None
