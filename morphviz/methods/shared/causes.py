"""Causes and words that several detectors have in common."""

from morphviz.plugin import RATE, Cause, Frames, Probe, front_end

_RESOLVING_PERIODS = 4  # a Hann window of this length parts the harmonics fully
_LONGEST_FRAME = front_end().parameter("frame_periods").high


def resolution_cause(probe: Probe, true: float) -> Cause | None:
    """Blames the frame's length if it blurs the harmonics, and a longer frame finds the pitch."""
    periods = len(probe.get("frame", Frames).x) * true / RATE
    longer = min(round(_RESOLVING_PERIODS * probe.settings["fmin"] / true, 1), _LONGEST_FRAME)
    if periods >= _RESOLVING_PERIODS - 0.5 or not probe.mends_nearby(true, frame_periods=longer):
        return None
    text = f"The frame holds only {periods:.1f} periods, so the harmonics of {true:.0f} Hz merge."
    return Cause(text, "log_spectrum", "frame_periods")


def ms(seconds: float, decimals: int = 1) -> str:
    return f"{seconds * 1000:.{decimals}f} ms"
