"""The questions that the window asks."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from morphviz.files.paths import SOUND_SUFFIXES

SOUNDS = " ".join(f"*{suffix}" for suffix in SOUND_SUFFIXES)
SAVE, DISCARD, CANCEL = "Save…", "Discard", "Cancel"


class Questions:
    def __init__(self, window: QWidget, start_folder: Callable[[], Path]) -> None:
        self._window, self.start_folder = window, start_folder
        self.is_answered = True  # false where nobody sits at the window

    @property
    def window(self) -> QWidget:
        """The one in which the user is working, which may be the manual."""
        active = QApplication.activeWindow()
        return active if active and active.isVisible() and not active.isModal() else self._window

    def file(self, title: str, kinds: str) -> Path | None:
        if not self.is_answered:
            return None
        name, _ = QFileDialog.getOpenFileName(
            self.window,
            title,
            str(self.start_folder()),
            f"{kinds};;All files (*)",
            options=QFileDialog.Option.HideNameFilterDetails,  # or thirty suffixes widen the dialog
        )
        return Path(name) if name else None

    def folder(self, title: str, start: Path | None = None) -> Path | None:
        start = start or self.start_folder()
        name = QFileDialog.getExistingDirectory(self.window, title, str(start))
        return Path(name) if name else None

    def save(self, title: str, stem: Path, kinds: Mapping[str, str]) -> Path | None:
        return ask_save(self.window, title, stem, kinds)

    def choice(self, question: str, answers: Sequence[str], escape: str = "") -> str:
        return ask_choice(self.window, question, answers, escape)


def ask_save(parent: QWidget, title: str, stem: Path, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps suffixes to their names. A name that is typed with none of them gets one."""
    suffixes = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
    dialog = QFileDialog(parent, title, str(stem.parent), ";;".join(suffixes))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.selectFile(stem.name + next(iter(kinds)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes.get(chosen, "")))
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    suffix = suffixes.get(dialog.selectedNameFilter(), next(iter(kinds)))
    dialog.deleteLater()
    if chosen is None or chosen.suffix.lower() in map(str.lower, kinds):
        return chosen
    chosen = chosen.with_name(chosen.name + suffix)  # Qt takes the ".5" of "M 1.5" for a suffix
    question = f"{chosen.name} already exists."
    if os.path.lexists(chosen) and ask_choice(parent, question, ["Replace", "Cancel"]) == "Cancel":
        return None
    return chosen


def ask_choice(parent: QWidget, question: str, answers: Sequence[str], escape: str = "") -> str:
    """The first answer is the default. Escape gives `escape`, or else the last."""
    escape = escape or answers[-1]
    box = QMessageBox(QMessageBox.Icon.Question, "morphviz", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(question)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[answers.index(escape)])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((a for a, b in zip(answers, buttons, strict=True) if b is clicked), escape)
