import numpy as np
import parselmouth
import pytest
import soundfile
from parselmouth.praat import call

from morphviz.files.references import read_reference
from tests.gui.user import cell
from tests.signals import vowel


def test_the_whole_journey(start, speech, truth):
    user = start()
    with user.answering(speech, truth):
        user.press("Ctrl+O", "Ctrl+R")
    user.set("fmin", 130)
    user.tab("Inspect")
    inspector, before = user.inspector, user.ffe
    assert before > 40
    assert any(label in ("missed voicing", "doubling") for label, _, _ in user.drawn()["contour"])
    user.click(*cell(inspector.failures, 0))
    assert user.view.cursor < 0.7
    assert "is below fmin (130 Hz)" in inspector.cause.text()
    assert "reference" in [label for label, _, _ in user.drawn()["autocorrelation"]]
    user.push("Find a fix")
    assert inspector.fix_choice.currentText().startswith("Fmin: 130 → 1")
    user.push("Apply")
    assert user.ffe < 5
    assert "no longer wrong" in inspector.cause.text()
    user.press("Ctrl+Z")
    assert (user.workspace.active["fmin"], user.ffe) == (130, before)
    assert "is below fmin" in inspector.cause.text()


def test_the_journey_by_keys_on_real_speech(user, test_data):
    user.drop(test_data / "speech" / "arctic-jmk-a0001.flac")
    user.set("voicing", 0.9)
    user.push("▾ Refinements")
    user.press("P", "N")
    before = user.ffe
    assert user.window.sidebar.controls.controls["voicing"].isVisible()
    user.press("F", "Shift+F")
    assert user.workspace.active["voicing"] < 0.9
    assert user.ffe < before
    assert user.inspector.scores.rows[1][0].startswith("−")


def test_keys_go_through_the_failures_worst_first(user, truth):
    user.drop(truth)
    user.set("fmin", 130)
    user.set("fmax", 180)
    user.press("N")
    first = user.view.cursor
    user.press("N")
    assert first < 0.7 < 1 < user.view.cursor
    user.press("Shift+N")
    assert user.view.cursor == first
    user.set("fmin", 140)
    assert "(140 Hz)" in user.inspector.cause.text()
    assert user.view.cursor == first


def test_scores_follow_the_selection(user, truth):
    user.drop(truth)
    user.set("fmin", 130)
    user.tab("Inspect")
    user.select(0.1, 0.6)
    assert user.ffe == 100
    user.select(0.75, 1.3)
    assert user.ffe < 10


def test_an_estimate_serves_as_the_reference_on_request_and_is_called_one(user):
    user.set("fmin", 130)
    user.tab("Inspect")
    user.choose(user.inspector.reference, "An estimate")
    assert "against an estimate" in user.inspector.cause.text()
    assert any("estimate" in label for label, _, _ in user.drawn()["contour"])
    assert user.ffe > 40  # the bad Fmin has not reached the estimate
    user.tab("Consensus")
    assert "this detector's own" in user.inspector.cause.text()
    user.choose(user.inspector.reference, "None")
    user.press("Right", "N", "F")
    assert user.session.scene.recording.reference is None
    assert "A fix needs a reference" in user.notices


def test_a_laryngograph_channel_serves_as_the_reference(user, tmp_path):
    contact = 0.3 * np.tanh(3 * np.sin(2 * np.pi * 110 * np.arange(9600) / 16_000))
    soundfile.write(path := tmp_path / "egg.wav", np.stack([vowel(110), contact], axis=1), 16_000)
    user.drop(path)
    user.choose(user.window.toolbar.channel, "Channel 1 of 2")
    user.tab("Inspect")
    user.choose(user.inspector.reference, "Channel 2 (laryngograph)")
    reference = user.session.scene.recording.reference
    assert not reference.is_estimate
    assert np.nanmedian(reference.f0) == pytest.approx(110, rel=0.01)
    assert user.ffe < 6
    user.choose(user.window.toolbar.channel, "Channel 2 of 2")
    assert user.inspector.reference.currentText() == "Channel 1 (laryngograph)"


def test_a_reference_of_another_length_is_warned_of(user, tmp_path):
    (path := tmp_path / "other.csv").write_text("".join(f"{t / 100},99\n" for t in range(900)))
    user.drop(path)
    assert "1.6" in user.notices


def test_marks_become_a_reference_that_can_be_undone_and_exported(user, tmp_path):
    user.click(user.contour, user.contour.point_of(0.4))
    user.press("-", "M")
    panel = user.panels["thresholds"]
    for period in (*range(-3, 4), 5, 5):  # a second click takes a mark away
        user.click(panel, panel.point_of(0.4 + period / 110))
    user.press("Esc")
    user.click(panel, panel.point_of(0.35))
    assert len(user.workspace.recording.marks.periods) == 7
    user.press("U")
    assert "First drag" in user.notices
    user.select(1.1, 1.2)
    user.press("U", "Esc", "Esc")
    user.tab("Inspect")
    assert user.inspector.reference.currentText() == "Your marks alone"
    assert "false voicing" in user.inspector.failures.item(0).text()
    saved = read_reference(user.export(tmp_path / "mine.csv", "Reference"))
    assert saved.f0[40] == pytest.approx(110, rel=0.04)
    assert list(saved.sure[[20, 40, 115]]) == [False, True, True]
    user.press("Ctrl+Z")
    assert user.ffe == 0
    user.menu("Inspect", "Clear marks in the selection, or all")
    user.press("Shift+M")
    assert user.workspace.recording.marks.periods == (user.view.cursor,)


def test_a_click_on_a_label_selects_its_interval(user, speech):
    grid = call("Create TextGrid", 0, 1.6, "words phones tones", "tones")
    for tier, time in ((1, 0.7), (1, 1.0), (2, 0.25)):
        call(grid, "Insert boundary", tier, time)
    call(grid, "Set interval text", 1, 3, "<b>ɔː</b>")
    call(grid, "Insert point", 3, 1.3, "H*")
    parselmouth.Data.save(grid, str(speech.with_suffix(".TextGrid")))
    user.drop(speech)
    tiers = user.window.recording.tiers
    assert "<b>ɔː</b>" in [label.text for label in tiers.canvas.plot.labels]
    for x, y, selection in ((1.2, 2.5, (1.0, 1.6)), (0.1, 1.5, (0, 0.25)), (1.2, 0.5, None)):
        user.click(tiers, tiers.point_of(x, y))
        assert user.view.selection == selection
    assert user.view.cursor == 1.3
    user.menu("File", "Close labels")
    assert not tiers.isVisible()
    with user.answering(speech.with_suffix(".TextGrid")):
        user.menu("File", "Open labels")
    assert tiers.isVisible()


def test_stress_spoils_the_analysis_and_not_the_file(user, speech, truth):
    user.drop(truth)
    content, drawn, clean = speech.read_bytes(), user.drawn(), user.ffe
    user.tab("Stress")
    user.click(user.control("inverted").box)
    assert user.drawn()["thresholds"] != drawn["thresholds"]
    user.click(user.control("telephone").box)
    user.slide("clicks", 0.3)
    user.slide("reverberation", 0.3)
    user.choose(user.control("noise").box, "white")
    user.slide("snr", 0)
    assert user.ffe > clean + 20
    user.push("Reset", user.window.sidebar.stress)
    assert (user.ffe, speech.read_bytes()) == (clean, content)
    assert user.drawn()["thresholds"] == drawn["thresholds"]
