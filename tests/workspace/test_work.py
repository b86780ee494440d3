"""Merging work, against the same rule on plain dictionaries of frames."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from morphviz.workspace.marks import UserMarks
from morphviz.workspace.view import Span
from morphviz.workspace.work import Work, merged

EDITS = st.lists(
    st.tuples(st.integers(0, 30), st.integers(1, 8), st.sampled_from([None, 0, 100, 200])),
    max_size=4,
)


def edited(work, edits):
    corrections = work.corrections
    for first, length, pitch in edits:
        if pitch is None:
            corrections = corrections.without(range(first, first + length))
        else:
            corrections = corrections.with_pitches(first, np.full(length, pitch))
    return Work(corrections=corrections)


def frames(work):
    pairs = (zip(each.frames, each.f0, strict=True) for each in work.corrections.stretches)
    return {frame: hz for stretch in pairs for frame, hz in stretch}


@given(EDITS, EDITS, EDITS)
def test_every_change_of_either_is_in_the_result_or_is_set_aside(before, here, there):
    base = edited(Work(), before)
    ours, theirs = edited(base, here), edited(base, there)
    result, displaced = map(frames, merged(base, ours, theirs))
    for frame in range(40):
        was, mine, other = (frames(work).get(frame) for work in (base, ours, theirs))
        is_theirs = mine == was or (mine is None and other != was)
        assert result.get(frame) == (other if is_theirs else mine)
        collides = len({was, mine, other}) == 3 and None not in (mine, other)
        assert displaced.get(frame) == (other if collides else None)


def test_marks_of_the_same_periods_collide_and_others_do_not():
    base = Work(UserMarks((0.1, 0.11)))
    ours = Work(UserMarks((0.1, 0.11, 0.12, 0.5, 0.51)))
    theirs = Work(UserMarks((0.11, 0.504, 0.514, 0.9), (Span(1, 2),)), is_done=True)
    result, displaced = merged(base, ours, theirs)
    assert result == Work(UserMarks((0.11, 0.12, 0.5, 0.51, 0.9), (Span(1, 2),)), is_done=True)
    assert displaced == Work(UserMarks((0.504, 0.514)))
