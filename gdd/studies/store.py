"""A study on disk: `study.json` lists the plan's runs, and `runs/` holds one file for each."""

import gzip
import json
import platform
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from gdd.decomposition import Settings
from gdd.errors import GddError
from gdd.files.content import read_bytes, unpacked, write_atomically
from gdd.files.reading import blaming
from gdd.files.runs import run_as_dict, run_from_dict
from gdd.files.versions import check_version, parse_stamped, stamp
from gdd.optimization import Run
from gdd.resources import studies_folder
from gdd.studies.plan import SHIPPED, Job, Plan

EXAMPLE = SHIPPED / "example.json.gz"
_THINNED_POINTS = 150


@dataclass(frozen=True, eq=False)
class Study:
    name: str
    command: str  # what made it
    runs: tuple[Run, ...]
    planned: int
    versions: dict[str, str]
    settings: Settings


def software_versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for package in ("gdd-explorer", "numpy", "scipy", "cma"):
        with suppress(metadata.PackageNotFoundError):  # a checkout can run without being installed
            versions[package] = metadata.version(package)
    return versions


class Store:
    """Runs are filed under their job's key, so a changed plan never meets a stale one."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def begin(self, plan: Plan, command: str) -> None:
        index = self.folder / "study.json"
        if index.exists():
            parse_stamped("study", read_bytes(index))  # never overwrite something else
        keys = [job.key for job in plan.jobs]
        about: dict[str, Any] = {
            "name": plan.name,
            "command": command,
            "versions": software_versions(),
        }
        about["settings"] = asdict(plan.jobs[0].settings)
        write_atomically(index, json.dumps(stamp("study") | about | {"keys": keys}).encode())

    def save(self, job: Job, run: Run) -> None:
        write_atomically(self._path(job.key), json.dumps(stamp("run") | run_as_dict(run)).encode())

    def load(self, key: str) -> Run | None:
        """None if the run is not there, or is damaged and has to be done again."""
        try:
            data = json.loads(self._path(key).read_bytes())
            run = run_from_dict(data) if data["version"] == 1 else None
        except (OSError, KeyError, TypeError, ValueError):
            return None
        check_version("run", data["version"])
        return run

    def _path(self, key: str) -> Path:
        return self.folder / "runs" / f"{Path(key).name}.json"


def open_study(path: Path) -> Study:
    """A study's folder, or the single file that `pack_study` makes of it."""
    if not path.is_dir():
        return parse_study(read_bytes(path))
    return parse_study(read_bytes(path / "study.json"), Store(path))


def parse_study(content: bytes, store: Store | None = None) -> Study:
    data = parse_stamped("study", unpacked(content))
    with blaming("a study"):
        if "runs" in data:
            runs, planned = [*map(run_from_dict, data["runs"])], int(data["planned"])
        elif store:
            runs, planned = (
                [run for key in data["keys"] if (run := store.load(key))],
                len(data["keys"]),
            )
        else:
            raise GddError("This is only a study's index. `gdd study pack` makes one file of it.")
        versions = {str(name): str(version) for name, version in data["versions"].items()}
        settings = Settings(**data["settings"])
        return Study(
            str(data["name"]), str(data["command"]), tuple(runs), planned, versions, settings
        )


def pack_study(study: Study, thin: bool = False) -> bytes:
    """The study as one compressed file. Thinning keeps fewer points and drops the best vectors."""
    runs = [run_as_dict(_thinned(run) if thin else run) for run in study.runs]
    data = stamp("study") | vars(study) | {"runs": runs, "settings": asdict(study.settings)}
    return gzip.compress(json.dumps(data).encode(), mtime=0)


def stored_studies() -> dict[str, Path]:
    """The studies in the user's studies folder, by folder name."""
    return {
        index.parent.name: index.parent for index in sorted(studies_folder().glob("*/study.json"))
    }


def _thinned(run: Run) -> Run:
    def rounded(value: float) -> float:
        return float(f"{value:.4g}")

    spent = run.history[:, 0]
    rows = np.unique(np.searchsorted(spent, np.linspace(spent[0], spent[-1], _THINNED_POINTS)))
    history = run.history[rows]
    history[:-1, 1] = [max(rounded(best), run.best) for best in history[:-1, 1]]
    visits = (
        v._replace(gain=rounded(v.gain), contribution=rounded(v.contribution)) for v in run.visits
    )
    return replace(run, x=np.empty(0), history=history, visits=tuple(visits))
