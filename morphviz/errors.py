"""The one exception that is meant for users."""


class MorphvizError(ValueError):
    """Bad input. The message is one line that names the cause and, where there is one, the cure."""
