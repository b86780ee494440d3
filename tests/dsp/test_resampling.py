import numpy as np
import pytest
import soxr

from morphviz.dsp.resampling import PromptResampler


@pytest.mark.parametrize("rate", [11_025, 16_000, 44_100, 48_000, 192_000])
def test_it_equals_resampling_at_once_and_stays_close_behind(rate):
    random = np.random.default_rng(0)
    samples = random.uniform(-1, 1, rate).astype(np.float32)
    resampler, pieces, fed = PromptResampler(rate, 8000), [], 0
    for chunk in np.split(samples, np.sort(random.integers(0, rate, 60))):
        pieces.append(resampler.resample_chunk(chunk))
        fed += len(chunk)
        assert fed / rate - sum(map(len, pieces)) / 8000 < 0.016
    pieces.append(resampler.resample_chunk(samples[:0], last=True))
    assert np.concatenate(pieces) == pytest.approx(soxr.resample(samples, rate, 8000), abs=1e-5)
