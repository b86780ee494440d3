import numpy as np

from morphviz.dsp import RATE
from morphviz.scene.diagram import block_layout
from tests.teaching.picture import changes, lobes, near, rms
from tests.teaching.spectra import at_harmonics


def area_ratio(panel):
    first, second, *_ = lobes(np.round(panel.drawn("h∗g")[1], 6))
    return second.sum() / first.sum()


def ringing(panel):
    """The strongest frequency of the waveform in view."""
    s = panel.wave("speech")
    return np.abs(np.fft.rfft(s * np.hanning(len(s)), RATE)).argmax()


def harmonics(panel, count=24):
    return at_harmonics(*panel.drawn("|S(f)|"), panel.settings["f0"], count=count)


def has_comb(panel):
    between = at_harmonics(*panel.drawn("|S(f)|"), panel.settings["f0"], 0.5, 24)
    return harmonics(panel) > between + 20


def test_the_waveform_of_an_a(step):
    a, b = step.panels
    s, period = b.wave("speech"), 64
    one = np.roll(s[:period], -s[:period].argmax())
    step.claim(
        "rings and dies down",
        np.allclose(s[period:], s[:-period], atol=0.01),
        len(lobes(one)) > 4,
        rms(one[32:52]) < rms(one[:20]) / 2,
    )
    step.claim("separate causes", near(step.after(F1=500).true_pitch, step.true_pitch, 1e-6))
    step.claim("here 8.0 ms", near(np.diff(a.stage("impulses").times), 0.008))
    step.claim("sets the ringing", near(ringing(step.after(F1=500).panels[1]), 500, 0.1))
    a, lower = step.after(f0=80).panels
    step.aside("Lower F0 to 80 Hz")
    step.claim(
        "keeps its pace",
        near(np.diff(a.stage("impulses").times), 0.0125),
        [near(ringing(panel), 720, 0.1) for panel in (b, lower)],
    )


def test_the_spectrum_of_an_i(step):
    def outline_peaks(panel):
        levels = harmonics(panel, 28)
        tops = np.flatnonzero((levels[1:-1] > levels[:-2]) & (levels[1:-1] > levels[2:])) + 1
        return (tops + 1) * 125, levels[tops]

    def lie_at(places, formants):
        return [np.abs(places - formant).min() < 125 for formant in formants]

    a, b = step.panels
    step.aside("two scales", "Set F₁ to 720")
    step.claim("F0 = 125 Hz apart", has_comb(b))
    places, levels = outline_peaks(b)
    hertz, gain = a.drawn("|H(f)|")
    step.claim(
        "at the formants", lie_at(places, (300, 2200, 2950)), near(hertz[gain.argmax()], 300)
    )
    step.claim("10 dB above", levels[0] > levels[1:] + 10)
    other = step.after(F1=720, F2=1150).panels[1]
    step.claim("outline moves", lie_at(outline_peaks(other)[0], (720, 1150)), has_comb(other))


def test_the_first_formant(step):
    a, b = step.panels
    (hertz, gain), (times, h) = a.drawn("|H(f)|"), b.drawn("h(n)")
    step.claim(
        "half a cosine", near(np.ptp(hertz[gain > 1e-6]), 50, 0.05), hertz[gain.argmax()] == 500
    )
    inverse = np.sin(2 * np.pi * np.outer(times / 1000, hertz)) @ gain
    step.claim("In time", np.allclose(h, inverse / inverse.max(), atol=0.005))
    step.claim("less than a tenth", a.settings["B1"] == 50, 0.9 < -h[times > 5].min() < 1)
    times, h = step.after(B1=250).panels[1].drawn("h(n)")
    step.aside("Widen B₁ to 250 Hz")
    step.claim("dies away", np.abs(h[times > 5]) < 0.15)


def test_one_period(step):
    a, b, c = step.panels
    (times, h), g, s = a.drawn("h(n)"), b.drawn("g(n)")[1], c.drawn("h∗g")[1]
    step.claim("6 ms long", near(times[-1], 6))
    step.claim("rings at 500 Hz", np.abs(h - np.sin(2 * np.pi * 0.5 * times)) < 0.1)
    step.claim("one puff", len(lobes(g)) == 1)
    convolved = np.convolve(h, g)[: len(h)]
    step.claim("convolution", np.allclose(s, convolved / np.abs(convolved).max(), atol=1e-6))
    first, second, _ = lobes(np.round(s, 6))
    step.claim(
        "hardly taller",
        near(second.max(), first.max(), 0.05),
        len(first) > 1.5 * len(second),
        near(area_ratio(c), 0.7, 0.07),
    )
    step.aside("Raise N₁ to 25")
    step.claim("stands out far more", area_ratio(step.after(N1=25).panels[2]) < 0.5)


def test_the_whole_chain(step):
    a, _, c = step.panels
    blocks = block_layout(a.settings)
    step.claim(
        "in series",
        step.workspace.shows_diagram,
        [name for name in blocks if "impulses" in blocks[name].inputs] == ["pulse"],
        "pulse" in blocks["speech"].inputs,
    )
    start = a.stage("impulses").times[0]
    g, h = a.wave("pulse", start, start + 0.005), a.wave("response", start, start + 0.0059)
    step.claim(
        "B₁ is 150 Hz",
        changes(a.settings.detector.preset(), a.settings) == {"B1": 150},
        np.abs(h[-12:]).max() < 0.7 * h.max(),
    )
    step.claim("a positive lobe", g > -0.02, c.wave("speech", start + 0.0005, start + 0.0018) > 0)
    periods = (
        p.wave("speech", start + 0.0002, start + 0.006)
        for p in (c, step.after(lips=True).panels[2])
    )
    leads = [first / second for first, second, *_ in (map(np.sum, lobes(s)) for s in periods)]
    step.aside("Switch on Lip radiation")
    step.claim("loses its lead", leads[0] > 1.4, leads[1] < 1)


def test_a_voice_of_known_pitch(step):
    reference = step.scene.recording.reference
    step.claim("exact pitch", near(reference.f0, 125 * 1.5**reference.times, 0.01))
    step.claim("an FFE of 0.0 %", step.contour.ffe == 0)
    step.aside("A real voice")
    noisy = step.after("voice-lab", noise=50)
    shaky = noisy.after("voice-lab", jitter=6)
    step.claim("at random", rms(np.diff(np.log(shaky.scene.recording.reference.f0))) > 0.03)
    step.claim("little harm", noisy.contour.ffe < 5)
    step.claim("breaks up", shaky.contour.ffe > 20)
