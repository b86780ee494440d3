# shellcheck shell=bash
# What the checks share.
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"

# Many tests start a Python of their own, which would otherwise compile each module again.
unset PYTHONDONTWRITEBYTECODE

NOT_RUN=77 # the exit status of a check that could not be made, as in Automake

# Those that lean hardest on a library: decoding, video, Qt, worker processes, and the detectors
# through the interface. None of them may need more than pytest's plug-ins and Hypothesis.
QUICK_TESTS=(
    tests/files/test_{sound,containers}.py
    tests/api/test_{tracking,morphology}.py
    tests/api/test_figures.py::test_it_needs_no_display_and_leaves_qt_to_the_caller
    tests/test_windows.py
    tests/batch/test_pool.py
    tests/gui/test_{systems,equations,svg_clips}.py
    tests/gui/controllers/test_reading.py
    tests/gui/publish/test_animation.py::test_pictures_keep_their_colours_and_their_time
)

# Takes a Python, and further arguments for pytest.
run_quick_tests() (
    cd "$ROOT"
    export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 PYTHONPATH=$ROOT
    "$1" -m pytest -q -n 2 -p no:cacheprovider "${QUICK_TESTS[@]}" "${@:2}"
)
