"""Whatever becomes of a sound or of the file beside it, its work is neither lost nor misapplied."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import soundfile

from morphviz.errors import MorphvizError
from morphviz.files.digests import file_digest
from morphviz.workspace.marks import UserMarks
from morphviz.workspace.view import Span
from morphviz.workspace.work import Work
from morphviz.workspace.work_file import read_entries, work_file_of, write_entries
from tests.disks import room_for
from tests.signals import vowel
from tests.works import add_work, contents, correction, make_read_only, notes_on, work_on

FROZEN = Path(__file__).with_name("work-1") / "tone.wav.morphviz.json"
FIRST, SECOND = correction(10, 150), correction(40, 0)


@pytest.fixture
def sound(tmp_path):
    soundfile.write(tmp_path / "a.wav", vowel(120), 16_000)
    add_work(tmp_path / "a.wav", FIRST)
    return tmp_path / "a.wav"


def test_the_frozen_sample_of_version_1_is_read_whole(tmp_path):
    sound = Path(shutil.copytree(FROZEN.parent, tmp_path / "corpus")) / "tone.wav"
    marks = UserMarks((0.02, 0.03), (Span(0.2, 0.25),))
    made = correction(5, 200, 3) | correction(10, 0, 2)
    assert work_on(sound) == Work(marks, made.corrections, correction(15, 100, 2).corrections, True)
    earlier, present = read_entries(FROZEN)
    assert earlier.work == correction(30, 180, 1)
    assert [(each.origin, each.work) for each in present.set_aside] == [
        ("another window", correction(5, 50, 3))
    ]
    assert "another window" not in notes_on(sound) and "was changed" in notes_on(sound)
    write_entries(tmp_path / "again.json", [earlier, present])
    assert read_entries(Path(shutil.copy(tmp_path / "again.json", tmp_path / "b"))) == (
        earlier,
        present,
    )


def test_sounds_with_one_stem_and_channels_each_have_their_own(sound):
    soundfile.write(stereo := sound.with_suffix(".flac"), np.c_[vowel(200), vowel(90)], 16_000)
    assert not work_on(stereo)
    add_work(stereo, SECOND, channel=2)
    assert (work_on(sound), work_on(stereo, 1), work_on(stereo, 2)) == (FIRST, Work(), SECOND)
    assert work_on(stereo) == SECOND and "channel 2" in notes_on(stereo)


def test_after_a_trim_the_work_is_kept_aside_and_returns_with_the_sound(sound):
    whole = sound.read_bytes()
    soundfile.write(sound, soundfile.read(sound)[0][800:], 16_000)
    assert not work_on(sound)
    now = soundfile.info(sound).duration
    assert f"changed ({now + 0.05:.2f} s long then, {now:.2f} s now) is kept" in notes_on(sound)
    add_work(sound, SECOND)
    assert work_on(sound) == SECOND
    sound.write_bytes(whole)
    assert work_on(sound) == FIRST


def test_the_same_samples_in_another_file_keep_the_work(sound):
    soundfile.write(sound.with_suffix(".flac"), soundfile.read(sound, dtype="int16")[0], 16_000)
    sound.unlink()
    assert work_on(sound.with_suffix(".flac")) == FIRST


def test_a_sound_that_is_converted_with_loss_is_offered_its_work(sound):
    soundfile.write(lossy := sound.with_suffix(".ogg"), soundfile.read(sound)[0], 16_000)
    soundfile.write(other := sound.with_stem("b"), vowel(200), 16_000)
    assert not notes_on(lossy)
    sound.unlink()
    assert not work_on(lossy) and "from the earlier a.wav is kept aside" in notes_on(lossy)
    assert not notes_on(other)


@pytest.mark.parametrize("name", ["b.wav", "elsewhere/b.wav"])
def test_the_work_follows_a_sound_that_moves_there_and_back(sound, tmp_path, name):
    (tmp_path / "elsewhere").mkdir()
    moved = sound.rename(tmp_path / name)
    before = contents(tmp_path)
    assert work_on(moved) == FIRST and contents(tmp_path) == before
    add_work(moved, SECOND)
    assert list(tmp_path.rglob("*.json")) == [work_file_of(moved)]
    assert work_on(moved.rename(sound)) == FIRST | SECOND


def test_sounds_that_swap_names_keep_their_own_work(sound, tmp_path):
    soundfile.write(other := tmp_path / "b.wav", vowel(200), 16_000)
    add_work(other, SECOND)
    spare = sound.rename(tmp_path / "spare")
    other.rename(sound), spare.rename(other)
    add_work(sound, third := correction(70, 99))
    assert (work_on(sound), work_on(other)) == (SECOND | third, FIRST)


def test_a_copy_is_offered_the_work_and_a_copied_corpus_has_it(sound, tmp_path_factory):
    copy = Path(shutil.copy(sound, sound.with_stem("copy")))
    assert not work_on(copy) and "from the copy" in notes_on(copy)
    corpus = Path(shutil.copytree(sound.parent, tmp_path_factory.mktemp("disk") / "corpus"))
    add_work(corpus / "a.wav", SECOND)
    assert (work_on(sound), work_on(corpus / "a.wav")) == (FIRST, FIRST | SECOND)


def test_a_link_and_its_target_share_their_work(sound):
    (link := sound.with_stem("link")).symlink_to(sound)
    add_work(link, SECOND)
    assert work_on(link) == work_on(sound) == FIRST | SECOND and not work_file_of(link).exists()


@pytest.mark.parametrize(
    "damage", [lambda t: t[:90], lambda t: "", lambda t: t.replace("150", "-1")]
)
def test_a_damaged_file_is_set_aside_by_the_first_save(sound, damage):
    file = work_file_of(sound)
    file.write_text(text := damage(file.read_text()))
    assert "is not used, and the file is kept" in notes_on(sound) and file.read_text() == text
    assert "is kept as a.wav.morphviz.json.damaged" in add_work(sound, SECOND).notes[-1]
    assert Path(f"{file}.damaged").read_text() == text and work_on(sound) == SECOND


def test_a_file_of_a_newer_version_is_left_alone(sound):
    file = work_file_of(sound)
    file.write_text(text := file.read_text().replace('"version": 1', '"version": 2'))
    assert "not beside the sound" in add_work(sound, SECOND).notes[-1]
    assert file.read_text() == text and work_on(sound) == SECOND
    assert "update morphviz" in notes_on(sound)


def test_work_from_a_read_only_folder_joins_what_was_saved_there_since(sound, tmp_path_factory):
    before = contents(sound.parent)
    with pytest.MonkeyPatch.context() as patch:
        make_read_only(sound.parent, patch)
        assert add_work(sound, SECOND).notes[-1].endswith("the disk is read-only.")
    assert contents(sound.parent) == before and work_on(sound) == FIRST | SECOND
    with pytest.MonkeyPatch.context() as colleague:
        colleague.setattr("platformdirs.user_data_path", lambda *_, **__: sound.parent / "theirs")
        add_work(sound, third := correction(70, 99))
    add_work(sound, Work(is_done=True))
    (entry,) = read_entries(work_file_of(sound))
    assert entry.work == FIRST | SECOND | third | Work(is_done=True)


def test_a_full_disk_leaves_the_earlier_work_whole(sound):
    before = contents(sound.parent)
    with room_for(50), pytest.raises(MorphvizError, match=r"Your work on a\.wav is not saved"):
        add_work(sound, SECOND)
    assert contents(sound.parent) == before and work_on(sound) == FIRST


def test_a_save_clears_away_the_draft_of_a_killed_one_and_not_one_in_use(sound):
    old, new = (sound.with_name(f".morphviz-{name}.part") for name in "ab")
    old.touch(), new.touch(), os.utime(old, (0, 0))
    add_work(sound, SECOND)
    assert (old.exists(), new.exists()) == (False, True)


def test_saves_at_the_same_moment_all_arrive(sound):
    pytest.importorskip("fcntl")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda frame: add_work(sound, correction(frame, 99, 1)), range(30, 50)))
    assert len(work_on(sound).corrections.stretches) == 21


def test_a_long_file_is_known_by_its_size_and_by_pieces_from_all_over(tmp_path):
    def digest(size, at):
        with (tmp_path / "long").open("wb") as file:
            file.truncate(size), file.seek(at), file.write(b"\1" * 200_000)
        return file_digest(tmp_path / "long")

    size = 40_000_000
    assert len({digest(size, 0), digest(size + 2, 0), digest(size, size // 2)}) == 3
    assert digest(size, size // 2) != digest(size, size - 200_000)
