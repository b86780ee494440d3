"""`morphviz evaluate`: error measures against reference pitch, for each file and pooled."""

import argparse
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from morphviz.batch.scores import score_files
from morphviz.cli.console import complain, progress_bar, warn, write_out
from morphviz.cli.inputs import expand, located
from morphviz.cli.options import (
    add_detector_options,
    add_reading_options,
    add_track_option,
    own_detectors,
    preset_from,
    reading_from,
    settings_from,
    tracks_from,
)
from morphviz.cli.report import Report
from morphviz.detectors import DETECTORS, configure
from morphviz.detectors.declare import Detector, Settings
from morphviz.detectors.declare.parameters import unknown
from morphviz.errors import MorphvizError
from morphviz.files.references import find_reference
from morphviz.files.textgrid import find_textgrid
from morphviz.workspace.tracks import TrackChoice

_NAMED_EXAMPLES = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        metavar="FILE_OR_FOLDER",
        nargs="+",
        type=Path,
        help="sounds, each beside a reference of the same stem, such as NAME.f0.csv",
    )
    parser.add_argument(
        "--reference", metavar="FILE", type=Path, help="the reference of a single sound"
    )
    add_reading_options(parser)
    add_track_option(parser)
    parser.add_argument("--json", action="store_true", help="print JSON in place of the table")
    parser.add_argument(
        "--failures", action="store_true", help="list the wrong stretches, each with its cause"
    )
    parser.add_argument(
        "--by", metavar="TIER", help="add the scores for each label of this TextGrid tier"
    )
    add_detector_options(parser, "; may be repeated (default: all)")


def run(arguments: argparse.Namespace) -> int:
    settings = _all_settings(arguments)
    names = [each.detector.name for each in settings]
    tracks = tracks_from(arguments, names)
    sounds = _sounds(arguments.files, arguments.reference, tracks)
    report = Report(
        [*names, *(track.name for track in tracks)], arguments.failures, arguments.by is not None
    )
    with progress_bar("Scoring") as progress:
        for outcome in score_files(
            sounds,
            settings,
            reference=arguments.reference,
            reading=reading_from(arguments),
            tracks=tracks,
            channel=arguments.channel,
            failures=arguments.failures,
            by=arguments.by,
            progress=progress,
        ):
            sound, result = outcome.path, outcome.result
            if result is None:
                reference = arguments.reference or find_reference(
                    sound, options=reading_from(arguments)
                )
                complain(located(outcome.error, sound, reference, find_textgrid(sound)))
                continue
            for note in result.notes:
                warn(located(note, sound, result.reference))
            report.scored[sound] = result
    if report.scored:
        write_out([report.as_json()] if arguments.json else report.as_table())
    # A reference that does not fit its sound makes any detector look mute.
    is_explained = arguments.failures or all(each.notes for each in report.scored.values())
    for name in () if is_explained else report.mute(len(names)):
        warn(f"{name} calls every frame unvoiced; --failures says why.")
    return 0 if len(report.scored) == len(sounds) else 1


def _all_settings(arguments: argparse.Namespace) -> list[Settings]:
    """The named detectors, or else all, each with those of the changes that it knows."""
    if len(set(arguments.named)) == 1:
        return [settings_from(arguments, arguments.detector)]
    detectors, changes = _detectors(arguments), dict(arguments.set)
    known = {name: [p.name for p in detector.parameters] for name, detector in detectors.items()}
    every = [parameter for parameters in known.values() for parameter in parameters]
    for parameter in changes:
        if parameter not in every:
            raise unknown("parameter", parameter, every)
    settings = []
    for name, parameters in known.items():
        preset = configure(detectors[name], preset_from(arguments))
        try:
            settings.append(preset.changed({p: changes[p] for p in changes if p in parameters}))
        except MorphvizError as error:
            raise MorphvizError(f"For {name}, {error}") from None
    return settings


def _detectors(arguments: argparse.Namespace) -> Mapping[str, Detector]:
    """By the names of their rows. Two versions of one detector go by their files."""
    if not arguments.named:
        for problem in DETECTORS.problems():
            warn(problem)
        return DETECTORS
    own = own_detectors(arguments)
    found = {given: own.get(given) or DETECTORS.find(given) for given in arguments.named}
    counts = Counter(detector.name for detector in found.values())
    apart = (
        each.renamed(given) if counts[each.name] > 1 else each for given, each in found.items()
    )
    return {detector.name: detector for detector in apart}


def _sounds(given: list[Path], reference: Path | None, tracks: list[TrackChoice]) -> list[Path]:
    """A sound that lacks a track is left out for all, so that all are scored on the same."""
    sounds, place = list(expand(given)), ", ".join(map(str, given))
    if len(sounds) > 1:
        _refuse_single_files(len(sounds), reference, tracks)
    for track in tracks:
        bare = [sound for sound in sounds if not track.file_for(sound)]
        if len(bare) == len(sounds):
            raise MorphvizError(f"No sound in {place} has NAME{track.name} beside it.")
        sounds = _without(sounds, bare, f"NAME{track.name}")
    if reference:
        return sounds
    named = set(given)  # these get an error of their own
    bare = [
        sound
        for sound in sounds
        if sound not in named and not find_reference(sound, [t.file_for(sound) for t in tracks])
    ]
    if len(bare) == len(sounds):
        raise MorphvizError(f"No sound in {place} has a reference; put NAME.f0.csv beside each.")
    return _without(sounds, bare, "a reference")


def _refuse_single_files(count: int, reference: Path | None, tracks: list[TrackChoice]) -> None:
    if reference:
        raise MorphvizError(
            f"--reference is for one recording, not {count}; "
            "put NAME.f0.csv beside each sound instead."
        )
    if single := next((track.name for track in tracks if track.path), None):
        raise MorphvizError(
            f"--track {single} is for one recording, not {count}; "
            "give the suffix of the files beside the sounds, as in --track .crepe.csv."
        )


def _without(sounds: list[Path], bare: list[Path], wanted: str) -> list[Path]:
    if bare:
        names = ", ".join(map(str, bare[:_NAMED_EXAMPLES]))
        more = f" and {len(bare) - _NAMED_EXAMPLES} more" if len(bare) > _NAMED_EXAMPLES else ""
        warn(f"Left out for want of {wanted}: {names}{more}.")
    left_out = set(bare)
    return [sound for sound in sounds if sound not in left_out]
