"""The View menu, and the menu of a single plot."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from morphviz.gui.controllers import Controllers
from morphviz.gui.keys import full_screen_keys
from morphviz.gui.menus.commands import Commands, entry, listing
from morphviz.gui.menus.detectors import fill_detectors
from morphviz.gui.menus.maps import fill_map
from morphviz.gui.plot.figure import Figure
from morphviz.gui.widgets.basics import menu_text
from morphviz.scene.scene import Scene
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.view import Span, View

_MOVES: tuple[tuple[str, Callable[[View], View], str], ...] = (
    ("Zoom &in", lambda view: view.zoomed(0.5), "Ctrl+1"),
    ("Zoom &out", lambda view: view.zoomed(2), "Ctrl+3"),
    ("Zoom to s&election", View.zoomed_to_selection, "Ctrl+E"),
    ("Zoom to &all", lambda view: replace(view, range=Span(0, 1e9)), "Ctrl+F"),
    ("&Fewer periods", lambda view: view.detail_zoomed(0.5), "+ ="),
    ("&More periods", lambda view: view.detail_zoomed(2), "-"),
)


def fill_view(commands: Commands, menu: QMenu) -> QMenu:
    """Returns the menu of the detectors that have no tab."""
    controllers, add = commands.controllers, partial(commands.add, menu)
    session, appearance = controllers.session, controllers.appearance
    for text, move, keys in _MOVES:
        add(text, partial(session.move, move), keys)
    add("Reset the &zoom of every axis", controllers.navigation.reset_zoom, "Ctrl+2")
    add("Animate the c&ursor", controllers.playback.toggle_sweep, "A")
    add(
        "Watch the a&lgorithm work",
        controllers.playback.toggle_watching,
        "Shift+A",
        enabled=lambda: bool(session.workspace.animated_panels),
        checked=lambda: session.workspace.is_watching,
    )
    menu.addSeparator()
    more = fill_detectors(commands, menu.addMenu("&Detector"))
    listing(menu, "&Panels", partial(_list_panels, controllers))
    contour, diagram = controllers.navigation.toggle_contour, controllers.navigation.toggle_diagram
    add("Spectrogram and &contour", contour, "C", checked=lambda: session.workspace.shows_contour)
    add(
        "Layout for c&hecking",
        controllers.navigation.toggle_checking,
        "Shift+C",
        checked=lambda: session.workspace.display.checking,
    )
    wide_band, semitones = (
        controllers.navigation.toggle_wide_band,
        controllers.navigation.toggle_semitones,
    )
    add(
        "&Wide-band spectrogram",
        wide_band,
        "W",
        checked=lambda: session.workspace.display.wide_band,
    )
    add(
        "Pitch in &semitones",
        semitones,
        "Shift+T",
        checked=lambda: session.workspace.display.semitones,
    )
    action = add("&Block diagram", diagram, "D", checked=lambda: session.workspace.shows_diagram)
    action.setIconText("Diagram")
    menu.addSeparator()
    add(
        "Dar&k theme",
        lambda: appearance.set_dark(not session.theme.is_dark),
        "Ctrl+D",
        checked=lambda: session.theme.is_dark,
    )
    add(
        "P&resentation",
        lambda: appearance.set_presenting(not appearance.is_presenting),
        full_screen_keys(),
        checked=lambda: appearance.is_presenting,
    )
    sizes = ("Lar&ger type", 1, "Ctrl++ Ctrl+="), ("Smaller &type", -1, "Ctrl+-")
    for text, steps, keys in sizes:
        add(text, partial(appearance.zoom_type, steps), keys, lambda: appearance.is_presenting)
    appearance.presenting.connect(commands.follow)
    return more


def plot_menu(
    commands: Commands, figure: Callable[[Scene], Figure], shown: PanelChoice | None = None
) -> QMenu:
    """What a right click offers on any plot."""
    menu, controllers = QMenu(commands.window), commands.controllers
    session, exports = controllers.session, controllers.exports
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    entry(menu, "&Export this panel…", partial(exports.figure, figure))
    entry(menu, "&Copy this panel", partial(exports.copy_figure, figure))
    if shown and (panel := shown.declaration):
        settings = session.workspace.settings_of(shown)
        entry(menu, "Export its &numbers…", partial(exports.stage, settings, panel.stage))
        if panel.stage in controllers.playback.audible_stages(settings):
            entry(menu, "&Listen", partial(controllers.playback.play_stage, settings, panel.stage))
    if shown and shown.over:
        entry(menu, "Export its &numbers…", partial(exports.map, shown))
        if len(shown.over) == 1:
            entry(menu, "Export its ce&lls…", partial(exports.map, shown, of_cells=True))
        menu.addSeparator()
        fill_map(controllers.maps, shown, menu)
    menu.addSeparator()
    entry(menu, "Reset the &zoom of every axis", controllers.navigation.reset_zoom)
    return menu


def panel_menu(commands: Commands, shown: PanelChoice | None) -> QMenu:
    menu = plot_menu(commands, partial(Figure.of_panel, shown=shown), shown)
    controllers = commands.controllers
    listing(menu, "C&urves", partial(_list_curves, controllers, shown))
    listing(menu, "&Panels", partial(_list_panels, controllers))
    return menu


def _list_curves(controllers: Controllers, shown: PanelChoice | None, menu: QMenu) -> None:
    if scene := controllers.session.scene:
        plot = next((p.plot for p in scene.panels if p.shown == shown), scene.contour)
        for label in plot.labels_of_curves:
            toggle = partial(controllers.navigation.toggle_curve, plot.key, label)
            entry(menu, menu_text(label), toggle, label not in plot.hidden)


def _list_panels(controllers: Controllers, menu: QMenu) -> None:
    workspace, navigation = controllers.session.workspace, controllers.navigation
    for shown in workspace.offered_panels():
        is_chosen, is_available = shown in workspace.chosen_panels, workspace.is_available(shown)
        title = shown.title(workspace.page) + ("" if is_available else " (switched off)")
        action = entry(menu, menu_text(title), partial(navigation.toggle_panel, shown), is_chosen)
        action.setEnabled(is_available)
    menu.addSeparator()
    entry(menu, "The usual ones", navigation.show_usual_panels)
