"""A synthetic phrase of known pitch, and that pitch in the layouts of other programs."""

import numpy as np
import soundfile

from tests.signals import vowel

RATE, SECONDS = 16_000, 3
TIMES = np.arange(100 * SECONDS) / 100
_SYLLABLES = (0.3, 0.9, 210, 170), (1.2, 1.8, 140, 190), (2.1, 2.6, 180, 120)


def pitch_at(times):
    f0 = np.zeros(len(times))
    for start, end, first, last in _SYLLABLES:
        inside = (times >= start - 1e-9) & (times < end - 1e-9)
        f0[inside] = np.interp(times[inside], (start, end), (first, last))
    return f0


F0 = pitch_at(TIMES).round(2)
VOICED = F0 > 0
EVERYWHERE = np.where(VOICED, F0, 212.75)  # as a network gives it
CONFIDENCE = np.where(VOICED, 0.9, 0.08) - TIMES % 0.07


def samples():
    f0 = pitch_at(np.arange(RATE * SECONDS) / RATE)
    return vowel(np.where(f0 > 0, f0, 150)) * (f0 > 0)


def write_sound(path):
    soundfile.write(path, samples(), RATE)
    return path


def table(header, *columns, delimiter=","):
    """Columns of numbers, with a word repeated in place of a column."""
    length = max(len(column) for column in columns if not isinstance(column, str))
    cells = [[c] * length if isinstance(c, str) else [f"{v:.8g}" for v in c] for c in columns]
    rows = [delimiter.join(row) for row in zip(*cells, strict=True)]
    return "\n".join([header, *rows] if header else rows) + "\n"


def repeating_last(text):
    return text + text.splitlines(keepends=True)[-1]


def opensmile(heading, early=0.03):
    """As its CSV sink writes: a frame of 60 ms has the time of its start, and the last repeats."""
    f0 = pitch_at(TIMES[:-5] + early).round(2)
    values = np.where(f0 > 0, midi(f0) - 21, 0) if "semitone" in heading else f0
    header = f"name;frameTime;{heading};voicingFinalUnclipped_sma;F1frequency_sma3nz"
    columns = "'unknown'", TIMES[:-5], values, CONFIDENCE[:-5] / 2, 500 + TIMES[:-5]
    return repeating_last(table(header, *columns, delimiter=";"))


def voicesauce(*stems):
    """A row each millisecond of the labelled intervals, both ends included, with 60 measures."""
    others = [f"H{n}c" for n in range(50)], ["sF1", "sF2", "pF1", "sB1", "Energy", "SHR"]
    header = ["Filename", "Label", "seg_Start", "seg_End", "t_ms", *others[0]]
    rows = [[*header, "strF0", "sF0", "pF0", "shrF0", "oF0", *others[1]]]
    for factor, stem in enumerate(stems, 1):
        for start, end in (320, 500), (500, 880), (1220, 1780):
            for time in range(start, end + 1):
                f0 = f"{factor * pitch_at(np.array([time / 1000]))[0]:.3f}"
                place = [f"{stem}.mat", '"a b"', f"{start:.3f}", f"{end:.3f}", f"{time:.3f}"]
                rows.append([*place, *["21.9"] * 50, f0, f0, "0", f0, "0", *["501.2"] * 6])
    return "".join("\t".join(row) + "\t\n" for row in rows)


def ssff(columns, machine="IBM-PC", start=0.0):
    """As libassp writes. `columns` has the values under their declaration, such as "F0 FLOAT 1"."""
    order, codes = (
        ">" if machine == "SPARC" else "<",
        {"FLOAT": "f4", "DOUBLE": "f8", "SHORT": "i2"},
    )
    parts = [
        np.asarray(values, order + codes[line.split()[1]]).reshape(len(TIMES), -1).view("u1")
        for line, values in columns.items()
    ]
    head = ["SSFF -- (c) SHLRC", f"Machine {machine}", "Record_Freq 100.0", f"Start_Time {start}"]
    head += [*(f"Column {line}" for line in columns), "Original_Freq DOUBLE 16000.0", "-" * 17, ""]
    return "\n".join(head).encode() + np.hstack(parts).tobytes()


def series(f0, header=",0", index=None):
    """As pandas saves a Series: its index, and each float in full or nothing for NaN."""
    cells = ["" if np.isnan(value) else repr(float(value)) for value in f0]
    index = range(len(f0)) if index is None else index
    return "\n".join([header, *(f"{n},{cell}" for n, cell in zip(index, cells, strict=True))])


def midi(f0):
    return np.where(f0 > 0, 69 + 12 * np.log2(np.maximum(f0, 1) / 440), 0)
