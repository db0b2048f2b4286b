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
    "wrong-helper": warning("`{name}` does not fit `{action}`"),
    "wrong-helper/no-value": variant(
        "`{name}` returns nothing, so the value of every `{subject}` is None",
        help="end it with `return` and the value",
    ),
    "wrong-helper/token": variant(
        "`{name}` takes its argument for a token, but `value` gives it the text",
        help="return the value, as in `return int(text)`; `call` gives a helper the token",
    ),
    "wrong-helper/value-arguments": variant(
        "`value` calls `{name}` with one argument, which it does not take",
        help="let it take `(text)`; a helper that takes `(token, scanner)` goes in `call(...)`",
    ),
    "wrong-helper/call-arguments": variant(
        "`call` calls `{name}` with two arguments, which it does not take",
        help="let it take `(token, scanner)`; a helper that takes the text goes in `value(...)`",
    ),
    "wrong-helper/converter": variant(
        "`call` gives `{name}` the token and the scanner", help="write `value({name})`"
    ),
    "wrong-helper/called": variant(
        "this calls `{name}` at once, where `{action}` needs the callable itself",
        help="write `{action}({name})`",
    ),
    "wrong-helper/no-token": variant(
        "`{name}` returns no token, so every `{subject}` that gets there is an error",
        help="set `token.type` or `token.value`, and `return token`",
    ),
    "wrong-helper/dropped": variant(
        "`{name}` changes the token but returns nothing, so every `{subject}` is dropped",
        help="end it with `return token`",
    ),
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
