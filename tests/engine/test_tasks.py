"""Keyed tasks, under a runner that works only when it is told to."""

from dataclasses import dataclass

import pytest

from morphviz.engine.jobs import Job
from morphviz.engine.tasks import Latest, Task
from morphviz.errors import MorphvizError


@dataclass(frozen=True)
class CountTo(Task):
    last: int

    def steps(self, progress):
        if self.last < 0:
            raise MorphvizError("It cannot count down.")
        for number in range(1, self.last + 1):
            yield number
            progress(number / self.last)


class Runner:
    def __init__(self):
        self.waiting, self.failures, self.wanted = {}, [], CountTo(3)
        self.latest = Latest(self, lambda: self.wanted, lambda: None)

    @property
    def running(self):
        return list(self.waiting)

    def start(self, title, work):
        job = Job(title, lambda job, call: job.is_abandoned or call())
        self.waiting[job] = work
        return job

    def drop(self, job):
        job.abandon()

    def report_failure(self, error):
        self.failures.append(str(error))

    def want(self, task):
        self.wanted = task
        self.latest.check()

    def finish(self):
        while self.waiting:
            job, work = self.waiting.popitem()
            work(job)


@pytest.fixture
def runner():
    runner = Runner()
    runner.latest.start()
    return runner


def test_a_command_gets_the_last_step():
    assert CountTo(5).run() == 5


def test_a_result_is_current_for_as_long_as_an_equal_task_is_wanted(runner):
    runner.finish()
    runner.want(CountTo(4))
    assert (runner.latest.current, runner.latest.last) == (None, 3)
    runner.want(CountTo(3))
    runner.latest.start()
    assert (runner.latest.current, runner.running) == (3, [])


def test_a_task_that_is_no_longer_wanted_delivers_nothing(runner):
    runner.want(CountTo(4))
    runner.finish()
    assert runner.latest.last is None


def test_a_cancelled_task_keeps_its_steps_and_waits_for_a_restart(runner):
    runner.latest.job.cancel()
    runner.finish()
    runner.latest.start()
    assert (runner.latest.current, runner.latest.is_stopped, runner.running) == (1, True, [])
    runner.latest.restart()
    runner.finish()
    assert (runner.latest.current, runner.latest.is_stopped) == (3, False)


def test_a_failure_is_reported_once(runner):
    runner.want(CountTo(-1))
    for _ in range(2):
        runner.latest.start()
        runner.finish()
    assert runner.failures == ["It cannot count down."]
