"""`gdd decompose`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from gdd.cli import terminal as t
from gdd.cli.opening import open_source, print_notes
from gdd.decomposition import Settings
from gdd.errors import GddError
from gdd.files.content import read_bytes, write_atomically
from gdd.files.readers import parse_groups_for
from gdd.files.reading import ReadOptions
from gdd.files.writers import GROUP_WRITERS, graph_as_graphml, groups_as_dict
from gdd.grouping import Grouping
from gdd.methods import GROUPINGS
from gdd.metrics import score
from gdd.naming import counted, list_names
from gdd.problems import Problem
from gdd.sources import resolve_source
from gdd.types import Groups

_OUTPUTS = (*GROUP_WRITERS, ".graphml", ".html")


def _reading(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Reading files")


def decompose(
    source: t.SourceArgument,
    grouping: t.GroupingOption = None,
    seed: t.Seed = 0,
    as_json: t.Json = False,
    ideal: Annotated[Path | None, typer.Option(help="A file of groups to score against.")] = None,
    groups: Annotated[Path | None, typer.Option(help="Score these groups; find none.")] = None,
    output: Annotated[
        list[Path] | None, typer.Option(help=f"Save as {', '.join(_OUTPUTS)}. May be repeated.")
    ] = None,
    alpha: t.Alpha = None,
    beta: t.Beta = Settings.beta,
    max_groups: t.MaxGroups = None,
    lower: t.Lower = "",
    upper: t.Upper = "",
    dimension: t.Dimension = None,
    vectorized: t.Vectorized = False,
    layout: Annotated[str | None, _reading("matrix, edges or groups.")] = None,
    base: Annotated[str | None, _reading("The first variable's number: 0 or 1.")] = None,
    header: Annotated[str | None, _reading("Is the first row a header? yes or no.")] = None,
    diagonal: Annotated[str | None, _reading("Has a triangle its diagonal? yes or no.")] = None,
    symmetry: Annotated[str | None, _reading("either, both, upper or lower.")] = None,
    threshold: Annotated[float, _reading("Strengths above this are edges.")] = 0.0,
    array: Annotated[str | None, _reading("The array or sheet to read.")] = None,
    encoding: Annotated[str | None, _reading("A code page, such as cp1250.")] = None,
) -> None:
    """Group a problem's variables, and score the groups if the ideal is known.

    Example: gdd decompose "(x1+x2+x4)^2 + (x1+x3+x5)^2"
    """
    for path in output or ():
        if path.suffix.lower() not in _OUTPUTS:
            raise GddError(f"Cannot save {path.name}: its name must end in {', '.join(_OUTPUTS)}.")
    options = ReadOptions(layout, base, header, diagonal, symmetry, array, encoding, threshold)
    chosen = resolve_source(source, *t.bounds(lower, upper), dimension, vectorized, options)
    problem, workspace = open_source(chosen, grouping, seed, Settings(alpha, beta, max_groups))
    numbering = ReadOptions(base=base, encoding=encoding)

    def read(path: Path) -> Groups:
        found, notes = parse_groups_for(path.name, read_bytes(path), problem.labels, numbering)
        print_notes(path.name, notes)
        return found

    if ideal:
        problem = problem.with_ideal(read(ideal))
    if groups:
        found = Grouping.from_groups(groups.name, problem.dimension, read(groups))
    else:
        with t.progress_bar("Grouping") as progress:
            found = workspace.group(problem, progress)
    for path in output or ():
        write_atomically(path, _export(path.suffix.lower(), problem, found))
    rates = None if problem.ideal_groups is None else score(found, problem.ideal_groups)
    if as_json:
        scores = {key: getattr(rates, key, None) for key in ("overlap_rate", "redundancy_rate")}
        print(json.dumps(groups_as_dict(found, problem.labels) | scores))
        return
    method = GROUPINGS[found.method].label if found.method in GROUPINGS else found.method
    print(f"{problem.name}, {counted(problem.dimension, 'variable')}, by {method}")
    for name, members in [*enumerate(found.groups, 1), ("Separable", found.separable)]:
        if members:
            title = name if isinstance(name, str) else f"Group {name}"
            print(
                f"  {title} ({len(members)}): "
                f"{list_names((problem.labels[v] for v in members), 10)}"
            )
    print(f"{counted(len(found.groups), 'group')} for {counted(found.evaluations, 'evaluation')}")
    if rates:
        print(
            f"Overlap rate {rates.overlap_rate:.2f}%, redundancy rate {rates.redundancy_rate:.2f}%"
        )


def _export(suffix: str, problem: Problem, found: Grouping) -> bytes:
    if suffix in GROUP_WRITERS:
        return GROUP_WRITERS[suffix](found, problem.labels)
    graph = found.interactions.graph if found.interactions else problem.graph
    if graph is None:
        raise GddError(f"{found.method} finds no graph to save as {suffix}.")
    if suffix == ".graphml":
        return graph_as_graphml(graph, found)
    from gdd.figures.network import network_html
    from gdd.figures.scene import build_scene

    return network_html(
        build_scene(graph, found.groups, problem.ideal_groups), problem.name
    ).encode()
