"""The strips along the sliders."""

import shutil

from morphviz.sweeps.pieces import Sweep
from tests.gui.user import along, grip
from tests.pulse import wait_until


def strips(user):
    controls = user.window.sidebar.controls.controls.values()
    return {name: strip for control in controls for name, strip in control.strips.items()}


def wait_for_strips(user):
    wait_until(lambda: all(each.errors and not each.is_stale for each in strips(user).values()))


def test_a_strip_gives_the_error_that_its_value_then_has(user, truth):
    user.drop(truth)
    wait_for_strips(user)
    assert set(strips(user)) == {"M", "clip_ratio", "fmin", "fmax"}
    strip = strips(user)["clip_ratio"]
    good, bad = (strip.grab().toImage().pixelColor(along(strip, x)) for x in (0.4, 0.96))
    assert good.lightness() > bad.lightness() + 50
    words = strip.words_at(along(strip, 0.96).x())
    user.click(strip, along(strip, 0.96))
    value, ffe = user.workspace.active["clip_ratio"], user.session.scene.score.ffe
    assert words.startswith(f"Clip ratio = {value:g}: FFE {ffe:.1f} %, against the reference")


def test_the_blank_end_of_a_strip_names_and_sets_nothing(user):
    wait_for_strips(user)
    for name, share in (("fmin", 0.95), ("fmax", 0.05)):
        strip = strips(user)[name]
        assert not strip.words_at(along(strip, share).x())
        user.click(strip, along(strip, share))
    assert (user.workspace.active["fmin"], user.workspace.active["fmax"]) == (60, 500)


def test_nothing_is_swept_during_a_drag_and_the_other_strips_follow_it(user, monkeypatch):
    wait_for_strips(user)
    assert "against the estimate of consensus" in strips(user)["M"].words_at(50)
    before = {name: strip.errors for name, strip in strips(user).items()}
    pitch, during_drag = Sweep._pitch, []

    def noting(*arguments):
        during_drag.append(user.session.is_dragging)
        return pitch(*arguments)

    monkeypatch.setattr(Sweep, "_pitch", noting)
    slider = user.control("M").slider
    with user.holding(slider, grip(slider)) as move:
        move(along(slider, 0.05))
        wait_until(lambda: strips(user)["fmin"].is_stale)
        assert not strips(user)["M"].is_stale
    wait_for_strips(user)
    assert during_drag and not any(during_drag)
    assert [name for name, strip in strips(user).items() if strip.errors is before[name]] == ["M"]


def test_consensus_has_no_strips_against_itself(user, truth):
    user.tab("Consensus")
    user.drop(truth)
    wait_until(lambda: strips(user)["waveform_weight"].errors)
    user.tab("Inspect")
    user.choose(user.inspector.reference, "None")
    assert not any(strip.errors for strip in strips(user).values())


def test_the_choice_of_an_estimate_outlasts_other_files(user, speech, truth, tmp_path):
    for name in ("known", "bare"):
        shutil.copy(speech, tmp_path / f"{name}.wav")
    shutil.copy(truth, tmp_path / "known.f0.csv")
    user.tab("Inspect")
    chooser = user.inspector.reference
    assert chooser.count() == 4 and not chooser.estimator.isVisible()
    user.choose(chooser, "An estimate")
    user.choose(chooser.estimator, "yin")
    user.drop(tmp_path / "known.wav")
    assert not user.session.scene.recording.reference.is_estimate
    user.drop(tmp_path / "bare.wav")
    assert user.session.scene.recording.reference.name == "the estimate of yin"
    user.choose(chooser, "None")
    user.drop(speech)
    assert user.session.scene.recording.reference is None
