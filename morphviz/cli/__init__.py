"""Parse arguments and call what is below. Qt loads only for a window or a figure."""
