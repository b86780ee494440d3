"""The Sound menu: playing and recording."""

from functools import partial

from PySide6.QtWidgets import QAbstractButton, QMenu

from morphviz.gui.audio.devices import microphones, why_no_playback, why_no_recording
from morphviz.gui.controllers.playback import Heard
from morphviz.gui.menus.commands import Commands, entry, listing
from morphviz.gui.widgets.basics import menu_text

_HEARD_KEYS = {Heard.RECORDING: "V", Heard.HUM: "H", Heard.BOTH: "Shift+H"}


def fill_sound(commands: Commands, menu: QMenu) -> QMenu:
    """Returns the submenu of microphones."""
    controllers, add = commands.controllers, partial(commands.add, menu)
    playback, recording = controllers.playback, controllers.microphone

    def play_or_press() -> None:
        # A button that was reached with Tab keeps its usual key.
        if isinstance(focused := commands.window.focusWidget(), QAbstractButton):
            focused.click()
        elif recording.is_on:
            recording.stop()
        else:
            playback.toggle()

    def list_waveforms(submenu: QMenu) -> None:
        if reason := why_no_playback():
            submenu.addAction(menu_text(reason)).setEnabled(False)
        else:
            commands.list_stages(playback.play_stage, submenu, only_waveforms=True)

    def list_microphones(submenu: QMenu) -> None:
        if reason := why_no_recording():
            submenu.addAction(menu_text(reason)).setEnabled(False)
            return
        names = {"": "The system's default"} | {m.id: m.name for m in microphones()}
        chosen = controllers.preferences.text("microphone")
        chosen = chosen if chosen in names else ""
        for device, name in names.items():
            entry(
                submenu,
                menu_text(name),
                partial(recording.choose_microphone, device),
                device == chosen,
            )

    def name_buttons() -> None:
        what = "▶ Play" if playback.heard is Heard.RECORDING else "▶ Hum"
        play.setText("■ Stop" if playback.is_playing else what)
        record.setText("Stop recording" if recording.is_on else "Record")
        record.setIconText("■ Stop" if recording.is_on else "● Record")

    play = add("Play", playback.toggle, enabled=lambda: not recording.is_on)
    play.setToolTip("Play or stop (Space)")
    space = add("Play or stop", play_or_press, "Space")
    menu.removeAction(play)
    menu.setDefaultAction(space)
    add("&Loop", playback.toggle_looping, "L", checked=lambda: playback.is_looping)
    menu.addSeparator()
    for heard, keys in _HEARD_KEYS.items():
        is_chosen = partial(lambda choice: playback.heard is choice, heard)
        add(heard.value, partial(playback.play, heard), keys, checked=is_chosen)
    listing(menu, "A &stage", list_waveforms)
    menu.addSeparator()
    record = add("Record", recording.toggle, "R")
    commands.keep(name_buttons)
    return listing(menu, "&Microphone", list_microphones)
