"""The generated parts of docs/accuracy.md: each lies between <!-- NAME --> and <!-- /NAME -->."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from morphviz.errors import MorphvizError
from morphviz.files.atomic import atomic_write

PAGE = Path(__file__).parents[1] / "docs" / "accuracy.md"


def table(headings: Sequence[str], rows: Iterable[Sequence[str | float]]) -> str:
    """Markdown, with floats to two places and to the right."""
    rows = list(rows)
    is_number = [all(not isinstance(row[i], str) for row in rows) for i in range(len(headings))]
    lines = [headings, ["--:" if number else "---" for number in is_number]]
    lines += [[f"{c:.2f}" if isinstance(c, float) else str(c) for c in row] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def label(detector: str, preset: str) -> str:
    return f"`{detector}`" if detector == "consensus" else f"`{detector}` {preset}"


def rewrite(parts: Mapping[str, str], page: Path = PAGE) -> None:
    text = page.read_text("utf-8")
    for name, part in parts.items():
        old = _find(name, text)
        text = f"{text[: old.start(1)]}\n{part}\n{text[old.end(1) :]}"
    with atomic_write(page) as file:
        file.write(text.encode())


def read_table(name: str, page: Path = PAGE) -> dict[str, dict[str, str]]:
    """A table's cells, by the row's first cell and the column's heading."""
    lines = _find(name, page.read_text("utf-8"))[1].splitlines()
    headings, _, *rows = (line[2:-2].split(" | ") for line in lines if line.startswith("|"))
    return {row[0]: dict(zip(headings[1:], row[1:], strict=True)) for row in rows}


def _find(name: str, text: str) -> re.Match[str]:
    found = re.search(f"<!-- {name} -->(.*?)<!-- /{name} -->", text, re.DOTALL)
    if found is None:
        raise MorphvizError(f"The page lacks the markers <!-- {name} --> and <!-- /{name} -->.")
    return found
