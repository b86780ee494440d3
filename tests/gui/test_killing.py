"""The real window is killed at seeded moments while it corrects. MORPHVIZ_KILLS sets how often."""

import os
import random
import subprocess
import sys
import time
from pathlib import Path

import soundfile

from morphviz.workspace.work_file import read_entries, work_file_of
from tests.signals import vowel

FRAMES = 800


def correct_for_ever(sound):
    """Unvoices one frame after another, and prints each before its key goes down."""
    from morphviz.gui import app
    from morphviz.workspace.view import Span
    from tests.gui.user import User

    app.application()
    (user := User()).drop(sound)
    user.controllers.corrector.is_heard = False
    user.press("N")  # as a user would; it also gives the window the whole contour
    for frame in range(len(user.workspace.recording.corrections.stretches), FRAMES):
        selection = Span.around(frame / 100, 0.005)
        user.session.move(lambda view, s=selection: type(view)(view.range, view.detail, 0, s))
        print(frame, flush=True)
        user.press("X", waits=False)
        app.wait_until(lambda f=frame: len(user.workspace.recording.corrections.stretches) > f)


def test_no_correction_but_the_one_under_way_is_lost_and_no_file_is_damaged(tmp_path):
    soundfile.write(sound := tmp_path / "a.wav", vowel(120, FRAMES / 100, rate=8000), 8000)
    chance, saved = random.Random(21), 0
    for turn in range(int(os.environ.get("MORPHVIZ_KILLS", 3))):
        command = [sys.executable, "-m", __name__, sound]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]
        ) as run:
            try:
                lines = [run.stdout.readline(), run.stdout.readline()]
                time.sleep(chance.uniform(0, 0.4))
            finally:
                run.terminate() if turn % 3 == 2 else run.kill()
            begun = [int(line) for line in (*lines, *run.stdout)]
        assert begun[0] == saved  # all of it came back
        (entry,) = read_entries(work_file_of(sound))
        saved = len(stretches := entry.work.corrections.stretches)
        assert stretches == tuple((frame, (0,)) for frame in range(saved))
        assert saved in (begun[-1], begun[-1] + 1)
    assert not list(tmp_path.glob("*.damaged"))


if __name__ == "__main__":
    correct_for_ever(Path(sys.argv[1]))
