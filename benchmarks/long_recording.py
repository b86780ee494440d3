"""An hour of 48 kHz sound: first picture, memory, latency and scaling.

Each case runs in a process of its own, so that its peak memory is its own. Needs Linux or macOS.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HOUR_S, RATE = 3600, 48_000
MORPHVIZ = [sys.executable, "-m", "morphviz"]
ITSELF = [sys.executable, "-m", "benchmarks.long_recording"]


def run(command):
    """Seconds, peak megabytes and standard output."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(map(str, command))} failed.")
    per_megabyte = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    return time.perf_counter() - start, usage.ru_maxrss / per_megabyte, output


def in_window(path, has_map=False):
    import numpy as np

    from benchmarks import driver
    from morphviz.gui import app
    from morphviz.workspace.view import Span

    window = driver.new_window()
    session, start = window.session, time.perf_counter()
    window.controllers.documents.open(path)
    app.wait_until(lambda: session.scene is not None)
    driver.finish_painting()
    found = {"first": time.perf_counter() - start}
    app.settle(window)
    found["whole"] = time.perf_counter() - start
    if has_map:
        found |= mapped(window)
    _, slider, positions = next(driver.main_sliders(window))
    found["slider"] = np.median(driver.drag(window, slider, positions))
    zooms = []
    for length in np.geomspace(5, session.scene.recording.duration, 30):
        start = time.perf_counter()
        session.move(lambda view, length=length: view.with_range(Span(0, length)))
        app.wait_until(lambda: session.is_current)
        driver.finish_painting()
        zooms.append(1000 * (time.perf_counter() - start))
    found["zoom"], found["slowest_zoom"] = np.median(zooms), max(zooms)
    found["wide_slider"] = np.median(driver.drag(window, slider, positions[::-1]))
    for page in ("morph-spectrum", "consensus"):  # fills the caches
        session.turn_to(page)
        app.settle(window)
    window.close()
    print(json.dumps(found))


def mapped(window):
    """Seconds until the range in view, in the middle of the recording, is mapped; and all of it."""
    from morphviz.gui import app
    from morphviz.scoring.outcomes import Outcome

    session = window.session
    session.move(lambda view: view.centred_on(session.scene.recording.duration / 2))
    app.settle(window)

    def rows_in_view():
        results = (result.value for result in session.request.results.values() if result.value)
        frames = next((each for each in results if hasattr(each, "outcomes")), None)
        if frames is None:
            return [False]
        return frames.totals_in(session.scene.view.range)[:, Outcome.UNKNOWN] == 0

    start = time.perf_counter()
    window.controllers.maps.toggle()
    app.wait_until(lambda: all(rows_in_view()))
    found = {"map_in_view": time.perf_counter() - start}
    app.settle(window)
    return found | {"map": time.perf_counter() - start}


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for seconds in (5, HOUR_S // 10, HOUR_S):
            path = folder / f"{seconds}.wav"
            run([*ITSELF, "write", path, str(seconds)])
            took, memory, _ = run([*MORPHVIZ, "track", path, "-o", folder / "pitch.csv"])
            print(f"{seconds} s of sound\n  track: {took:.1f} s, {memory:.0f} MB")
            _, memory, output = run([*ITSELF, "window", path])
            print(
                f"  window: {memory:.0f} MB\n"
                "  first picture {first:.2f} s, whole contour {whole:.1f} s\n"
                "  slider M {slider:.1f} ms, with all in view {wide_slider:.1f} ms\n"
                "  a step of zooming out {zoom:.1f} ms, at worst {slowest_zoom:.1f} ms".format(
                    **json.loads(output)
                )
            )
            _, with_map, output = run([*ITSELF, "map", path])
            print(
                f"  window with a map of M: {with_map:.0f} MB, {with_map / memory:.2f} times that\n"
                "  the range in view mapped {map_in_view:.2f} s, all {map:.1f} s".format(
                    **json.loads(output)
                )
            )


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["window", path]:
            in_window(Path(path))
        case ["map", path]:
            in_window(Path(path), has_map=True)
        case ["write", path, seconds]:
            from benchmarks import driver

            driver.write_speech(Path(path), int(seconds), RATE)
        case _:
            main()
