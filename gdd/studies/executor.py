"""Running the unfinished part of a plan, on local cores or on a Dask cluster."""

from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor, as_completed, wait
from contextlib import closing
from dataclasses import dataclass
from queue import SimpleQueue
from typing import TypeAlias

from filelock import FileLock, Timeout

from gdd.errors import GddError
from gdd.optimization import Run
from gdd.studies.plan import Job, Plan
from gdd.studies.store import Store
from gdd.studies.workers import Failure, Worker, attempt, usable_cores
from gdd.types import Progress, no_progress

Outcomes: TypeAlias = Generator[tuple[Job, Run | Failure], None, None]


@dataclass(frozen=True)
class Summary:
    reused: int
    completed: int
    failures: tuple[tuple[Job, Failure], ...]


def run_study(
    plan: Plan,
    store: Store,
    command: str = "",
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
    on_failure: Callable[[Job, Failure], None] = lambda job, failure: None,
) -> Summary:
    """Store each run as it finishes. Runs already stored are not repeated; failed ones are."""
    try:
        store.folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(store.folder / ".lock").acquire(timeout=0)
    except Timeout:
        raise GddError(f"Another command is already running the study in {store.folder}.") from None
    except OSError as error:
        raise GddError(f"Cannot write to {store.folder}: {error.strerror}.") from None
    with lock:
        store.begin(plan, command)
        jobs = [job for job in plan.jobs if store.load(job.key) is None]
        reused, failures = len(plan.jobs) - len(jobs), []
        progress(reused, len(plan.jobs))
        outcomes = (
            _on_dask(jobs, scheduler) if scheduler else _locally(jobs, workers or usable_cores())
        )
        with closing(outcomes):
            for done, (job, outcome) in enumerate(outcomes, reused + 1):
                if isinstance(outcome, Failure):
                    failures.append((job, outcome))
                    on_failure(job, outcome)
                else:
                    store.save(job, outcome)
                progress(done, len(plan.jobs))
    return Summary(reused, len(jobs) - len(failures), tuple(failures))


def _locally(jobs: list[Job], count: int) -> Outcomes:
    workers = [Worker() for _ in range(count)]
    idle: SimpleQueue[Worker] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def work(job: Job) -> tuple[Job, Run | Failure]:
        worker = idle.get()
        try:
            return job, worker.run(job)
        finally:
            idle.put(worker)

    pool = ThreadPoolExecutor(count)
    futures = [pool.submit(work, job) for job in jobs]
    try:
        for future in as_completed(futures):
            yield future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        while running := [future for future in futures if future.running()]:
            for worker in workers:
                worker.interrupt()
            wait(running, timeout=0.1)
        for worker in workers:
            worker.close()


def _on_dask(jobs: list[Job], address: str) -> Outcomes:
    """Dask runs a killed worker's job again elsewhere. Only this process writes to the store."""
    try:
        import distributed
    except ImportError:
        raise GddError(
            "--scheduler needs Dask: install this project with its [dask] extra."
        ) from None
    try:
        client = distributed.Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise GddError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        waiting = {client.submit(attempt, job, key=f"gdd-{job.key}"): job for job in jobs}
        for future in distributed.as_completed(list(waiting)):
            try:
                outcome = future.result()
            except Exception as error:  # the job kept killing its workers, or the cluster is gone
                outcome = Failure(f"{type(error).__name__}: {error}")
            yield waiting.pop(future), outcome
            future.release()
