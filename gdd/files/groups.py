"""Reading groups: an ideal, or another tool's result to score."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from gdd import limits
from gdd.errors import GddError
from gdd.files.arrays import is_matlab, load_matlab
from gdd.files.cells import Row, split_text, split_workbook, to_integer
from gdd.files.content import decode, unpacked
from gdd.files.edgelist import numbering_base
from gdd.files.networks import groups_from_network, is_network, parse_network
from gdd.files.reading import Reading, blaming
from gdd.files.versions import check_version
from gdd.naming import order_names
from gdd.types import Groups

Listed = tuple[list[list[str]], str | None]
"""Each group's members as written, and the first number if the format fixes it."""


def parse_groups(
    content: bytes, labels: Sequence[str] | None, reading: Reading
) -> tuple[Groups, list[str] | None]:
    """The groups over variables with these labels.

    Without labels the file defines the variables, and their names come back if it has any.
    """
    content = unpacked(content)
    if is_matlab(content):
        listed = _from_matlab(load_matlab(content))
    elif content.startswith(b"PK"):
        listed = _from_rows(split_workbook(content, reading), labels, reading)
    else:
        listed = _from_text(decode(content, reading), labels, reading)
    groups, base = [group for group in listed[0] if group], listed[1]
    members = {member for group in groups for member in group}
    if not members:
        raise GddError("It lists no groups.")
    numbers = {m: number for m in members if (number := to_integer(m)) is not None}
    named = labels is not None and base is None and members <= set(labels)
    if len(numbers) == len(members) and not named:
        dimension = len(labels) if labels else None
        fixed = base in ("0", "1") and not reading.options.base
        usual = "0" if base else "1"
        first = (
            int(base or 0)
            if fixed
            else numbering_base({*numbers.values()}, dimension, usual, reading)
        )
        index, names = {m: number - first for m, number in numbers.items()}, None
        limits.VARIABLES.check(max(index.values()) + 1)
        if outside := [m for m, i in index.items() if i < 0 or (dimension and i >= dimension)]:
            raise GddError(
                f"Variable {min(outside)}, counted from {first}, is not among the problem's "
                f"{dimension} variables."
            )
    else:
        names = list(labels or order_names(members))
        index = {label: i for i, label in enumerate(names)}
        if strangers := sorted(members.difference(index), key=lambda m: (m in numbers, m)):
            raise GddError(f"The problem has no variable called {strangers[0]!r}.")
    return tuple(tuple(sorted({index[member] for member in group})) for group in groups), names


def holds_sizes_and_members(rows: list[Row]) -> bool:
    """Whether the rows open like ideal1.txt: two counts, then a size line and a members line."""
    first = [[to_integer(cell) for cell in row.filled] for row in rows[:5]]
    if len(first) < 3 or len(first[0]) != 2 or not first[0][0] or first[0][1] is None:
        return False
    pairs = zip(first[1 : 2 * first[0][0] : 2], first[2::2], strict=False)
    return all(size == [len(members)] for size, members in pairs)


def _from_text(text: str, labels: Sequence[str] | None, reading: Reading) -> Listed:
    if is_network(text):
        return [[*map(str, group)] for group in groups_from_network(parse_network(text))], "0"
    body = re.sub(r"(?m)^(```|//).*$", "", text)
    if re.match(r'\s*(\[\s*[\[{\]]|\{\s*["}])', body):
        with blaming("JSON"):
            return _from_json(json.loads(body))
    unbracketed = re.sub(r"(?m)^[ \t]*[\[{(](.*)[\]})],?[ \t]*$", r"\1", text)
    rows = split_text(unbracketed, reading)
    return _from_rows([*map(_split_numbers, rows)], labels, reading)


def _split_numbers(row: Row) -> Row:
    """Members are never decimals, so in a row of numbers any mark separates them."""
    joined = " ".join(row.cells)
    return (
        Row(row.line, re.findall(r"\d+", joined))
        if re.fullmatch(r"[\d,;\s]*\d[\d,;\s]*", joined)
        else row
    )


def _from_json(data: Any) -> Listed:
    """JSON counts from 0, as the API does; for a file that is not ours, that is only likely."""
    base = "likely 0"
    if isinstance(data, dict):
        if data.get("format") == "gdd-groups":
            check_version("groups", data.get("version"))
            base = "0"
        listed = data.get("groups", data)
        alone = data.get("separable", []) if "groups" in data else []
        data = [*(listed.values() if isinstance(listed, dict) else listed), *([v] for v in alone)]
    for group in data:
        if not isinstance(group, list) or not all(type(m) in (int, str, float) for m in group):
            raise GddError(f"Each group must be a list of variables, not {str(group)[:40]}.")
    by_name = any(isinstance(member, str) for group in data for member in group)
    return [[*map(str, group)] for group in data], None if by_name else base


def _from_matlab(arrays: dict[str, Any]) -> Listed:
    if "nonseps" not in arrays:
        raise GddError(f"It has no `nonseps`. It holds {', '.join(arrays) or 'nothing'}.")
    check_version("groups", int(np.ravel(arrays.get("format_version", 1))[0]))
    cells = arrays["nonseps"]
    groups = [np.ravel(group) for group in (cells.ravel() if cells.dtype == object else cells)]
    groups += [np.ravel(variable) for variable in np.ravel(arrays.get("seps", []))]
    return [[*map(str, group)] for group in groups], "1"


def _from_rows(rows: list[Row], labels: Sequence[str] | None, reading: Reading) -> Listed:
    for start, row in enumerate(rows[:10]):
        if {"group", "index"} <= {cell.lower() for cell in row.cells}:
            return _from_long_table(row, rows[start + 1 :])
        if holds_sizes_and_members(rows[start:]) and reading.options.header != "no":
            return _from_sizes_and_members(rows[start:], reading)
    known = set(labels or ())
    numbered = all(to_integer(cell) is not None for cell in rows[-1].filled[1:])

    def is_title(row: Row) -> bool:
        words = {word for cell in row.filled for word in cell.split()} | set(row.filled)
        numbers = sum(to_integer(cell) is not None for cell in row.filled)
        return bool(known or numbered) and known.isdisjoint(words) and 2 * numbers < len(row.filled)

    groups: list[list[str]] = []
    for row in rows:
        cells = row.filled
        if named := re.match(r"(?i)g(roup)?[ _]?\d+\s*:\s*", " ".join(cells)):
            cells = " ".join(cells)[named.end() :].replace(",", " ").split()
        elif not groups and row is not rows[-1] and is_title(row):
            reading.say(f"Skipped as a title or header: line {row.line}.")
            continue
        groups.append(cells)
    return groups, None


def _from_sizes_and_members(rows: list[Row], reading: Reading) -> Listed:
    count = to_integer(rows[0].filled[0]) or 0
    why = f"Line {rows[0].line} gives a count, and sizes and members alternate below it."
    reading.choose("header", "yes", why)
    if len(rows) <= 2 * count:
        raise GddError(f"It announces {count} groups but ends after {(len(rows) - 1) // 2}.")
    groups = []
    for size, members in zip(rows[1 : 2 * count : 2], rows[2::2], strict=False):
        if [*map(to_integer, size.filled)] != [len(members.filled)]:
            raise GddError(
                f"Line {size.line} announces {size.filled[0]} members, "
                f"but line {members.line} lists {len(members.filled)}."
            )
        groups.append(members.filled)
    return groups, "likely 0"


def _from_long_table(header: Row, rows: list[Row]) -> Listed:
    """Our CSV export: one row for each place in a group."""
    names = [cell.lower() for cell in header.cells]
    ours = "format_version" in names
    groups: dict[str, list[str]] = defaultdict(list)
    for line, cells in rows:
        record = dict(zip(names, cells, strict=False))
        group = record.get("group", "").lower()
        named = group == "separable" or (to_integer(group) is not None if ours else group)
        if not named or to_integer(record.get("index", "")) is None:
            raise GddError(f"Line {line} needs a group's number and a variable's index.")
        check_version("groups", to_integer(record.get("format_version") or "1"))
        key = f"line {line}" if group == "separable" else str(to_integer(group) or group)
        groups[key].append(record["index"])
    return list(groups.values()), "0" if ours else "likely 0"
