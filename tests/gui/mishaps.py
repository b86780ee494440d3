import errno
import subprocess
import sys
from pathlib import Path


def full_disk(_):
    """In place of `os.fsync`."""
    raise OSError(errno.ENOSPC, "No space left on device")


def leave_take_behind(pitch):
    """As a process does that dies while it records."""
    crash = (
        "import os; from morphviz.files.takes import TakeWriter; from tests.signals import vowel;"
        f"TakeWriter(16000, 1, 16).append(vowel({pitch})[:, None]); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", crash], check=True, cwd=Path(__file__).parents[2])
