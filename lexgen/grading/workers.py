"""Grading on all cores, in processes that can be stopped.

A `Budget` limits the work of a build, but not all work: Python's own compiler may run long on a
hand-in's code. With separate processes, one hand-in cannot keep the others from being graded.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, wait

from lexgen.diagnostics.messages import grading as wording
from lexgen.grading.grader import Grader
from lexgen.grading.hand_ins.finding import HandIn
from lexgen.grading.verdicts import Result

MEMORY_LIMIT = 2 << 30


def _undecided(why: str) -> Result:
    return Result("undecided", None, why)


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # The limit is lower already, or the system has none.
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))


def _silence() -> None:
    """A hand-in's code must not write into the results, or wait for the keyboard."""
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)


def processor_count() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(count or 1, 60) if sys.platform == "win32" else count or 1  # As `wait` allows there.


def _serve(grader: Grader, connection: Connection, parents_end: Connection) -> None:
    parents_end.close()  # Otherwise this process would never see that its parent has gone.
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent stops it.
    _limit_memory()
    _silence()
    with suppress(EOFError, ConnectionError):
        while True:
            hand_in = connection.recv()
            try:
                result = grader.grade(hand_in)
            except MemoryError:
                result = _undecided(wording.OUT_OF_MEMORY)
            except Exception as error:
                result = _undecided(wording.GRADING_FAILED.format(reason=repr(error)[:200]))
            connection.send(result)


class _Worker:
    def __init__(self, grader: Grader) -> None:
        self.connection, other_end = multiprocessing.Pipe()
        arguments = grader, other_end, self.connection
        self._process = multiprocessing.Process(target=_serve, args=arguments, daemon=True)
        self._process.start()
        other_end.close()
        self.number, self.deadline = 0, 0.0

    def begin(self, number: int, hand_in: HandIn, seconds: float) -> None:
        self.number, self.deadline = number, time.monotonic() + seconds
        with suppress(ConnectionError):  # Reading the result will show that it has gone.
            self.connection.send(hand_in)

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.connection.close()


def grade_all(grader: Grader, hand_ins: list[HandIn]) -> Iterator[tuple[int, Result]]:
    """Each hand-in's index with its result, as they become ready."""
    most, settings = processor_count(), grader.reference.settings
    seconds = settings.time_limit
    if settings.run_code:  # Each hand-in gets a new process, so find the samples once, here.
        grader.reference.find_samples()
    waiting = list(enumerate(hand_ins))[::-1]
    idle: list[_Worker] = []
    busy: list[_Worker] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < most:
                busy.append(idle.pop() if idle else _Worker(grader))
                busy[-1].begin(*waiting.pop(), seconds)
            patience = min(worker.deadline for worker in busy) - time.monotonic()
            ready = wait([worker.connection for worker in busy], max(patience, 0))
            now = time.monotonic()
            for worker in [
                each for each in busy if each.connection in ready or each.deadline <= now
            ]:
                result = _undecided(wording.OUT_OF_TIME.format(seconds=seconds))
                if worker.connection in ready:
                    try:
                        result = worker.connection.recv()
                        if not settings.run_code:  # A hand-in's code may have changed the process.
                            idle.append(worker)
                    except (EOFError, ConnectionError):
                        result = _undecided(wording.WORKER_DIED)
                busy.remove(worker)
                if worker not in idle:
                    worker.stop()
                yield worker.number, result
    finally:
        for worker in idle + busy:
            worker.stop()
