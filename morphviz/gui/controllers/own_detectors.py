"""The user's own detectors: making one, opening one, and following each save of its file."""

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from morphviz.bugs import explain
from morphviz.detectors.declare import Detector
from morphviz.detectors.declare.parameters import as_name
from morphviz.detectors.user_code.files import (
    SUFFIX,
    file_of,
    read_source,
    run_source,
    watched_files,
)
from morphviz.engine.interruptible import run_interruptibly
from morphviz.engine.jobs import Job
from morphviz.files.atomic import atomic_write
from morphviz.files.examples import RESOURCES
from morphviz.files.paths import stamp
from morphviz.gui.controllers.preferences import Preferences
from morphviz.gui.dialogs.questions import Questions
from morphviz.gui.session import Session
from morphviz.scene.composer import Composer
from morphviz.scene.scene import Request
from morphviz.workspace.own import own_files, with_own

RUN, LEAVE_OUT = "Run the code", "Open without it"

_TEMPLATE, _TEMPLATE_NAME = RESOURCES / "detector-template.py", "my-detector"
_POLL_MS = 200  # a file watcher would lose the file each time an editor saves by renaming
_LONGEST_START_MS = 60_000


class OwnDetectors(QObject):
    """A file is run only once the user has opened it, or has agreed to it."""

    def __init__(self, session: Session, ask: Questions, preferences: Preferences) -> None:
        super().__init__(session)
        self._session, self._ask, self._preferences = session, ask, preferences
        self.versions: dict[Path, Detector] = {}  # the last good one of each file
        self._seen: dict[Path, dict[Path, object]] = {}  # its files, as they were when it last ran
        self._awaited: Path | None = None  # its page is shown as soon as it runs
        self._has_complained = False
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._look)
        session.changed.connect(self._follow)

    def new(self) -> None:
        stem = self._preferences.folder / _TEMPLATE_NAME
        if path := self._ask.save("New detector", stem, {SUFFIX: "Python"}):
            code = _TEMPLATE.read_text("utf-8").replace(_TEMPLATE_NAME, as_name(path.stem))

            def write(job: Job) -> None:
                with atomic_write(path) as file:
                    file.write(code.encode())

            self._session.jobs.start("", write, lambda _: self.open(path))

    def ask_to_open(self) -> None:
        if path := self._ask.file("Open detector", f"Python (*{SUFFIX})"):
            self.open(path)

    def open(self, path: Path) -> None:
        self._awaited = Path(os.path.realpath(path))
        self._run(self._awaited)

    def show(self, file: Path) -> None:
        """Turn to one that has run before, perhaps under another workspace."""
        workspace, name = with_own(self._session.workspace, self.versions[file])
        self._session.update(workspace.with_page(name))

    def close_page(self) -> None:
        workspace = self._session.workspace
        if file := file_of(workspace.on_page.detector):
            self._session.jobs.abandon(str(file))
            del self.versions[file], self._seen[file]
            self._session.update(workspace.without_detector(workspace.on_page.detector.name))

    def permitted(self, document: Path, files: Sequence[Path]) -> dict[Path, Detector]:
        """The detectors of those files that the user lets a document run."""
        new = [file for file in files if file not in self.versions]
        question = (
            f"{document.name} uses a detector from a file:\n\n" + "\n".join(map(str, new)) + "\n\n"
            "A detector is a program, with all your rights. Run it only if you trust it."
        )
        if new and self._ask.choice(question, [LEAVE_OUT, RUN], escape=LEAVE_OUT) == RUN:
            for file in new:
                job = self._run(file, is_tried=False)
                QTimer.singleShot(_LONGEST_START_MS, self, job.cancel)
                self._session.jobs.wait_for(job)
        return {file: self.versions[file] for file in files if file in self.versions}

    def stop(self) -> None:
        self._timer.stop()

    def _run(self, file: Path, is_tried: bool = True) -> Job:
        request = self._session.request if is_tried and self._session.loaded else None
        self._watch(file)
        return self._session.jobs.start(
            f"Running {file.name}",
            lambda job: _tried(file, request),
            partial(self._adopt, file),
            partial(self._complain, file),
            purpose=str(file),
        )

    def _adopt(self, file: Path, detector: Detector) -> None:
        session = self._session
        if self._has_complained:
            self._has_complained = False
            session.cleared.emit()
        self.versions[file] = detector
        if file == self._awaited:
            self._awaited = None
            self._preferences.remember(file)
            self.show(file)
            session.informed.emit(f"Edit {file} in any editor. Each save is redrawn here.")
        elif file in own_files(session.workspace):
            self._follow()
            session.informed.emit(f"{file.name} is reloaded.")

    def _complain(self, file: Path, error: Exception) -> None:
        if self._has_complained:
            self._session.cleared.emit()
        self._has_complained = True
        stays = " The last good version stays." if file in self.versions else ""
        self._session.noticed.emit(explain(error) + stays)

    def _follow(self) -> None:
        """A lesson's step may bring an older version, and the command line a new file."""
        workspace = self._session.workspace
        for file, detector in own_files(workspace).items():
            if file not in self.versions:
                self.versions[file] = detector
                self._watch(file)
            elif detector.source is not self.versions[file].source:
                workspace = with_own(workspace, self.versions[file])[0]
        if workspace is not self._session.workspace:
            self._session.update(workspace)

    def _watch(self, file: Path) -> None:
        self._seen[file] = {path: stamp(path) for path in watched_files(file)}
        self._timer.start()

    def _look(self) -> None:
        for file, seen in list(self._seen.items()):
            now = {path: stamp(path) for path in watched_files(file)}
            # A file that is gone is being saved by renaming, or has been moved.
            if all(now.values()) and any(seen.get(path, now[path]) != now[path] for path in now):
                self._run(file)
            else:
                self._seen[file] = now | seen


def _tried(file: Path, request: Request | None) -> Detector:
    """A version counts as good once it has drawn the present view."""
    detector = run_interruptibly(partial(run_source, read_source(file)))
    if request:
        workspace, name = with_own(request.workspace, detector)
        next(Composer().scenes(replace(request, workspace=workspace.with_page(name))))
    return detector
