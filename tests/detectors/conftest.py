from dataclasses import dataclass

import pytest
import soundfile

from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.files.references import read_reference
from morphviz.scoring.measures import ErrorCounts, count_errors


@dataclass(frozen=True)
class Speech:
    recordings: dict  # (signal, reference) by the file's stem

    def ffe(self, settings):
        pairs = self.recordings.values()
        return sum(
            (count_errors(Analysis(s).track(settings), ref) for s, ref in pairs), ErrorCounts()
        ).ffe


@pytest.fixture(scope="session")
def speech(test_data):
    """The real recordings with their reference pitch."""
    return Speech(
        {
            path.stem: (
                Signal.of(*soundfile.read(path)),
                read_reference(path.with_suffix(".f0.csv")),
            )
            for path in sorted((test_data / "speech").glob("*.flac"))
        }
    )
