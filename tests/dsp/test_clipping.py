import numpy as np
import pytest

from morphviz.dsp.clipping import centre_clip


@pytest.mark.parametrize(
    ("clipper", "expected"),
    [
        ("keep", [-5, -1, 0, 0, 2, 6]),
        ("subtract", [-4, 0, 0, 0, 0, 4]),
        ("three-level", [-1, -1, 0, 0, 1, 1]),
    ],
)
def test_each_clipper_zeroes_what_lies_between_the_thresholds(clipper, expected):
    assert centre_clip(np.array([-5, -1, -0.5, 1.5, 2, 6]), -1, 2, clipper).tolist() == expected
