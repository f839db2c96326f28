"""Delivering parcels to this computer's cores, or to a Dask cluster."""

import threading
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import replace
from queue import SimpleQueue
from typing import Any

from gdd.cluster import connect
from gdd.evaluation.estimate import Clock
from gdd.evaluation.parcels import Parcel, Receipt, Spread
from gdd.problems import Problem
from gdd.sources import Source
from gdd.studies.workers import Failure, Worker

_LEAST_PATIENCE, _PATIENCE = 30, 20  # seconds, and times the usual, before a wait is reported


@contextmanager
def on_cores(count: int, problem: Problem, source: Source | None, clock: Clock) -> Iterator[Spread]:
    """After a failure no parcel is begun, but those under way are waited for."""
    workers = [Worker() for _ in range(count)]
    threads, failed = ThreadPoolExecutor(count), threading.Event()
    idle: SimpleQueue[Worker] = SimpleQueue()
    briefed: set[Worker] = set()

    def send(parcel: Parcel) -> tuple[Parcel, Receipt]:
        if failed.is_set():
            return parcel, Receipt()
        worker = idle.get()
        job: Any = replace(parcel, recipe=b"") if worker in briefed else parcel
        receipt: Any = worker.run(job)  # a worker runs anything that has a `run`
        if isinstance(receipt, Failure):
            receipt = parcel.lost(receipt.reason)
        if receipt.error:
            failed.set()
            briefed.discard(worker)
        else:
            briefed.add(worker)
        idle.put(worker)
        return parcel, receipt

    def deliver(parcels: list[Parcel]) -> Iterator[tuple[Parcel, Receipt]]:
        failed.clear()
        waiting = {threads.submit(send, parcel) for parcel in parcels}
        usual = clock.seconds / max(clock.count, 1) * len(parcels[0].batches[0])
        patience = max(_LEAST_PATIENCE, _PATIENCE * usual)
        while waiting:
            done, waiting = wait(waiting, patience, FIRST_COMPLETED)
            if not done:
                clock.say(f"No answer for {patience:.0f} s: the objective may be hanging.")
                patience *= 10
            yield from (future.result() for future in done)

    try:
        spread = Spread(problem, source, clock, deliver, lambda: count)
        for worker in workers:
            worker.start()
            idle.put(worker)
        yield spread
    finally:
        failed.set()
        for worker in workers:
            worker.interrupt()
        threads.shutdown()
        for worker in workers:
            worker.close()


@contextmanager
def on_cluster(
    address: str, problem: Problem, source: Source | None, clock: Clock
) -> Iterator[Spread]:
    with connect(address, clock.say) as cluster:

        def deliver(parcels: list[Parcel]) -> Iterator[tuple[Parcel, Receipt]]:
            for parcel, result in cluster.run(Parcel.run, parcels):
                receipt = parcel.lost(str(result)) if isinstance(result, BaseException) else result
                yield parcel, receipt
                if receipt.error:
                    return

        yield Spread(problem, source, clock, deliver, cluster.threads)
