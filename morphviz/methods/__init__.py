"""The thirteen detectors that come with morphviz, each written on `morphviz.plugin`."""
