"""Readers and writers. docs/formats.md describes every format."""

from pathlib import Path
from typing import Any

from gdd.files.content import read_bytes
from gdd.files.readers import parse_groups_for, parse_problem
from gdd.files.reading import ReadOptions
from gdd.problems import Problem
from gdd.types import Groups

__all__ = ["ReadOptions", "read_groups", "read_problem"]


def read_problem(path: str | Path, **options: Any) -> Problem:
    """A graph from a file. `options` are fields of `ReadOptions`; `.notes` says how it was read."""
    return parse_problem(Path(path).name, read_bytes(path), ReadOptions(**options))[0]


def read_groups(path: str | Path, problem: Problem, **options: Any) -> Groups:
    """Groups of the problem's variables from a file."""
    name, chosen = Path(path).name, ReadOptions(**options)
    return parse_groups_for(name, read_bytes(path), problem.labels, chosen)[0]
