"""Exports: figures as files, handouts, web pages and animations."""
