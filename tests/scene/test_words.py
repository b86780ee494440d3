"""What is said about a panel is what the panel draws, for every registered detector."""

import re

import numpy as np
import pytest

from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import PRESETS, Curve, Frames, Style
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.exhibits import EXHIBITS
from morphviz.plugin import compared
from tests.signals import vowel

COMPARISON = re.compile(r"\d\.\d+ [≥≤<>] (?:[a-z ]+ )?(-?\d+\.\d+)")
GUIDES = Style.LEVEL, Style.DASHED, Style.STEPS


@pytest.fixture(scope="module")
def analysis():
    """A vowel, loud noise, a faint vowel and a pause, for 0.3 s each."""
    noise = 0.2 * np.random.default_rng(0).standard_normal(4800)
    parts = vowel(130, 0.3), noise, vowel(180, 0.3) / 12, noise / 1000
    return Analysis(Signal.of(np.concatenate(parts), 16000))


def layers(settings):
    for panel in settings.detector.panels:
        if settings.is_on(panel.stage) and (panel.when is None or panel.when(settings)):
            yield from (each for each in panel.layers if each.when is None or each.when(settings))


def heights(layer, probe):
    """Where a line lies on the value axis; for a line over time, near the cursor."""
    if isinstance(layer.source, str):
        value = probe.value(layer.source)
        if isinstance(value, Curve) and not value.is_waveform:
            return [value.at(probe.time)]
        return [] if isinstance(value, Frames) or layer.style not in GUIDES else value.values
    points = layer.source(probe) if layer.style in GUIDES else None
    if points is None:
        return []
    y = np.asarray(points.y, float)
    return y[np.abs(points.x - probe.time) < 0.03] if layer.style is Style.STEPS else y


def is_among(number, values):
    decimals = len(number.partition(".")[2])
    return any(abs(float(number) - value) <= 0.51 * 10**-decimals for value in values)


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("name", DETECTORS)
def test_every_threshold_in_the_status_line_is_drawn_at_that_height(analysis, name, preset):
    settings, quoted = DETECTORS[name].preset(preset), 0
    for time in np.arange(0.05, 1.2, 0.05):
        probe = analysis.probe(settings, time)
        status = settings.detector.decision(probe)
        drawn = [height for layer in layers(settings) for height in heights(layer, probe)]
        for threshold in COMPARISON.findall(status):
            assert is_among(threshold, drawn), status
            quoted += 1
    assert quoted


@pytest.mark.parametrize("name", DETECTORS)
def test_a_line_that_sets_a_parameter_lies_where_its_slider_says(analysis, name):
    # The fitted terms move consensus's line away from its slider in every frame.
    settings = DETECTORS[name].preset().changed({"fitted": False} if name == "consensus" else {})
    probe = analysis.probe(settings, 0.15)
    for layer in layers(settings):
        if layer.style is Style.LEVEL and layer.drags in ("voicing", "floor", "silence"):
            parameter = settings.detector.parameter(layer.drags)
            meaning = parameter.meaning(settings, 130) if parameter.meaning else ""
            said = [f"{settings[layer.drags]:.3f}", *re.findall(r"\d+\.\d+", meaning)]
            assert any(is_among(number, heights(layer, probe)) for number in said), layer.label


def test_morph_spectrum_quotes_the_decibels_that_its_spectrum_shows(analysis):
    probe = analysis.probe(DETECTORS["morph-spectrum"].preset(), 0.15)
    peak = float(re.search(r"peak (\S+) ≥ 4.0 dB", DETECTORS["morph-spectrum"].decision(probe))[1])
    assert peak == pytest.approx(probe.row("lpc_spectrum")[16:134].max(), abs=0.5)


def test_numbers_that_differ_never_look_equal():
    assert compared(0.2996, 0.3) == "0.2996 < 0.3000"
    assert compared(0.3, 0.3) == "0.30 ≥ 0.30"
    assert compared(0.3, 0.3, is_strict=True) == "0.30 ≤ 0.30"


@pytest.mark.parametrize(
    "declared", [*DETECTORS.values(), *EXHIBITS.values()], ids=lambda d: d.name
)
def test_every_legend_has_a_word(declared):
    labels = {layer.label for panel in declared.panels for layer in panel.layers if layer.label}
    assert not [label for label in labels if not re.search(r"[A-Za-z]{3}", label)]
