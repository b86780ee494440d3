"""Inspecting a recording that has no reference."""

import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call

import morphviz
from morphviz.detectors.declare import Axis
from morphviz.engine import evidence
from tests.gui.doubtful import SQUEAK, SQUEAK_HZ, labels, write_squeaky
from tests.gui.user import cell


@pytest.fixture
def squeaky(tmp_path):
    return write_squeaky(tmp_path / "squeaky.wav")


def test_the_whole_journey_ends_in_praat(start, squeaky, tmp_path):
    user = start()
    with user.answering(squeaky):
        user.press("Ctrl+O")
    user.tab("Consensus")
    user.tab("Inspect")
    assert "doubt" in labels(user)
    assert user.inspector.failures.item(0).text().endswith("an octave low?")
    user.click(*cell(user.inspector.failures, 0))
    assert user.view.selection == pytest.approx((1.7, 1.85), abs=0.025)
    assert f"It may be {SQUEAK_HZ} Hz, not {SQUEAK_HZ // 2} Hz." in user.inspector.cause.text()
    assert {"it may be", "candidates"} <= labels(user)
    user.press("Ctrl+Up")
    assert "corrected" in labels(user)
    assert user.inspector.failures.item(0).text().endswith("✓")
    user.select(2.3, 2.4)
    user.press("X")
    with user.answering(saved := tmp_path / "work.json"):
        user.press("Ctrl+S")

    again = start()
    with again.answering(saved):
        again.press("Ctrl+O")
    again.press("Ctrl+F")
    assert {"corrected", "made unvoiced"} <= labels(again)
    pitch, tier, table = (
        str(again.export(tmp_path / f"out.{suffix}", "Contour"))
        for suffix in ("Pitch", "PitchTier", "csv")
    )
    recording = morphviz.load(squeaky)
    found = np.nan_to_num(morphviz.track(recording.samples, recording.rate).f0)
    f0 = parselmouth.read(pitch).selected_array["frequency"]
    assert found[SQUEAK] == pytest.approx(SQUEAK_HZ / 2, rel=0.01)
    assert f0[SQUEAK] == pytest.approx(2 * found[SQUEAK], abs=0.01)
    assert found[232:239].all()
    assert not f0[232:239].any()
    assert f0[:160] == pytest.approx(found[:160])
    assert call(parselmouth.read(tier), "Get value at time", 1.78) == pytest.approx(f0[178])
    rows = call("Read Table from comma-separated file", table)
    assert float(call(rows, "Get value", 179, "f0_hz")) == pytest.approx(f0[178])


def test_no_score_is_shown_and_nothing_is_called_true(user, squeaky):
    user.drop(squeaky)
    user.tab("Inspect")
    inspector = user.inspector
    assert (inspector.reference.currentText(), inspector.scores.isVisible()) == ("None", False)
    assert "FFE" not in user.contour.canvas.plot.title
    assert "expected to be wrong" in inspector.cause.text()
    for _ in range(inspector.failures.count()):
        user.press("N")
        assert not {"true", "reference"} & set(inspector.cause.text().lower().split())
    user.tab("This stage")
    assert not {"doubt", "candidates", "it may be"} & labels(user)


def test_the_shading_follows_the_sliders_on_evidence_that_is_gathered_once(
    user, squeaky, monkeypatch
):
    gather, calls = evidence.gather_evidence, []
    monkeypatch.setattr(evidence, "gather_evidence", lambda *a: calls.append(1) or gather(*a))

    def shaded_seconds():
        bands = [trace.x for trace in user.contour.canvas.plot.traces if trace.group == "doubt"]
        return sum((x[3::4] - x[::4]).sum() for x in bands)

    user.drop(squeaky)
    user.press("5")
    user.tab("Inspect")
    assert 0.1 < shaded_seconds() < 0.3
    user.set("fmax", 120)
    assert shaded_seconds() > 2
    user.set("fmax", 800)
    assert "octave" not in " ".join(row.kind.value for row in user.inspector.failures.rows)
    assert len(calls) == 1


@pytest.mark.parametrize("key", ["1", "2", "3", "4", "5", "6", "7", "8", "9"])
def test_going_to_a_doubt_zooms_to_it_with_a_waveform_on_every_page(user, squeaky, key):
    user.drop(squeaky)
    user.press(key, "N")
    view, scene = user.view, user.session.scene
    assert view.range.holds(view.selection.start)
    assert view.range.length < view.selection.length + 1.01
    waves = [
        trace
        for placed in scene.panels
        if placed.plot.x.label == Axis.TIME.value
        and (placed.plot.x.low, placed.plot.x.high) == view.detail
        for trace in placed.plot.traces
        if len(trace.x) >= 0.9 * 4000 * view.detail.length and np.nanmin(trace.y) < 0
    ]
    assert waves
