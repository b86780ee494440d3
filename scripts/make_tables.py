"""Fill the tables in docs/ that follow from the code: stages, parameters and keys.

Each lies between `<!-- NAME -->` and `<!-- /NAME -->`. A test fails while one is out of date.
"""

import textwrap
from collections import defaultdict
from pathlib import Path

from benchmarks import driver
from benchmarks.page import filled, table
from morphviz.detectors import DETECTORS
from morphviz.detectors.declare.equations import plain
from morphviz.detectors.parts import denoising
from morphviz.gui.display import use_no_display
from morphviz.gui.menus.keys import key_tables

DOCS = Path(__file__).resolve().parents[1] / "docs"
# Every detector has these, and the page on noise describes them.
_DENOISING = {each.name for each in (*denoising.STAGES, *denoising.PARAMETERS)}
_STAGE_HEADINGS = "Stage", "Equation", "What it does"
_WIDTH = 100


def _stage_row(stage):
    equation = " ".join(plain(stage.equation).split())
    return f"{stage.title} (`{stage.name}`)", equation, stage.explanation


def _meaning_row(parameter):
    return f"`{parameter.name}`", parameter.allowed, parameter.help


def _defaults(parameter):
    """In `paper` and, if it differs there, in `refined`."""
    values = parameter.default, parameter.preset_value("refined")
    return [*dict.fromkeys(map(parameter.text, values))]


def stages(declared):
    return table(_STAGE_HEADINGS, map(_stage_row, declared))


def parameters(declared):
    rows = ((f"`{p.name}`", *[*_defaults(p), ""][:2], p.allowed, p.help) for p in declared)
    return table(("Parameter", "`paper`", "`refined`", "Range", "Meaning"), rows)


def _shared_rows(member, row_of):
    """The rows that several detectors would have word for word, with those detectors' names."""
    users = defaultdict(list)
    for name, detector in DETECTORS.items():
        for each in getattr(detector, member):
            if each.name not in _DENOISING:
                users[row_of(each)].append(name)
    return {row: names for row, names in users.items() if len(names) > 1}


def _shared_table(headings, shared):
    def in_words(names):
        others = [name for name in DETECTORS if name not in names]
        if len(others) < len(names):
            return f"All but {', '.join(others)}" if others else "All"
        return ", ".join(names)

    return table((*headings, "In"), ((*row, in_words(names)) for row, names in shared.items()))


def _split(declared, row_of, shared):
    """A detector's own stages or parameters, and its shared ones."""
    listed = [each for each in declared if each.name not in _DENOISING]
    own = [each for each in listed if row_of(each) not in shared]
    return own, [each for each in listed if each not in own]


def _sentence(opening, items):
    text = f"{opening} {', '.join(items)}."
    return textwrap.fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False)


def _detector_tables(detector, shared_stages, shared_parameters):
    own, shared = _split(detector.stages, _stage_row, shared_stages)
    names = _sentence(
        "It also has the [shared stages](shared.md#stages)", (f"`{s.name}`" for s in shared)
    )
    tables = {"stages": f"{stages(own)}\n\n{names}"}
    own, shared = _split(detector.parameters, _meaning_row, shared_parameters)
    defaults = _sentence(
        "The [shared parameters](shared.md#parameters) start at (`paper` / `refined`):",
        (f"`{p.name}` {' / '.join(_defaults(p))}" for p in shared),
    )
    return tables | {"parameters": f"{parameters(own)}\n\n{defaults}" if own else defaults}


def keys(window):
    return "\n\n".join(
        f"## {title}\n\n{table(('Do this' if title == 'Mouse' else 'Key', 'To'), rows)}"
        for title, rows in key_tables(window.menus.commands).items()
    )


def _page(name, **tables):
    path = DOCS / f"{name}.md"
    return path, filled(tables, path)


def pages(window):
    """Each page's path, with the text that it should have."""
    shared_stages = _shared_rows("stages", _stage_row)
    shared_parameters = _shared_rows("parameters", _meaning_row)
    for name, detector in DETECTORS.items():
        tables = _detector_tables(detector, shared_stages, shared_parameters)
        yield _page(f"detectors/{name}", **tables)
    yield _page(
        "detectors/shared",
        stages=_shared_table(_STAGE_HEADINGS, shared_stages),
        parameters=_shared_table(("Parameter", "Range", "Meaning"), shared_parameters),
    )
    yield _page(
        "noise", stages=stages(denoising.STAGES), parameters=parameters(denoising.PARAMETERS)
    )
    yield _page("keys", keys=keys(window))


def main():
    use_no_display()
    window = driver.new_window()
    for path, text in pages(window):
        path.write_text(text, encoding="utf-8")
    window.close()


if __name__ == "__main__":
    main()
