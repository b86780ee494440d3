"""A student's usual slips each get a sentence that says what to write."""

import pytest

import morphviz
from morphviz import MorphvizError
from morphviz.morphology import erode


def low_passed(sound):
    return morphviz.analyse(sound.samples, sound.rate, "morph-time")["low_passed"]


SLIPS = {
    r"give its \.samples": lambda s: erode(s, 91),
    r"give its \.values": lambda s: erode(low_passed(s), 91),
    r"the sound's \.samples": lambda s: morphviz.track(s, s.rate),
    r"a stage's \.values": lambda s: morphviz.track(low_passed(s), 8000),
    "not 91. The detector is consensus": lambda s: morphviz.track(s.samples, s.rate, M=91),
    "detector=NAME chooses": lambda s: morphviz.sweep(s.samples, s.rate, over={"M": [91]}),
    "the function, not its result": lambda s: morphviz.track(s.samples, s.rate, ([0], [0])),
    r"no example:man; .* man\.flac": lambda s: morphviz.load("example:man"),
}


@pytest.mark.parametrize("cure", SLIPS)
def test_the_refusal_names_the_cure(cure):
    with pytest.raises(MorphvizError, match=cure):
        SLIPS[cure](morphviz.load("example:low-vowel.flac"))
