import numpy as np
import parselmouth
import pytest

from morphviz.dsp.hum import hum, hum_chunks

TIMES = np.arange(300) / 100
F0 = np.repeat([100, 200, np.nan, 150, 0, 120], 50)


def test_the_hum_has_the_contours_pitch_and_its_pauses():
    samples = hum(TIMES, F0, 16_000)
    heard = parselmouth.Sound(samples, 16_000).to_pitch_ac()
    found = [heard.get_value_at_time(time) for time in (0.25, 0.75, 1.75, 2.75)]
    assert found == pytest.approx([100, 200, 150, 120], rel=0.002)
    assert len(samples) == 48_000
    assert not samples[16_001:23_800].any()


def test_the_hum_has_no_clicks():
    def sharpest_corner(samples):
        return np.abs(np.diff(np.pad(samples, 2), 2)).max()

    steady = hum(TIMES, np.full(300, 200), 16_000)[1000:-1000]
    assert sharpest_corner(hum(TIMES, F0, 16_000)) < 1.1 * np.abs(np.diff(steady, 2)).max()


def test_a_stretch_has_the_length_asked_for():
    assert sum(len(chunk) for chunk in hum_chunks(TIMES, F0, 8000, 0.5, 3.5)) == 24_000


@pytest.mark.parametrize("frames", [0, 1, 10])
def test_no_pitch_is_silence(frames):
    assert not hum(TIMES[:frames], np.full(frames, np.nan), 8000).any()
