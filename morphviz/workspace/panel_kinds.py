"""The kinds of panel, with what the window must know of each. `scene/panels.py` draws them."""

from dataclasses import dataclass

RANGE, DETAIL = "range", "detail"  # the keys of the two time axes


@dataclass(frozen=True)
class PanelKind:
    key: str  # in stored files
    title: str = ""  # by default, the detector's
    about: str = ""  # for the sidebar; by default, the detector's summary
    time_axis: str = ""  # RANGE or DETAIL, if time runs across it
    height: int = 2  # against the other panels of its column
    draws_contour: bool = False
    is_of_folder: bool = False  # and not of the open recording
    has_task: bool = False  # it shows the result of a background task


STAGE = PanelKind("stage")  # a detector declares these, each with a key, a title and axes
SCORED_CONTOUR = PanelKind("scored-contour", time_axis=RANGE, draws_contour=True)
SORTED_SUCCESS = PanelKind(
    "sorted-success",
    "Sorted success",
    "Success is the share of a recording's voiced frames that are found within 15 Hz. "
    "Each curve sorts the recordings from worst to best.",
    is_of_folder=True,
    has_task=True,
)

# Every detector has these without declaring them.
UNDECLARED = {kind.key: kind for kind in (SCORED_CONTOUR, SORTED_SUCCESS)}
