"""Recording waits for the consent that macOS asks for."""

import pytest
from PySide6.QtCore import Qt

from morphviz import MorphvizError
from morphviz.gui.audio import recorder as recording

Status = Qt.PermissionStatus


@pytest.mark.parametrize(
    ("status", "is_stopped", "failure"),
    [
        (Status.Granted, False, "the device was asked for"),
        (Status.Denied, False, recording.REFUSED),
        (Status.Granted, True, ""),
        (Status.Undetermined, False, "the device was asked for"),
    ],
    ids=["allowed", "refused", "stopped first", "Qt cannot ask, as for Python on macOS"],
)
def test_no_device_is_opened_before_the_answer(qapp, monkeypatch, status, is_stopped, failure):
    def device(_):
        raise MorphvizError("the device was asked for")

    questions, endings, now = [], [], Status.Undetermined
    monkeypatch.setattr(recording, "input_device", device)
    monkeypatch.setattr(qapp, "checkPermission", lambda _: now)
    monkeypatch.setattr(qapp, "requestPermission", lambda *asked: questions.append(asked[-1]))
    recorder = recording.Recorder()
    recorder.finished.connect(lambda *ending: endings.append(ending))
    recorder.start()
    assert recorder.is_recording and not endings
    if is_stopped:
        recorder.stop()
    now, (answer,) = status, questions
    answer()
    assert endings == [(None, failure)] and not recorder.is_recording
