"""The Examples and Lessons menus."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from morphviz.exhibits import MORPHOLOGY
from morphviz.files.examples import MAN, SIMPLE_EXAMPLES, WOMAN
from morphviz.gui.menus.commands import Commands, entry, listing
from morphviz.gui.widgets.basics import menu_text
from morphviz.teaching.lessons import bundled_lessons, lesson_heading, read_lesson


def fill_examples(commands: Commands, menu: QMenu) -> None:
    controllers, add = commands.controllers, partial(commands.add, menu)
    for example in (MAN, WOMAN, *SIMPLE_EXAMPLES):
        add(example.title, partial(controllers.documents.open, example.path))
    menu.addSeparator()
    add("&Voice lab", controllers.documents.open_voice_lab)
    add("&Morphological filters", partial(controllers.session.turn_to, MORPHOLOGY.name))


def fill_lessons(commands: Commands, menu: QMenu) -> None:
    documents, add = commands.controllers.documents, partial(commands.add, menu)
    classroom, editor = commands.controllers.classroom, commands.controllers.lesson_editor

    def is_teaching() -> bool:
        return classroom.lesson is not None

    for number, path in enumerate(bundled_lessons().values(), 1):
        entry(menu, f"{number}. {lesson_heading(path)[0]}", partial(documents.open, path))
    menu.addSeparator()
    clicker = (
        add("&Next step", partial(classroom.advance, 1), "PgDown", is_teaching),
        add("&Previous step", partial(classroom.advance, -1), "PgUp", is_teaching),
    )

    def reach_past_dialogs(is_presenting: bool) -> None:
        """Or another window of ours, once it has the focus, would take the clicker's keys."""
        contexts = Qt.ShortcutContext
        for action in clicker:
            action.setShortcutContext(
                contexts.ApplicationShortcut if is_presenting else contexts.WindowShortcut
            )

    commands.controllers.appearance.presenting.connect(reach_past_dialogs)
    add("&Jump to a step…", partial(_offer_steps, commands), "J")
    add("&End the lesson", editor.end, enabled=is_teaching)
    menu.addSeparator()
    add(
        "E&dit the steps",
        lambda: editor.show_list(not editor.shows_list),
        "E",
        enabled=lambda: not commands.controllers.appearance.is_presenting,
        checked=lambda: editor.shows_list,
    )
    editor.changed.connect(commands.follow)
    save = add("&Save lesson…", editor.save, enabled=is_teaching)
    save_workspace = commands.actions["Save workspace"]
    save_key = save_workspace.shortcut()

    def hand_over_save_key() -> None:
        """Or a teacher would save one picture, and believe that the lesson is safe."""
        is_editing = is_teaching() and (editor.shows_list or editor.unsaved is not None)
        save.setShortcuts([save_key] if is_editing else [])
        save_workspace.setShortcuts([] if is_editing else [save_key])

    commands.window.addAction(save)
    commands.keep(hand_over_save_key)
    add("&Open lesson…", documents.ask_to_open)


def _offer_steps(commands: Commands) -> None:
    """The open lesson's steps, then every bundled lesson's. A digit picks an entry."""
    classroom, window = commands.controllers.classroom, commands.window
    menu = QMenu(window)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.setFont(window.statusBar().font())  # which grows in a presentation
    for index, step in enumerate(classroom.lesson.steps if classroom.lesson else ()):
        is_open = index == classroom.index
        action = entry(
            menu, _with_number(index, step.title), partial(classroom.go_to, index), is_open
        )
        if is_open:
            menu.setActiveAction(action)
    menu.addSeparator()
    lessons = menu.addMenu("&Lessons") if classroom.lesson else menu
    lessons.setFont(menu.font())
    for index, path in enumerate(bundled_lessons().values()):
        title = _with_number(index, lesson_heading(path)[0])
        listing(lessons, title, partial(_list_steps, commands, path)).setFont(menu.font())
    menu.popup(window.geometry().topLeft())


def _list_steps(commands: Commands, path: Path, menu: QMenu) -> None:
    lesson, begin = read_lesson(path), commands.controllers.lesson_editor.begin
    for index, step in enumerate(lesson.steps):
        entry(menu, _with_number(index, step.title), partial(begin, lesson, path, index))


def _with_number(index: int, title: str) -> str:
    return f"{'&' if index < 9 else ''}{index + 1}. {menu_text(title)}"
