"""The options that several commands share."""

import argparse
import math
import sys
from collections.abc import Iterable
from contextlib import redirect_stdout
from dataclasses import replace
from typing import Any, get_args

from morphviz.detectors import DETECTORS, configure
from morphviz.detectors.declare import PRESETS, Detector, Settings
from morphviz.detectors.registry import OURS, is_file_name
from morphviz.errors import MorphvizError
from morphviz.files.limits import LONGEST_S
from morphviz.files.reading import AS_WRITTEN, ReadOptions, Unit
from morphviz.workspace.tracks import TrackChoice


class _NameOrFile(argparse.Action):
    """The last `--detector` is the one to show. `named` has all, and `own` the files to be run."""

    def __call__(self, parser: Any, arguments: Any, value: Any, flag: Any = None) -> None:
        arguments.detector, arguments.named = value, (*arguments.named, value)
        if is_file_name(value):
            arguments.own = arguments.own | {value: None}


class _ForTrack(argparse.Action):
    """Holds for the `--track` before it, or for all if it stands before the first."""

    def __call__(self, parser: Any, arguments: Any, value: Any, flag: Any = None) -> None:
        track = arguments.track[-1] if arguments.track else None
        arguments.for_tracks = (*arguments.for_tracks, (track, self.const, value))


def own_detectors(arguments: argparse.Namespace) -> dict[str, Detector]:
    """The detectors of the files on the command line, by their argument. Each file runs once."""
    with redirect_stdout(sys.stderr):  # a user's print() must not end up among the results
        arguments.own = {file: ran or DETECTORS.find(file) for file, ran in arguments.own.items()}
    return dict(arguments.own)


def add_detector_options(parser: argparse.ArgumentParser, more_help: str = "") -> None:
    """Add `--detector`, `--preset`, `--channel` (each None unless given) and `--set`."""
    parser.set_defaults(own={}, named=())
    parser.add_argument(
        "--detector",
        metavar="NAME",
        action=_NameOrFile,
        help=f"{', '.join(OURS)}, or your own FILE.py{more_help}",
    )
    parser.add_argument("--preset", metavar="NAME", help="paper (the default) or refined")
    parser.add_argument(
        "--set",
        metavar="NAME=VALUE",
        type=_assignment,
        action="append",
        default=[],
        help="change a parameter; may be repeated (morphviz detectors lists them)",
    )
    parser.add_argument(
        "--channel", metavar="N", type=_channel, help="from 1 (default: the one with the voice)"
    )


def add_over_option(parser: argparse.ArgumentParser, is_required: bool = False) -> None:
    parser.add_argument(
        "--over",
        metavar="NAME[=FROM:TO]",
        action="append",
        default=[],
        required=is_required,
        help="map every value of a parameter, or of the stress, such as snr; twice for a pair",
    )


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """Add `--step`, `--offset` and `--unit`, each None unless given."""
    parser.add_argument(
        "--step",
        metavar="SECONDS",
        type=_step,
        help="the time between the values of a reference that has no times",
    )
    parser.add_argument(
        "--offset", metavar="SECONDS", type=_offset, help="added to the reference's times"
    )
    parser.add_argument(
        "--unit",
        type=str.lower,
        choices=get_args(Unit),
        help="of the reference's values (default: what its header says, else hz)",
    )


def add_track_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--track",
        metavar="FILE",
        action="append",
        default=[],
        help="another tool's contour to test, or .SUFFIX for the one beside each sound; "
        "may be repeated",
    )
    parser.set_defaults(for_tracks=())
    kinds: dict[str, dict[str, Any]] = {
        "step": {"metavar": "SECONDS", "type": _step},
        "offset": {"metavar": "SECONDS", "type": _offset},
        "unit": {"type": str.lower, "choices": get_args(Unit)},
    }
    for name, kind in kinds.items():
        help = f"as --{name}, for the --track before it"
        parser.add_argument(f"--track-{name}", action=_ForTrack, const=name, help=help, **kind)


def tracks_from(arguments: argparse.Namespace, taken: Iterable[str]) -> list[TrackChoice]:
    """Named apart from each other and from `taken`. Of the reference's options, `--step` holds."""
    names, tracks = set(taken), []
    if arguments.for_tracks and not arguments.track:
        raise MorphvizError(f"--track-{arguments.for_tracks[0][1]} needs a --track FILE.")
    for given in dict.fromkeys(arguments.track):
        own = {name: value for track, name, value in arguments.for_tracks if track in (given, None)}
        tracks.append(TrackChoice.of(given, names, _with_given(ReadOptions(arguments.step), own)))
        names.add(tracks[-1].name)
    return tracks


def reading_from(arguments: argparse.Namespace, base: ReadOptions = AS_WRITTEN) -> ReadOptions:
    given = {name: getattr(arguments, name) for name in ("step", "offset", "unit")}
    return _with_given(base, {name: value for name, value in given.items() if value is not None})


def _with_given(base: ReadOptions, given: dict[str, Any]) -> ReadOptions:
    options = replace(base, **given)
    return replace(options, keeps_times=True) if given.get("offset") == 0 else options


def settings_from(arguments: argparse.Namespace, default_detector: str) -> Settings:
    detector = default_detector if arguments.detector is None else arguments.detector
    detector = own_detectors(arguments).get(detector, detector)
    settings = configure(detector, preset_from(arguments))
    try:
        return settings.changed(dict(arguments.set))
    except MorphvizError as error:
        if arguments.detector is not None:
            raise
        # The window opens on another detector, whose M is not this one's.
        whose = f"The detector is {default_detector}; --detector chooses another."
        raise MorphvizError(f"{error} {whose}") from None


def preset_from(arguments: argparse.Namespace) -> str:
    return PRESETS[0] if arguments.preset is None else str(arguments.preset)


def _assignment(text: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in text.partition("="))
    if not (name and value):
        raise argparse.ArgumentTypeError(f"write NAME=VALUE, as in fmin=60, not {text!r}")
    return name, value


def _channel(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"channels are numbered from 1, so {text!r} is none")
    return int(text)


def _step(text: str) -> float:
    if not 0 < number(text) < 1:
        raise argparse.ArgumentTypeError(f"give seconds, as in 0.01 for 10 ms, not {text!r}")
    return float(text)


def _offset(text: str) -> float:
    if not abs(number(text)) <= LONGEST_S:
        raise argparse.ArgumentTypeError(f"give seconds, as in 0.02 or -1.5, not {text!r}")
    return float(text)


def number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
