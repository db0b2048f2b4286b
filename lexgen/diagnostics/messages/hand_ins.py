"""Finding hand-ins in folders and archives."""

from lexgen.diagnostics.wording import variant

WORDINGS = {
    "cannot-read/link": variant("this is a link to a place outside its folder"),
    "cannot-read/special": variant("this is not a regular file"),
    "cannot-read/empty-folder": variant("this folder or archive has no files to grade"),
    "cannot-read/no-match": variant(
        "no file in here matches `--only`", help="it takes a name or a path, such as '*.l'"
    ),
    "cannot-read/no-students": variant("this has no folders, archives or hand-ins to grade"),
    "cannot-read/outside": variant("a submission may include only files in its own folder"),
    "cannot-read/not-handed-in": variant("cannot read `{path}`: it was not handed in"),
    "cannot-read/no-hand-in": variant("no hand-in was found among {names}"),
    "cannot-read/no-files": variant("no hand-in was found: there are no files"),
    "cannot-read/many-hand-ins": variant(
        "too many files could be the hand-in: {names}; choose with `--only`"
    ),
    "cannot-read/damaged": variant("the archive is damaged or cut short ({reason})"),
    "cannot-read/encrypted": variant("this file is encrypted"),
    "cannot-read/compression": variant("this file is compressed by a method that is not supported"),
    "cannot-read/archive-format": variant("only zip and tar archives are read, and this is {name}"),
    "cannot-read/archive-size": variant("unpacking this goes over the limit of {limit:,} MB"),
    "cannot-read/archive-count": variant("unpacking this goes over the limit of {limit:,} files"),
    "cannot-read/archive-depth": variant("archives are nested more than {limit} deep"),
}

# Parts of a student's `reason`.
AND_MORE = "{names} and {count} more"
ALL_AGREE = "{count} files could be the hand-in, and each is `{verdict}`: {names}"
DISAGREE = "{count} files could be the hand-in: {verdicts}; choose with `--only`"
VERDICT_OF = "{name} is `{verdict}`"
PASSED_OVER = "not graded, as less like a hand-in: {names}"
NOT_READ = "not read: {problems}"
WHY_NOT = {
    "only": "{name} (it does not match `--only`)",
    "document": "{name} (only plain text is read, so save its text in a `.txt` file)",
    "name": "{name} (a file of this name never counts)",
    "scanner": "{name} (it does not look like a spec or a flex file)",
    "language": "{name} (it does not look like an automaton, a grammar or a regex)",
}
