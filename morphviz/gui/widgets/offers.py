"""Bars above the plots that say something, and offer the one thing to do about it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from morphviz.gui.controllers import Controllers
from morphviz.gui.session import Session
from morphviz.gui.widgets.basics import button, label, row, tip
from morphviz.scene.plots import Overlay
from morphviz.workspace.opening_work import offer_text

_OPACITY = 0.27


class _Offer(QWidget):
    def __init__(
        self, session: Session, name: str, take: Callable[[], None], decline: Callable[[], None]
    ) -> None:
        super().__init__(accessibleName=name)
        self._session = session
        self.text, self.take = label(), button("", take)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = row(self.text, self.take, button("Close", decline), stretch=self.text)
        layout.setContentsMargins(8, 3, 4, 3)
        self.setLayout(layout)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self._session.theme.colour(Overlay.DOUBT, _OPACITY))


class RangeOffer(_Offer):
    """A lesson sets its ranges on purpose, so it gets none. Close holds for this recording."""

    def __init__(self, controllers: Controllers) -> None:
        session, self._check = controllers.session, controllers.range_check
        super().__init__(session, "The pitch range", self._check.adopt, self._decline)
        self._classroom, self._is_declined = controllers.classroom, False
        self.take.setToolTip("Set Fmin and Fmax for all detectors (G)")
        session.replaced.connect(self._renew)
        session.changed.connect(self._follow)
        self._check.measured.connect(self._follow)

    def _decline(self) -> None:
        self._is_declined = True
        self.hide()

    def _renew(self) -> None:
        self._is_declined = False

    def _follow(self) -> None:
        if self._session.is_dragging:  # the slider must not move from under the mouse
            return
        misfit = None if self._is_declined or self._classroom.step else self._check.misfit
        if misfit:
            self.text.setText(misfit.finding)
            self.take.setText(f"Use {misfit.fitting_text}")
        self.setVisible(misfit is not None)


class WorkOffer(_Offer):
    """Work that is set aside. After Close, the menu of corrections still has it."""

    def __init__(self, controllers: Controllers) -> None:
        self._keeper = controllers.work_keeper
        take, decline = partial(self._answer, True), partial(self._answer, False)
        super().__init__(controllers.session, "Work that is set aside", take, decline)
        self.take.setText("Use it")
        self.take.setToolTip(tip("It takes the place of your work where the two collide"))
        self._keeper.offers_changed.connect(self._follow)

    def _answer(self, is_taken: bool) -> None:
        if offer := self._keeper.open_offer:
            self._keeper.answer(offer, is_taken)

    def _follow(self) -> None:
        if offer := self._keeper.open_offer:
            self.text.setText(offer_text(offer))
        self.setVisible(offer is not None)


class WorklistOffer(_Offer):
    def __init__(self, controllers: Controllers) -> None:
        self._worklist = worklist = controllers.worklist
        super().__init__(controllers.session, "Last time", worklist.go_on, worklist.forget_place)
        self.take.setText("Go on")
        self.take.setToolTip("With the same settings")
        worklist.offer_changed.connect(self._follow)
        controllers.classroom.changed.connect(self.hide)

    def _follow(self) -> None:
        self.text.setText(self._worklist.offer)
        self.setVisible(bool(self._worklist.offer))


class DropOffer(_Offer):
    """Nothing in a dropped file says whether it is to be trusted or tested."""

    def __init__(self, controllers: Controllers) -> None:
        session, self._tracks = controllers.session, controllers.tracks
        super().__init__(session, "The dropped file", self._tracks.test_instead, self._decline)
        self.take.setText("Test it instead")
        session.changed.connect(self._follow)

    def _decline(self) -> None:
        self._tracks.forget_drop()
        self.hide()

    def _follow(self) -> None:
        if path := self._tracks.dropped:
            self.text.setText(f"{path.name} is now the reference. Is it another tool's contour?")
        self.setVisible(path is not None)
