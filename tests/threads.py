"""Running jobs at once. LEXGEN_FUZZ_ROUNDS=30000 makes the tests that use this a stress run."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

ROUNDS = int(os.environ.get("LEXGEN_FUZZ_ROUNDS", 300)) // 100 + 1


def at_once(*jobs):
    """Each job's result. Under the global lock, the threads take turns as often as they can."""
    barrier, interval = Barrier(len(jobs)), sys.getswitchinterval()

    def run(job):
        barrier.wait()
        return job()

    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(len(jobs)) as pool:
            return list(pool.map(run, jobs))
    finally:
        sys.setswitchinterval(interval)


def is_busy(error):
    """Whether this is the exception for an object that another thread is using."""
    signs = ["already executing", "in use by another thread", "pop from an empty deque"]
    return any(sign in str(error) for sign in signs)
