"""The project as a user installs it: into a clean environment, away from this checkout."""

import os
import shutil
import subprocess
import sys
import venv

from gdd.resources import APP_FOLDER
from tests.browser.driver import PAGES, serve


def run(*command, cwd=None):
    subprocess.run([*map(str, command)], check=True, cwd=cwd, stdout=subprocess.DEVNULL)


def contents(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def test_from_a_wheel_and_from_a_git_url(new_user, tmp_path):
    source, environment, work = (tmp_path / name for name in ("source", "environment", "work"))
    shutil.copytree(
        APP_FOLDER, source, ignore=shutil.ignore_patterns(".venv", ".git", "*_cache*", "dist")
    )
    run("git", "init", "-q", cwd=source)
    run("git", "add", ".", cwd=source)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "commit",
        "-qm",
        "Test",
        cwd=source,
    )
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, source)
    venv.create(environment, with_pip=True)
    scripts = environment / ("Scripts" if os.name == "nt" else "bin")
    work.mkdir()
    for requirement in (next(tmp_path.glob("*.whl")), f"git+{source.as_uri()}"):
        run(scripts / "python", "-m", "pip", "uninstall", "-qy", "gdd-explorer")
        run(scripts / "python", "-m", "pip", "install", "-q", requirement)
        package = next(environment.rglob("site-packages/gdd"))
        installed = contents(package)
        command = (scripts / "gdd", "app", "--no-browser", "--port")
        with serve(command=command, cwd=work, GDD_DATA="", GDD_CACHE=tmp_path / "cache") as address:
            user = new_user(address)
            user.open("")
            for path, text in PAGES.items():
                user.visit(path.replace("_", " ") or "Home")
                user.sees(text)
                if path == "Graph":
                    user.page.locator("[data-testid=graph-picture][data-variables]").wait_for()
                if path == "Convergence":
                    user.sees("detection: ")
                    user.tab("Stored studies")
                    user.sees("gdd study example")
        assert list(work.iterdir()) == [] and contents(package) == installed
