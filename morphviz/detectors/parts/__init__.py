"""Parameters, stages and panels that several detectors share."""
