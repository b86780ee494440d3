"""Fit the voicing of consensus without one speaker, score it on that speaker, and do so for each.

The fit makes all its own noises and rooms, so the recorded ones are left out every time. The
singers and the creaky speakers are dealt out over the same rounds.
"""

import argparse
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean

from tqdm import tqdm

from benchmarks import headline, page, speech
from benchmarks.conditions import MEAN, SECOND_SPEAKER, VOICES, Field
from benchmarks.speech import Tracker, Utterance
from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import Pipeline
from morphviz.engine.analysis import Analysis
from morphviz.engine.signal import Signal
from morphviz.errors import MorphvizError
from morphviz.methods.consensus import fitted
from morphviz.scoring.measures import ErrorCounts
from scripts import fit_voicing


def tracker_with(terms: Mapping[str, fitted.Term], fmin: float = 60) -> Tracker:
    """Consensus with other weights."""
    ours = DETECTORS["consensus"]
    refitted = {s.name: s for s in (fitted.term_stage(g, lambda: terms) for g in fitted.GROUPS)}
    stages = tuple(refitted.get(stage.name, stage) for stage in ours.stages)
    pipeline = Pipeline(ours.name, ours.title, "", ours.parameters, stages, (), ours.decision)
    settings = pipeline.preset().changed({"fmin": fmin})
    return lambda samples, rate: Analysis(Signal.of(samples, rate)).track(settings)


def tables(spoken: list[Utterance], field: Field, passes: int) -> dict[str, str]:
    speakers, conditions = _speakers(spoken), field.conditions
    heard = {
        condition: field.spoilt(spoken, condition) for condition in (*conditions, SECOND_SPEAKER)
    }
    frames = fit_voicing.framesets(fit_voicing.balanced([spoken, *field.voices.values()]), passes)
    others = [name for voices in field.voices.values() for name in _speakers(voices)]
    counts: dict[tuple[str, str], ErrorCounts] = defaultdict(ErrorCounts)
    for turn, speaker in enumerate(tqdm(speakers, desc="fitting", disable=None, leave=False)):
        out = {speaker, *others[turn :: len(speakers)]}
        terms = fit_voicing.fit([each for each in frames if each.speaker not in out])
        for name, sounds in (heard | field.voices).items():
            tracker = (
                tracker_with(terms, VOICES[name][1]) if name in VOICES else tracker_with(terms)
            )
            tally = speech.run(tracker, [u for u in sounds if u.speaker in out]).pooled
            counts[speaker, name] = tally
            counts[headline.LEFT_OUT, name] += tally
    rows: list[list[str | float]] = []
    for row in (*speakers, headline.LEFT_OUT):
        errors = [counts[row, condition].ffe for condition in conditions]
        rows.append([f"`{row}`" if row in speakers else row, *errors, fmean(errors)])
    voices = (*field.voices, SECOND_SPEAKER)
    left_out = ["`consensus`", *(counts[headline.LEFT_OUT, name].ffe for name in voices)]
    return {
        "leave-one-out": page.table(("Speaker", *conditions, MEAN), rows),
        "voices-left-out": page.table(("Left out", *voices), [left_out]),
    }


def _speakers(utterances: Sequence[Utterance]) -> list[str]:
    return sorted({utterance.speaker for utterance in utterances})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="sounds named SPEAKER001 and so on")
    parser.add_argument("--field", type=Path, help="a folder with noise/ and rooms/ in it")
    parser.add_argument("--passes", type=int, default=fit_voicing.PASSES, help="of the fit")
    parser.add_argument("--write", action="store_true", help="put the tables in their pages")
    arguments = parser.parse_args()
    if arguments.passes < 1:
        parser.error("--passes must be at least 1")
    if arguments.write and not arguments.field:
        parser.error("--write needs --field, or four of the eight conditions would be missing")
    spoken = speech.read_folder(arguments.folder)
    if len(_speakers(spoken)) < 2:
        raise MorphvizError(
            f"{arguments.folder} has one speaker, {spoken[0].speaker}; it needs two."
        )
    made = tables(
        spoken, Field.read(arguments.field) if arguments.field else Field(), arguments.passes
    )
    print(*made.values(), sep="\n\n")
    if arguments.write:
        page.rewrite(made)
        headline.rewrite()


if __name__ == "__main__":
    try:
        main()
    except MorphvizError as error:
        sys.exit(str(error))
