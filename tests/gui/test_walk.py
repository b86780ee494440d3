"""The stateful walk. For a long one, set MORPHVIZ_WALK to SEEDSxSTEPS, such as 6x100."""

import os
import shutil

import pytest
import soundfile

from tests.gui.microphone import at_the_window
from tests.gui.walk import Walk
from tests.pulse import PulseServer, isolated
from tests.signals import vowel

SEEDS, STEPS = map(int, os.environ.get("MORPHVIZ_WALK", "1x33").split("x"))


@pytest.mark.parametrize("seed", range(SEEDS))
@isolated
def test_no_walk_leaves_a_stale_picture_or_loses_work(speech, truth, tmp_path, seed):
    shutil.copy(truth, speech.with_suffix(".f0.csv"))
    soundfile.write(high := tmp_path / "high.wav", vowel(560), 16_000)
    with PulseServer(16_000), at_the_window(speech) as user:
        Walk(user, seed, [speech, high], tmp_path).run(STEPS)
