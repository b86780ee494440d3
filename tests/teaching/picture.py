"""What a lesson's step shows, as numbers, and what its text says about that."""

import re
from dataclasses import replace
from functools import cached_property
from types import SimpleNamespace

import numpy as np

import morphviz
from morphviz.contour import estimate_at
from morphviz.detectors.declare import Frames
from morphviz.files.examples import EXAMPLES
from morphviz.scene.composer import Composer
from morphviz.scene.scene import load_request
from morphviz.scene.step_text import step_text
from morphviz.scoring.failures import wrong_frames
from morphviz.scoring.measures import count_errors

_UNTHINNED_PIXELS = 10_000
_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?!\d)")


def name_of_check(step):
    return "test_" + "_".join(re.findall(r"[a-z0-9]+", step.title.lower().replace("'", "")))


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def near(value, wanted, share=0.03):
    return np.all(np.abs(value - wanted) <= share * np.abs(wanted))


def changes(before, after):
    return {name: after[name] for name in after if after[name] != before[name]}


def lobes(values):
    """The runs of positive values."""
    runs = np.split(values, np.flatnonzero(np.diff(values > 0)) + 1)
    return [run for run in runs if run[0] > 0]


def on_all_examples(detector, **values):
    """The pooled FFE, and the share of wrong frames among the low and the high voiced ones."""
    true, found = [], []
    for example in EXAMPLES:
        if (path := example.path.with_suffix(".f0.csv")).exists():
            sound, reference = morphviz.load(example.path), morphviz.load_reference(path)
            track = morphviz.track(sound.samples, sound.rate, detector, **values)
            true += [reference.f0[reference.sure]]
            found += [estimate_at(track, reference.times[reference.sure])]
    true, found = np.concatenate(true), np.concatenate(found)
    is_wrong = (np.isnan(true) != np.isnan(found)) | (np.abs(found - true) > 0.2 * true)
    ffe, low, high = (100 * is_wrong[part].mean() for part in (..., true < 110, true > 250))
    return SimpleNamespace(ffe=ffe, low=low, high=high)


class Panel:
    """One panel of a picture: its drawn curves, and the stages under its own settings."""

    def __init__(self, picture, settings, plot):
        self.settings, self.plot = settings, plot
        self._analysis, self._reference = (
            picture.analysed.analysis,
            picture.analysed.recording.reference,
        )
        self._picture, self._view = picture, picture.scene.view

    def under(self, **values):
        """The same stages with other values, and no plot."""
        return Panel(self._picture, self.settings.changed(values), None)

    def drawn(self, label):
        """The (x, y) of a curve within the panel, by its label or else a word or symbol of it."""
        named = [trace for trace in self.plot.traces if trace.label == label]
        (trace,) = named or [trace for trace in self.plot.traces if label in trace.label.split()]
        inside = (trace.x >= self.plot.x.low) & (trace.x <= self.plot.x.high)
        return trace.x[inside], trace.y[inside]

    def stage(self, name, *span):
        """A stage over the detail span, or over another."""
        return self._analysis.stage(self.settings, name, *(span or self._view.detail))

    def wave(self, name, *span):
        return self.stage(name, *span).values

    @property
    def probe(self):
        return self._analysis.probe(self.settings, self._view.cursor)

    def row(self, name):
        """The (x, y) of a stage in the cursor's frame."""
        return self.probe.get(name, Frames).x, self.probe.row(name)

    @property
    def pitch(self):
        return self.probe.at("contour")

    @property
    def track(self):
        return self._analysis.track(self.settings)

    @cached_property
    def score(self):
        return count_errors(self.track, self._reference)

    @property
    def ffe(self):
        return self.score.ffe

    @property
    def missed_frames(self):
        return np.flatnonzero(
            np.isnan(estimate_at(self.track, self._reference.times)) & (self._reference.f0 > 0)
        )

    def wrong(self, *kinds):
        """The times of the wrong frames, of some kinds or of all."""
        found = wrong_frames(self.track, self._reference)
        return np.array([t for w in found if not kinds or w.kind in kinds for t in w.times])


class Picture:
    def __init__(self, workspace, sliders, trials=None):
        self.workspace, self._sliders = workspace, sliders
        self.trials = [] if trials is None else trials
        request = replace(load_request(workspace, print), width=_UNTHINNED_PIXELS)
        composer = Composer()
        self.analysed, self.scene = composer.analysed(request), composer.final_scene(request)
        placed = sorted(self.scene.panels, key=lambda panel: panel.column.value)
        self.panels = [Panel(self, workspace.settings_of(p.shown), p.plot) for p in placed]
        self.contour = Panel(self, workspace.active, self.scene.contour)

    @property
    def true_pitch(self):
        return estimate_at(self.analysed.recording.reference, np.array([self.scene.view.cursor]))[0]

    def rows(self, name):
        """What each row of the first panel's map stands for, computed without the map."""
        (axis,) = self.panels[0].plot.cells.grid.axes
        return {value: self.panels[0].under(**{name: value}) for value in axis.values}

    def after(self, owner=None, **values):
        """The picture once sliders are moved. The step must offer them."""
        owner = owner or self.workspace.page
        missing = {(owner, name) for name in values} - set(self._sliders)
        assert not missing, f"The step has no slider for {missing}"
        moved = Picture(self.workspace.with_values(owner, values), self._sliders, self.trials)
        self.trials += [(owner, name, value, self, moved) for name, value in values.items()]
        return moved

    def supposing(self, owner=None, **values):
        """The picture with other values, for a comparison that the text draws."""
        changed = self.workspace.with_values(owner or self.workspace.page, values)
        return Picture(changed, self._sliders)

    def at(self, time):
        view = replace(self.workspace.view, cursor=time)
        return Picture(replace(self.workspace, view=view), self._sliders)


class Checked(Picture):
    """A step's picture. Every sentence of its text and its task must be quoted by a check."""

    def __init__(self, step):
        super().__init__(step.workspace, step.sliders)
        self.step = step
        self.words = step_text(step, self.scene)
        texts = self.words.text, self.words.task
        self._sentences = [s for text in texts for s in _SENTENCE_END.split(text)]
        self.unquoted = set(self._sentences)
        self.untrue = []

    def claim(self, words, *truths):
        """The sentence that holds `words` is true if all of `truths` are."""
        assert truths
        self.aside(words)
        if not all(verdicts := [bool(np.size(t) and np.all(t)) for t in truths]):
            self.untrue.append(f"{words!r}: {verdicts}")

    def aside(self, *quotes):
        """Sentences that say nothing of the data: definitions, directions, the paper's words."""
        for words in quotes:
            found = {sentence for sentence in self._sentences if words in sentence}
            assert found, f"The step does not say {words!r}"
            self.unquoted -= found
