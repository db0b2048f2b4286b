"""The generated module, and the spec's Python in it."""

from lexgen.diagnostics.wording import error, variant, warning

WORDINGS = {
    "name-collision": error(
        "the generated module needs the name `{name}` for itself", "rename the helper"
    ),
    "undefined-helper": error(
        "`{name}` is not defined in the spec's Python", "define or import it in a `%{{ %}}` block"
    ),
    "undefined-helper/module": variant(help="add a block: `%{{ import {name} %}}`"),
    "undefined-helper/text": variant(
        help="give the callable itself, as in `value(int)`, or write `lambda text: ...`"
    ),
    "undefined-name": warning(
        "`{name}` is not defined in the spec's Python, so this fails when it runs",
        "define or import it in a `%{{ %}}` block",
    ),
    "undefined-name/module": variant(help="add a block: `%{{ import {name} %}}`"),
    "cannot-compile": error(
        "cannot compile the C core: {reason}",
        "install a C compiler and Python's headers, or name the compiler in `CC`;\n"
        "without `--native`, the scanner needs neither",
    ),
    "cannot-write/not-allowed": variant("cannot write this file: it is a folder, or read-only"),
    "cannot-write/foreign-source": variant(
        "the C core would overwrite this file, which is not an earlier core",
        help="move it, or give `-o` another name",
    ),
    "cannot-write/foreign-runtime": variant(
        "the runtime would overwrite this file, which is not an earlier runtime",
        help="move it, or give `--runtime` another name",
    ),
    "code-failed": error("the spec's Python failed: {reason}"),
}
