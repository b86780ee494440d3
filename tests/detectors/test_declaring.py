"""What a declaration gets for free, and what it is told when it is wrong."""

import numpy as np
import pytest

import morphviz
from morphviz import plugin
from morphviz.detectors import configure
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.plugin import Axis, Choice, Detector, Number, front_end, peak_ending, stage
from morphviz.scoring.causes import frame_cause
from tests.detectors import examples
from tests.signals import vowel

FILE = """
import numpy as np
from morphviz.plugin import *

@stage("Curve", x=Axis.PERIOD)
def curve(frame, *, fmin):
    return frame.autocorrelation(1000 / fmin)

DETECTOR = Detector("mine", [front_end(), curve, peak_ending(curve)])
"""
ENDING = "peak_ending(curve)])"
RESULT = "frame.autocorrelation(1000 / fmin)"


def with_panel(layers):
    return f"{ENDING[:-1]}, panels=[Panel('curve', 'C', {layers})])"


@pytest.mark.parametrize(
    ("right", "wrong", "advice"),
    [
        (", " + ENDING, "])", "line 9: No stage gives the pitch: end the stages with peak_ending"),
        ("*, fmin", "fmin", r"fmin is a parameter, so put a \* before it"),
        ("*, fmin", "power=2, *, fmin", r"line 5: .*power is a parameter, so put a \* before it"),
        ("*, fmin", "*, fmin, level", r"level is a stage, so put it before the \*"),
        ("*, fmin", "*, fmin, power", "give it a default, as in power=1.0"),
        ("*, fmin", "*, fmni", "takes fmni, which is no parameter; did you mean fmin"),
        ("(frame,", "(frames,", "reads frames, which is no stage; did you mean frame"),
        ("(frame,", "(curve,", "reads curve, which cannot be computed before it"),
        ("front_end(), ", "", r"put front_end\(\) among the stages"),
        ("front_end()", "front_end", r"call it: front_end\(…\)"),
        ("front_end()", "front_end(cutof=500)", "did you mean cutoff"),
        ("front_end()", "front_end(cutoff=5)", "cutoff must be a number from 300 to 3000"),
        ('@stage("Curve", x=Axis.PERIOD)', "", r'put @stage\("Title"\) above curve'),
        ('("Curve", x=Axis.PERIOD)', "", "A stage needs a title"),
        (", x=Axis.PERIOD", "", "needs x=Axis.PERIOD"),
        ("ending(curve)", "ending('curve')", "without quotes"),
        (
            "curve",
            "peak",
            "peak replaces one of peak_ending, so it must return Peaks, .* rename it",
        ),
        ('"mine"', '"a/b"', "needs a name such as"),
        (ENDING, with_panel("[Layer('r', 'curv')]"), "shows 'curv', .* did you mean curve"),
        (ENDING, with_panel("(Layer('r', 'curve'))"), "layers of the panel 'C' must be a list"),
        (ENDING, with_panel("[Layer('r', curve)]"), "Write the layer 'r' as"),
        (ENDING, with_panel("[Layer('r', 'curve', drags='voicin')]"), "did you mean voicing"),
        ("x=Axis.PERIOD", "when=lambda s: s['on'], x=Axis.PERIOD", "line 5: KeyError: 'on'"),
        (RESULT, RESULT + ".values", "line 5: The stage curve returns a bare array; .*frame.like"),
        ("return " + RESULT, RESULT, "The stage curve returns nothing"),
        (RESULT, "frame.like(frame.values[:, :9])", r"shape \(\d+, 9\) and not .* give a new x"),
        (RESULT, "frame.like(np.fft.fft(frame.values))", "complex; take np.abs"),
        (RESULT, "frame * 2", "line 7: TypeError.* numbers are in its .values"),
        (RESULT, f"frame.like((r := {RESULT}).values, r.x / 1000)", "line 5: .* give it in ms"),
        ("Axis.PERIOD", "Axis.FREQUENCY", "line 5: The stage curve has an x from 0 .* in Hz"),
        (RESULT, "frame.like(frame.values[:, :0], frame.x[:0])", "fewer than three columns"),
        (RESULT, "len(frame)", r"no len\(\). A stage's numbers are in its .values"),
        (RESULT, "frame.shape", "numbers are in its .values"),
        (RESULT, "frame[0]", "numbers are in its .values"),
        (RESULT, "np.fft.rfft(frame)", "numbers are in its .values"),
        (RESULT, "frame.like(frame.values.max(axis=1))", "keep one row a frame"),
        (RESULT, "frame.like(frame.values.T)", "keep one row a frame"),
        ('"Curve",', r'"Curve", "$r(\tau)$",', "line 5: .* needs an r before it"),
        ("x=Axis.PERIOD", "Axis.PERIOD", "takes an equation"),
        ("*, fmin", "*, fmin, median=4", "parameter of peak_ending; .* rename yours"),
        ("curve", "noise_floor", "Rename the stage noise_floor: front_end has one"),
        ("import numpy", "import nunpy", "line 2: .* Install it for the Python that runs"),
        ("DETECTOR =", "#", r"last line, .*\[front_end\(\), curve, peak_ending\(curve\)\]"),
        (FILE, "def hps(samples, rate): pass", "is hps meant to be pitch"),
        ("return", "frame.values[:] = 0; return", r"line 7: .*read-only.*work on a .copy\(\)"),
    ],
)
def test_a_mistake_gets_a_sentence_to_act_on(tmp_path, right, wrong, advice):
    assert right in FILE
    (tmp_path / "mine.py").write_text(FILE.replace(right, wrong))
    with pytest.raises(morphviz.MorphvizError, match=advice):
        morphviz.track(vowel(140), 16000, tmp_path / "mine.py")


def test_a_cause_that_names_no_stage_is_told_so():
    stages = [front_end(), examples.comb, peak_ending(examples.comb)]
    detector = Detector("mine", stages, explain=lambda probe, true: plugin.Cause("Lost.", "com"))
    probe = Analysis(Signal.of(vowel(140), 16000)).probe(detector.preset(), 0.3)
    with pytest.raises(morphviz.MorphvizError, match=r"line \d+: .*did you mean comb"):
        frame_cause(detector, probe, 200)


def test_an_own_stage_replaces_one_of_the_ending_and_strength_can_be_left_out():
    @stage("Curve", x=Axis.PERIOD)
    def curve(frame, *, fmin):
        return frame.autocorrelation(1000 / fmin)

    @stage("Always 4 ms")
    def peak(curve):
        return plugin.Peaks(curve.times, np.full(len(curve.times), 4.0), np.ones(len(curve.times)))

    detector = Detector("mine", [front_end(), curve, peak, peak_ending(curve, strength=False)])
    stages = morphviz.analyse(vowel(140), 16000, detector)
    assert "strength" not in stages
    assert stages["contour"].values[8:-8] == pytest.approx(250)


def test_the_interface_is_these_names():
    """Users' files import them, so none may go."""
    released = (
        "RATE Axis Cause Choice Curve Detector Frames Layer Marks Number Panel Points Probe Role "
        "Segments Style Switch front_end marks_ending peak_ending pitch_ending stage"
    )
    added = (
        "PERIOD_LIMITS Candidates Fact Levels NoiseFloor Peaks Periods RecordingStats compared "
        "fact in_proportion is_right path_ending peak_layers periods_ending threshold_line"
    )
    assert set(plugin.__all__) == {*released.split(), *added.split()}


def test_a_choice_takes_its_own_options_in_any_case():
    window = Choice("window", default="Hann", options=("Hann", "Hamming"))
    assert [window.parse(text) for text in ("Hann", "hann", "HAMMING")] == [
        "Hann",
        "Hann",
        "Hamming",
    ]


def test_a_number_finds_its_own_step_and_label():
    order = Number("lpc_order", default=4, low=1, high=12)
    share = Number("share", default=0.5, low=0, high=1)
    assert (order.label, order.step, order.whole) == ("Lpc order", 1, True)
    assert (share.step, share.whole) == (0.01, False)


def test_parts_bring_what_is_read_and_no_more():
    assert "frame" not in examples.RISES.stage and "frame_periods" not in examples.RISES.preset()
    assert examples.VALLEYS.stage["frame"] is examples.frame
    assert [examples.COMB.preset(name)["silence"] for name in ("paper", "refined")] == [0.1, 0.05]
    assert [p.name for p in examples.ESTIMATE.parameters if p.main] == ["least", "fmin", "fmax"]


def test_a_stage_with_no_panel_gets_one_that_suits_it():
    @stage("Squared")
    def squared(signal):
        return signal.like(signal.values**2)

    @stage("Top")
    def top(comb, level):
        return level.filled(comb.times, comb.values.max(axis=1))

    stages = [front_end(), squared, examples.comb, top, peak_ending(examples.comb)]
    panel = Detector("more", stages).panel
    assert (panel["squared"].x, panel["squared"].wide) == (Axis.TIME, False)
    assert (panel["top"].x, panel["top"].wide) == (Axis.TIME, True)
    assert panel["comb"].x is Axis.FREQUENCY
    assert examples.ESTIMATE.panel["estimate"].y is Axis.LOG_FREQUENCY


def test_an_own_contour_may_mark_unvoiced_with_zero():
    @stage("Contour", unit="Hz")
    def contour(level):
        return level.like(np.where(level.times < 0.3, 100, 0))

    f0 = morphviz.track(vowel(140), 16000, Detector("own", [front_end(), contour])).f0
    assert (f0[:30] == 100).all() and np.isnan(f0[30:]).all()


@pytest.mark.parametrize(
    ("detector", "changes", "blamed"),
    [
        (examples.COMB, {"voicing": 1}, "voicing"),
        (examples.VALLEYS, {"voicing": 1}, "voicing"),
        (examples.RISES, {"silence": 0.5}, "silence"),
        (examples.ESTIMATE, {"silence": 0.5}, "silence"),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_each_ending_blames_the_parameter_that_was_spoilt(detector, changes, blamed):
    analysis = Analysis(Signal.of(np.r_[vowel(140, sound="i"), vowel(140, sound="i") / 4], 16000))
    assert analysis.probe(configure(detector), 0.9).at("contour") == pytest.approx(140, rel=0.02)
    probe = analysis.probe(configure(detector, changes=changes), 0.9)
    assert frame_cause(detector, probe, 140).parameter == blamed


def test_a_detector_with_a_signal_of_its_own_offers_no_idle_denoise():
    @stage("Signal")
    def signal(sound):
        return sound

    @stage("Curve", x=Axis.PERIOD)
    def curve(frame, *, fmin):
        return frame.autocorrelation(1000 / fmin)

    own = Detector("own", [front_end(), signal, curve, peak_ending(curve)])
    usual = Detector("usual", [front_end(denoise=(False, True)), curve, peak_ending(curve)])
    assert "denoise" not in own.preset() and "noise_floor" not in own.stage
    assert usual.preset("refined").is_on("clean_spectrogram") and "denoised" in usual.panel


def probe_of_curve(change, x=Axis.PERIOD, **ending):
    @stage("Curve", x=x)
    def curve(frame, *, fmin):
        r = frame.autocorrelation(1000 / fmin)
        if x is Axis.FREQUENCY:
            r = r.like(r.values[:, 1:], 1000 / r.x[1:])
        return r.like(change(r.values))

    detector = Detector("mine", [front_end(), curve, peak_ending(curve, **ending)])
    return detector, Analysis(Signal.of(vowel(200), 16000)).probe(detector.preset(), 0.3)


@pytest.mark.parametrize(
    ("change", "true"),
    [
        (lambda r: np.log(np.abs(r) + 1e-9), 200),
        (lambda r: r / 1000, 200),
        (lambda r: r * np.nan, 200),
        (lambda r: r * 1000, np.nan),
    ],
    ids=["logarithm", "tiny", "nan", "huge"],
)
def test_a_curve_on_another_scale_is_told_so(change, true):
    detector, probe = probe_of_curve(change)
    cause = frame_cause(detector, probe, true)
    assert cause.stage == "curve" and "scale curve to about 1" in cause.text
    assert "scale curve" in detector.decision(probe)


def test_a_high_threshold_is_not_taken_for_a_wrong_scale():
    detector, probe = probe_of_curve(lambda r: r / 5)
    assert frame_cause(detector, probe, 200).parameter == "voicing"
    assert "scale" not in detector.decision(probe)


@pytest.mark.parametrize("true", [100, 310, np.nan])
def test_a_valley_is_called_one_and_is_quoted_by_its_depth(true):
    detector, probe = probe_of_curve(lambda r: 1 - r, valleys=True)
    for text in (frame_cause(detector, probe, true).text, detector.decision(probe)):
        assert "valley" in text and "peak" not in text
        assert f"{1 - probe.row('curve')[40]:.2f}" in text


@pytest.mark.parametrize("true", [100, 310, np.nan])
def test_a_curve_over_frequencies_is_explained_in_hertz(true):
    text = frame_cause(*probe_of_curve(lambda r: r, Axis.FREQUENCY), true).text
    assert "200 Hz" in text and " ms" not in text
