"""A workspace with detectors from the user's files. They live in its settings, and only there."""

from pathlib import Path

from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import Detector
from morphviz.detectors.user_code.files import file_of
from morphviz.workspace.state import Workspace


def own_files(workspace: Workspace) -> dict[Path, Detector]:
    return {file: each for each in workspace.detectors.values() if (file := file_of(each))}


def with_own(workspace: Workspace, detector: Detector) -> tuple[Workspace, str]:
    """With the detector of a file, or its new version, and the name that it has there."""
    file, missing = file_of(detector), workspace.missing
    assert file is not None
    if earlier := own_files(workspace).get(file):
        name = earlier.name
    elif kept := [name for name, path in missing.files.items() if path == file]:
        name = kept[0]
    else:  # a missing one of the same name is this one, moved
        names = detector.name, file.name, f"{file.parent.name}/{file.name}", str(file)
        name = next(n for n in names if n not in workspace.settings and not DETECTORS.is_taken(n))
    renamed = detector if name == detector.name else detector.renamed(name)
    return workspace.with_detector(renamed), name
