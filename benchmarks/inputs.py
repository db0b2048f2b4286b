"""Real text for each workload, from the command line or found on the machine."""

import gettext
import hashlib
import shutil
import sys
from pathlib import Path

from benchmarks.peers import re_peer

_PLACES = [Path(sys.base_prefix), Path("/usr/include"), Path("/usr/share")]
if _npm := shutil.which("npm"):
    _PLACES += [place for place in Path(_npm).resolve().parents if place.name == "npm"]
_LEAST_FILES = 20  # No one file may be a larger share of a workload than this leaves it.


def candidates(named, suffixes):
    """The files, in an order that is fixed, and spread over all folders."""
    paths = {
        path
        for place in named or _PLACES
        for path in ([place] if place.is_file() else place.rglob("*"))
        if path == place or path.suffix in suffixes
    }
    return sorted(paths, key=lambda path: (hashlib.md5(path.name.encode()).digest(), path))


def readable_texts(named, suffix, size, read, errors=ValueError):
    """The text of each file, apart from those on which `read` raises one of `errors`."""
    texts = []
    for path in candidates(named, [suffix]):
        try:
            text = path.read_text("utf-8")
            if named or len(text) <= size // _LEAST_FILES:
                read(text)
                texts.append(text)
        except (OSError, UnicodeError, errors):
            continue
        if sum(map(len, texts)) >= size:
            break
    return texts


def gather(workload, named, size, scanner):
    """The text, and how many files went into it.

    Files that hold a lexical error are left out, and so are those where the peers guess wrong.
    """
    peer = re_peer.build(workload, None) if workload.peers_guess else None
    texts, total = [], 0
    for path in candidates(named, workload.suffixes):
        try:
            text = _read(path)
            if text and (named or len(text) <= size // _LEAST_FILES):
                values = [token.value for token in scanner.tokenize(text)]
                if peer and values != [token.value for token in peer.tokenize(text)]:
                    continue
                texts.append(text + "\n")
                total += len(text)
        except (OSError, SyntaxError, ValueError):
            continue
        if total >= size:
            break
    return "".join(texts), len(texts)


def _read(path):
    if path.suffix != ".mo":
        return path.read_text("utf-8")
    with path.open("rb") as file:
        text = "\n".join(gettext.GNUTranslations(file)._catalog.values()).replace("\r", "")
    is_mostly_ascii = 2 * len(text.encode("ascii", "ignore")) > len(text)
    return "" if is_mostly_ascii else text
