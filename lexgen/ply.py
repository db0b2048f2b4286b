"""`ply.lex` 3.11 on lexgen: write `import lexgen.ply as lex` for `import ply.lex as lex`."""

from __future__ import annotations

import re
import sys

from lexgen.dropins import ply_lextab, ply_parsers
from lexgen.dropins.ply_lexer import Lexer, LexError, LexToken, new_lexer
from lexgen.dropins.ply_rules import STRINGS, Rules, regex_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    _Function = TypeVar("_Function")

__all__ = [
    "TOKEN",
    "LexError",
    "LexToken",
    "Lexer",
    "NullLogger",
    "PlyLogger",
    "Token",
    "lex",
    "runmain",
]
__version__ = "3.11"
__tabversion__ = ply_lextab.VERSION
StringTypes = STRINGS

# The last lexer that was built, and its two methods.
lexer: Lexer
input: Callable[[Any], None]
token: Callable[[], Any]


class PlyLogger:
    """Writes to a file what a `logging.Logger` would be told."""

    def __init__(self, f: Any) -> None:
        self.f = f

    def critical(self, msg: str, *args: Any, **kwargs: Any) -> None:
        self.f.write(f"{msg % args}\n")

    def error(self, msg: str, *args: Any, **kwargs: Any) -> None:
        self.f.write(f"ERROR: {msg % args}\n")

    def warning(self, msg: str, *args: Any, **kwargs: Any) -> None:
        self.f.write(f"WARNING: {msg % args}\n")

    debug = info = critical


class NullLogger:
    """Takes any call, and does nothing."""

    def __getattr__(self, name: str) -> NullLogger:
        return self

    def __call__(self, *args: Any, **kwargs: Any) -> NullLogger:
        return self


def TOKEN(r: Any) -> Callable[[_Function], _Function]:
    """A decorator that gives a rule's function this regex, or that of another rule."""

    def with_regex(function: Any) -> Any:
        function.regex = regex_of(r) if callable(r) else r
        return function

    return with_regex


Token = TOKEN


def lex(
    module: Any = None,
    object: Any = None,
    debug: bool = False,
    optimize: bool = False,
    lextab: Any = "lextab",
    reflags: int = re.VERBOSE.value,
    nowarn: bool = False,
    outputdir: str | None = None,
    debuglog: Any = None,
    errorlog: Any = None,
) -> Lexer:
    """Build a lexer from the `t_` rules of `object` or `module`, or else of the caller."""
    owner = object or module
    caller = sys._getframe(1)
    names = _Names(owner) if owner else {**caller.f_globals, **caller.f_locals}
    package = names.get("__package__")
    lextab = "lextab" if lextab is None else lextab
    if package and isinstance(lextab, str) and "." not in lextab:
        lextab = f"{package}.{lextab}"
    home = getattr(sys.modules.get(names.get("__module__") or ""), "__dict__", names)
    errorlog = PlyLogger(sys.stderr) if errorlog is None else errorlog

    built = new_lexer()
    built.lexoptimize = optimize
    if not (optimize and lextab and _reads_lextab(built, lextab, names)):
        rules = Rules(names.declarations() if isinstance(names, _Names) else names, errorlog)
        if not optimize:
            from lexgen.dropins.ply_checks import check

            check(rules, reflags)
        _give_rules(built, rules, reflags)
        if debug:
            _describe(built, rules, PlyLogger(sys.stderr) if debuglog is None else debuglog)
        _settle_states(built, errorlog)
        if optimize and lextab:
            path = names.get("__file__") or home.get("__file__") or ""
            _write_lextab(built, lextab, outputdir, path, errorlog)

    globals().update(lexer=built, input=built.input, token=built.token)
    package = package or home.get("__package__") or ""
    ply_parsers.make_default(built, package, caller.f_globals.get("__name__", ""))
    return built


class _Names:
    """An object's attributes, each read only when it is needed."""

    def __init__(self, owner: Any) -> None:
        self._owner = owner

    def get(self, name: str) -> Any:
        return getattr(self._owner, name, None)

    def __getitem__(self, name: str) -> Any:
        try:
            return getattr(self._owner, name)
        except AttributeError:
            raise KeyError(name) from None

    def declarations(self) -> dict[str, Any]:
        lists = ("tokens", "literals", "states")
        return {name: self[name] for name in dir(self._owner) if name[:2] == "t_" or name in lists}


def _reads_lextab(built: Lexer, lextab: Any, names: Any) -> bool:
    try:
        built.readtab(lextab, names)
    except ImportError:
        return False
    return True


def _write_lextab(built: Lexer, lextab: Any, folder: str | None, path: str, log: Any) -> None:
    folder = ply_lextab.default_folder(lextab, path) if folder is None else folder
    try:
        built.writetab(lextab, folder)
    except OSError as error:
        log.warning("Couldn't write lextab module %r. %s", lextab, error)
    else:
        sys.modules.pop(lextab, None)


def _give_rules(built: Lexer, rules: Rules, flags: int) -> None:
    is_listed = isinstance(rules.literals, (list, tuple))
    built.lexliterals = "".join(rules.literals) if is_listed else rules.literals
    built.lextokens = set(rules.tokens)
    built.lextokens_all = {*rules.tokens, *built.lexliterals}
    built.lexreflags, built.lexstateinfo, built.lexstateignore = flags, rules.states, rules.ignore
    built.lexstateerrorf, built.lexstateeoff = rules.on_error, rules.on_eof
    for state, ordered in rules.ordered.items():
        masters = rules.masters(ordered, flags)
        built.lexstatere[state] = [master for master, _ in masters]
        built.lexstateretext[state] = [master[0].pattern for master, _ in masters]
        built.lexstaterenames[state] = [names for _, names in masters]


def _settle_states(built: Lexer, log: Any) -> None:
    """Fill in each inclusive state from INITIAL, and warn of what an exclusive one lacks."""
    built.begin("INITIAL")
    if not built.lexerrorf:
        log.warning("No t_error rule is defined")
    for state, kind in built.lexstateinfo.items():
        if kind == "exclusive":
            if state not in built.lexstateerrorf:
                log.warning("No error rule is defined for exclusive state '%s'", state)
            if built.lexignore and state not in built.lexstateignore:
                log.warning("No ignore rule is defined for exclusive state '%s'", state)
            continue
        built.lexstateerrorf.setdefault(state, built.lexerrorf)
        built.lexstateignore.setdefault(state, built.lexignore)
        if state != "INITIAL":
            built.lexstatere[state] += built.lexstatere["INITIAL"]
            built.lexstateretext[state] += built.lexstateretext["INITIAL"]
            built.lexstaterenames[state] += built.lexstaterenames["INITIAL"]
    built._rules_changed()


def _describe(built: Lexer, rules: Rules, log: Any) -> None:
    log.info("lex: tokens   = %r", rules.tokens)
    log.info("lex: literals = %r", rules.literals)
    log.info("lex: states   = %r", rules.states)
    for state, ordered in rules.ordered.items():
        for name, rule in ordered:
            log.info("lex: Adding rule %s -> '%s' (state '%s')", name, regex_of(rule), state)
    log.info("lex: ==== MASTER REGEXS FOLLOW ====")
    for state, texts in built.lexstateretext.items():
        for number, text in enumerate(texts):
            log.info("lex: state '%s' : regex[%d] = '%s'", state, number, text)


def runmain(lexer: Any = None, data: str | None = None) -> None:
    """Print the tokens of `data`, of the file named on the command line, or of standard input."""
    if not data and len(sys.argv) > 1:
        with open(sys.argv[1]) as file:
            data = file.read()
    elif not data:
        print("Reading from standard input (type EOF to end):")
        data = sys.stdin.read()
    scanning = lexer or sys.modules[__name__]
    scanning.input(data)
    while found := scanning.token():
        print(f"({found.type},{found.value!r},{found.lineno},{found.lexpos})")
