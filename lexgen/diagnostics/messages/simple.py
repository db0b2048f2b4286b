"""The simple scanner."""

from lexgen.diagnostics.wording import error, variant

FULL_FEATURES = {
    "default": "`<<DEFAULT>>`",
    "other": "`<<OTHER>>`",
    "after": "`after` or `not_after`",
    "tail": "trailing context",
    "assertion": "an anchor or look-around",
    "bytes": "`%option bytes`",
    "indentation": "`%indent`",
    "size": "a table of more than a million cells",
}

WORDINGS = {
    "not-simple": error(
        "{what} needs the full scanner, because it uses {feature}", "leave out `--simple`"
    ),
    "not-simple/spec": variant("this spec needs the full scanner, because it uses {feature}"),
}
