"""Praat's files read with the values that Praat gives."""

import numpy as np
import parselmouth
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from parselmouth.praat import call

from morphviz import MorphvizError
from morphviz.files.references import read_reference
from morphviz.files.textgrid import find_textgrid, read_textgrid
from tests.signals import vowel

LAYOUTS = "text file", "short text file", "binary file"
VOICED, PAUSE = [(0.05, 0.35), (0.85, 1.15)], (0.46, 0.74)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("praat") / "object"

    def saved(thing, layout="text file"):
        call(thing, f"Save as {layout}", str(path))
        return path

    return saved


@pytest.fixture(scope="module")
def pitch():
    samples = np.concatenate([vowel(120, 0.4), np.zeros(6400), vowel(200, 0.4)])
    return parselmouth.Sound(samples, 16_000).to_pitch(0.01)


def tiers_by_praat(grid):
    tiers = []
    for tier in range(1, call(grid, "Get number of tiers") + 1):
        kind = "interval" if call(grid, "Is interval tier", tier) else "point"
        fields = ("start time", "end time") if kind == "interval" else ("time", "time")
        rows = [
            tuple(call(grid, f"Get {field} of {kind}", tier, row) for field in (*fields, "label"))
            for row in range(1, call(grid, f"Get number of {kind}s", tier) + 1)
        ]
        tiers.append((call(grid, "Get tier name", tier), rows))
    return tiers


def tiers_by_us(path):
    return [(tier.name, list(tier.intervals)) for tier in read_textgrid(path)]


def assert_agrees(reference, thing):
    voiced = ~np.isnan(reference.f0)
    times, f0 = reference.times[voiced], reference.f0[voiced]
    if thing.class_name == "Pitch":
        assert_allclose(reference.times, thing.xs())
        assert_array_equal(np.nan_to_num(reference.f0), thing.selected_array["frequency"])
    elif thing.class_name == "PitchTier":
        assert_allclose(f0, [call(thing, "Get value at time", time) for time in times])
    else:
        assert_allclose(f0, [1 / call(thing, "Get interval", time) for time in times])
    assert voiced.sum() > 10


def assert_has_the_pause(reference):
    def between(start, end):
        return reference.f0[(reference.times > start) & (reference.times < end)]

    assert len(between(*PAUSE)) > 20 and np.isnan(between(*PAUSE)).all()
    for span, hertz in zip(VOICED, (120, 200), strict=True):
        assert_allclose(between(*span), hertz, rtol=0.01)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("conversion", ["Copy", "Down to PitchTier", "To PointProcess"])
def test_pitch_in_every_kind_and_layout(saved, pitch, conversion, layout):
    thing = pitch.copy() if conversion == "Copy" else call(pitch, conversion)
    reference = read_reference(saved(thing, layout))
    assert_agrees(reference, thing)
    assert_has_the_pause(reference)


@pytest.mark.parametrize("layout", ["PitchTier spreadsheet file", "headerless spreadsheet file"])
def test_a_pitch_tier_as_a_spreadsheet(saved, pitch, layout):
    tier = call(pitch, "Down to PitchTier")
    reference = read_reference(saved(tier, layout))
    assert_agrees(reference, tier)
    assert_has_the_pause(reference)


@pytest.mark.parametrize(
    "layout", [*LAYOUTS, "PitchTier spreadsheet file", "headerless spreadsheet file"]
)
@pytest.mark.parametrize("times", [(0.2, 0.55, 0.7, 1.1), (0.2, 0.21, 0.4, 0.41, 0.6, 0.9)])
def test_a_few_points_are_joined_by_lines_and_hold_no_voicing(saved, layout, times):
    tier = call("Create PitchTier", "stylised", 0, 1.2)
    for index, time in enumerate(times):
        call(tier, "Add point", time, 120 + 40 * (index % 2))
    reference = read_reference(saved(tier, layout), duration=1.2)
    assert_agrees(reference, tier)
    assert len(reference.f0) == np.isfinite(reference.f0).sum() == 120
    assert not reference.has_voicing and "no voicing" in reference.notes[0]


def test_stylised_speech_is_told_from_a_point_a_frame_or_a_period(saved, test_data):
    for path in sorted((test_data / "speech").glob("*.flac"))[::15]:
        sound = parselmouth.Sound(str(path))
        pitch = sound.to_pitch(0.01)
        tier = call(pitch, "Down to PitchTier")
        periods = call(call([sound, pitch], "To PointProcess (cc)"), "To PitchTier", 0.02)
        assert (
            read_reference(saved(tier)).has_voicing and read_reference(saved(periods)).has_voicing
        )
        for semitones in 0.5, 2:
            call(tier, "Stylize", semitones, "Semitones")
            assert not read_reference(saved(tier)).has_voicing, (path.name, semitones)


@pytest.mark.parametrize(
    "layout", [*LAYOUTS, "text file without Sound", "binary file without Sound", "Collection"]
)
def test_a_manipulation_gives_its_pitch_tier(saved, layout):
    samples = np.concatenate([vowel(120, 0.4), np.zeros(6400), vowel(200, 0.4)])
    sound = parselmouth.Sound(samples, 16_000)
    manipulation = call(sound, "To Manipulation", 0.01, 75, 600)
    path = saved([sound, manipulation]) if layout == "Collection" else saved(manipulation, layout)
    reference = read_reference(path)
    assert_agrees(reference, call(manipulation, "Extract pitch tier"))
    assert_has_the_pause(reference)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_any_encoding_and_line_end(saved, pitch, encoding):
    path = saved(pitch)
    path.write_text(path.read_text(), encoding, newline="\r\n")
    assert_agrees(read_reference(path), pitch)


labels = st.lists(
    st.sampled_from([*'aʃə̃é音𝄞"\n !=<[]1', "<b>x</b>", "=1+1", "xmin = 3", '"IntervalTier"'])
).map("".join)


@pytest.mark.parametrize("layout", [*LAYOUTS, "chronological text file"])
@given(words=st.lists(labels, min_size=1, max_size=3), tone=labels)
def test_any_label_reads_as_praat_has_it(saved, layout, words, tone):
    grid = call("Create TextGrid", -0.5, len(words), "words tónes", "tónes")
    call(grid, "Insert point", 2, 0.25, tone)
    for index, word in enumerate(words):
        call(grid, "Insert boundary", 1, index + 1 / 3)
        call(grid, "Set interval text", 1, index + 1, word)
    assert tiers_by_us(saved(grid, layout)) == tiers_by_praat(grid)


@pytest.mark.parametrize("layout", LAYOUTS)
@given(kept=st.floats(0.01, 0.9), is_grid=st.booleans())
def test_a_file_cut_short_is_refused(saved, pitch, layout, kept, is_grid):
    grid = call(call(pitch, "To PointProcess"), "To TextGrid (vuv)", 0.02, 0.01)
    path = saved(grid if is_grid else pitch, layout)
    path.write_bytes(path.read_bytes()[: round(kept * path.stat().st_size)])
    with pytest.raises(MorphvizError, match=r"^object"):
        (read_textgrid if is_grid else read_reference)(path)


@pytest.mark.parametrize("conversion", ["Copy", "Down to PitchTier", "To PointProcess"])
@given(line=st.integers(3, 14), text=st.sampled_from(["", "0", "-1", "1e300", "1e-300", "x", '"']))
def test_a_spoilt_line_gives_a_sound_reference_or_a_sentence(saved, pitch, conversion, line, text):
    path = saved(pitch if conversion == "Copy" else call(pitch, conversion), "short text file")
    lines = path.read_text().split("\n")
    path.write_text("\n".join([*lines[:line], text, *lines[line + 1 :]]))
    try:
        reference = read_reference(path)
    except MorphvizError as error:
        assert str(error).startswith("object")
    else:
        assert (np.diff(reference.times) > 0).all()
        assert not ((reference.f0 < 1) | (reference.f0 > 1e4)).any()


def test_the_wrong_kind_of_object_is_named(saved, pitch):
    with pytest.raises(MorphvizError, match="Praat Pitch, not a TextGrid"):
        read_textgrid(saved(pitch))
    with pytest.raises(MorphvizError, match="Praat TextGrid, which holds no pitch"):
        read_reference(saved(call("Create TextGrid", 0, 1, "words", "")))


def test_the_labels_beside_a_sound_are_found(tmp_path):
    assert find_textgrid(tmp_path / "a.wav") is None
    (tmp_path / "a.textgrid").touch()
    assert find_textgrid(tmp_path / "a.wav").samefile(tmp_path / "a.textgrid")


def test_public_text_grids_read_as_praat_reads_them(test_data):
    paths = list((test_data / "formats").glob("*.TextGrid"))
    assert paths
    for path in paths:
        assert tiers_by_us(path) == tiers_by_praat(parselmouth.read(str(path))), path.name


def test_public_pitch_files_read_as_praat_reads_them(test_data):
    paths = list((test_data / "formats").glob("*.P*"))
    assert paths
    for path in paths:
        # Praat itself does not read the headerless layout back as a PitchTier.
        twin = path.with_name(path.name.replace("headerlessSpreadSheet", "spreadSheet"))
        reference, thing = read_reference(path), parselmouth.read(str(twin))
        assert_agrees(reference, thing)
        if thing.class_name == "PitchTier":
            assert np.isfinite(reference.f0).sum() == call(thing, "Get number of points"), path.name
