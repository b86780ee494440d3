from typing import NamedTuple

import pytest

from morphviz.cli import main


class Result(NamedTuple):
    status: int
    out: str
    messages: list[str]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as exit:
            status = exit.code
        out, err = capsys.readouterr()
        return Result(status, out, err.splitlines())

    return run
