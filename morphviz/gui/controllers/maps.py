"""Which map the page shows, and what choosing one of its cells does."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from morphviz.detectors.declare import Number, Parameter, Pipeline
from morphviz.engine.stress import Stress
from morphviz.errors import MorphvizError
from morphviz.gui.controllers.opener import WorkspaceOpener
from morphviz.gui.controllers.scene_tasks import SceneTasks
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.session import Session
from morphviz.scene.cells import Cell
from morphviz.scene.maps.setup import task_name
from morphviz.workspace.maps import with_map, with_swept_values
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace
from morphviz.workspace.swept import Swept
from morphviz.workspace.view import OPENING_RANGE_S, Span, View

_DETAIL_S = 0.06


class Maps(QObject):
    opened = Signal(object)  # the PanelChoice, which should get the focus

    def __init__(
        self, session: Session, ask: Questions, opener: WorkspaceOpener, tasks: SceneTasks
    ) -> None:
        super().__init__(session)
        self._session, self._ask, self._opener, self._tasks = session, ask, opener, tasks
        self._before = session.workspace
        self._meant: PanelChoice | None = None
        self._last_moved: dict[str, Swept] = {}  # by detector
        session.changed.connect(self._notice_change)

    @property
    def shown(self) -> PanelChoice | None:
        maps = [each for each in self._session.workspace.chosen_panels if each.over]
        return self._meant if self._meant in maps else next(iter(maps), None)

    def turn_to(self, shown: PanelChoice) -> None:
        """Of a lesson's several maps, the one that the commands mean."""
        self._meant = shown

    @property
    def detector(self) -> Pipeline:
        return shown.pipeline if (shown := self.shown) else self._session.workspace.active.detector

    def _offered(self) -> list[tuple[Swept, Parameter]]:
        """The detector's main parameters, its others, and the stress's."""
        own = sorted(self.detector.parameters, key=lambda parameter: not parameter.main)
        return [(Swept(p.name), p) for p in own] + [
            (Swept(p.name, is_stress=True), p) for p in Stress.parameters
        ]

    def choices(self, index: int) -> dict[Swept, str]:
        """For the first or the second axis, with their labels. No parameter pairs with itself."""
        over = self._whole(self.shown.over) if self.shown else []
        return {
            swept: f"{parameter.label} (stress)" if swept.is_stress else parameter.label
            for swept, parameter in self._offered()
            if not (index and over == [swept])
        }

    def toggle(self) -> None:
        """The map of the parameter that was moved last. If that is in view already, it closes."""
        workspace, shown = self._session.workspace, self.shown
        if shown and self._tasks.is_stopped(task_name(shown)):
            self._tasks.resume()
            self._session.ask()
            return
        if shown and shown not in workspace.visible_panels():
            self._session.update(replace(workspace.with_checking(False), enlarged=None))
            return
        wanted = self._last_moved.pop(self.detector.name, None)
        if shown and not (wanted and wanted not in self._whole(shown.over)):
            self._session.update(workspace.with_panel(shown, False))
            return
        own_page = workspace.with_page(workspace.detector)
        if not (shown or wanted) and any(each.over for each in own_page.chosen_panels):
            self._session.update(own_page)  # from Compare, back to the map as it was left
            return
        offered = self._offered()
        if wanted not in dict(offered):
            wanted = next(
                (s for s, p in offered if p.main and isinstance(p, Number)), offered[0][0]
            )
        self.show([wanted])
        if self.shown:
            self.opened.emit(self.shown)

    def show(self, over: Sequence[Swept], is_of_folder: bool | None = None) -> None:
        """By default, on what the present map is on."""
        self._show(self._session.workspace, over, is_of_folder)

    def choose_axis(self, index: int, swept: Swept | None) -> None:
        """Choosing the other axis's parameter swaps the two."""
        over = [*(self.shown.over if self.shown else ()), None, None][:2]
        if swept in self._whole([over[1 - index] or Swept("")]):
            over.reverse()
        else:
            over[index] = swept
        self.show([each for each in over if each])

    def ask_for_folder(self) -> None:
        if folder := self._ask.folder("Map a folder"):
            self.show_folder(folder)

    def show_folder(self, folder: Path | None) -> None:
        if self.shown is None:
            self.toggle()
        if shown := self.shown:
            self._show(replace(self._session.workspace, folder=folder), shown.over, True)

    def take_best(self) -> None:
        scene = self._session.current_scene
        placed = next((p for p in scene.panels if p.plot.cells), None) if scene else None
        if placed and placed.plot.cells and (best := placed.plot.cells.best):
            self.choose(placed.shown, Cell(best, ()))
        else:
            self._session.informed.emit("No map in view has a best value just now.")

    def choose(self, shown: PanelChoice, cell: Cell) -> None:
        """Its values, and the cursor at its frame, so that the stages show why."""
        session, time = self._session, cell.time
        with suppress(MorphvizError):  # Fmin stops at Fmax
            session.edit(with_swept_values(session.workspace, shown, cell.point))
        if time is None:
            return
        if cell.path is None:
            session.move(lambda view: view.centred_on(view.range.clamp(time)))
        elif cell.path == session.workspace.recording.path:
            session.move(lambda view: view.centred_on(time))
        else:
            now = session.workspace
            view = View(Span.around(time, OPENING_RANGE_S), Span.around(time, _DETAIL_S), time)
            opened = now.opened_on(Recording(cell.path).with_companions())
            session.cleared.emit()
            # The map was made under this stress and these zooms, and must stay as it is.
            zooms = {key: span for key, span in now.display.zooms.items() if "/map/" in key}
            display = replace(now.display, zooms=zooms)
            pin = now.pin and opened.pin and replace(opened.pin, stress=now.pin.stress)
            self._opener.open(
                replace(opened, view=view, stress=now.stress, pin=pin, display=display)
            )

    def _show(self, workspace: Workspace, over: Sequence[Swept], is_of_folder: bool | None) -> None:
        shown = self.shown
        if workspace.imported and not shown:
            self._session.informed.emit("Another tool made this contour, so it has no map.")
            return
        if is_of_folder is None:
            is_of_folder = bool(shown and shown.kind.is_of_folder)
        self._last_moved.clear()
        self._session.update(with_map(workspace, over, is_of_folder, shown))

    @staticmethod
    def _whole(over: Sequence[Swept]) -> list[Swept]:
        return [replace(each, ends=None) for each in over]

    def _notice_change(self) -> None:
        before, now = self._before, self._session.workspace
        self._before = now
        then, name = before.settings.get(now.detector), now.detector
        if then is not now.active and then is not None:
            moved = [Swept(key) for key, value in now.active.items() if then.get(key) != value]
        elif before.stress is not now.stress and before.recording.path == now.recording.path:
            changed = (key for key, v in vars(now.stress).items() if vars(before.stress)[key] != v)
            moved = [Swept(key, is_stress=True) for key in changed]
        else:
            return
        if len(moved) == 1:
            self._last_moved[name] = moved[0]
