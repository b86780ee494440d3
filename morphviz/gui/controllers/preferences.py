"""What the window remembers from one start to the next. A damaged file only loses that."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from platformdirs import user_config_path

from morphviz.errors import MorphvizError
from morphviz.files.documents import (
    PREFERENCES,
    JsonField,
    NewerVersion,
    read_document,
    write_document,
)
from morphviz.files.examples import RESOURCES
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.stored_settings import panels_from_json

_MOST_RECENT = 10


class Preferences:
    def __init__(self, path: Path | None) -> None:
        """With no path nothing is read or written."""
        self._path = path
        self._values: dict[str, Any] = {}
        self._is_writable = path is not None
        if path:
            try:
                self._values = read_document(path, PREFERENCES)[1]["values"].plain()
            except NewerVersion:
                self._is_writable = False  # they belong to a later release, which still needs them
            except MorphvizError:  # there are none yet, or they are damaged
                pass

    @classmethod
    def of_user(cls) -> "Preferences":
        return cls(user_config_path("morphviz", appauthor=False) / "preferences.json")

    def beside(self, name: str) -> Path | None:
        """For another file that the window keeps from one start to the next."""
        return self._path and self._path.with_name(name)

    def __getitem__(self, name: str) -> JsonField:
        return JsonField(self._values.get(name), name)

    def __setitem__(self, name: str, value: object) -> None:
        self._values[name] = value

    def text(self, name: str) -> str:
        value = self._values.get(name)
        return value if isinstance(value, str) else ""

    @property
    def recent(self) -> list[Path]:
        try:
            return [Path(name.required(str)) for name in self["recent"].elements()]
        except MorphvizError:
            return []

    @property
    def panels(self) -> dict[str, tuple[PanelChoice, ...]]:
        try:
            return panels_from_json(self["panels"])
        except MorphvizError:
            return {}

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        folders = (path.parent for path in self.recent)
        return next(filter(os.path.isdir, folders), Path.cwd())

    def remember(self, path: Path) -> None:
        if not path.is_relative_to(RESOURCES):
            paths = dict.fromkeys([path.absolute(), *self.recent])
            self["recent"] = [str(path) for path in paths][:_MOST_RECENT]
            self.save()

    def save(self) -> None:
        if self._path and self._is_writable:
            with suppress(OSError, MorphvizError):  # a read-only home must not stop the work
                self._path.parent.mkdir(parents=True, exist_ok=True)
                write_document(self._path, PREFERENCES, {"values": self._values})
