"""Which term of the voicing threshold refused a true candidate, or let a false one pass."""

from morphviz.methods.consensus.fitted import TERMS, is_fitted
from morphviz.methods.consensus.voicing import KNEE_DB
from morphviz.plugin import Cause, Probe

CHANCE = 0.3  # noise reaches this strength now and then

_MOSTLY = 0.75  # of the threshold
_WEIGHTY = 0.1  # a term that moves the threshold less than this decides nothing
# What each fitted term has found, where it speaks for a voice and where against
_FINDINGS = {
    "periodicity_term": (
        "the sound nearby repeats like a voice",
        "the sound nearby repeats poorly",
    ),
    "loudness_term": ("the level moves like a voice's", "the level moves like a noise or an echo"),
    "timbre_term": ("the spectrum is like a voice's", "the spectrum is unlike a voice's"),
    "melody_term": ("the pitch fits the melody", "the pitch is unsteady or unusual"),
}


def leading_term(probe: Probe, is_voiced: bool) -> tuple[str, float] | None:
    """The fitted term that does most for a decision, and its value. None if none does much."""
    if not is_fitted(probe.settings):
        return None
    sign = -1 if is_voiced else 1
    term = max(TERMS, key=lambda name: sign * probe.at(name))
    return (term, probe.at(term)) if sign * probe.at(term) >= _WEIGHTY else None


def term_in_words(term: str, value: float) -> str:
    """What a term has found, and what that does to the threshold."""
    finding = _FINDINGS[term][1 if value > 0 else 0]
    effect = "raises" if value > 0 else "lowers"
    return f"{finding}, which {effect} the threshold by {abs(value):.2f}"


def false_voicing(probe: Probe, pitch: float, strength: float) -> Cause:
    found = f"{pitch:.0f} Hz {against(probe, strength)}"
    if strength < probe.at("unvoiced"):
        text = f"The frame is kept voiced to match its neighbours, on a weak candidate, {found}."
        return Cause(text, "path", "switch_cost")
    if is_fitted(probe.settings) and strength < probe.at("unvoiced") + probe.at("relief"):
        text = f"{found} passes, as a sound this regular counts as a voice at any level."
        return Cause(text, "relief", "voicing")
    decibels, leading = probe.at("prominence"), leading_term(probe, is_voiced=True)
    is_overlooked = decibels < KNEE_DB and probe.at("faintness") < (KNEE_DB - decibels) / 100
    if leading and not is_overlooked:
        return _helped(probe, found, strength - probe.at("unvoiced"), *leading)
    if not is_overlooked and strength - probe.at("unvoiced") + probe.settings["voicing"] < CHANCE:
        return Cause(f"A candidate passes narrowly: {found}.", "unvoiced", "voicing")
    if decibels < KNEE_DB:
        text = f"The frame is faint ({decibels:.0f} dB), but a candidate still passes: {found}."
        return Cause(text, "unvoiced", "quiet_cost")
    return Cause(
        f"The frame is loud, and a clear candidate passes: {found}.", "unvoiced", "voicing"
    )


def _helped(probe: Probe, found: str, margin: float, term: str, value: float) -> Cause:
    """A term is blamed only if the candidate would fail without it."""
    finding, together = _FINDINGS[term][0], sum(map(probe.at, TERMS))
    if margin < -value:
        text = f"{found} passes, as {term_in_words(term, value)}."
    elif margin < -together:
        text = f"{found} passes, as signs of a voice lower the threshold by {-together:.2f}; "
        text += f"above all, {finding}."
    else:
        text = f"{found} passes, and would even with Fitted voicing off."
        return Cause(text, "unvoiced", "voicing")
    return Cause(text, term, "voicing")


def refused(probe: Probe, candidate: str, strength: float) -> Cause:
    """Blame the voicing threshold if it does the refusing, else the largest addition to it."""
    threshold, voicing = probe.at("unvoiced"), probe.settings["voicing"]
    faintness, noisiness = probe.at("faintness"), probe.at("noisiness")
    opening = f"{candidate} has {strength:.2f}"
    raises = f"which raises the threshold to {threshold:.2f}"
    leading = leading_term(probe, is_voiced=False)
    decides = is_fitted(probe.settings) and strength >= voicing + faintness + noisiness
    if leading and (decides or leading[1] > max(voicing, faintness, noisiness)):
        text = f"{opening}, but {term_in_words(*leading)}, to {threshold:.2f}."
        return Cause(text, leading[0], "voicing")
    if strength < voicing or voicing > _MOSTLY * (voicing + faintness + noisiness):
        return Cause(f"{opening}, under the threshold of {threshold:.2f}.", "unvoiced", "voicing")
    if faintness >= noisiness:
        text = f"{opening}, but the frame is faint ({probe.at('prominence'):.0f} dB), {raises}."
        return Cause(text, "unvoiced", "quiet_cost")
    text = f"{opening}, but the harmonicity is only {probe.at('harmonic_support'):.2f}, {raises}."
    return Cause(text, "unvoiced", "harmonicity")


def against(probe: Probe, strength: float) -> str:
    threshold = probe.at("unvoiced")
    return f"({strength:.2f} {'<' if strength < threshold else '≥'} {threshold:.2f})"
