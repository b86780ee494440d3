from morphviz.dsp import RATE
from tests.teaching.picture import near


def test_your_own_voice(step):
    step.aside("press R", "Does yours")  # test_window.py runs every step on another recording
    step.claim("8 samples to the millisecond", RATE == 8000)
    period = 1 / step.true_pitch
    step.claim("8.5 ms, or 68 samples, so M = 91 spans 1.3", near(RATE * period, 68))
    step.claim("breaks up", step.after(M=21).contour.ffe > 3 * step.contour.ffe)
