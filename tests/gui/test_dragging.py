"""Parameters that are dragged in the panels. tests/scene/test_grips.py tries every detector's."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint

import morphviz
from tests.gui.pointer import drag, hover
from tests.pulse import wait_until


def trace_of(panel, parameter):
    return next(t for t in panel.canvas.plot.traces if t.raw and t.raw.drags == parameter)


def test_a_threshold_moves_its_slider_and_is_one_step_of_undo(user, speech):
    panel = user.panels["autocorrelation"]
    assert "drag to set Voicing threshold" in hover(panel, panel.point_of(12, 0.3))
    drag(user, panel, panel.point_of(12, 0.3), panel.point_of(12, 0.77))
    assert user.window.sidebar.controls.controls["voicing"].isVisible()  # it was in a closed fold
    voicing = user.workspace.active["voicing"]
    assert voicing == pytest.approx(0.77, abs=0.015)
    assert float(user.control("voicing").box.text()) == voicing
    recording = morphviz.load(speech)
    stages = morphviz.analyse(recording.samples, recording.rate, "morph-time", voicing=voicing)
    assert set(user.drawn_pitch()) == set(np.flatnonzero(~np.isnan(stages["contour"].values)))
    user.press("Ctrl+Z")
    assert user.workspace.active["voicing"] == 0.3
    assert not user.session.history.can_undo


def test_the_edges_of_the_search_range_cannot_cross(user):
    panel = user.panels["autocorrelation"]
    drag(user, panel, panel.point_of(2, -0.8), panel.point_of(4, -0.8))
    assert user.workspace.active["fmax"] == pytest.approx(250, abs=4)
    drag(user, panel, panel.point_of(1000 / 60, -0.8), panel.point_of(1, -0.8))
    assert 60 < user.workspace.active["fmin"] < user.workspace.active["fmax"]
    assert user.notices == ""


def test_the_element_is_drawn_to_scale_and_stretched_by_its_end(user):
    panel, cursor = user.panels["thresholds"], user.view.cursor
    bar = trace_of(panel, "M")
    assert np.ptp(bar.x) == pytest.approx(91 / 8000)
    end, height = bar.x[-1], bar.y.mean()
    drag(user, panel, panel.point_of(end, height), panel.point_of(end + 0.005, height))
    assert user.workspace.active["M"] == pytest.approx(91 + 2 * 40, abs=3)
    assert user.view.cursor == cursor


def test_a_click_on_a_line_or_a_drag_along_it_still_moves_the_cursor(user):
    panel, settings = user.panels["raw_contour"], user.workspace.active
    user.click(panel, panel.point_of(0.2, 0.3))
    assert user.view.cursor == pytest.approx(0.2, abs=0.005)
    drag(user, panel, panel.point_of(0.3, 0.3), panel.point_of(0.6, 0.3) + QPoint(0, 6))
    assert (user.view.cursor, user.workspace.active) == (pytest.approx(0.6, abs=0.005), settings)


def test_turning_the_page_ends_a_drag(user):
    panel = user.panels["autocorrelation"]
    with user.holding(panel, panel.point_of(12, 0.3)) as move:
        move(panel.point_of(12, 0.6))
        assert user.session.is_dragging
        user.press("3", waits=False)
        wait_until(lambda: "autocorrelation" not in user.panels)
        assert not user.session.is_dragging
