"""A private PulseAudio server whose loudspeaker is wired to its microphone.

Qt binds to a server once a process. Mark a test `@isolated` to give it a process of its own, and
enter a `PulseServer` there before anything touches QtMultimedia.
"""

import functools
import os
import pickle
import runpy
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from PySide6.QtCore import QCoreApplication, QLoggingCategory
from PySide6.QtWidgets import QApplication

PATIENCE_S = 90  # only a failing test waits this long
_TOOLS = "pulseaudio", "pactl", "paplay", "parec"


def isolated(test):
    """Run a test in a new process, which must end well and write nothing to standard error.

    The test has a Qt application and no sound server. Its arguments are pickled.
    """

    @functools.wraps(test)
    def in_new_process(**arguments):
        if not all(shutil.which(tool) for tool in _TOOLS):
            pytest.skip("PulseAudio is not installed")
        with subprocess.Popen(
            [sys.executable, "-m", "tests.pulse", test.__code__.co_filename, test.__name__],
            cwd=Path(__file__).parents[1],
            stdin=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        ) as process:
            try:
                errors = process.communicate(pickle.dumps(arguments), 3 * PATIENCE_S)[1].decode()
            finally:
                with suppress(ProcessLookupError):  # a crash leaves its server behind
                    os.killpg(process.pid, signal.SIGKILL)
        assert (process.returncode, errors) == (0, ""), errors

    return in_new_process


def wait_until(condition):
    """Qt's events are served meanwhile."""
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {condition}")
        QCoreApplication.processEvents()
        time.sleep(0.002)


class PulseServer:
    """Runs inside a `with` block. Once it is made, this process can reach no other server."""

    def __init__(self, rate=48_000, channels=1, sample_format="s16le"):
        self.rate, self.channels, self.sample_format = rate, channels, sample_format
        # Not under pytest's folder, because a socket's path must be short.
        self._folder = tempfile.TemporaryDirectory(prefix="pulse-")
        self._socket = Path(self._folder.name, "socket")
        for name in [name for name in os.environ if name.startswith(("PULSE", "PIPEWIRE"))]:
            del os.environ[name]
        # Shared memory is a file too, and would run into a test's limit on the size of files.
        configuration = Path(self._folder.name, "client.conf")
        configuration.write_text("autospawn = no\nenable-shm = no\nenable-memfd = no\n")
        os.environ.update(
            PULSE_CLIENTCONFIG=str(configuration),
            HOME=self._folder.name,
            XDG_RUNTIME_DIR=self._folder.name,
            PULSE_SERVER=f"unix:{self._socket}",
        )

    def __enter__(self):
        layout = f"rate={self.rate} channels={self.channels} format={self.sample_format}"
        modules = [
            f"module-null-sink sink_name=speaker {layout} norewinds=1",
            "module-remap-source master=speaker.monitor source_name=microphone "
            "source_properties=device.description=Virtual",
            f"module-native-protocol-unix socket={self._socket} auth-anonymous=1",
        ]
        command = ["pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--disable-shm"]
        command += ["--use-pid-file=no", "--realtime=no", "--high-priority=no", "--log-target=null"]
        self._process = self._start(*command, *(f"--load={module}" for module in modules))
        try:
            wait_until(self._socket.exists)
            wait_until(lambda: self._start("pactl", "set-default-source", "microphone").wait() == 0)
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *_):
        self.kill()
        self._folder.cleanup()

    def kill(self):
        QLoggingCategory.setFilterRules("*=false")  # Qt reports the lost server, and rightly
        self._process.kill()
        self._process.wait()

    def unplug_microphone(self):
        self.control("unload-module", "module-remap-source")

    def control(self, *arguments):
        """Run pactl and return what it prints."""
        return subprocess.check_output(["pactl", *arguments], text=True)

    def speak(self, path):
        """Start playing a sound file into the microphone. Returns the process, to wait for."""
        return self._start("paplay", "--latency-msec=4000", str(path))

    @contextmanager
    def listen(self, path):
        """Write what the loudspeaker plays to `path`, raw and in the server's format."""
        command = ["parec", "--device=speaker.monitor", "--latency-msec=20", f"--rate={self.rate}"]
        command += [f"--channels={self.channels}", f"--format={self.sample_format}"]
        with path.open("wb") as file, self._start(*command, stdout=file) as listener:
            try:
                wait_until(lambda: path.stat().st_size)
                yield
                enough = path.stat().st_size + self.rate * self.channels  # for what is on its way
                wait_until(lambda: path.stat().st_size > enough)
            finally:
                listener.terminate()

    def _start(self, *command, stdout=subprocess.DEVNULL):
        # The product sets this variable for itself, and it would overrule --latency-msec.
        plain = {name: value for name, value in os.environ.items() if name != "PULSE_LATENCY_MSEC"}
        return subprocess.Popen(command, stdout=stdout, stderr=subprocess.DEVNULL, env=plain)


if __name__ == "__main__":
    application = QApplication([])
    never_started = PulseServer()
    runpy.run_path(sys.argv[1])[sys.argv[2]].__wrapped__(**pickle.load(sys.stdin.buffer))
