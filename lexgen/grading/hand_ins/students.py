"""`--per-student`: dividing a class into students, and giving each one row."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from lexgen.diagnostics import Source, SpecError, fail
from lexgen.diagnostics.messages import hand_ins as wording
from lexgen.files import argument_text
from lexgen.grading.formats import Row
from lexgen.grading.hand_ins import choosing, platforms
from lexgen.grading.hand_ins.archives import ARCHIVE_SUFFIX, Allowance
from lexgen.grading.hand_ins.choosing import Likeness
from lexgen.grading.hand_ins.entries import Entry, is_hidden, opened, unpacked
from lexgen.grading.hand_ins.finding import HandIn, Shelf, is_folder_or_archive
from lexgen.grading.verdicts import Result
from lexgen.readers.kinds import SCANNER_KINDS, Kind

MAX_CANDIDATES = 10
_MAX_WRAPPERS = 3


class Student(NamedTuple):
    name: str
    hand_ins: list[HandIn]  # Each file that could be the hand-in, or one that says why none is.
    likeness: Likeness = Likeness.NONE
    notes: tuple[str, ...] = ()
    is_folder: bool = False
    is_loose_file: bool = False  # Neither a folder, nor an archive, nor named by a platform.


def find_students(
    paths: Iterable[str], only: Sequence[str], reference: Kind, encoding: str | None
) -> list[Student]:
    finder = _Finder(only, reference, encoding)
    students = []
    for path in dict.fromkeys(paths):
        name = _stem(os.path.basename(path))
        if not is_folder_or_archive(path):
            students.append(Student(name, [HandIn(path)]))
            continue
        try:
            with opened(path) as entries:
                found = finder.students(entries, 0)
            if not found:
                raise fail("cannot-read/no-students", path)
        except SpecError as error:
            found = [Student(name, [HandIn.failed(path, error)])]
        students += found
    return students


def _stem(name: str) -> str:
    return (
        ARCHIVE_SUFFIX.sub("", name) if ARCHIVE_SUFFIX.search(name) else os.path.splitext(name)[0]
    )


def _listed(names: list[str], most: int = 5) -> str:
    shown = argument_text(", ".join(names[:most]))
    return wording.AND_MORE.format(names=shown, count=len(names) - most) if names[most:] else shown


def _own_name(file: Entry) -> str:
    upload = platforms.upload_named(file.parts[-1])
    return upload.file if upload else file.parts[-1]


def _path_to(entry: Entry, level: int) -> str:
    """The path of the entry's ancestor at that level, or its own."""
    return entry.path.rsplit(os.sep, len(entry.parts) - level - 1)[0]


class _Finder(NamedTuple):
    only: Sequence[str]
    reference: Kind
    encoding: str | None

    def students(self, entries: list[Entry], level: int) -> list[Student]:
        """The students whose names are `level` folders down."""
        groups: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            if entry.parts[level:] and not is_hidden(entry.parts[level]):
                groups[entry.parts[level]].append(entry)
        folders = {
            name
            for name, [*_, last] in groups.items()
            if last.parts[level + 1 :] or not last.chunks or last.problem
        }
        uploads = platforms.uploads_among(sorted(groups.keys() - folders), sorted(folders))
        owners: dict[str, list[str]] = defaultdict(list)
        for name in groups:
            owner = name if name in folders else _stem(name)
            owners[uploads[name].student if name in uploads else owner].append(name)
        real_names = _gradescope_names(groups.get(platforms.GRADESCOPE_METADATA, []))
        not_loose = folders | uploads.keys() | set(filter(ARCHIVE_SUFFIX.search, groups))

        def student(owner: str) -> Student:
            names = owners[owner]
            shown = real_names.get(owner, names[0] if names[0] in folders else owner)
            found = self._student(shown, [entry for name in names for entry in groups[name]], level)
            return found._replace(
                is_folder=names[0] in folders, is_loose_file=not_loose.isdisjoint(names)
            )

        loose = {owner: student(owner) for owner in owners if not_loose.isdisjoint(owners[owner])}
        others = [owner for owner in owners if owner not in loose]
        # A doubtful loose file among students' folders is taken for the teacher's. If most entries
        # are loose files, it is taken for a broken hand-in.
        texts = sum(each.likeness > Likeness.NONE for each in loose.values())
        least = Likeness.FAINT if texts > len(others) else Likeness.FAIR
        students = {owner: each for owner, each in loose.items() if each.likeness >= least}
        if len(others) == 1 and others[0] in folders and not students and level < _MAX_WRAPPERS:
            inner = self.students(groups[others[0]], level + 1)
            if _is_class(inner):
                return inner
        students |= {owner: student(owner) for owner in others}
        return [students[owner] for owner in owners if owner in students]

    def _student(self, name: str, entries: list[Entry], level: int) -> Student:
        files = list(unpacked(entries, Allowance()))
        shelf = Shelf(files, Allowance(), self.encoding)
        files = [file for file in files if not file.is_hidden]
        ranks = self._rank([file for file in files if not file.problem], shelf)
        likeness = max(ranks, default=Likeness.NONE)
        chosen = ranks.pop(likeness, [])
        read = [shelf.hand_in(file) for file in chosen + [file for file in files if file.problem]]
        unread = [each for each in read if not isinstance(each.contents, bytes)]
        hand_ins = _distinct([each for each in read if isinstance(each.contents, bytes)])
        path = _path_to(entries[0], level)
        if not hand_ins and unread:
            hand_ins = [unread.pop(0)]
        elif not hand_ins:
            names = _listed([self._why_not(file) for file in files])
            key = "cannot-read/no-hand-in" if files else "cannot-read/no-files"
            hand_ins = [HandIn.failed(path, fail(key, path, names=names))]
        elif len(hand_ins) > MAX_CANDIDATES:
            names = _listed(_short_names(hand_ins))
            hand_ins = [HandIn.failed(path, fail("cannot-read/many-hand-ins", path, names=names))]
        notes = []
        if problems := [repr(each.contents[0]) for each in unread if each.contents]:
            notes.append(wording.NOT_READ.format(problems=_listed(problems, 3)))
        # A scanner's file is easy to recognise. Any other choice is a guess, so name its rivals.
        is_guess = likeness < Likeness.CLEAR or self.reference not in SCANNER_KINDS
        if is_guess and ranks and max(ranks) == likeness - 1:
            rivals = [file.parts[-1] for file in ranks[max(ranks)]]
            notes.append(wording.PASSED_OVER.format(names=_listed(rivals)))
        return Student(name, hand_ins, likeness, tuple(notes))

    def _rank(self, files: list[Entry], shelf: Shelf) -> dict[Likeness, list[Entry]]:
        """The files that could be the hand-in, by their likeness."""
        ranks: dict[Likeness, list[Entry]] = defaultdict(list)
        for file in files:
            name = file.parts[-1]
            if not self.only:
                ranks[self._likeness(file, _own_name(file), shelf)].append(file)
            elif choosing.matches(self.only, file.path):
                ranks[Likeness.FAINT if choosing.is_backup(name) else Likeness.CLEAR].append(file)
        return {likeness: files for likeness, files in ranks.items() if likeness}

    def _why_not(self, file: Entry) -> str:
        why = choosing.why_not(_own_name(file) or file.parts[-1], self.reference)
        return wording.WHY_NOT["only" if self.only else why].format(name=file.parts[-1])

    def _likeness(self, file: Entry, name: str, shelf: Shelf) -> Likeness:
        most = choosing.best_likeness(name, self.reference)
        if not most:
            return most
        source = Source(name, shelf.text(shelf.contents(file)))
        return min(most, choosing.likeness(source, self.reference))


def _is_class(inside: list[Student]) -> bool:
    """Whether a lone folder with these `inside` holds a whole class, and not one student's work."""
    handed_in = [each for each in inside if each.likeness]
    if len(handed_in) == 1 and handed_in[0].is_loose_file:
        return False
    return len(inside) > 1 or any(each.is_folder for each in inside)


def _gradescope_names(metadata: list[Entry]) -> dict[str, str]:
    for entry in metadata:
        if entry.chunks:
            with suppress(SpecError):  # The folders' own names will do.
                data = b"".join(Allowance().metered(entry.chunks(entry.path), entry.path))
                return platforms.gradescope_names(data.decode("utf-8", "replace"))
    return {}


def _distinct(hand_ins: list[HandIn]) -> list[HandIn]:
    """The hand-ins without duplicates, and without the files that others of them include."""
    parts = {contents for each in hand_ins for _, contents in each.included}
    found: dict[object, HandIn] = {}
    for each in [each for each in hand_ins if each.contents not in parts] or hand_ins:
        found.setdefault((each.contents, *(contents for _, contents in each.included)), each)
    return list(found.values())


def _short_names(hand_ins: list[HandIn]) -> list[str]:
    shared = platforms.shared_start([each.path for each in hand_ins], os.sep)
    return [argument_text(each.path.removeprefix(shared)) for each in hand_ins]


def rows_by_student(students: list[Student], results: Iterable[Result]) -> list[Row]:
    """`results` are those of the students' hand-ins, in order."""
    remaining = iter(results)
    return [_row(each, list(islice(remaining, len(each.hand_ins)))) for each in students]


def _row(student: Student, results: list[Result]) -> Row:
    """Several files give a verdict only if they agree on it."""
    result, names, notes = results[0], _short_names(student.hand_ins), student.notes
    if any(each.verdict != result.verdict for each in results):
        verdicts = ", ".join(
            wording.VERDICT_OF.format(name=name, verdict=each.verdict)
            for name, each in zip(names, results, strict=True)
        )
        reason = wording.DISAGREE.format(count=len(names), verdicts=verdicts)
        result = Result("undecided", None, reason, min(r.passed for r in results), result.total)
    elif len(results) > 1:
        details = {"count": len(names), "verdict": result.verdict, "names": ", ".join(names)}
        notes = (wording.ALL_AGREE.format_map(details), *notes)
    return {
        "student": argument_text(student.name),
        "file": argument_text(student.hand_ins[0].path),
        **result._replace(reason="; ".join(filter(None, [result.reason, *notes]))).columns(),
    }
