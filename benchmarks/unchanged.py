"""Whether every detector gives the same contours here as in another checkout, bit for bit.

It also compares the pitch marks, the parameters' defaults, and the names of the stages, panels and
parameters. The exit status is 1 if anything differs.
"""

import argparse
import hashlib
import json
import os
import subprocess
import sys
import warnings
from collections import Counter
from pathlib import Path

HERE = Path(__file__).parents[1]
# Not imported, since morphviz's internal modules may lie elsewhere in the other checkout
PRESETS, SOUNDS = ("paper", "refined"), (".flac", ".wav")


def fingerprints(folder, names, denoise):
    """Of whichever morphviz is on the path, as {what is compared: {item: its fingerprint}}."""
    import morphviz
    from morphviz.detectors import DETECTORS

    detectors = {name: DETECTORS[name] for name in names or DETECTORS}
    found = {}
    for name, detector in detectors.items():
        found[f"{name} stages"] = {stage.name: True for stage in detector.stages}
        found[f"{name} panels"] = {panel.key: True for panel in detector.panels}
        found[f"{name} parameters"] = {
            p.name: [p.default, p.default if p.refined is None else p.refined]
            for p in detector.parameters
        }
    changes = {"denoise": True} if denoise else {}
    for path in sorted(path for path in folder.iterdir() if path.suffix.lower() in SOUNDS):
        with warnings.catch_warnings(action="ignore"):  # such as of clipping
            sound = morphviz.load(path)
        for name, detector in detectors.items():
            for preset in PRESETS:
                arguments = sound.samples, sound.rate, name, preset
                track = morphviz.track(*arguments, **changes)
                arrays = [track.times, track.f0]
                if detector.marks:
                    arrays.append(morphviz.analyse(*arguments, **changes)[detector.marks].times)
                digest = hashlib.sha256(b"".join(array.tobytes() for array in arrays))
                found.setdefault(f"{name} {preset} contours", {})[path.name] = digest.hexdigest()
    return found


def fingerprints_in(checkout):
    """This same command, run on that checkout's morphviz."""
    command = [sys.executable, "-P", __file__, *sys.argv[1:], "--json"]
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other checkout's folder")
    parser.add_argument("folder", type=Path, help="a folder of FLAC or WAV files")
    parser.add_argument("--detector", action="append")
    parser.add_argument("--denoise", action="store_true", help="take off noise first")
    parser.add_argument("--json", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not (arguments.other / "morphviz").is_dir():  # or an installed one would stand in for it
        parser.error(f"{arguments.other} is not a checkout of morphviz")
    if arguments.json:
        print(json.dumps(fingerprints(arguments.folder, arguments.detector, arguments.denoise)))
        return 0
    theirs, ours = fingerprints_in(arguments.other), fingerprints_in(HERE)
    same, differences = Counter(), 0
    for group in theirs | ours:
        one, other = theirs.get(group, {}), ours.get(group, {})
        changed = [item for item in one | other if one.get(item) != other.get(item)]
        same[group.split()[-1]] += len(one | other) - len(changed)
        differences += len(changed)
        if changed:
            print(f"{group}: {len(changed)} of {len(one | other)} differ, such as", *changed[:5])
    print("The same:", ", ".join(f"{count} {kind}" for kind, count in same.items()))
    return 1 if differences else 0


if __name__ == "__main__":
    sys.exit(main())
