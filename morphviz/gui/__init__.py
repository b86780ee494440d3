"""The window, its panels and controls, the worker thread, sound devices and figures."""
