"""The pool of processes behind `track`, `evaluate` and the window's folder table."""

import multiprocessing
from pathlib import Path

import pytest

from morphviz.batch.pool import run_files
from morphviz.engine.jobs import Cancelled
from tests.batch.jobs import act_out


@pytest.mark.parametrize("workers", [1, 2])
def test_a_bug_that_one_file_meets_does_not_stop_the_rest(workers, bug_log):
    failed, done = run_files(act_out, [Path("bug"), Path("a")], workers)
    assert failed.error.startswith("bug: Something went wrong") and done.result == "A"
    assert "in act_out" in bug_log.read_text()


def test_a_crash_is_blamed_on_its_file_and_the_rest_arrive_in_order():
    paths, shares = [Path(name) for name in ("a", "crash", "refuse", "b")], []
    outcomes = list(run_files(act_out, paths, 2, shares.append))
    assert [outcome.path for outcome in outcomes] == paths
    assert [outcome.result for outcome in outcomes] == ["A", None, None, "B"]
    assert outcomes[1].error.startswith("crash could not be analysed")
    assert outcomes[2].error == "Refused."
    assert shares[-1] == 1


@pytest.mark.parametrize("workers", [1, 2])
def test_cancelling_ends_the_work_under_way(workers):
    def progress(share):
        if share > 0:
            raise Cancelled

    before = multiprocessing.active_children()
    with pytest.raises(Cancelled):
        list(run_files(act_out, [Path("endless")] * 5, workers, progress))
    assert multiprocessing.active_children() == before
