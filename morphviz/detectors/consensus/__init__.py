from morphviz.detectors.consensus import choice, cues, voicing
from morphviz.detectors.consensus.panels import PANELS
from morphviz.detectors.consensus.parameters import PARAMETERS
from morphviz.detectors.declare import Detector
from morphviz.detectors.parts.framing import level
from morphviz.detectors.parts.front_end import levels, signal
from morphviz.detectors.parts.path import path, path_decision

DETECTOR = Detector(
    name="consensus",
    title="Consensus",
    summary="The cues of the papers, added up, and the best path through their sum.",
    parameters=PARAMETERS,
    stages=(
        levels,
        signal,
        cues.low_passed,
        voicing.band_levels.reading("survey", "levels"),
        level.reading("low_passed", "band_levels"),
        cues.clipped,
        cues.waveform_cue,
        cues.spectrum,
        cues.long_spectrum,
        cues.residue,
        cues.long_residue,
        cues.spectrum_cue,
        cues.segment_cue,
        choice.total,
        choice.candidates,
        voicing.harmonic_support,
        voicing.prominence,
        voicing.faintness,
        voicing.noisiness,
        voicing.unvoiced,
        path.reading(*path.inputs, when=None),
        choice.contour,
    ),
    panels=PANELS,
    decision=path_decision,
)
