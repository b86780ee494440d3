"""What other trackers and corpora write opens as it is."""

import io
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import morphviz.files.table
from morphviz import MorphvizError
from morphviz.files.reading import Ambiguous, Columns, ReadOptions, StepNeeded
from morphviz.files.references import find_reference, read_reference
from tests.files.phrase import (
    CONFIDENCE,
    EVERYWHERE,
    F0,
    TIMES,
    VOICED,
    midi,
    opensmile,
    pitch_at,
    repeating_last,
    series,
    ssff,
    table,
    voicesauce,
)

LEVEL = 40 + 900 * VOICED + TIMES % 0.3
FROM_27_5 = np.where(VOICED, midi(F0) - 21, 0)
WITH_NAN = np.where(VOICED, F0, np.nan)
RECORDS = np.rec.fromarrays([F0, CONFIDENCE * VOICED], names="frequency,strength")
EST = "EST_File Track\nDataType {}\nNumFrames 300\nNumChannels {}\n{}EST_Header_End"


def saved(save, *arrays, **named):
    save(file := io.BytesIO(), *arrays, **named)
    return file.getvalue()


def tensor(file, values):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("a/data.pkl", b"\x80\x02ctorch._utils\n_rebuild_tensor_v2\nFloatStorage\n")
        archive.writestr("a/data/0", values.astype("<f4").tobytes())


def floats(*columns, order="<"):
    return np.column_stack(columns).astype(f"{order}f4").tobytes()


def layer(times, f0):
    points = (f'<point frame="{t * 44100:.0f}" value="{f}" label=""/>' for t, f in zip(times, f0))  # noqa: B905
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE sonic-visualiser>\n<sv><data>'
        f'<model sampleRate="44100"/><dataset>{"".join(points)}</dataset></data></sv>'
    )


TIMED = {
    "CREPE": table("time,frequency,confidence", TIMES, EVERYWHERE, CONFIDENCE),
    "CREPE with no header": table("", TIMES, EVERYWHERE, CONFIDENCE),
    "CREPE in silence": table(
        "time,frequency,confidence", TIMES, EVERYWHERE * (TIMES > 0.05), CONFIDENCE
    ),
    "torchcrepe": table("time,pitch,periodicity", TIMES, EVERYWHERE, CONFIDENCE),
    "PESTO": table("time,frequency,confidence", TIMES * 1000, EVERYWHERE, CONFIDENCE),
    "PESTO in seconds": table(
        "time,frequency,confidence,volume", TIMES, EVERYWHERE, CONFIDENCE, LEVEL
    ),
    "PESTO's arrays": saved(
        np.savez,
        timesteps=TIMES * 1000,
        pitch=EVERYWHERE,
        confidence=CONFIDENCE,
        activations=np.ones((300, 9)),
    ),
    "per cent": table("t,pitch_confidence,pitch_hz", TIMES, 100 * CONFIDENCE, EVERYWHERE),
    "another language": table("čas;výška;jistota", TIMES, EVERYWHERE, CONFIDENCE, delimiter=";"),
    "a flag and a confidence": table(
        "timestamp,pitch_hz,confidence,voiced", TIMES, EVERYWHERE, TIMES / 9, VOICED
    ),
    "librosa's pYIN": table(
        "time,f0,voiced_prob", TIMES, np.where(VOICED, F0, np.nan), CONFIDENCE / 3
    ),
    "pYIN": table("", TIMES[VOICED], F0[VOICED]),
    "pYIN with negatives": table("", TIMES, np.where(VOICED, F0, -EVERYWHERE)),
    "Sonic Annotator": '"a.wav"' + table("", "", TIMES[VOICED], F0[VOICED]),
    "Tony": table("TIME,VALUE,LABEL", TIMES[VOICED], F0[VOICED], ""),
    "Tony's layer": layer(TIMES[VOICED], F0[VOICED]),
    "REAPER": table(
        EST.format("ascii", 1, ""), TIMES, VOICED, np.where(VOICED, F0, -1), delimiter=" "
    ),
    "REAPER's binary": (EST.format("binary2", 1, "VoicingEnabled true\n") + "\n").encode()
    + floats(TIMES)
    + VOICED.tobytes()
    + floats(EVERYWHERE),
    "EST": table(
        EST.format("ascii", 2, "Channel_0 power\nChannel_1 F0\n"),
        TIMES,
        VOICED,
        LEVEL,
        EVERYWHERE,
        delimiter="\t",
    ),
    "EST's binary": (EST.format("binary", 1, "ByteOrder 10\n") + "\n").encode()
    + floats(TIMES, VOICED, EVERYWHERE, order=">"),
    "openSMILE's emobase": repeating_last(
        table(
            "frameTime;voiceProb_sma;F0_sma;F0env_sma",
            TIMES,
            CONFIDENCE / 2,
            F0,
            EVERYWHERE,
            delimiter=";",
        )
    ),
    "a repeated time and no header": repeating_last(table("", TIMES, EVERYWHERE, CONFIDENCE)),
    "wrassp's ksvF0": ssff({"F0 FLOAT 1": F0}),
    "wrassp's mhsF0": ssff({"pitch FLOAT 1": F0}),
    "SSFF from a SPARC": ssff(
        {"fm SHORT 4": np.ones((300, 4)), "F0 DOUBLE 1": F0, "rms FLOAT 1": LEVEL}, "SPARC"
    ),
    "Parselmouth with its times": saved(np.savez, times=TIMES, pitch=RECORDS),
    "pyworld": saved(np.save, (F0, TIMES)),
    "pyworld as two lines": saved(np.savetxt, (F0, TIMES)),
    "a Series over times": series(F0, index=TIMES),
    "a DataFrame without names": table(",0,1", np.arange(300), TIMES, F0),
    "the same without its index": table("0,1", TIMES, F0),
    "pitch and level": table("", TIMES, F0, LEVEL, delimiter="\t"),
    "MIDI by the header": table("time,midi", TIMES, midi(F0)),
    "an array": saved(np.save, np.stack([TIMES, F0])),
}
UNTIMED = {
    "Snack": table("", F0, VOICED, LEVEL, CONFIDENCE, delimiter=" "),
    "pitch and periodicity": table("", EVERYWHERE, CONFIDENCE),
    "named pitch and periodicity": table("pitch,periodicity", EVERYWHERE, CONFIDENCE),
    "counted frames": table("frame,f0,confidence", np.arange(300), EVERYWHERE, CONFIDENCE),
    "torchcrepe's tensor": saved(tensor, F0),
    "an array": saved(np.save, F0[None]),
    "Parselmouth's selected_array": saved(np.save, RECORDS),
    "Parselmouth's to_array": saved(np.save, np.stack([RECORDS, RECORDS[::-1]])),
    "librosa's pyin": saved(np.savez, WITH_NAN, VOICED, CONFIDENCE / 3),
    "a Series": series(F0),
    "a Series from a spreadsheet": series(F0, ",0.00"),
    "a Series with NaN": series(WITH_NAN),
    "a Series with a name": series(F0, ",f0"),
    "a Series without its header": series(F0, ""),
    "a Series without its voiceless rows": series(F0[VOICED], index=np.flatnonzero(VOICED)),
    "a Series without its index": "\n".join(["0", *map(str, F0)]),
    "the same with NaN": "\n".join(["0", *map(str, WITH_NAN)]).replace("nan", '""'),
    "R, which counts from 1": series(F0, '"","x"', range(1, 301)),
}
EGEMAPS = "F0semitoneFrom27.5Hz_sma3nz"
STAMPED_AT_START = {
    "ComParE": opensmile("F0final_sma"),
    "eGeMAPS": opensmile(EGEMAPS),
    "openSMILE in Python": f"file,start,end,Loudness_sma3,{EGEMAPS},logRelF0-H1-H2_sma3nz\n"
    + "".join(
        f"a.wav,0 days 00:00:{t:09.6f},0 days 00:00:{t + 0.02:09.6f},0.1,{v},{t}\n"
        for t, v in zip(TIMES[:-5], FROM_27_5[3:], strict=False)
    ),
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("trackers") / "pitch"

    def read(contents, **reading):
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return read_reference(path, ReadOptions(**reading), duration=3)

    return read


def assert_is_the_phrase(reference, offset=0):
    assert_allclose(reference.times, TIMES + offset, atol=1e-6)
    assert_allclose(np.nan_to_num(reference.f0), F0, rtol=1e-5)
    assert reference.sure.all()


@pytest.mark.parametrize("layout", TIMED)
def test_a_trackers_file_opens_as_it_is(read, layout):
    assert_is_the_phrase(read(TIMED[layout]))


@pytest.mark.parametrize("layout", UNTIMED)
def test_a_trackers_file_without_times_needs_only_the_step(read, layout):
    with pytest.raises(StepNeeded):
        read(UNTIMED[layout])
    assert_is_the_phrase(read(UNTIMED[layout], step=0.01))


@pytest.mark.parametrize("layout", STAMPED_AT_START)
def test_opensmiles_frames_are_moved_to_their_middles_unless_an_offset_is_given(read, layout):
    reference = read(STAMPED_AT_START[layout])
    assert_allclose(reference.times, TIMES[3:-2])
    assert_allclose(np.nan_to_num(reference.f0), F0[3:-2], rtol=1e-5)
    assert "shifted by 0.03 s" in reference.notes[0]
    given = read(STAMPED_AT_START[layout], offset=0.02)
    assert given.times[0] == 0.02 and not given.notes


@pytest.mark.parametrize("text", [*STAMPED_AT_START.values(), TIMED["PESTO"]], ids=range(4))
@pytest.mark.parametrize("filled", [2, None])
def test_a_row_of_units_and_spaces_after_the_commas_change_nothing(read, text, filled):
    header, _, rows = text.replace(";", ",").partition("\n")
    units = ",".join("-" * len(header.split(",")[:filled]))
    plain, spaced = read(text), read(f"{header}\n{units}\n{rows}".replace(",", ", "))
    assert_allclose((spaced.times, spaced.f0), (plain.times, plain.f0))


def test_two_pitches_for_one_time_get_a_note(read):
    reference = read("0,0\n0.01,120\n0.01,240\n0.02,121")
    assert_allclose(reference.f0, [np.nan, 120, 121])
    assert "more than one pitch for a time, as at 0.01 s" in reference.notes[0]


@pytest.mark.parametrize("units", ["", "\t\tms\tms\t(ms)\n"])
def test_voicesauce_is_sure_only_in_its_intervals(read, units):
    reference = read(voicesauce("a").replace("\n", f"\n{units}", 1))
    times = reference.times[reference.sure]
    assert_allclose(1000 * times, [*range(320, 881), *range(1220, 1781)])
    assert_allclose(reference.f0[reference.sure], pitch_at(times), atol=1e-3)
    assert reference.times[[0, -1]].tolist() == [0, 2.99]
    assert "'strF0' is taken as the pitch, not sF0, shrF0" in reference.notes[0]


def test_a_table_of_several_recordings_gives_each_its_own_rows(tmp_path):
    (path := tmp_path / "output.txt").write_text(voicesauce("a", "b"))
    a, b = (read_reference(path, recording=tmp_path / f"{stem}.wav") for stem in "ab")
    assert_allclose(b.f0, 2 * a.f0, rtol=1e-4)
    with pytest.raises(MorphvizError, match=r"2 recordings.*c\.wav"):
        read_reference(path, recording=tmp_path / "c.wav")


def test_ssff_starts_at_its_start_time_and_must_hold_a_pitch(read):
    assert_is_the_phrase(read(ssff({"F0 FLOAT 1": F0}, start=0.0025)), 0.0025)
    with pytest.raises(MorphvizError, match="SSFF track of fm, with no F0"):
        read(ssff({"fm SHORT 4": np.full((300, 4), 500)}))


@pytest.mark.parametrize("layout", ["seconds", "milliseconds", "no times", "an array", "REAPER"])
def test_five_hours_are_refused_before_the_rows_are_split(read, monkeypatch, layout):
    times = np.arange(60_000) * 0.3
    f0 = np.resize(F0, len(times))
    contents = {
        "seconds": lambda: table("time,f0", times, f0),
        "milliseconds": lambda: table("time_ms,f0", 1000 * times, f0),
        "no times": lambda: table("", f0),
        "an array": lambda: saved(np.save, (times, f0)),
        "REAPER": lambda: table(EST.format("ascii", 1, ""), times, f0 > 0, f0, delimiter=" "),
    }[layout]()
    made, row = [], morphviz.files.table.Row
    monkeypatch.setattr(morphviz.files.table, "Row", lambda *a: made.append(1) or row(*a))
    with pytest.raises(MorphvizError, match="limit of 4 hours"):
        read(contents, step=0.3)
    assert 0 < len(made) < 5000


def test_just_under_four_hours_open(read):
    times = np.arange(60_000) * 0.24
    assert read(table("time,f0", times, np.resize(F0, len(times)))).times[-1] == 14399.76


def test_what_is_assumed_is_said(read):
    assert "under 0.5 in the column 'confidence'" in read(TIMED["CREPE"]).notes[0]
    assert "milliseconds" in read(TIMED["PESTO"]).notes[0]
    assert "column 2 is taken as the pitch" in read(TIMED["pitch and level"]).notes[0]
    assert read(TIMED["REAPER"]).notes == read(UNTIMED["Snack"], step=0.01).notes == ()


def test_midi_numbers_at_an_offset_as_in_mir_1k(read):
    assert_is_the_phrase(read(table("", midi(F0)), step=0.01, offset=0.02, unit="midi"), 0.02)
    with pytest.raises(MorphvizError, match=r"line 31: '210' is not a pitch in semitones"):
        read(table("", F0), step=0.01, unit="midi")


def test_snack_without_voice_does_not_pass_its_level_off_as_pitch(read):
    silent = table("", 0 * F0, 0 * F0, LEVEL, CONFIDENCE, delimiter=" ")
    assert np.isnan(read(silent, step=0.01).f0).all()


def test_reapers_pitch_marks_give_the_pitch_of_their_periods(read):
    times = np.arange(300) / 125
    reference = read(table(EST.format("ascii", 1, ""), times, times < 1, 0 * times, delimiter=" "))
    assert_allclose(reference.f0[reference.times < 0.98], 125)
    assert np.isnan(reference.f0[reference.times > 1]).all()


@pytest.mark.parametrize(
    "text",
    [
        table("time,f0_praat,f0_crepe", TIMES, F0, EVERYWHERE),
        table("", TIMES, F0, 2 * F0),
        table(
            "", TIMES[::30], EVERYWHERE[::30], CONFIDENCE[::30]
        ),  # Tony's notes and their lengths
    ],
    ids=["two named", "two unnamed", "notes"],
)
def test_where_the_pitch_is_unclear_the_columns_can_be_chosen(read, text):
    with pytest.raises(Ambiguous, match="3 columns"):
        read(text)
    assert read(text, columns=Columns(1, 0)).f0[-2:].size
    with pytest.raises(Ambiguous, match="choose again"):
        read(text, columns=Columns(3, 0))


@given(st.permutations(range(4)), st.sampled_from(",;\t "), st.booleans(), st.booleans())
def test_columns_are_found_in_any_order(read, order, delimiter, has_header, has_flag):
    voicing = ("voiced", VOICED) if has_flag else ("salience", CONFIDENCE)
    named = [("time", TIMES), ("f0", EVERYWHERE), voicing, ("dB", -LEVEL)]
    headings, columns = zip(*(named[index] for index in order), strict=True)
    header = delimiter.join(headings) if has_header else ""
    assert_is_the_phrase(read(table(header, *columns, delimiter=delimiter)))


@settings(max_examples=300)
@given(
    st.sampled_from([*TIMED.values(), *UNTIMED.values()]),
    st.floats(0, 1),
    st.sampled_from([b"", b"\n", b"\xff\xff", b"-", b"x", b"9" * 12, b" ", None]),
)
def test_a_spoilt_file_gives_a_sound_reference_or_a_sentence(read, contents, where, patch):
    data = contents if isinstance(contents, bytes) else contents.encode()
    at = round(where**4 * len(data))  # mostly in the header
    try:
        reference = read(data[:at] + (b"" if patch is None else patch + data[at + 2 :]), step=0.01)
    except MorphvizError as error:
        assert str(error).startswith("pitch") and "\n" not in str(error)
    else:
        assert (np.diff(reference.times) > 0).all()
        assert not ((reference.f0 < 10) | (reference.f0 > 1e4)).any()


@pytest.mark.parametrize(
    ("sound", "reference"),
    [
        ("MIR-1K/Wavfile/amy_1_01.wav", "MIR-1K/PitchLabel/amy_1_01.pv"),
        ("FEMALE/MIC/F01/mic_F01_sa1.wav", "FEMALE/REF/F01/ref_F01_sa1.f0"),
        ("a.wav", "a_vamp_pyin_pyin_smoothedpitchtrack.csv"),
        ("a.wav", "a.csv"),
        ("a.wav", "a.pit"),
    ],
)
def test_a_corpus_keeps_its_own_layout(tmp_path, sound, reference):
    (tmp_path / reference).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / reference).write_text(STAMPED_AT_START["ComParE"])
    assert find_reference(tmp_path / sound) == tmp_path / reference


def test_a_row_of_totals_does_not_pass_for_one_of_opensmiles_frames(read):
    text = "name;frameTime;F0final_sma\n'a';0;100\n'a';0.01;110\n'a';0.02;120\n"
    with pytest.raises(MorphvizError, match="line 5: 'Total' is not a frame"):
        read(f"{text}Total;0.03;330\n")
    assert len(read(text.replace("'a'", "total")).times) == 3


@pytest.mark.parametrize("text", ['{"time": [0, 0.01], "f0": [0, 99]}', '[\n {\n  "f0": 99\n }\n]'])
def test_json_is_refused_as_such(read, text):
    with pytest.raises(MorphvizError, match="is JSON; save its times and pitch"):
        read(text)
