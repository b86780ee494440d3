"""What a workspace keeps of detectors that it cannot show."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class MissingDetectors:
    """What a file says of detectors that are not installed. It is kept unread, and saved again."""

    settings: Mapping[str, Any] = field(default_factory=dict)
    pinned: Mapping[str, Any] = field(default_factory=dict)
    files: Mapping[str, Path] = field(default_factory=dict)  # of those that are a user's own

    def without(self, name: str) -> "MissingDetectors":
        kept = ({n: each for n, each in part.items() if n != name} for part in vars(self).values())
        return MissingDetectors(*kept)

    def note(self, name: str) -> str:
        return f"The detector {name} {self._lack(name)}, so it is not shown; its settings are kept."

    def _lack(self, name: str) -> str:
        if file := self.files.get(name):
            return f"({file}) {'was not run' if os.path.isfile(file) else 'is missing'}"  # noqa: PTH113
        return "is not installed"
