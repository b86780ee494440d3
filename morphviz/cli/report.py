"""What `morphviz evaluate` prints: a table for people, or JSON for programs."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

from morphviz.batch.scores import Scored
from morphviz.cli.console import printable
from morphviz.scoring.causes import Diagnosis
from morphviz.scoring.failures import Kind
from morphviz.scoring.measures import MEASURES, ErrorCounts
from morphviz.workspace.by_label import pooled_by_label

_KIND_WIDTH = max(len(kind.value) for kind in Kind)


class Report:
    def __init__(self, detectors: list[str], has_failures: bool, has_labels: bool) -> None:
        self.scored: dict[Path, Scored] = {}
        self._detectors, self._has_failures = detectors, has_failures
        self._has_labels = has_labels
        self._width = max(len(printable(name)) for name in [*detectors, "Detector"])

    def as_json(self) -> str:
        detectors = {name: self._entry(index) for index, name in enumerate(self._detectors)}
        return json.dumps({"detectors": detectors}, indent=2, allow_nan=False)

    def as_table(self) -> Iterator[str]:
        heading = self._line("Detector", list(MEASURES.values()), "File")
        yield heading
        for sound, scored in self.scored.items():
            for name, counts in zip(self._detectors, scored.error_counts, strict=True):
                yield self._row(name, counts, sound)
        if len(self.scored) > 1:
            yield from ("", heading)
            for index, name in enumerate(self._detectors):
                yield self._row(name, self._pooled(index), f"all {len(self.scored)}, pooled")
        if self._has_labels:
            for index in range(len(self._detectors)):
                yield from ("", *self._label_lines(index))
        if self._has_failures:
            for index in range(len(self._detectors)):
                yield from ("", *self._failure_lines(index))

    def mute(self, count: int) -> list[str]:
        """Those of the first `count` that find no pitch at all, though the references have one."""
        rows = (
            (name, self._pooled(i).measures()) for i, name in enumerate(self._detectors[:count])
        )
        return [n for n, m in rows if m["voicing_recall"] == 0 and not m["voicing_false_alarm"] > 0]

    def _pooled(self, index: int) -> ErrorCounts:
        return sum((scored.error_counts[index] for scored in self.scored.values()), ErrorCounts())

    def _labels(self, index: int) -> list[tuple[str, ErrorCounts]]:
        return pooled_by_label(scored.by_label[index] for scored in self.scored.values())

    def _label_lines(self, index: int) -> Iterator[str]:
        yield self._line("Detector", list(MEASURES.values()), f"{'Frames':>8}  Label")
        for label, counts in self._labels(index):
            yield self._row(self._detectors[index], counts, f"{counts.frames:>8}  {label}")

    def _failures(self, index: int) -> list[tuple[Path, Diagnosis]]:
        """One detector's failures in all recordings, those with the most wrong frames first."""
        found = [(sound, d) for sound, each in self.scored.items() for d in each.failures[index]]
        return sorted(found, key=lambda pair: -len(pair[1].failure.times))

    def _entry(self, index: int) -> dict[str, object]:
        entry: dict[str, object] = {**self._pooled(index).as_json()}
        entry["files"] = [
            {"file": str(sound), **scored.error_counts[index].as_json()}
            for sound, scored in self.scored.items()
        ]
        if self._has_labels:
            entry["labels"] = [
                {"label": label, **counts.as_json()} for label, counts in self._labels(index)
            ]
        if self._has_failures:
            entry["failures"] = [
                {
                    "file": str(sound),
                    "start_s": round(diagnosis.failure.start, 6),
                    "end_s": round(diagnosis.failure.end, 6),
                    "kind": diagnosis.failure.kind.value,
                    "cause": diagnosis.sentence,
                }
                for sound, diagnosis in self._failures(index)
            ]
        return entry

    def _failure_lines(self, index: int) -> Iterator[str]:
        name, failures = self._detectors[index], self._failures(index)
        if not failures:
            yield f"{name} has no failures."
            return
        rows = [("Detector", "Start s", "End s", "Kind", "File", "Cause")]
        for sound, diagnosis in failures:
            failure, file = diagnosis.failure, printable(str(sound))
            times = f"{failure.start:.3f}", f"{failure.end:.3f}"
            rows.append((name, *times, failure.kind.value, file, diagnosis.sentence))
        file_width = max(len(row[4]) for row in rows)
        for detector, start, end, kind, file, cause in rows:
            yield (
                f"{printable(detector):<{self._width}}  {start:>8}  {end:>8}  "
                f"{kind:<{_KIND_WIDTH}}  {file:<{file_width}}  {cause}"
            )

    def _row(self, detector: str, counts: ErrorCounts, file: object) -> str:
        cells = ["-" if math.isnan(v) else f"{v:.2f}" for v in counts.measures().values()]
        return self._line(detector, cells, file)

    def _line(self, detector: str, cells: list[str], file: object) -> str:
        padded = (f"{c:>{max(len(t), 6)}}" for c, t in zip(cells, MEASURES.values(), strict=True))
        name = printable(detector).ljust(self._width)
        return "  ".join([name, *padded, printable(str(file))])
