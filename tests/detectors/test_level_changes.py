"""A clear voice is voiced at any level: in a fade, beside a knock, and after a louder speaker."""

import numpy as np
import pytest

import morphviz
from benchmarks.conditions import SECOND_SPEAKER, Field
from benchmarks.speech import ours, read_folder, run
from morphviz.detectors import configure
from morphviz.dsp import degrade
from morphviz.engine.analysis import Analysis
from morphviz.engine.evidence import voice_range
from morphviz.engine.signal import Signal
from morphviz.files.references import read_reference
from morphviz.scoring.causes import frame_cause
from morphviz.scoring.fit import mismatch_warning
from tests.signals import vowel

RATE, HOP = 8000, 80

# How far down the level is, from 0 to 1, at each share `u` of the vowel's length
SHAPES = {
    "steady": lambda u, random: 0 * u,
    "fade": lambda u, random: u,
    "swell": lambda u, random: 1 - u,
    "hump": lambda u, random: np.abs(2 * u - 1),
    "dip": lambda u, random: 1 - np.abs(2 * u - 1),
    "step down": lambda u, random: u > random.uniform(0.1, 0.9),
    "step up": lambda u, random: u < random.uniform(0.1, 0.9),
    "steps": lambda u, random: random.permutation([0, 1, *random.random(2)])[(4 * u).astype(int)],
    "waves": lambda u, random: (1 + np.sin(2 * np.pi * random.uniform(2, 8) * u)) / 2,
}


def changing_vowel(shape, seed, pause=0, has_click=False):
    """The sound, and its pitch in each frame. Every other one changes by the full 40 dB."""
    random = np.random.default_rng([seed, list(SHAPES).index(shape)])
    length = random.integers(200, 600) * HOP
    hertz = random.choice([100, 120, *(75 * 2 ** random.uniform(0, 2.6, 4))])
    f0 = hertz * (1 + random.choice([0, 0.003, 0.03]) * np.sin(35 * np.arange(length) / RATE))
    sound = vowel(f0, rate=RATE, sound=random.choice([*"aeiou"]))
    sound = degrade.white_noise(sound, RATE, random.choice([25, 40, 80]), seed)
    decibels = 40 if seed % 2 else random.uniform(10, 40)
    sound = sound * 10 ** (-decibels / 20 * SHAPES[shape](np.arange(length) / length, random))
    sound = np.pad(sound, pause * HOP)
    sound += random.choice([0, 5e-5]) * random.standard_normal(len(sound))
    if has_click:
        click = np.exp(-np.arange(random.choice([1, 40])) / 10)
        sound *= random.choice([1, 0.03])
        sound[random.integers(len(sound) - 40) :][: len(click)] += click * random.choice(
            [-1, 1], len(click)
        )
    return sound, np.pad(f0[::HOP], pause, constant_values=np.nan)


def share_kept(found, true):
    return np.mean(np.abs(found / true - 1)[true > 0] < 0.05)


@pytest.mark.parametrize("has_click", [False, True], ids=("", "click"))
@pytest.mark.parametrize("pause", [0, 70], ids=("trimmed", "pauses"))
@pytest.mark.parametrize("shape", SHAPES)
def test_a_clear_vowel_is_kept_under_any_change_of_level(shape, pause, has_click):
    for seed in range(6):
        sound, true = changing_vowel(shape, seed, pause, has_click)
        found = morphviz.track(sound, RATE).f0
        assert share_kept(found, true) > 0.95, seed
        assert not (found[: max(pause - 4, 0)] > 0).any(), seed
        assert not (found[len(found) - pause + 4 :] > 0).any(), seed


@pytest.mark.parametrize("per_second", [3, 5, 8])
@pytest.mark.parametrize("hertz", [90, 150, 320])
def test_a_trimmed_vowel_with_a_tremor_is_kept(hertz, per_second):
    swing = np.sin(2 * np.pi * per_second * np.arange(3 * RATE) / RATE)
    f0 = hertz * 2 ** (swing / 12)
    sound = vowel(f0, rate=RATE) * 10 ** (10 * swing / 20) / 4
    assert share_kept(morphviz.track(sound, RATE).f0, f0[::HOP]) > 0.95


@pytest.mark.parametrize("shape", SHAPES)
def test_denoising_takes_nothing_off_a_vowel_with_no_pause(shape):
    def levels(samples):
        return samples.reshape(-1, 4 * HOP).std(axis=1)

    for seed in range(4):
        sound = changing_vowel(shape, seed)[0][: 2 * RATE]
        left = morphviz.analyse(sound, RATE, "autoc", denoise=True)["denoised"].values
        assert np.percentile(levels(left) / levels(sound), 10) > 0.7, seed


def test_a_click_is_cut_down_and_the_voice_is_left_as_it_is():
    sound = 0.01 * np.pad(vowel(40, 1, RATE), RATE // 2) + 0.2
    assert np.array_equal(morphviz.analyse(sound, RATE)["declicked"].values, sound)
    for place in (0, RATE, len(sound) - 1):
        clicked = sound + (np.arange(len(sound)) == place)
        left = morphviz.analyse(clicked, RATE)["declicked"].values
        assert np.abs(left - sound).max() < 0.04


def test_the_phrase_level_follows_each_speaker():
    turn = np.tile(np.pad(vowel(130, 0.4, RATE), (0, 2400)), 4)
    level = morphviz.analyse(np.r_[turn, turn / 20], RATE)["phrase_level"].values
    syllables = np.arange(4) * 70 + 20
    assert level[syllables] == pytest.approx(1, rel=0.1)
    assert level[280 + syllables] == pytest.approx(1 / 20, rel=0.1)


def test_hum_beside_a_quiet_speaker_stays_unvoiced():
    turn = np.tile(np.pad(vowel(np.linspace(130, 170, 3200), rate=RATE), (0, 4800)), 3)
    heard = degrade.mains_hum(np.r_[turn, turn / 10], RATE, 35, 100)
    seconds = morphviz.track(heard, RATE).f0.reshape(6, 100) > 0
    assert seconds[:, 3:37].all()
    assert not seconds[:, 46:94].any()


def test_the_place_of_a_blocks_edge_changes_nothing():
    sound = changing_vowel("steps", 1, pause=70)[0]
    earlier, later = (np.pad(sound, (n * HOP, (250 - n) * HOP)) for n in (0, 250))
    first, second = (morphviz.track(each, RATE).f0 for each in (earlier, later))
    assert first[:-250] == pytest.approx(second[250:], rel=1e-3, nan_ok=True)


@pytest.mark.parametrize("shape", ["fade", "step down", "waves"])
def test_the_soft_part_is_not_doubted(shape):
    sound, true = changing_vowel(shape, 1, pause=70)
    assert np.mean(morphviz.track(sound, RATE, doubt=True).doubt[true > 0] > 0.5) < 0.05


def test_a_soft_cry_beside_a_loud_adult_is_above_the_range():
    def turn(hertz):
        return np.tile(np.pad(vowel(hertz, 0.5, RATE), (0, 2400)), 4)

    found = voice_range(Signal.of(np.r_[turn(120), turn(620) / 30], RATE)).misfit(60, 500)
    assert found.above == pytest.approx(0.5, abs=0.1)


def test_a_soft_vowel_that_a_slider_loses_is_blamed_on_that_slider():
    sound, true = changing_vowel("fade", 1)
    settings = configure("consensus", changes={"fmin": 2 * true[-30] // 1.5})
    probe = Analysis(Signal.of(sound, RATE)).probe(settings, (len(true) - 30) / 100)
    assert frame_cause(settings.detector, probe, true[-30]).parameter == "fmin"


@pytest.mark.parametrize("name", ["fade", "tremor", "two"])
def test_the_files_that_a_release_lost(test_data, name):
    folder = test_data / "failing" / "d99c5fc"
    sound, right = (
        morphviz.load(folder / f"{name}.wav"),
        read_reference(folder / f"{name}-right.csv"),
    )
    track = morphviz.track(sound.samples, sound.rate)
    half = right.times > right.times[-1] / 2
    assert share_kept(track.f0[: len(half)][half], right.f0[half]) > 0.95
    assert mismatch_warning(right, track, len(sound.samples) / sound.rate) is None


def test_the_vowel_beside_the_knock(test_data):
    sound = morphviz.load(test_data / "failing" / "d99c5fc" / "knock.wav")
    f0 = morphviz.track(sound.samples, sound.rate).f0
    assert share_kept(f0, np.full(len(f0), 142)) > 0.95


def test_a_second_speaker_26_db_down_is_heard_as_well_as_alone(test_data):
    alone, consensus = read_folder(test_data / "speech")[:100:2], ours("consensus")
    beside = Field().spoilt(alone, SECOND_SPEAKER)
    assert run(consensus, beside).pooled.ffe < run(consensus, alone).pooled.ffe + 1.5
