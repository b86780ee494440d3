import numpy as np
import pytest

from morphviz.files.references import read_reference
from morphviz.gui.audio.player import Player
from tests.gui.doubtful import SQUEAK, SQUEAK_HZ, labels, write_squeaky
from tests.gui.user import RIGHT


@pytest.fixture
def user(start, tmp_path):
    """With consensus at its first doubt: the squeak, which it halves."""
    user = start()
    user.drop(write_squeaky(tmp_path / "squeaky.wav"))
    user.press("5", "N")
    return user


def squeak(user):
    return user.workspace.recording.corrections.of(range(SQUEAK.start, SQUEAK.stop))[1]


def test_keys_alone_accept_move_undo_and_remove(user):
    user.press("Y")
    assert squeak(user) == pytest.approx(SQUEAK_HZ, rel=0.01)
    assert user.inspector.cause.text().startswith("Corrected")
    assert user.contour.canvas.plot.y.high > np.log2(SQUEAK_HZ) + 0.1
    user.press("Ctrl+Down", "Ctrl+Down")
    assert squeak(user) == pytest.approx(SQUEAK_HZ / 4, rel=0.01)
    user.press("Ctrl+Z")
    assert squeak(user) == pytest.approx(SQUEAK_HZ / 2, rel=0.01)
    user.press("Shift+Up")
    assert squeak(user) == pytest.approx(SQUEAK_HZ, rel=0.01)
    user.press("Shift+X")
    assert not user.workspace.recording.corrections
    user.press("Esc", "Ctrl+Right", "Ctrl+Right", "X")
    assert "First drag" in user.notices


def test_the_status_line_gives_a_correction_after_the_decision_that_it_overrules(user):
    user.press("X")
    said = user.window.status.decision.text
    assert said.index("voiced:") < said.index("corrected to unvoiced")


def test_a_correction_stays_when_a_slider_mends_the_contour_under_it(user):
    user.press("Ctrl+Up")
    user.set("fmax", 800)
    user.press("1")
    assert squeak(user) == pytest.approx(SQUEAK_HZ, rel=0.01)
    ((_, drawn),) = [(x, y) for name, x, y in user.contour.canvas.drawn if name == "corrected"]
    assert np.nanmedian(2**drawn) == pytest.approx(SQUEAK_HZ, rel=0.01)
    assert not set(range(SQUEAK.start, SQUEAK.stop)) & set(user.drawn_pitch())


def test_a_click_on_a_candidate_takes_its_line_and_any_other_click_deselects(user):
    user.click(user.contour, user.contour.point_of(1.75, np.log2(SQUEAK_HZ)))
    assert squeak(user) == pytest.approx(SQUEAK_HZ, rel=0.01)
    corrections = user.workspace.recording.corrections
    user.click(user.contour, user.contour.point_of(1.75, np.log2(460)))
    assert (user.view.selection, user.workspace.recording.corrections) == (None, corrections)


def test_another_detectors_contour_is_taken_from_the_contours_menu(user):
    user.press("X")
    user.set("fmax", 800)
    user.click(user.contour, user.contour.point_of(1.5), RIGHT)
    user.menu("Correct", "Take the contour of", "YIN")
    assert squeak(user) == pytest.approx(SQUEAK_HZ, rel=0.01)


def test_a_correction_is_hummed_at_once_and_the_view_stays(user, monkeypatch):
    played = []
    monkeypatch.setattr(Player, "play", lambda _, source, rate: played.append((source, rate)))
    user.press("Ctrl+Down")
    ((source, rate),) = played
    sound = np.concatenate(list(source()))
    middle = sound[len(sound) // 2 - 400 :][:800]
    spectrum = np.abs(np.fft.rfft(middle * np.hanning(800), rate))
    assert spectrum[:300].argmax() == pytest.approx(SQUEAK_HZ / 4, abs=4)
    user.push("Correct")
    user.menu("Hear each correction")
    user.press("X")
    assert len(played) == 1


def test_with_no_loudspeaker_a_correction_brings_no_complaint(user):
    user.press("Y")
    assert (user.notices, "corrected" in labels(user)) == ("", True)


def test_the_corrected_contour_becomes_a_reference_that_no_slider_moves(user, tmp_path):
    user.press("Y", "Esc")
    with user.answering(path := tmp_path / "squeaky.f0.csv"):
        user.choose(user.inspector.reference, "The contour with your corrections…", waits=False)
    assert read_reference(path).f0[SQUEAK] == pytest.approx(SQUEAK_HZ, rel=0.01)
    assert (user.inspector.reference.currentText(), user.notices) == (f"File {path.name}", "")
    assert [row.kind.value for row in user.inspector.failures.rows if row.frames > 3] == ["halving"]
    before = user.ffe
    user.set("fmax", 800)
    assert user.ffe < before - 2
