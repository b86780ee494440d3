"""A job in a module of its own, which a worker process can import."""

import os
import time

from morphviz import MorphvizError


def act_out(path, progress):
    if path.name == "crash":
        os._exit(1)
    if path.name == "refuse":
        raise MorphvizError("Refused.")
    if path.name == "bug":
        raise KeyError("sound")
    while path.name == "endless":
        progress(0.5)
        time.sleep(0.01)
    return path.name.upper()
