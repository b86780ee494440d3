import gc

import numpy as np
import pytest
import soundfile

from morphviz.gui import app
from tests.gui.user import User
from tests.signals import vowel

RATE = 16_000


@pytest.fixture
def start(qtbot):
    """Starts the window, as often as it is called, with the same preferences."""
    users = []

    def start():
        users.append(User())
        return users[-1]

    gc.disable()  # as in the application: a worker must not collect Qt objects
    yield start
    for user in users:
        user.leave()
    gc.collect(0)
    gc.enable()


@pytest.fixture(scope="session")
def qapp():
    application = app.application()
    gc.enable()
    return application


@pytest.fixture(scope="session")
def samples():
    """A vowel at 110 Hz, a pause from 0.7 to 1 s, and a vowel at 200 Hz."""
    parts = vowel(110, 0.7), np.zeros(round(0.3 * RATE)), vowel(200, 0.6, sound="o")
    return np.concatenate(parts)


@pytest.fixture
def speech(tmp_path, samples):
    soundfile.write(tmp_path / "speech.wav", samples, RATE)
    return tmp_path / "speech.wav"


@pytest.fixture
def truth(tmp_path):
    """The pitch of `speech`, under a name that is not found by itself."""
    f0 = [110] * 70 + [0] * 30 + [200] * 60
    lines = ["time_s,f0_hz", *(f"{frame / 100},{hertz}" for frame, hertz in enumerate(f0))]
    (tmp_path / "truth.csv").write_text("\n".join(lines))
    return tmp_path / "truth.csv"


@pytest.fixture
def user(start, speech):
    """At the window, with `speech` open."""
    user = start()
    user.drop(speech)
    return user
