"""The Python interface, whose names `morphviz` itself exports."""
