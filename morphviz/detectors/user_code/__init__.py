"""Detectors from users: a plain function, or a file."""
