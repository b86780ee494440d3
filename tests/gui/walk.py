"""A seeded random walk through the real window, with two checks after every step.

The picture and the exports equal those of a fresh window on the same workspace, and each mark,
correction, take and lesson is on disk, or is asked about before it goes. Whatever a map or the
folder's table shows as current equals what is computed afresh.
"""

import itertools
import json
import random
import re
import shutil
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QPushButton, QWidget

from morphviz.batch.scores import score_files
from morphviz.detectors.declare import Settings
from morphviz.engine.analysis import Analysis
from morphviz.gui.controllers.own_detectors import RUN
from morphviz.scoring.measures import count_errors
from morphviz.workspace.format import save_workspace
from morphviz.workspace.maps import with_swept_values
from tests.gui.ledger import Ledger
from tests.gui.user import PLAIN, User, along, grip, plain
from tests.pulse import wait_until

_VIEW_KEYS = ("Right", "Ctrl+Left", "Ctrl+1", "Ctrl+3", "Ctrl+E", "Ctrl+F", "+", "-", "C", "D", "P")
_PROPOSAL = "it may be"  # belongs to the doubt that was gone to, which no workspace stores
_DETECTOR = """def pitch(samples, rate, *, hertz=120.0):
    return [0, len(samples) / rate], [hertz, hertz]
"""
_LESSONS = ("3. ", "7. ", "8. ")  # with a stress, in the voice lab, and on several recordings


class Walk:
    def __init__(self, user, seed, sounds, folder):
        self.user, self.sounds, self.folder = user, sounds, folder
        self.random, self.names = random.Random(seed), itertools.count()
        self.ledger = Ledger(user, folder)
        self.trail, self.answers, self._to_open = [], [], None
        self.corpus = folder / "corpus"
        self.corpus.mkdir()
        (folder / "steady.py").write_text(_DETECTOR)
        shutil.copy(sounds[0], self.corpus / "a.wav")
        shutil.copy(sounds[0].with_suffix(".f0.csv"), self.corpus / "a.f0.csv")

    def run(self, steps):
        moves = [move for move, weight in self._moves().items() for _ in range(weight)]
        # Shuffled rounds instead of single draws, so that a short walk too does everything.
        rounds = (self.random.sample(moves, len(moves)) for _ in itertools.count())
        try:
            for move in itertools.islice(itertools.chain.from_iterable(rounds), steps):
                self._take(move)
                self._compare(with_exports=move == self.export)
            while self.user.window.isVisible():
                self._take(self.close)
        except Exception as error:
            error.add_note("\n".join(["The walk:", *self.trail[-40:]]))
            raise

    def _moves(self):
        return {
            **dict.fromkeys([self.open_sound, self.open_saved, self.turn_page, self.stress], 1),
            **dict.fromkeys([self.begin_lesson, self.end_lesson, self.use_own, self.edit_step], 1),
            **dict.fromkeys([self.record, self.save, self.export, self.inspect, self.hurry], 1),
            **dict.fromkeys(
                [self.import_contour, self.open_detector, self.toggle_map, self.select], 1
            ),
            **dict.fromkeys([self.choose_map, self.click_map], 1),
            **dict.fromkeys([self.score_folder, self.rewrite_reference], 1),
            **dict.fromkeys([self.slide, self.look, self.undo, self.turn_step], 2),
            **dict.fromkeys([self.mark, self.correct, self.zoom], 2),
        }

    def _take(self, move):
        user, classroom = self.user, self.user.controllers.classroom
        before, lesson, self.answers = user.workspace, classroom.lesson, []
        self.trail.append(f"{move.__name__} on {before.recording.name}, {before.page}")
        with self._answering():
            move()
            user.settle()
        self.trail[-1] += f" {self.answers or ''}"
        is_edit = move in (self.mark, self.correct, self.undo, self.edit_step)
        self.ledger.audit(before, lesson, self.answers, is_edit)
        assert "Something went wrong" not in user.notices

    # The moves

    def open_sound(self):
        if self.random.random() < 0.2:
            self.user.menu("Examples", "Voice lab")
        elif (takes := self.user.controllers.takes.unsaved) and self.random.random() < 0.4:
            self.user.menu("File", "Unsaved takes", self.random.choice(takes).stem)
        else:
            self.user.drop(self.random.choice(self.sounds))

    def open_saved(self):
        if saved := sorted(self.folder.glob("saved-*.json")):
            self.user.drop(self.random.choice(saved))

    def import_contour(self):
        path = self.folder / f"tool-{(pitch := self.random.choice([110, 200]))}.csv"
        np.savetxt(path, [(frame / 100, pitch) for frame in range(100)], "%g", ",")
        self._open_with("Open a contour to test", path)

    def open_detector(self):
        self._open_with("Open detector", self.folder / "steady.py")

    def _open_with(self, entry, path):
        if entry in self.user.entries("File"):
            self._to_open = path
            self.user.menu("File", entry)

    def toggle_map(self):
        self._press_one("S")

    def choose_map(self):
        """Of the first few parameters, and of a pair only where the detector is quick."""
        chooser = self.user.window.map_chooser
        if chooser.isVisible():
            is_quick = self.user.workspace.detector.startswith("morph")
            box = self.random.choice([chooser.first, *[chooser.second, chooser.scope] * is_quick])
            self.user.choose(box, box.itemText(self.random.randrange(2 + (box is chooser.first))))

    def click_map(self):
        for panel in self._maps()[:1]:
            area, share = panel.frame.map_area, self.random.random
            place = area.topLeft() + QPointF(share() * area.width(), share() * area.height())
            self.user.click(panel, place.toPoint())

    def _maps(self):
        panels = self.user.window.stages.panels.items()
        return [panel for shown, panel in panels if shown.over and panel.cells]

    def select(self):
        if self.user.contour.isVisible():
            shown, share = self.user.view.range, self.random.uniform(0.1, 0.5)
            self.user.select(*(shown.start + s * shown.length for s in (share, share + 0.3)))

    def score_folder(self):
        self.user.drop(self.corpus)
        if self.random.random() < 0.5:
            self.user.choose(self.user.folder.view, "To check")
            self._press_one("Ctrl+N", "Ctrl+Shift+N", "Shift+C")

    def rewrite_reference(self):
        """As another program would, while the user is away from the window."""
        pitch = self.random.uniform(100, 220)
        np.savetxt(self.corpus / "a.f0.csv", [(n / 100, pitch) for n in range(160)], "%g", ",")
        other = QWidget()
        other.show()
        self.user.activate(other)
        self.user.activate(self.user.window)

    def turn_page(self):
        self._press_one(*"12345678")

    def slide(self):
        window = self.user.window
        pane = window.lesson_pane if window.lesson_pane.isVisible() else window.sidebar.controls
        self._slide_one(pane.controls)

    def stress(self):
        if self.user.window.lesson_pane.isVisible():
            self.user.tab("All controls")
        self.user.tab("Stress")
        self._slide_one(self.user.window.sidebar.stress.list.controls)

    def look(self):
        self._press_one(*_VIEW_KEYS)

    def mark(self):
        self._leave_boxes()
        self.user.press(*self.random.choice([["Shift+M"], ["Ctrl+Shift+Right", "U"]]))

    def correct(self):
        self._leave_boxes()
        self.user.press("Ctrl+Shift+Left")
        self._press_one("X", "Ctrl+Up", "Ctrl+Down", "K")

    def zoom(self):
        panels = list(self.user.window.stages.panels.values())
        if not panels or self.random.random() < 0.3:
            self._press_one("Ctrl+2", "W", "Shift+T")
            return
        panel, notches = self.random.choice(panels), self.random.choice([-1, 2])
        keys = self.random.choice([PLAIN, Qt.KeyboardModifier.ControlModifier])
        self.user.wheel(panel, panel.rect().center(), notches, keys)

    def undo(self):
        self._press_one("Ctrl+Z", "Ctrl+Z", "Ctrl+Y")

    def inspect(self):
        self._press_one("N", "Shift+N")

    def begin_lesson(self):
        number = self.random.choice(_LESSONS)
        entries = self.user.entries("Lessons")
        self.user.menu("Lessons", next(text for text in entries if text.startswith(number)))

    def turn_step(self):
        self._press_one("PgDown", "PgDown", "PgUp")

    def use_own(self):
        if self.user.window.lesson_pane.own.isVisible():
            self.user.push("On our own recording")

    def end_lesson(self):
        self._choose_one("Lessons", "End the lesson")

    def edit_step(self):
        user, pane = self.user, self.user.window.step_list
        user.menu("Lessons", "Edit the steps")
        keys = self.random.choices(["Space", "Down", "Up", "Alt+Up", "Alt+Down"], k=3)
        user.press(*keys)
        edits = "Add", "Change", "Duplicate", "Delete", "Keep only"
        enabled = [plain(b.text()) for b in pane.findChildren(QPushButton) if b.isEnabled()]
        edit = self.random.choice([edit for edit in edits if edit in enabled])
        self.trail[-1] += f" {keys} {edit}"
        user.push(edit, pane)
        user.push("Close", pane)

    def record(self):
        user = self.user
        self._leave_boxes()
        user.press("R", waits=False)
        if user.controllers.microphone.is_on:
            wait_until(lambda: user.session.is_live and user.session.loaded.signal.duration > 0.3)
            user.press(self.random.choice(["PgDown", "2", "P"]), waits=False)
        if user.controllers.microphone.is_on:
            user.press("R")

    def save(self):
        if self.user.controllers.classroom.lesson and self.random.random() < 0.5:
            self.user.menu("Lessons", "Save lesson")
        else:
            self.user.press("Ctrl+S")

    def export(self):
        """`_compare` does it, in both windows."""

    def hurry(self):
        """Keys that do not wait for the picture."""
        self._leave_boxes()
        keys = self.random.choices(["PgDown", "PgUp", "1", "3", "Ctrl+1", "Right", "N", "P"], k=4)
        self.trail[-1] += f" {keys}"
        self.user.press(*keys, waits=False)

    def close(self):
        self.user.press("Ctrl+Q")

    def _leave_boxes(self):
        self.user.window.stages.setFocus()

    def _press_one(self, *keys):
        self._leave_boxes()
        self.trail[-1] += f" {(key := self.random.choice(keys))}"
        self.user.press(key)

    def _choose_one(self, menu, *entries):
        offered = self.user.entries(menu)
        if possible := [entry for entry in entries if entry in offered]:
            self.trail[-1] += f" {(entry := self.random.choice(possible))}"
            self.user.menu(menu, entry)

    def _slide_one(self, controls):
        sliders = {name: getattr(control, "slider", None) for name, control in controls.items()}
        names = [name for name, s in sliders.items() if s and s.isVisible() and s.isEnabled()]
        if names:
            name, share = self.random.choice(names), self.random.uniform(0.05, 0.8)
            self.trail[-1] += f" {name} to {share:.2f}"
            if name == "fmin":
                self.user.type(controls[name].boxes[1], str(round(300 + 800 * share)))
            else:
                slider = sliders[name]
                self.user.drag(slider, grip(slider), along(slider, share))

    # Dialogs

    @contextmanager
    def _answering(self):
        seen = []

        def notice():
            if (dialog := QApplication.activeModalWidget()) and dialog not in seen:
                seen.append(dialog)
                QTimer.singleShot(0, lambda: self._answer(dialog))

        timer = QTimer(interval=5)
        timer.timeout.connect(notice)
        timer.start()
        try:
            yield
        finally:
            timer.stop()

    def _answer(self, dialog):
        if isinstance(dialog, QMessageBox):
            answer = self.random.choice([plain(button.text()) for button in dialog.buttons()])
            self.answers.append((dialog.text(), answer))
            self.user.push(answer, dialog, waits=False)
        elif not isinstance(dialog, QFileDialog):
            if dialog.picture.isVisible() and self.random.random() < 0.5:
                self.user.click(dialog.picture, waits=False)
            self.user.push("OK", dialog, waits=False)
        elif self._to_open:
            path, self._to_open = self._to_open, None
            self.user.type_path(dialog, path)
        elif dialog.windowTitle().startswith("Save") and self.random.random() < 0.85:
            path = self.folder / f"saved-{next(self.names)}.{dialog.defaultSuffix()}"
            self.answers.append((dialog.windowTitle(), path))
            self.user.type_path(dialog, path)
        else:
            self.answers.append((dialog.windowTitle(), "Cancel"))
            dialog.reject()

    # The fresh window

    def _compare(self, with_exports):
        user, fresh = self.user, User()
        try:
            save_workspace(self.folder / "now.json", user.workspace)
            fresh.session.ask(is_inspecting=user.inspector.isVisible())
            with fresh.answering(*[RUN] * ("steady.py" in (self.folder / "now.json").read_text())):
                fresh.drop(self.folder / "now.json")
            fresh.session.hold_back(user.session.asking)
            fresh.settle()
            # As stored, since each window has its own objects for a user's code and contours.
            save_workspace(self.folder / "again.json", fresh.workspace)
            now, again = ((self.folder / f"{name}.json").read_text() for name in ("now", "again"))
            assert json.loads(now) == json.loads(again)
            self._compare_map(fresh.session.scene)
            self._compare_folder(fresh.workspace)
            assert not (differences := _differences(user, fresh)), differences
            if with_exports:
                assert self._exports(user) == self._exports(fresh)
        finally:
            fresh.leave()

    def _compare_map(self, scene):
        reference, workspace = scene.recording.reference, scene.request.workspace
        for panel in self._maps():
            shown, plot = panel.shown, panel.canvas.plot
            is_plain = not (shown.kind.is_of_folder or any(each.is_stress for each in shown.over))
            cell = plot.cells.at(None, self.random.uniform(plot.y.low, plot.y.high))
            if is_plain and reference and (said := re.search(r"FFE (\S+) %", str(cell.words))):
                settings = with_swept_values(workspace, shown, cell.point).settings_of(shown)
                track = Analysis(scene.recording.signal).track(settings)
                ffe = count_errors(track, reference, *(scene.view.selection or ())).ffe
                assert said[1] == f"{ffe:.1f}"

    def _compare_folder(self, workspace):
        if table := self.user.controllers.folder_scores.table.current:
            ours = [n for n, column in enumerate(table.columns) if isinstance(column, Settings)]
            place = self.random.choice(ours)
            settings = workspace.settings.get(table.columns[place].detector.name)
            (afresh,) = score_files([self.corpus / "a.wav"], [settings or table.columns[place]])
            assert table.outcomes[0].result.error_counts[place] == afresh.result.error_counts[0]

    def _exports(self, user):
        kinds = {"Contour": "csv", "Reference": "csv", "Figure": "svg"}
        offered, contents = user.entries("File", "Export"), {}
        for kind, suffix in kinds.items():
            if kind in offered:
                path = user.export(self.folder / f"export-{next(self.names)}.{suffix}", kind)
                contents[kind] = path.read_text("utf-8")
        # Only the words, because the numbers on a value axis depend on what came before.
        contents["Figure"] = re.findall(r">([^<]*[a-z]{3}[^<]*)</text>", contents["Figure"])
        return contents


class _Curve:
    """A value axis holds still while its curves fit, so its range depends on what came before.

    Rules and bands are as tall as the axis, and so may agree only as shares of it.
    """

    def __init__(self, x, y, axis):
        self.x, self.y, self.shares = x, y, (y - axis.low) / (axis.high - axis.low)

    def __eq__(self, other):
        return (
            isinstance(other, _Curve)
            and np.array_equal(self.x, other.x, equal_nan=True)
            and (
                np.array_equal(self.y, other.y, equal_nan=True)
                or np.allclose(self.shares, other.shares, equal_nan=True)
            )
        )


def _differences(user, fresh):
    ours, theirs = _picture(user), _picture(fresh)
    return [key for key in ours | theirs if ours.get(key) != theirs.get(key)]


def _picture(user):
    window, scene = user.window, user.session.scene
    panels = {(shown.key, shown.changes): plot for shown, plot in window.stages.panels.items()}
    plots = {"contour": user.contour, **panels}
    drawn = {
        (name, place, label): _Curve(x, y, plot.canvas.plot.y)
        for name, plot in plots.items()
        for place, (label, x, y) in enumerate(c for c in plot.canvas.drawn if c[0] != _PROPOSAL)
    }
    titles = [scene.contour.title, *(placed.plot.title for placed in scene.panels)]
    shown = [part.isVisible() for part in (window.recording, window.diagram)]
    return drawn | {
        "titles": titles,
        "status": window.status.decision.text,
        "view": scene.view,
        "shown": shown,
        "scores": scene.score,
    }
