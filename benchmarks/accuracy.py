"""Score and time every detector beside Praat, RAPT and SwiftF0, on speech with reference pitch.

It prints the tables of docs/accuracy.md, and the README's. Run it on an otherwise idle machine.
"""

import argparse
import platform
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from importlib import metadata
from pathlib import Path
from statistics import fmean

from tqdm import tqdm

from benchmarks import ablations, claims, headline, page, peers, speech
from benchmarks.conditions import MEAN, SECOND_SPEAKER, VOICES, Field
from benchmarks.speech import CLEAN, Result, Tracker
from benchmarks.trials import Trials
from morphviz.batch.pool import cores
from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import PRESETS
from morphviz.errors import MorphvizError
from morphviz.methods.consensus.parameters import PLAIN
from morphviz.scoring.measures import MEASURES

_MEASURES = ("ffe", "gpe", "vde", "fpe", "rpa")
_PACKAGES = ("numpy", "scipy", "praat-parselmouth", "pysptk", "swift-f0")
# Consensus has one set of values, and comes first.
_OURS = {
    page.label(name, preset): (name, preset)
    for name in sorted(DETECTORS, key=lambda name: name != "consensus")
    for preset in PRESETS
}


def scores(trials: Trials, others: Mapping[str, Tracker]) -> dict[str, str]:
    results: dict[str, Callable[..., Result]]
    results = {label: partial(trials.of, *choice) for label, choice in _OURS.items()}
    results |= {name: partial(trials.of_peer, peer) for name, peer in others.items()}
    clean = [
        [label, *(getattr(result().pooled, measure) for measure in _MEASURES)]
        + [round(result().files_above(success)) for success in (90, 85)]
        for label, result in results.items()
    ]
    conditions = trials.field.conditions
    errors = {label: [of(c).pooled.ffe for c in conditions] for label, of in results.items()}
    spoilt: list[list[str | float]] = [[label, *row, fmean(row)] for label, row in errors.items()]
    headings = ("Detector", *(MEASURES[m] for m in _MEASURES), "Files > 90 %", "Files > 85 %")
    return {
        "clean": page.table(headings, clean),
        "spoilt": page.table(("Detector", *conditions, MEAN), spoilt),
    }


def voices(trials: Trials, others: Mapping[str, Tracker]) -> dict[str, str]:
    columns = []
    for name, heard in trials.field.voices.items():
        fmin = VOICES[name][1]
        trackers = {"`consensus`": speech.ours("consensus", fmin=fmin)}
        trackers["`consensus`, plain"] = speech.ours("consensus", fmin=fmin, **PLAIN)
        trackers |= peers.installed(fmin) if others else {}
        columns.append({n: speech.run(each, heard).pooled.ffe for n, each in trackers.items()})
    if not columns:
        return {}
    rows: list[list[str | float]] = [[name, *(c[name] for c in columns)] for name in columns[0]]
    return {"voices": page.table(("Detector", *trials.field.voices), rows)}


def second_speaker(trials: Trials, others: Mapping[str, Tracker]) -> dict[str, str]:
    results: dict[str, Callable[[str], Result]] = {
        "`consensus`": lambda condition: trials.of("consensus", "paper", condition),
        "`consensus`, plain": lambda condition: trials.of("consensus", "paper", condition, **PLAIN),
    }
    results |= {name: partial(trials.of_peer, peer) for name, peer in others.items()}
    rows: list[list[str | float]] = [
        [name, of(CLEAN).pooled.ffe, of(SECOND_SPEAKER).pooled.ffe] for name, of in results.items()
    ]
    return {"second-speaker": page.table(("Detector", "Alone", SECOND_SPEAKER), rows)}


def speed(trials: Trials, others: Mapping[str, Tracker]) -> dict[str, str]:
    times = trials.seconds({label: speech.ours(*c) for label, c in _OURS.items()} | dict(others))
    duration = sum(len(u.samples) / u.rate for u in trials.speech)
    headings = ["Detector", "Seconds", "Times real time"]
    rows: list[list[str | float]] = [[name, t, round(duration / t)] for name, t in times.items()]
    if peers.PRAAT in times:
        headings.append("Times as fast as Praat")
        for row, seconds in zip(rows, times.values(), strict=True):
            row.append(times[peers.PRAAT] / seconds)
    setting = (
        f"{len(trials.speech)} files, {duration:.0f} s of sound; the best of {trials.rounds} on "
        f"{cores()} cores ({_processor()}).\nPython {platform.python_version()}, "
        f"{', '.join(_versions())}."
    )
    return {"speed": f"{page.table(headings, rows)}\n\n{setting}"}


def _processor() -> str:
    about = Path("/proc/cpuinfo")
    lines = about.read_text().splitlines() if about.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(models, platform.processor() or platform.machine())


def _versions() -> Iterator[str]:
    for package in _PACKAGES:
        try:
            yield f"{package} {metadata.version(package)}"
        except metadata.PackageNotFoundError:
            continue


_SECTIONS: dict[str, Callable[[Trials, Mapping[str, Tracker]], dict[str, str]]] = {
    "scores": scores,
    "voices": voices,
    "second-speaker": second_speaker,
    "speed": speed,
    "refinements": lambda trials, _: ablations.refinements(trials),
    "parts": lambda trials, _: ablations.parts(trials),
    "claims": lambda trials, _: claims.tables(trials),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="sounds, each with a reference beside it")
    parser.add_argument("--field", type=Path, help="a folder with noise/ and rooms/ in it")
    parser.add_argument("--only", action="append", choices=_SECTIONS, help="may be repeated")
    parser.add_argument("--rounds", type=int, default=3, help="of timing (default: 3)")
    parser.add_argument("--write", action="store_true", help="put the tables in their pages")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    if arguments.write and not arguments.field:
        parser.error("--write needs --field, or four of the eight conditions would be missing")
    field = Field.read(arguments.field) if arguments.field else Field()
    utterances, others = speech.read_folder(arguments.folder), peers.installed()
    parts: dict[str, str] = {}
    with tqdm(unit=" runs", disable=None, leave=False) as bar:
        trials = Trials(utterances, field, arguments.rounds, bar.update)
        for section in arguments.only or _SECTIONS:
            bar.set_description(section)
            for name, part in _SECTIONS[section](trials, others).items():
                parts[name] = part
                bar.write(f"## {name}\n\n{part}\n")
    if arguments.write:
        page.rewrite(parts)
        headline.rewrite()


if __name__ == "__main__":
    try:
        main()
    except MorphvizError as error:
        sys.exit(str(error))
