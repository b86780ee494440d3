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
    is_full_width: bool = False  # it lies under the contour, above the two columns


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


def _map(key: str, about: str, time_axis: str = "") -> PanelKind:
    about += (
        " At the side stands the error at each value. A click or a drag sets the value, as do "
        "the arrow keys; Shift+S takes the best."
    )
    is_of_folder = key == FOLDER_MAP_KEY
    return PanelKind(key, "Map", about, time_axis, 3, False, is_of_folder, True, is_full_width=True)


MAP_KEY, FOLDER_MAP_KEY = "map", "folder-map"
_PAIR = "Each cell is one pair of values, and its colour is the share of wrong frames (FFE)"
MAP = _map(
    MAP_KEY,
    "Each row is the whole contour at one value, and each frame's colour says how it has fared. "
    "A click also moves the cursor there, so that the stages below show why.",
    RANGE,
)
FOLDER_MAP = _map(
    FOLDER_MAP_KEY,
    "The voiced frames of all recordings are sorted by their pitch, and the colour is the share "
    "that is wrong. A click opens a recording at a frame from that cell.",
)
PAIR_MAP = _map(MAP_KEY, f"{_PAIR}.")
FOLDER_PAIR_MAP = _map(FOLDER_MAP_KEY, f"{_PAIR} in all recordings.")

# By their key, and the number of their parameters
MAPS = {
    (MAP_KEY, 1): MAP,
    (MAP_KEY, 2): PAIR_MAP,
    (FOLDER_MAP_KEY, 1): FOLDER_MAP,
    (FOLDER_MAP_KEY, 2): FOLDER_PAIR_MAP,
}

# Every detector has these without declaring them.
UNDECLARED = {kind.key: kind for kind in (SCORED_CONTOUR, SORTED_SUCCESS)}
