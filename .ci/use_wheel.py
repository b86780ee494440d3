"""Uses an installed morphviz in the current folder: each container in, each kind of export out."""

import shutil
import warnings
from pathlib import Path

import av
import numpy as np
import soxr

for category in (DeprecationWarning, FutureWarning):
    warnings.filterwarnings("error", category=category, module="morphviz")

import morphviz  # noqa: E402
from morphviz.cli import main  # noqa: E402
from morphviz.files import exports  # noqa: E402

PACKAGE = Path(morphviz.__file__).parent
RATE, EXAMPLE_HZ = 48_000, 85
CODECS = {
    "wav": "pcm_s16le",
    "flac": "flac",
    "mp3": "libmp3lame",
    "m4a": "aac",
    "mp4": "aac",
    "ogg": "libopus",
    "opus": "libopus",
    "webm": "libopus",
}
EXPORTS = (
    "track sound.m4a -o pitch.PitchTier",
    "track sound.m4a -o pitch.Pitch",
    "track sound.m4a --detector area -o marks.PointProcess",
    "figure sound.m4a --detector mine.py -o figure.png",
    "figure sound.m4a -o figure.svg",
    "figure sound.m4a -o figure.pdf",
    "figure sound.m4a --animate M=89:93 -o animation.gif",
    "figure sound.m4a --animate M=89:93 -o animation.mp4",
    "figure --lesson vowel --lesson-step 1 -o lesson.html",
    "figure --lesson vowel --lesson-step 1 --handout -o handout.pdf",
    "sound.webm --screenshot screenshot.png",
)


def run(command):
    """Its last word is the file that it must write."""
    *_, output = words = command.split()
    assert main(words) == 0 and Path(output).stat().st_size, f"morphviz {command} failed"


def open_each_container(samples):
    for suffix, codec in CODECS.items():
        with av.open(f"sound.{suffix}", "w") as file:
            stream = file.add_stream(codec, RATE, layout="mono")
            frame = av.AudioFrame.from_ndarray(samples[None], "fltp", "mono")
            frame.sample_rate, frame.pts = RATE, 0
            file.mux([*stream.encode(frame), *stream.encode(None)])
        run(f"track sound.{suffix} -o {suffix}.csv")
        f0 = np.loadtxt(f"{suffix}.csv", delimiter=",", skiprows=1, usecols=1)
        assert abs(np.median(f0) - EXAMPLE_HZ) < 2, f"{suffix}: {np.median(f0)} Hz"


def write_each_export(samples):
    shutil.copy(PACKAGE / "resources/detector-template.py", "mine.py")
    for command in EXPORTS:
        run(command)
    stages = morphviz.analyse(samples, RATE)  # these three are the window's
    exports.write_stage_csv("stage.csv", stages["contour"])
    exports.write_stages_npz("stages.npz", stages)
    exports.write_wave(Path("stage.wav"), [samples], RATE)


if __name__ == "__main__":
    assert "site-packages" in PACKAGE.parts, f"{PACKAGE} is not an installed wheel"
    assert list(PACKAGE.glob("docs/*.md")) and list(PACKAGE.glob("docs/images/*.png")), "no manual"
    example = morphviz.load(PACKAGE / "resources/examples/low-vowel.flac")
    samples = soxr.resample(example.samples, example.rate, RATE)
    open_each_container(samples)
    write_each_export(samples)
