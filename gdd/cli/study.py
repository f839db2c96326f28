"""`gdd study`."""

import re
import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

from gdd.cli import terminal as t
from gdd.cli.tables import tables
from gdd.errors import GddError
from gdd.files.content import write_atomically
from gdd.naming import counted
from gdd.resources import studies_folder
from gdd.studies.executor import run_study
from gdd.studies.plan import parse_method, read_plan
from gdd.studies.statistics import by_method, method_label, summary_table, tally_table
from gdd.studies.store import EXAMPLE, Store, Study, open_study, pack_study, stored_studies

app = typer.Typer(
    help=(
        "Run many seeds and methods, or the paper's tables. `gdd study PLAN` is `gdd study run "
        "PLAN`."
    ),
    no_args_is_help=True,
)
StudyArgument = Annotated[str, typer.Argument(help="A study's name, folder or packed file.")]


@app.command()
def run(
    plan: Annotated[str, typer.Argument(help="A TOML file, or a shipped plan: paper, example.")],
    out: Annotated[
        Path | None, typer.Option(help="By default a folder that the app lists.")
    ] = None,
    workers: Annotated[int | None, typer.Option(min=1, help="By default one per core.")] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")
    ] = None,
) -> None:
    """Run a plan's problems × methods × seeds. The same command resumes it and repeats nothing."""
    read = read_plan(plan)
    folder = out or studies_folder() / (re.sub(r"[^\w-]+", "-", read.name).strip("-") or "study")
    t.note(f"{read.name}: {counted(len(read.jobs), 'run')}, stored in {folder}")
    t.note("Finished runs are kept: after Ctrl-C, the same command resumes.")
    with t.progress_bar("Runs") as progress:
        summary = run_study(
            read,
            Store(folder),
            shlex.join(["gdd", *sys.argv[1:]]),
            workers=workers,
            scheduler=scheduler,
            progress=progress,
            on_failure=lambda job, failure: t.note(f"Failed: {job}: {failure.reason}"),
        )
    _print_study(open_study(folder))
    print(f"{summary.completed} run, {summary.reused} reused, {len(summary.failures)} failed")
    if summary.failures:
        raise typer.Exit(1)


@app.command()
def show(
    study: StudyArgument,
    against: Annotated[str, typer.Option(help="The reference, as algorithm/grouping.")] = "",
    holm: Annotated[bool, typer.Option("--holm", help="Apply Holm's correction.")] = False,
) -> None:
    """Print a stored study's medians and rank-sum tests."""
    _print_study(_find(study), method_label(*parse_method(against)) if against else None, holm)


@app.command()
def pack(
    study: StudyArgument,
    file: Annotated[Path, typer.Argument(help="The file to write, such as results.json.gz.")],
    thin: Annotated[bool, typer.Option("--thin", help="Shorten curves, drop best points.")] = False,
) -> None:
    """Save a stored study as one file, which the app opens anywhere."""
    write_atomically(file, pack_study(_find(study), thin))


app.command()(tables)


def _find(name: str) -> Study:
    known = {"example": EXAMPLE} | stored_studies()
    if not Path(name).exists() and name not in known:
        raise GddError(f"There is no study {name!r}. The stored ones are {', '.join(known)}.")
    return open_study(Path(name) if Path(name).exists() else known[name])


def _print_study(study: Study, reference: str | None = None, holm: bool = False) -> None:
    methods = by_method(study.runs)
    if reference and reference not in methods:
        raise GddError(f"The study has no runs of {reference}.")
    if methods:
        reference = reference or next(iter(methods))
        t.print_table(summary_table(study.runs, reference, holm))
        if len(methods) > 1:
            t.print_table(tally_table(study.runs, reference, holm))
