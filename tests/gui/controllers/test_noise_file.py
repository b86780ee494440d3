"""A user's own noise as a stress."""

import numpy as np
import soundfile


def choose_noise(user, answer):
    user.tab("Stress")
    with user.answering(answer):
        user.choose(user.control("noise").box, "file")


def test_a_noise_file_is_asked_for_added_and_undone(user, tmp_path):
    clean = user.session.scene.recording.signal.samples
    soundfile.write(tmp_path / "fan.wav", np.sin(np.arange(8000) * 2 * np.pi * 0.4) / 2, 8000)
    choose_noise(user, tmp_path / "fan.wav")
    assert user.control("noise").box.currentText() == "file"
    added = user.session.scene.recording.signal.samples - clean
    assert np.abs(np.fft.rfft(added[:8000])).argmax() == 3200
    user.press("Ctrl+Z")
    assert np.array_equal(user.session.scene.recording.signal.samples, clean)


def test_a_file_that_is_no_sound_or_no_file_at_all_changes_nothing(user, tmp_path):
    (tmp_path / "notes.wav").write_text("no sound")
    for answer in (lambda dialog: dialog.reject(), tmp_path / "notes.wav"):
        choose_noise(user, answer)
        assert user.workspace.stress.noise == user.control("noise").box.currentText() == "none"
    assert "notes.wav" in str(user.notices)


def test_a_noise_file_that_was_overwritten_is_heard_anew(user, tmp_path):
    clean = user.session.scene.recording.signal.samples
    for hertz in (3200, 500):
        tone = np.sin(np.arange(8000) * 2 * np.pi * hertz / 8000) / 2
        soundfile.write(tmp_path / "fan.wav", tone, 8000)
        choose_noise(user, tmp_path / "fan.wav")
        added = user.session.scene.recording.signal.samples - clean
        assert np.abs(np.fft.rfft(added[:8000])).argmax() == hertz
