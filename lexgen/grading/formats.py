"""The results of `grade`, for people, programs and spreadsheets."""

from __future__ import annotations

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence

from lexgen.diagnostics.render import counted, printable

Row = Mapping[str, str | int | None]
"""Columns in their order. Every row has `file`, `verdict`, `example` and `reason`."""


def _lines(row: Row) -> str:
    title = f"{row['verdict']}: {row['file']}"
    if "student" in row:
        title = f"{row['verdict']}: {row['student']} ({row['file']})"
    details = [str(row["reason"])] if row["reason"] else []
    others = [
        f"{column} {value}"
        for column, value in row.items()
        if column not in ("student", "file", "verdict", "example", "reason") and value is not None
    ]
    if others:
        details.append(", ".join(others))
    return "\n    ".join(map(printable, [title, *details]))


def as_text(rows: Sequence[Row]) -> str:
    counts = Counter(row["verdict"] for row in rows)
    order = ("same", "different", "invalid", "undecided")
    totals = ", ".join(f"{count} {verdict}" for verdict in order if (count := counts[verdict]))
    noun = "student" if "student" in _columns(rows) else "file"
    return "\n".join([*map(_lines, rows), f"{counted(len(rows), noun)}: {totals}", ""])


def as_json_lines(rows: Sequence[Row]) -> str:
    empty = dict.fromkeys(_columns(rows))
    return "".join(json.dumps({**empty, **row}) + "\n" for row in rows)


def _columns(rows: Sequence[Row]) -> list[str]:
    """The columns of all the rows. A row that lacks one has an empty cell there."""
    return list(dict.fromkeys(key for row in sorted(rows, key=len, reverse=True) for key in row))


def _cell(value: str | int | None) -> str:
    """The text of a cell, with a `'` in front if a spreadsheet would take it for a formula."""
    text = "" if value is None else str(value)
    text = re.sub(r"[^\t\n\r]+", lambda part: printable(part[0]), text)
    return "'" + text if re.match(r"\s*[-+=@＝＋－＠]|['\t\r\n]", text) else text


def as_csv(rows: Sequence[Row]) -> str:
    """Every cell is quoted, so that none is split where `;` is taken for the separator."""
    table, columns = io.StringIO(), _columns(rows)
    csv.writer(table).writerow(columns)
    cells = ([_cell(row.get(column)) for column in columns] for row in rows)
    csv.writer(table, quoting=csv.QUOTE_ALL).writerows(cells)
    return table.getvalue()


FORMATS = {"text": as_text, "json": as_json_lines, "csv": as_csv}
FORMAT_OF_SUFFIX = {".json": "json", ".jsonl": "json", ".csv": "csv"}
