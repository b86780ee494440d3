"""The options that several commands share."""

import argparse
import math

from morphviz.detectors import DETECTORS, configure
from morphviz.detectors.declare import PRESETS, Settings


def add_detector_options(parser: argparse.ArgumentParser) -> None:
    """Add `--detector`, `--preset`, `--channel` (each None unless given) and `--set`."""
    parser.add_argument("--detector", metavar="NAME", help=", ".join(DETECTORS))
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


def add_step_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--step",
        metavar="SECONDS",
        type=_seconds,
        help="the time between the values of a reference that has no times",
    )


def settings_from(arguments: argparse.Namespace, default_detector: str) -> Settings:
    detector = default_detector if arguments.detector is None else arguments.detector
    return configure(detector, preset_from(arguments), dict(arguments.set))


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


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < 1:
        raise argparse.ArgumentTypeError(f"give seconds, as in 0.01 for 10 ms, not {text!r}")
    return seconds
