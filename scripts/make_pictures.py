"""Make every picture in docs/images/ from the bundled examples. It needs the extra `docs`."""

import os
import shutil
import tempfile
from functools import partial
from pathlib import Path

from PIL import Image

from benchmarks import driver
from morphviz.detectors import DETECTORS
from morphviz.files.examples import EXAMPLES, MAN
from morphviz.gui import app
from morphviz.gui.display import use_no_display
from morphviz.gui.plot.figure import Figure
from morphviz.teaching.lessons import find_lesson
from morphviz.workspace.swept import Swept

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
DRAG = [91, 75, 61, 51, 41, 33, 27, 21, 15, 21, 31, 45, 65, 91, 121, 151, 181, 211, 181, 141, 111]
FRAME_MS, REST_MS = 140, 1200


def as_pillow(image):
    image = image.convertToFormat(image.Format.Format_RGBX8888)
    return Image.frombytes("RGBX", image.size().toTuple(), bytes(image.constBits())).convert("RGB")


def save(name, picture):
    """With a palette, a picture takes a third of the room."""
    picture = picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=3, dither=Image.Dither.NONE)
    picture.save(IMAGES / f"{name}.png", optimize=True)


def grab(window, part=None):
    app.settle(window)
    return as_pillow((part or window).grab().toImage())


def change(window, owner, **values):
    window.session.edit(window.session.workspace.with_values(owner, values))
    app.settle(window)


def drag(window):
    frames = []
    window.session.set_dragging(True)
    for length in DRAG:
        change(window, "morph-time", M=length)
        frames.append(grab(window))
    palette = frames[DRAG.index(min(DRAG))].quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    times = [REST_MS] + [FRAME_MS] * len(rest)
    first.save(IMAGES / "drag.gif", save_all=True, append_images=rest, duration=times, loop=0)


def detectors(window):
    for name in DETECTORS:
        window.session.turn_to(name)
        app.settle(window)
        figure = Figure.of_view(window.session.scene)
        save(name, as_pillow(figure.image()).resize(figure.size.toTuple(), Image.LANCZOS))


def explore(window):
    session = window.session
    session.turn_to("morph-spectrum")
    session.update(session.workspace.with_pin(True))
    change(window, "morph-spectrum", M=21)
    driver.wait_for_strips(window)
    save("pin", grab(window))


def maps(window):
    session, controller = window.session, window.controllers.maps
    controller.toggle()
    driver.wait_for_strips(window)
    save("map", grab(window))
    session.turn_to("morph-spectrum")
    for name, over in (("map-folder", ["M"]), ("map-pair", ["M", "P"])):
        controller.show([Swept(each) for each in over], is_of_folder=name == "map-folder")
        save(name, grab(window, window.stages.full_width))


def inspect(window):
    change(window, "morph-time", M=21)
    window.controllers.fixes.find()
    save("inspector", grab(window))


def check(window):
    with tempfile.TemporaryDirectory() as name:
        os.environ["XDG_CACHE_HOME"] = os.environ["XDG_DATA_HOME"] = name
        (folder := Path(name, "corpus")).mkdir()
        for example in EXAMPLES:
            shutil.copy(example.path, folder)
        controllers = window.controllers
        window.session.turn_to("consensus")
        for step in (
            partial(controllers.folder_scores.open, folder),
            partial(controllers.worklist.step, 1),
            controllers.corrector.confirm,
        ):
            step()
            app.settle(window)
        save("worklist", grab(window))


def teach(window):
    window.controllers.classroom.begin(find_lesson("choosing-m"))
    save("lesson", grab(window))


def main():
    use_no_display()
    IMAGES.mkdir(exist_ok=True)
    for scene in (drag, detectors, explore, maps, inspect, check, teach):
        window = driver.open_window(MAN.path)
        scene(window)
        window.close()


if __name__ == "__main__":
    main()
