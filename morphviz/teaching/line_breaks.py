"""Where a lesson's lines may break."""

import re

# A line must not break within "M = 91", "Fig. 3" or "500 Hz".
_TIGHT = re.compile(r"\w = [-−]?\d|\b(?:Fig|eq)\. \d|\d (?:%|(?:k?Hz|m?s|dB)\b)|\w \([a-z]\)")


def unbroken(text: str) -> str:
    """With no-break spaces in those places, and so of the same length."""
    return _TIGHT.sub(lambda found: found[0].replace(" ", "\N{NO-BREAK SPACE}"), text)
