"""Every value of a parameter at once."""

from numpy.typing import ArrayLike

from morphviz.api.scores import ContourLike, reference_for
from morphviz.api.tracking import naming_the_default, signal_of
from morphviz.detectors import DEFAULT_DETECTOR, configure
from morphviz.detectors.declare import Setting
from morphviz.detectors.registry import DetectorLike
from morphviz.sweeps.contours import Over, SweptContours, grid_of, sweep_contours


def sweep(
    samples: ArrayLike,
    rate: float,
    detector: DetectorLike = DEFAULT_DETECTOR,
    preset: str = "paper",
    *,
    over: Over,
    reference: ContourLike | None = None,
    **parameters: Setting,
) -> SweptContours:
    """Find the pitch at every value of a parameter. The other arguments are those of `track`.

    `over` is a name, such as "M" or "M=21:201"; or `{"M": values}`; or two of either. The result
    has `values`, `times`, `f0` of the shape (values, times), `ffe` and the `best` value.
    `reference` is as for `score`. Without one, the errors are against the estimate of `consensus`.
    """
    with naming_the_default(detector):
        grid = grid_of(over, configure(detector, preset, parameters))
    signal = signal_of(samples, rate)
    return sweep_contours(grid, signal, reference_for(signal, reference))
