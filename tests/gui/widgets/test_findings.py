"""Working the list: filters, orders and totals."""

import shutil

import pytest

from tests.gui.user import cell


@pytest.fixture
def user(user, truth):
    """Both vowels lie outside the range, and so both fail."""
    user.drop(truth)
    user.set("fmin", 130)
    user.set("fmax", 180)
    user.tab("Inspect")
    return user


def texts(user):
    listing = user.inspector.failures
    return [listing.item(row).text() for row in range(listing.count())]


def test_the_cause_stands_above_the_list_and_the_list_does_not_move(user):
    inspector = user.inspector
    place = inspector.failures.geometry()
    user.press("N")
    assert inspector.cause.geometry().bottom() < place.top()
    assert inspector.failures.geometry() == place
    assert inspector.cause.headline.fontInfo().pixelSize() > inspector.fontInfo().pixelSize()


def test_the_keys_follow_the_filter_and_the_order(user):
    inspector, arrangement = user.inspector, user.inspector.arrangement
    user.choose(arrangement.order, "By time")
    starts = [float(text.split()[0]) for text in texts(user)]
    assert starts == sorted(starts)
    kind = inspector.failures.rows[-1].kind
    alike = [row for row in inspector.failures.rows if row.kind is kind]
    user.choose(arrangement.only, f"{kind.value.capitalize()} ({len(alike)})")
    assert inspector.failures.rows == alike
    for finding in (*alike, alike[0]):
        user.press("N")
        assert user.view.cursor == finding.time


def test_by_cause_every_failure_stands_under_its_total(user):
    count = len(texts(user))
    user.choose(user.inspector.arrangement.order, "By cause")
    headings = [
        t for t, row in zip(texts(user), user.inspector.failures.rows, strict=True) if not row
    ]
    assert texts(user)[0] == headings[0]
    assert sum(int(text.split(": ")[1].split(",")[0]) for text in headings) == count
    user.click(*cell(user.inspector.failures, 1))
    assert headings[0].startswith(user.inspector.cause.headline.text())


def test_a_folders_failures_are_totalled_by_cause(user, speech, truth, tmp_path):
    (folder := tmp_path / "corpus").mkdir()
    for name in "ab":
        shutil.copy(speech, folder / f"{name}.wav")
        shutil.copy(truth, folder / f"{name}.f0.csv")
    wrong = sum(row.frames for row in user.inspector.failures.rows)
    user.drop(folder)
    user.choose(user.folder.view, "Failures by cause")
    assert sum(map(int, user.folder_column(2))) == 2 * wrong
    table, last = user.folder.table, len(user.folder_column(0)) - 1
    table.scrollToBottom()
    user.double_click(*cell(table, last))
    assert user.workspace.recording.name == "a.wav"
    assert user.inspector.cause.headline.text() == user.folder_column(0)[last]
