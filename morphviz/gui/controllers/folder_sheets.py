"""The three ways to show a folder, each as headings and rows."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from morphviz.batch.folder_scores import FolderCauses, name_of, title_of
from morphviz.batch.folders import Column, FolderTable
from morphviz.batch.scores import Scored
from morphviz.batch.worklist import ToCheck
from morphviz.scoring.findings import totals
from morphviz.scoring.measures import ErrorCounts

Value = str | int | float  # a float is an error, and NaN one that is not known


class Row(NamedTuple):
    values: tuple[Value, ...]
    sound: Path  # that it opens
    tip: str = ""
    time: float | None = None  # of the failure to go to; by default the worst
    is_pending: bool = True  # going through the folder stops here


@dataclass(frozen=True)
class Sheet:
    headings: Sequence[str] = ()
    rows: Sequence[Row] = ()
    about: str = ""
    detectors: Sequence[str] = ()  # of each column; empty stands for the window's
    tips: Sequence[str] = ()  # of the headings


def worklist_sheet(table: FolderTable[ToCheck], is_current: bool) -> Sheet:
    """Worst first. While the numbers are out of date, they are not shown."""
    results = {outcome.path: outcome.result for outcome in table.outcomes if outcome.result}
    errors = {outcome.path: outcome.error for outcome in table.outcomes if outcome.error}
    rows, rank = [], {path: -result.first_error for path, result in results.items()}
    for path in sorted(table.folder.paths, key=lambda path: rank.get(path, math.inf)):
        name = table.folder.name_of(path)
        if not (is_current and (result := results.get(path))):
            values: tuple[Value, ...] = name, math.nan, "", "", "⚠" if path in errors else ""
            rows.append(Row(values, path, errors.get(path, ""), is_pending=path not in errors))
            continue
        fitting, notes = result.doubts.fitting_range, result.notes
        state = "✓" if result.is_done else "⚠" if notes else "begun" if result.work else ""
        notes += (f"Much of the voice lies outside Fmin–Fmax; {fitting} fits.",) if fitting else ()
        values = name, *result.left, "⚠" if fitting else "", state
        rows.append(Row(values, path, " ".join(notes), is_pending=not result.is_done))
    done = sum(result.is_done for result in results.values())
    doubts = sum(result.left[1] for result in results.values() if not result.is_done)
    about = f"{title_of(table.columns[0])}: {done} of {len(rows)} done. Open doubts: {doubts}"
    about += "." if table.is_complete else " so far."
    return Sheet(
        ("Recording", "Error %", "Doubts", "Range", "Done"),
        rows,
        (about if is_current else "") + _failures(list(errors.values()), "read"),
        tips=(
            "Ctrl+N opens the next that is not done",
            "The share of the frames that are expected to be wrong still",
            "Doubtful stretches that are neither corrected nor marked as right",
            "Much of the voice lies outside Fmin–Fmax",
            "Every doubt is settled, or you have said so with Ctrl+Return",
        ),
    )


def scores_sheet(
    table: FolderTable[Scored], measure: str, present: Sequence[Column], changed: Collection[Path]
) -> Sheet:
    """A score under settings or of files that have changed since is not shown."""

    def errors(counts: Sequence[ErrorCounts]) -> list[float]:
        return [
            float(getattr(counts[place], measure)) if counts and not is_stale else math.nan
            for place, is_stale in enumerate(stale)
        ]

    stale, rows, scored = [column not in present for column in table.columns], [], []
    for outcome in sorted(table.outcomes, key=lambda outcome: outcome.path):
        result = None if outcome.path in changed else outcome.result
        scored += [result.error_counts] if result else []
        values: tuple[Value, ...] = (
            table.folder.name_of(outcome.path),
            *errors(result.error_counts if result else ()),
        )
        rows.append(Row(values, outcome.path, " ".join(result.notes) if result else outcome.error))
    by_column, titles = list(zip(*scored, strict=True)), list(map(title_of, table.columns))
    pooled = list(map(text_of, errors([sum(counts, ErrorCounts()) for counts in by_column])))
    for place, counts in enumerate(by_column):
        if (count := sum(bool(each.frames) for each in counts)) < len(scored):
            pooled[place] += f" (of {count})"  # a tool's file is missing beside some sounds
    outdated = [title for title, is_stale in zip(titles, stale, strict=True) if is_stale]
    whose = "The settings" if all(stale) else f"The settings of {', '.join(outdated)}"
    names = min(changed).name if len(changed) == 1 else f"{len(changed)} recordings"
    return Sheet(
        [f"Recording\n{len(scored)} pooled", *map("\n".join, zip(titles, pooled, strict=True))],
        rows,
        (f"{whose} have changed, so score again. " if outdated else "")
        + (f"The files of {names} have changed, so score again. " if changed else "")
        + "A double click opens a recording at that detector's worst failure."
        + _failures([outcome.error for outcome in table.outcomes if outcome.error], "scored"),
        ["", *map(name_of, table.columns)],
    )


def causes_sheet(causes: FolderCauses) -> Sheet:
    rows = []
    for total in totals(causes.places):
        worst = causes.worst(total.cause)
        place = f"{causes.places[worst].name}, {worst.start:.2f} s"
        values = total.cause.value.capitalize(), total.stretches, total.frames, total.share, place
        rows.append(Row(values, causes.places[worst], time=worst.time))
    headings = "What the sound does", "Failures", "Wrong frames", "Share %", "The worst"
    about = f"{title_of(causes.column)}, on {causes.recordings} recordings. "
    about += "A double click goes to the worst of a cause."
    return Sheet(headings, rows, about, [name_of(causes.column)] * len(headings))


def text_of(value: Value) -> str:
    if isinstance(value, float):
        return "–" if math.isnan(value) else f"{value:.1f}"
    return str(value)


def sorted_by(rows: Sequence[Row], column: int, is_falling: bool) -> list[Row]:
    """Rows with no value stay last."""
    known = [row for row in rows if text_of(row.values[column]) not in ("", "–")]
    unknown = [row for row in rows if text_of(row.values[column]) in ("", "–")]
    return sorted(known, key=lambda row: row.values[column], reverse=is_falling) + unknown


def _failures(errors: list[str], verb: str) -> str:
    return f" {len(errors)} could not be {verb}: {errors[0]}" if errors else ""
