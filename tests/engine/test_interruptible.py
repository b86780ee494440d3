import threading

import pytest

from morphviz.engine.interruptible import Cancelled, InterruptibleRunner, run_interruptibly


def test_an_endless_call_is_given_up_and_then_ended():
    ended = threading.Event()

    def endless():
        try:
            while True:
                pass
        finally:
            ended.set()

    with InterruptibleRunner(lambda: True):
        with pytest.raises(Cancelled):
            run_interruptibly(endless, "endless")
        assert not ended.is_set()
    assert ended.wait(30)


def test_a_call_that_was_given_up_is_taken_up_again_and_not_repeated():
    go, calls = threading.Event(), []

    def slow():
        calls.append(1)
        return go.wait(30)

    with InterruptibleRunner(lambda: not go.is_set()):
        with pytest.raises(Cancelled):
            run_interruptibly(slow, "slow")
        go.set()
        assert run_interruptibly(slow, "slow") is True
        with pytest.raises(ZeroDivisionError):
            run_interruptibly(lambda: 1 / 0)
    assert calls == [1]
