"""Running a student's program once, within limits of time and output. This is no sandbox."""

from __future__ import annotations

import os
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from typing import IO

from lexgen.diagnostics import fail
from lexgen.diagnostics.messages import grading as wording
from lexgen.grading.scanners.printed_text import MOST_OUTPUT, OUTPUT_PER_CHARACTER


def run_process(command: str, data: bytes, seconds: float) -> tuple[int, str, list[bytes]]:
    """Give the exit status, why the program was stopped (or ""), and its stdout and stderr."""
    limit, reasons, streams = MOST_OUTPUT + OUTPUT_PER_CHARACTER * len(data), [], [b"", b""]

    def stop(why: str) -> None:
        reasons.append(why)
        _kill(process)

    def read(number: int, stream: IO[bytes]) -> None:
        with stream:
            streams[number] = stream.read(limit)
            if len(streams[number]) == limit:
                stop(wording.ENDLESS_OUTPUT.format(count=MOST_OUTPUT))

    with tempfile.TemporaryFile() as stdin:
        stdin.write(data)
        stdin.seek(0)
        process = _start(command, stdin)
    pipes = enumerate([process.stdout, process.stderr])
    readers = [threading.Thread(target=read, args=each, daemon=True) for each in pipes]
    timer = threading.Timer(seconds, stop, [wording.PROGRAM_TIME.format(seconds=round(seconds, 1))])
    try:
        for thread in (*readers, timer):
            thread.start()
        status = process.wait()
    finally:
        timer.cancel()
        _kill(process)  # Its child processes must not outlive it.
    for thread in readers:
        thread.join(seconds)
    return status, next(iter(reasons), ""), streams


def _start(command: str, stdin: IO[bytes]) -> subprocess.Popen[bytes]:
    try:
        # Windows hands a program its command line whole.
        arguments = command if sys.platform == "win32" else shlex.split(command)
        if not arguments:
            raise ValueError("it is empty")
        pipe = subprocess.PIPE
        return subprocess.Popen(
            arguments, stdin=stdin, stdout=pipe, stderr=pipe, start_new_session=True
        )
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else str(error).lower()
        raise fail("cannot-read/program", command, reason=reason) from None


def _kill(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
