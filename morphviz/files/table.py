"""Splits a table of numbers into a header and rows, however it was delimited."""

import csv
import math
import re
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest
from typing import NamedTuple

import numpy as np

from morphviz.dsp import Array
from morphviz.errors import MorphvizError

_NO_VALUE = {"nan", "-nan", "na", "n/a", "#n/a", "<na>", "--undefined--", "undefined", "null"}
_NO_VALUE |= {"none", "unvoiced"}
_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?\d{1,3}([., '\xa0\u202f])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")
_CLOCK = re.compile(r"(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)")
_NO_DAYS = re.compile(r"\b0\sdays\s(?=\d)")  # pandas puts that before a time
_TRUTH = {"true": 1.0, "false": 0.0}
_TRAILING_UNIT = re.compile(r"(?<=\d)\s*(?:s|hz)$", re.IGNORECASE)
_SPACED_VALUES = re.compile(r"[^\s,]\s+[^\s,]")
_WORD = re.compile(r'"[^"]*"|\S+(?:\s+[(\[][^)\]]*[)\]])?')  # "Time (s)" is one heading
_UNIT = re.compile(r"[(\[]?(?:m?s|m?sec|(?:milli)?seconds|k?hz|db|[-–%]|)[)\]]?", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")
_SAMPLED_LINES = 200
_MOST_LONG_ROWS, _LONG_ROW = 4, 50

NamedColumns = list[tuple[str, Array]]  # a name may be empty


class Row(NamedTuple):
    line: int  # from 1
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def refusal(self, name: str, cause: str) -> MorphvizError:
        return MorphvizError(f"{name}, line {self.line}: {cause}; correct that line or remove it.")


@dataclass(frozen=True)
class Table:
    header: list[str]  # empty if there is none
    rows: list[Row]
    width: int
    blank_lines: list[int]
    _values: dict[int, Array] = field(default_factory=dict, compare=False, repr=False)

    def heading(self, column: int) -> str:
        """Empty if there is no header. One word above two columns is a title, and heads neither."""
        is_header = len(self.header) >= self.width or self.width > 2 == len(self.header[:2])
        return self.header[column] if is_header and column < len(self.header) else ""

    def title(self, column: int) -> str:
        heading = self.heading(column)
        return f"the column {heading!r}" if heading else f"column {column + 1}"

    def values(self, column: int) -> Array:
        """A column as numbers: 1 and 0 for true and false, and NaN for any other word."""
        if column not in self._values:
            cells = (row.cell(column) for row in self.rows)
            found = [_TRUTH.get(c.lower()) if (n := number(c)) is None else n for c in cells]
            self._values[column] = np.array(found, float)
        return self._values[column]


def number(cell: str) -> float | None:
    """A cell's value with a decimal point or comma: NaN for a word such as NA, None for others."""
    if not _NUMBER.fullmatch(cell):
        if clock := _CLOCK.fullmatch(cell):
            return 3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3].replace(",", "."))
        cell = _TRAILING_UNIT.sub("", cell.replace("−", "-"))
        if grouped := _GROUPED.fullmatch(cell):
            cell = cell.replace(grouped[1], "")
        if not _NUMBER.fullmatch(cell):
            return math.nan if cell.lower() in _NO_VALUE else None
    return float(cell.replace(",", "."))


def table_of(columns: NamedColumns) -> Table:
    cells = zip(*(values.astype(str).tolist() for _, values in columns), strict=True)
    header = [title for title, _ in columns]
    rows = [Row(line, list(row)) for line, row in enumerate(cells, 1)]
    return Table(header if any(header) else [], rows, len(columns), [])


def split_table(text: str, name: str) -> Table:
    """Titles, comments and empty rows are left out."""
    lines = (_NO_DAYS.sub("", text) if "days" in text else text).split("\n")
    delimiter = _delimiter([line for line in lines if line.strip() and not _is_comment(line)])
    rows: list[Row] = []
    above: list[Row] = []
    blank_lines = []
    for index, line in enumerate(lines, 1):
        is_comment = _is_comment(line)
        try:
            cells = _cells(line.lstrip("#%` ") if is_comment else line, delimiter)
        except csv.Error:
            raise MorphvizError(f"{name}, line {index}: this is not a row of a table.") from None
        if line == '""':  # pandas writes a lone NaN so
            rows.append(Row(index, [""]))
        elif not cells:
            blank_lines.append(index)
        elif not is_comment and (rows or _is_data(cells, above)):
            rows.append(Row(index, cells))
        elif not rows:
            above.append(Row(index, cells))
    if not rows:
        raise MorphvizError(f"{name} has no rows of numbers; it needs times and pitch in Hz.")
    is_row = _is_spoilt_row(above) or (above and _is_named_row(above[-1], rows[0]))
    if is_row and not _is_comment(lines[above[-1].line - 1]):
        rows.insert(0, above.pop())
    if _has_numbers_for_headings(rows):
        del rows[0]
    width = max(len(row.cells) for row in rows)
    is_wide = width >= _LONG_ROW and all(len(row.cells) == width for row in rows)
    if is_wide and len(rows) <= _MOST_LONG_ROWS and not above:  # numpy.savetxt of a tuple
        return table_of([("", np.array(row.cells)) for row in rows])
    return Table(_header([row.cells for row in above], width), rows, width, blank_lines)


def _is_comment(line: str) -> bool:
    line = line.lstrip()
    return line.startswith(("#", "%", "```")) and not _SPREADSHEET_ERROR.match(line)


def _delimiter(lines: list[str]) -> str | None:
    """The delimiter of most rows: " " for any white space, and None for a single column."""
    numeric = [line for line in lines if re.search(r"(?<![^\W\d])\d", line)]
    sample = numeric[:: len(numeric) // _SAMPLED_LINES + 1]
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line for line in sample) > len(sample):
            return delimiter
    spaced = [line for line in sample if _SPACED_VALUES.search(line.strip())]
    if 4 * sum(_are_values(line.replace('"', "").split()) for line in spaced) > len(sample):
        return " "
    if _are_decimal_commas(numeric):
        return None
    return "," if any("," in line for line in sample) else " "


def _are_values(words: list[str]) -> bool:
    return sum(number(word) is not None for word in words) >= 2


def _are_decimal_commas(lines: list[str]) -> bool:
    """Whether lines such as 120,5 are single values, as they are unless the first part rises."""
    values = [line.strip() for line in lines if line.strip()[0].isdecimal()]
    if not values or not all(re.fullmatch(r"\d{1,9}(,\d+)?", value) for value in values):
        return False
    wholes = [int(value.partition(",")[0]) for value in values]
    return sum(b <= a for a, b in pairwise(wholes)) > len(wholes) / 10


def _cells(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        cells = [line]
    elif delimiter == " ":
        cells = _WORD.findall(line)
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_data(cells: list[str], above: list[Row]) -> bool:
    """A row that starts with a number, or has two beside words that a header names."""
    if number(next(cell for cell in cells if cell)) is not None:
        return len(cells) < 2 or any(number(c) is not None for c in cells[1:]) or bool(above)
    return _are_values(cells) and bool(above) and len(above[-1].cells) >= len(cells)


def _has_numbers_for_headings(rows: list[Row]) -> bool:
    """pandas heads unnamed columns 0, 1, 2, and its index with nothing."""
    first = rows[0].cells
    numbers = first if first[0] else first[1:]
    if not first[0]:  # then it is no row of values, however a spreadsheet has spelt the numbers
        numbers = [cell if (value := number(cell)) is None else f"{value:g}" for cell in numbers]
    if len(rows) < 2 or not numbers or numbers != [str(n) for n in range(len(numbers))]:
        return False
    if first == ["0"]:  # or an unvoiced frame, unless those are written in another way
        cells = {cell for row in rows[1:] for cell in row.cells}
        is_one_column = all(len(row.cells) == 1 for row in rows)
        return is_one_column and "0" not in cells and bool(cells & {"0.0", ""})
    return len(first) > 2 or bool(first[0] or rows[1].cell(0))


def _is_spoilt_row(above: list[Row]) -> bool:
    """Whether the last of these has a number, yet follows a header. It must not pass for one."""
    numbers = [sum(number(cell) is not None for cell in row.cells) for row in above[-2:]]
    return len(numbers) == 2 and numbers[0] == 0 < numbers[1] and len(above[-2].cells) > 1


def _is_named_row(row: Row, following: Row) -> bool:
    """Sonic Annotator puts the sound's name before the first row, and nothing before the rest."""
    return (
        not following.cell(0)
        and len(row.cells) > 2
        and any(number(c) is not None for c in row.cells[1:])
    )


def _header(above: list[list[str]], width: int) -> list[str]:
    """The last row above the numbers, or the last two if that one holds only units."""
    if len(above) > 1 and all(map(_UNIT.fullmatch, above[-1])):
        titles, units = above[-2:]
        if len(units) == len(titles) or len(units) < len(titles) == width:
            pairs = zip_longest(titles, units, fillvalue="")
            return [f"{title} {unit}".strip(" -–") for title, unit in pairs]
    return above[-1] if above else []
