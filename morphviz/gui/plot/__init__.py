"""Paints the plots of a scene, on screen and in figures."""
