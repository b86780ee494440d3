"""Whatever a detector lets the mouse drag must end up under the mouse."""

from dataclasses import replace

import numpy as np
import pytest

from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import PRESETS, Style
from morphviz.files.examples import EXAMPLES
from morphviz.scene.composer import Composer
from morphviz.scene.drag_handles import handle_at
from morphviz.scene.readouts import values_at
from morphviz.scene.scene import load_request
from morphviz.workspace.pages import PanelChoice
from morphviz.workspace.recording import Recording
from morphviz.workspace.state import Workspace


def places(plot, label, cursor):
    """The points at which a layer can be taken hold of."""
    trace = next(t for t in plot.traces if t.label == label)
    raw, x = trace.raw, cursor if plot.x.is_time else plot.x.low + 0.4 * plot.x.size
    if raw.style is Style.RULER:
        return [(trace.x[-1], trace.y[-1])]
    if raw.style is Style.BAND:
        return [(edge[0], plot.y.low) for edge in (raw.x, raw.ends)]
    if raw.style is Style.RULE:
        return [(place, plot.y.low) for place in raw.x]
    return [(x, y) for y in values_at(raw, x, 0)]


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("page", DETECTORS)
def test_a_line_follows_the_mouse(page, preset):
    request = load_request(Workspace(Recording(EXAMPLES[0].path)), pytest.fail)
    usual, composer = request.workspace.with_page(page).with_preset(page, preset), Composer()
    usual = replace(usual, view=composer.final_scene(replace(request, workspace=usual)).view)
    settings, dragged = usual.active, set()

    def plot_of(workspace, shown, is_held):
        workspace = replace(workspace, panels={page: (shown,)})
        scenes = composer.scenes(replace(request, workspace=workspace, holds_axes=is_held))
        return next(scenes).panels[0].plot

    for shown in filter(
        usual.is_available, (PanelChoice(page, key) for key in DETECTORS[page].panel)
    ):
        if not any(layer.drags for layer in shown.declaration.layers):
            continue
        plot = plot_of(usual, shown, False)
        for label in [t.label for t in plot.traces if t.label and t.raw.drags]:
            for index, (x, y) in enumerate(places(plot, label, usual.view.cursor)):
                grip = handle_at(plot, x, y, (plot.x.size / 1e4, plot.y.size / 1e4))
                number = settings.detector.parameter(grip.parameter)
                before, length = settings[number.name], grip.scale.size
                # The distances at which the parameter comes to a stop of its slider, a little on
                distances = np.linspace(0.03, 0.08, 500) * length
                if grip.moved(before, distances[-1]) > number.high:
                    distances = -distances
                wanted = np.array([grip.moved(before, distance) for distance in distances])
                best = np.abs(wanted - [number.nearest(value) for value in wanted]).argmin()
                value = number.nearest(wanted[best])
                after = plot_of(usual.with_values(page, {number.name: value}), shown, True)
                moved = places(after, label, usual.view.cursor)[index][not grip.moves_across]
                assert value != before, (shown, label)
                assert abs(moved - grip.place - distances[best]) < 0.01 * length, (shown, label)
                dragged.add(number.name)
    assert {"fmin", "fmax"} <= dragged
