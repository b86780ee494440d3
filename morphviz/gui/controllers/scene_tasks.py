"""Runs the tasks that scenes name, and hands their results to the next request."""

from collections.abc import Hashable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QObject

from morphviz.engine.tasks import Latest, Task
from morphviz.gui.session import Session
from morphviz.scene.scene import Scene


class SceneTasks(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._wanted: Mapping[Hashable, Task[Any]] = {}
        self._latest: dict[Hashable, Latest[Any]] = {}
        session.scene_ready.connect(self._follow)
        session.replaced.connect(self._forget_recording)

    def is_stopped(self, name: Hashable) -> bool:
        return name in self._latest and self._latest[name].is_stopped

    def resume(self) -> None:
        """Take up what the user has cancelled, with the next scene."""
        for latest in list(self._latest.values()):
            if latest.is_stopped:
                latest.clear()

    def _follow(self, scene: Scene) -> None:
        session = self._session
        self._want(scene.tasks)
        # A reference that is named but still being read will soon be there, and change the tasks.
        is_named = session.workspace.searched_reference.kind != "none"
        awaits_reference = is_named and not session.has_reference and session.jobs.running
        if session.is_current and not session.is_dragging and not awaits_reference:
            for name in scene.pending:
                if name not in self._latest:
                    wanted = partial(self._task, name)
                    self._latest[name] = Latest(session.jobs, wanted, self._pass_on)
                self._start(name)

    def _start(self, name: Hashable) -> None:
        """A task that is wanted under two names, as a pinned one is at first, runs once."""
        latest, task = self._latest.get(name), self._wanted.get(name)
        for other, twin in list(self._latest.items()):
            if latest and other != name and self._wanted.get(other) == task:
                if twin.result and twin.result.is_final and twin.result.task == task:
                    return latest.take_over(twin.result)
                if twin.is_running:
                    return None
        return latest.start() if latest else None

    def _forget_recording(self) -> None:
        self._want({name: task for name, task in self._wanted.items() if not task.is_of_recording})

    def _task(self, name: Hashable) -> Task[Any] | None:
        return self._wanted.get(name)

    def _want(self, tasks: Mapping[Hashable, Task[Any]]) -> None:
        self._wanted = tasks
        for name in list(self._latest):
            if name in tasks:
                self._latest[name].check()
            else:
                self._latest.pop(name).clear()

    def _pass_on(self) -> None:
        results = {name: each.result for name, each in self._latest.items() if each.result}
        if results != self._session.request.results:
            self._session.ask(results=results)
