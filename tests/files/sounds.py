"""Small sound files, and what morphviz makes of them."""

import warnings

import av
import numpy as np
import soundfile

import morphviz
from tests.signals import vowel


def glide(rate=16_000):
    """One second that rises from 120 to 180 Hz."""
    return vowel(np.linspace(120, 180, rate), rate=rate)


def write(path, samples, rate=16_000, **layout):
    soundfile.write(path, samples, rate, **layout)
    return path


def encode(path, samples, rate, container, codec, **options):
    """Write a lossy file as a phone or a browser does."""
    with av.open(str(path), "w", container, options=options) as file:
        stream = file.add_stream(codec, rate, layout="mono")
        frame = av.AudioFrame.from_ndarray(samples[None], "fltp", "mono")
        frame.sample_rate, frame.pts = rate, 0
        file.mux([*stream.encode(frame), *stream.encode(None)])
    return path


def load(path, channel=None):
    """The recording and its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        recording = morphviz.load(path, channel)
    return recording, [str(warning.message) for warning in caught]


def pitch(recording):
    return morphviz.track(recording.samples, recording.rate).f0


def assert_is_the_glide(recording):
    frames = np.arange(8, 92)
    np.testing.assert_allclose(pitch(recording)[frames], 120 + 0.6 * frames, rtol=0.01)
