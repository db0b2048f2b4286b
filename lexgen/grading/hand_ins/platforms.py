"""How learning platforms name the files and folders in their "download all"."""

from __future__ import annotations

import re
from typing import NamedTuple

_MOODLE = re.compile(r"(?P<student>.+?)_assignsubmission_[a-z]+(?:_|\Z)(?P<file>.*)")
# Without a file's name, this is Blackboard's receipt for the attempt.
_BLACKBOARD = re.compile(r"(?P<student>.+?)_attempt_\d{4}(?:-\d\d){5}(?:\.txt\Z|_(?P<file>.+))")
_CANVAS = re.compile(
    r"(?P<student>[^\W_]+_(?:LATE_)?\d+|(?:LATE_)?anon_[^\W_]+)"
    r"_(?:(?:text|link)\.html\Z|(?P<file_id>\d+)_(?P<file>.+))"
)
GRADESCOPE_METADATA = "submission_metadata.yml"
_SUBMISSION = re.compile(r"(?m)^(submission_\d+):\n((?:(?: .*)?\n)*)")
_SUBMITTERS = re.compile(r"(?m)^  :submitters:\n((?:  [- ] .*\n)*)")


class Upload(NamedTuple):
    student: str
    file: str  # As the student named it. It is empty for a file that the platform wrote.


def upload_named(name: str) -> Upload | None:
    if match := _MOODLE.match(name) or _BLACKBOARD.match(name) or _CANVAS.match(name):
        student = match["student"]
        if match.re is _CANVAS:
            student = student.replace("LATE_", "")
        return Upload(student, match["file"] or "")
    return None


def uploads_among(files: list[str], folders: list[str]) -> dict[str, Upload]:
    """The names in one download that a platform has made, each with its student and file.

    Canvas gives each file its own second number. If two names share one, as `lab_1_2026_ann.l` and
    `lab_1_2026_bob.l` do, the download is not from Canvas.
    """
    canvas = [match for match in map(_CANVAS.match, files) if match]
    ids = [match["file_id"] for match in canvas if match["file_id"]]
    false = {match.string for match in canvas} if len(set(ids)) < len(ids) else set()
    names = [name for name in files if name not in false or _BLACKBOARD.match(name)]
    names += filter(_MOODLE.match, folders)
    uploads = {name: upload for name in names if (upload := upload_named(name))}
    attempts = list(filter(_BLACKBOARD.match, uploads))
    # Blackboard writes `Title_username`, and both may have a `_` of their own.
    title = shared_start([uploads[name].student for name in attempts], "_")
    for name in attempts:
        uploads[name] = uploads[name]._replace(student=uploads[name].student.removeprefix(title))
    return uploads


def shared_start(names: list[str], separator: str) -> str:
    """The longest start of all the names that ends with the separator."""
    shared = min(names, default="")
    while not all(name.startswith(shared) for name in names):
        shared = shared[:-1]
    return shared[: shared.rfind(separator) + 1]


def own_names(name: str) -> list[str]:
    """What the student may have called a file. Canvas adds `-1` to one that is handed in again."""
    upload = upload_named(name)
    if upload and upload.file:
        return [name, upload.file, re.sub(r"-\d+(?=\.[^.]*\Z)", "", upload.file)]
    return [name]


def gradescope_names(metadata: str) -> dict[str, str]:
    """For each folder of a Gradescope export, a name to show: its submitters, and the folder."""
    found = {}
    for folder, details in _SUBMISSION.findall(metadata.replace("\r\n", "\n") + "\n"):
        submitters = "".join(_SUBMITTERS.findall(details))
        if names := re.findall(r"""(?m)^  [- ] :name: (["']?)(.+)\1$""", submitters):
            found[folder] = f"{', '.join(name for _, name in names)} ({folder})"
    return found
