"""What several of our detectors have in common. It, too, is written on `morphviz.plugin`."""
