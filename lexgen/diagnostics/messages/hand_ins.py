"""Finding hand-ins in folders and archives."""

from lexgen.diagnostics.wording import variant

WORDINGS = {
    "cannot-read/link": variant("this is a link to a place outside its folder"),
    "cannot-read/special": variant("this is not a regular file"),
    "cannot-read/empty-folder": variant("this folder has no files to grade"),
    "cannot-read/outside": variant("a submission may include only files in its own folder"),
}
