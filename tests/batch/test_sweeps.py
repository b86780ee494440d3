import numpy as np
import soundfile

import morphviz
from morphviz.batch.sweeps import sweep_files
from morphviz.detectors import configure
from morphviz.files.references import read_reference
from morphviz.scoring.measures import ErrorCounts, count_errors
from morphviz.scoring.sweeps import Sweep
from tests.signals import vowel


def test_a_folders_sweep_pools_what_each_value_scores_on_each_recording(tmp_path):
    sounds = [tmp_path / f"{pitch}.wav" for pitch in (90, 210, 300)]
    for path in sounds:
        soundfile.write(path, vowel(int(path.stem), 0.3), 16000)
    for path in sounds[:2]:
        rows = np.column_stack([np.arange(30) / 100, np.full(30, int(path.stem))])
        np.savetxt(path.with_suffix(".f0.csv"), rows, "%g", ",")
    settings = configure("autoc")
    sweep = Sweep(settings, (settings.detector.parameter("fmin"),), {"fmin": (100, 103)})
    *scored, bare = sweep_files(sounds, sweep)
    assert "has no reference" in bare.error
    for outcome in scored:
        sweep = sweep.pooled_with(outcome.result)
    assert list(sweep.scores) == [(60,), (100,), (101,), (102,), (103,)]
    for (fmin,), pooled in sweep.scores.items():
        tracks = (
            morphviz.track(morphviz.load(p).samples, 16000, "autoc", fmin=fmin) for p in sounds
        )
        references = (read_reference(path.with_suffix(".f0.csv")) for path in sounds[:2])
        assert pooled == sum(map(count_errors, tracks, references), ErrorCounts())
    assert sweep.scores[60,].ffe < 20 < sweep.scores[100,].ffe
