"""Names and paths in a stored workspace, which must hold on another machine too."""

import os
from collections.abc import Collection, Iterable
from pathlib import Path

from morphviz.detectors.declare.parameters import unknown
from morphviz.files.documents import JsonField
from morphviz.files.examples import BUNDLED, EXAMPLES

_EXAMPLES = EXAMPLES[0].path.parent


def is_known(name: str, kind: str, known: Iterable[str], absent: Collection[str] | None) -> bool:
    if name not in known and absent is not None and name not in absent:
        raise unknown(kind, name, known)
    return name in known


def known_name(
    node: JsonField, kind: str, known: Iterable[str], absent: Collection[str] = ()
) -> str | None:
    name = node.optional(str)
    return name if name is not None and is_known(name, kind, known, absent) else None


def path_to_json(path: Path | None, folder: Path) -> str | None:
    if path is None:
        return None
    if path.parent == _EXAMPLES:
        return BUNDLED + path.name
    try:
        relative = Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve()))
    except ValueError:  # on another drive
        return path.absolute().as_posix()
    text = relative.as_posix()
    return f"./{text}" if text.startswith(BUNDLED) else text


def path_from_json(node: JsonField, folder: Path) -> Path | None:
    text = node.optional(str)
    if text is None:
        return None
    if text.startswith(BUNDLED):
        return _EXAMPLES / text.removeprefix(BUNDLED)
    return Path(os.path.normpath(folder.resolve() / text))
