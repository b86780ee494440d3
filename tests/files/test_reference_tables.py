"""However a table was saved, it gives the same reference or a message. Never a silent misread."""

import os

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from morphviz import MorphvizError
from morphviz.files.reading import ReadOptions, StepNeeded
from morphviz.files.references import find_reference, read_reference

NAN = np.nan
TIMES, F0 = [0, 0.01, 0.02, 0.03], [NAN, 120.5, 121, NAN]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def read(text, step=None, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return read_reference(path, ReadOptions(step))

    return read


def assert_reads_as(reference, times, f0, sure=True):
    assert_allclose(reference.times, times, atol=1e-9)
    assert_array_equal(reference.f0, f0)
    assert_array_equal(reference.sure, sure)


contours = st.lists(st.none() | st.integers(3000, 120_000).map(lambda n: n / 100), min_size=3)
layouts = st.fixed_dictionaries(
    {
        "marks": st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
        "header": st.sampled_from(
            [
                None,
                ("time_s", "f0_hz"),
                ("TIME", "F0"),
                ("Time (s)", "Pitch [Hz]"),
                ("čas", "výška"),
            ]
        ),
        "title": st.sampled_from([None, "Pitch of speaker 7", "# made by hand, 2024", "Výška"]),
        "unvoiced": st.sampled_from(["0", "0.0", "NaN", "nan", "NA", "--undefined--"]),
        "step": st.sampled_from([0.001, 0.005, 0.01, 0.0125, 0.015]),
        "quote": st.sampled_from(["", '"']),
        "newline": st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1250"]),
    }
)


def cells_of(contour, layout):
    rows = [
        (f"{index * layout['step']:.4f}", layout["unvoiced"] if f0 is None else f"{f0:g}")
        for index, f0 in enumerate(contour)
    ]
    return [[cell.replace(".", layout["marks"][1]) for cell in row] for row in rows]


def text_of(rows, layout):
    delimiter, quote = layout["marks"][0], layout["quote"]
    rows = [layout["header"], *rows] if layout["header"] else rows
    lines = [delimiter.join(quote + cell + quote for cell in row) for row in rows]
    return layout["newline"].join(filter(None, [layout["title"], *lines]))


@settings(max_examples=400)
@given(contours, layouts)
def test_every_layout_gives_the_same_reference(read, contour, layout):
    reference = read(text_of(cells_of(contour, layout), layout), encoding=layout["encoding"])
    assert_reads_as(reference, np.arange(len(contour)) * layout["step"], np.array(contour, float))


@settings(max_examples=400)
@given(
    contours,
    layouts,
    st.integers(0, 99),
    st.integers(0, 1),
    st.sampled_from(["oops", "#DIV/0!", "inf", "1.2.3", "1e999", "12:30", "ca. 120"]),
)
def test_a_spoilt_cell_is_refused_with_its_line(read, contour, layout, row, column, cell):
    rows = cells_of(contour, layout)
    # Without a header, a first row with a word in it is one.
    rows[max(row % len(rows), not layout["header"])][column] = cell
    with pytest.raises(MorphvizError, match=r"line \d+|3 columns"):
        read(text_of(rows, layout))


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*'\n\n\n,,;\t "#-.e01', "0.01", "120", "NaN", "f0", "time"])))
def test_any_text_gives_a_sound_reference_or_a_sentence(read, pieces):
    try:
        reference = read("".join(pieces), step=0.01)
    except MorphvizError as error:
        assert str(error).startswith("table.csv") and "\n" not in str(error)
    else:
        assert len(reference.times) == len(reference.f0) == len(reference.sure) > 0
        assert (np.diff(reference.times) > 0).all() and not (reference.f0 <= 0).any()


@pytest.mark.parametrize(
    "text",
    [
        "time_ms,f0\n0,0\n10,120.5\n20,121\n30,0",
        "Time (ms);F0 (Hz)\n0;0\n10;120,5\n20;121\n30;0",
        "time,f0\nms,Hz\n0,0\n10,120.5\n20,121\n30,0",
        "# time_ms f0\n0 0\n10 120.5\n20 121\n30 0",
        "f0,time\n0,0\n120.5,0.01\n121,0.02\n0,0.03",
        ",time,f0\n0,0,\n1,0.01,120.5\n2,0.02,121\n3,0.03,",
        "time,frequency,confidence\n0,0,0.1\n0.01,120.5,0.9\n0.02,121,0.9\n0.03,0,0.2",
        "time,f0,voiced\n0,99,False\n0.01,120.5,True\n0.02,121,True\n0.03,99,False",
        "time_s,f0_hz,file\n0,0,a.wav\n0.01,120.5,a.wav\n0.02,121,a.wav\n0.03,0,a.wav",
        'time,f0\n0,0\n"0,01","120,5"\n"0,02",121\n"0,03",0',
        "sep=;\ntime;f0;;\n0;0;;\n;;;\n0,01;120,5;;\n0,02;121;;\n0,03;0;;\n;;;",
        "Speaker,Eva\nRate,100\ntime,f0\n0,0\n0.01,120.5\n0.02,121\n0.03,0",
        "0.0e0 0\n1.0e-2 1.205e2\n2.0e-2 1.21e2\n3.0e-2 0",
        "time,f0\n0 s,0 Hz\n0.01 s,120.5 Hz\n0.02 s,121 Hz\n0.03 s,0 Hz",
    ],
)
def test_what_other_programs_write_reads_the_same(read, text):
    assert_reads_as(read(text), TIMES, F0)


def test_an_empty_cell_is_unsure_among_zeros_and_else_unvoiced(read):
    assert_reads_as(read("0,\n0.01,120.5\n0.02,121\n0.03,0"), TIMES, F0, [False, True, True, True])
    assert_reads_as(read("0,\n0.01,120.5\n0.02,121\n0.03,"), TIMES, F0)


def test_an_empty_pitch_column_gets_a_note(read):
    assert "empty pitch column" in read("time,f0\n0,\n0.01,\n0.02,").notes[0]


def test_a_spoilt_first_row_without_a_header_gets_a_note(read):
    assert "taken as the header" in read("about 0,0\n0.01,120.5\n0.02,0").notes[0]


def test_negative_pitch_is_unvoiced_with_a_note(read):
    reference = read("0,-1\n0.01,120.5\n0.02,121\n0.03,-130")
    assert_reads_as(reference, TIMES, F0)
    assert "negative" in reference.notes[0]


def test_gaps_between_voiced_rows_are_unvoiced_with_a_note(read):
    reference = read("0.01,120\n0.02,121\n0.03,122\n0.06,130\n0.07,131")
    assert_reads_as(reference, np.arange(8) / 100, [NAN, 120, 121, 122, NAN, NAN, 130, 131])
    assert "gaps" in reference.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "0\n120.5\n121\n0\n",
        "F0\n0\n120,5\n121\n0",
        "NaN\n\n120.5\n\n121\n\nNaN\n\n",
        "frame,f0\n0,0\n1,120.5\n2,121\n3,0",
    ],
)
def test_without_times_the_step_is_asked_for(read, text):
    with pytest.raises(StepNeeded, match="step"):
        read(text)
    assert_reads_as(read(text, step=0.01), TIMES, F0)


@given(contours, st.sampled_from(".,"), st.sampled_from(["0", "NaN"]))
def test_one_value_a_line_is_never_taken_for_two_columns(read, contour, point, unvoiced):
    text = "\n".join(unvoiced if f0 is None else f"{f0:.2f}".replace(".", point) for f0 in contour)
    try:
        reference = read(text, step=0.015)
    except MorphvizError:
        assert point == ","  # 120,50 and 121,75 may be times and pitch
    else:
        assert_reads_as(reference, np.arange(len(contour)) * 0.015, np.array(contour, float))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rows"),
        ("time,f0\n", "no rows"),
        ("0,0\n10,120\n20,121", "no unit"),
        ("time,f0\n0,0\n0,01,120,5", "line 3: there are 4 cells"),
        ("0 0 0\n0.01 120 121", "3 columns"),
        ("time,f0\n0,0\n0.02,120\n0.01,121", "line 4: the time 0.01 is earlier"),
        ("time,pitch (semitones)\n0,12\n0.01,13", "to Hz"),
        ("sample,f0\n0,120\n160,121", "to s"),
        ("time,f0\n0,4.79\n0.01,4.8", "not a pitch in Hz"),
        ("120\n121\n\n122\n123", "line 3: without times"),
        ("120\n#DIV/0!\n122\n123", "line 2"),
        ("time_s,f0\n0,120\n15000,121", "4 hours"),
        ("PK\3\4\0\0\0\0\1\2", "not a text file"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused_with_the_cause(read, text, cause):
    with pytest.raises(MorphvizError, match=f"table.csv.*{cause}"):
        read(text, step=0.01)


def test_the_limit_of_a_text_file_is_named(tmp_path):
    (tmp_path / "huge.csv").touch()
    os.truncate(tmp_path / "huge.csv", 201_000_000)
    with pytest.raises(MorphvizError, match="limit for a text file is 200 MB"):
        read_reference(tmp_path / "huge.csv")


def test_the_reference_beside_a_sound_is_found_but_not_a_transcript(tmp_path):
    sound = tmp_path / "take.1.wav"
    (tmp_path / "take.1.txt").write_text("Seven pitch detectors\n")
    assert find_reference(sound) is None
    for name in "take.1.CSV", "take.1.PitchTier", "take.1.f0.csv":
        (tmp_path / name).write_text("time,f0\n0,0\n0.01,120\n")
        assert find_reference(sound).samefile(tmp_path / name)
