"""What the map is of. It stands beside the contour, in the room above the map's errors."""

from PySide6.QtWidgets import QComboBox, QFormLayout, QSizePolicy, QWidget

from morphviz.batch.folders import Folder
from morphviz.gui.controllers.maps import Maps
from morphviz.gui.plot.frame import side_room
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import label, named
from morphviz.gui.widgets.recording_area import RecordingArea
from morphviz.workspace.swept import Swept


class MapChooser(QWidget):
    def __init__(self, session: Session, maps: Maps, parent: RecordingArea) -> None:
        super().__init__(parent)
        self._area = parent
        self._session, self._maps = session, maps
        names = "The map's parameter", "The map's second parameter", "What is mapped"
        self.first, self.second, self.scope = (named(QComboBox(), n, by_tab=True) for n in names)
        form = QFormLayout(self)
        form.setContentsMargins(4, 0, 8, 0)
        form.setSpacing(3)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for word, box in (("Map of", self.first), ("and", self.second), ("on", self.scope)):
            box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            box.setMaxVisibleItems(30)
            form.addRow(label(word, wraps=False), box)
        self._firsts: list[Swept] = []
        self._seconds: list[Swept | None] = []
        self._followed: object = None
        self.first.activated.connect(lambda row: maps.choose_axis(0, self._firsts[row]))
        self.second.activated.connect(lambda row: maps.choose_axis(1, self._seconds[row]))
        self.scope.activated.connect(self._choose_scope)
        self.hide()
        session.scene_ready.connect(self.follow)
        parent.contour.resized.connect(self._place)

    def _place(self) -> None:
        width, height = side_room(self._area.width(), self._session.theme), self.sizeHint().height()
        self.setGeometry(self._area.width() - width, 4, width, height)

    def follow(self) -> None:
        scene, shown, folder = self._session.scene, self._maps.shown, self._session.workspace.folder
        is_wanted = bool(shown and scene and scene.contour.has_side_room)
        if is_wanted == self.isHidden():
            self.setVisible(is_wanted)
        if shown is None or (shown, folder, self._session.theme) == self._followed:
            return
        self._place()
        self._followed = shown, folder, self._session.theme
        firsts, seconds = map(self._maps.choices, (0, 1))
        self._firsts, self._seconds = [*firsts], [None, *seconds]
        over = [Swept(each.name, each.is_stress) for each in shown.over]
        second_row = self._seconds.index(over[1]) if over[1:] else 0
        scopes = ["this recording", Folder(folder, ()).name, "another folder…"]
        for box, texts, row in (
            (self.first, [*firsts.values()], self._firsts.index(over[0])),
            (self.second, ["nothing else", *seconds.values()], second_row),
            (self.scope, scopes if folder else [*scopes[:2], "a folder…"], shown.kind.is_of_folder),
        ):
            box.clear()
            box.addItems(texts)
            box.setCurrentIndex(int(row))
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)

    def _choose_scope(self, row: int) -> None:
        if row == self.scope.count() - 1:
            self._maps.ask_for_folder()
        elif shown := self._maps.shown:
            self._maps.show(shown.over, is_of_folder=bool(row))
        self._followed = None  # the question may have been cancelled
        self.follow()
