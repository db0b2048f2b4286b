"""Adds the running Python's version of Unicode to lexgen/regex/unicode_versions.txt.

Run it in the checkout: `PYTHONPATH=. python tests/regex/add_unicode_version.py`. It needs only the
standard library. With `--check` it prints what would be added to the data of that version.
"""

import re
import sys
import textwrap
import unicodedata
from itertools import groupby

from lexgen.regex.unicode_versions import DATA, known_versions, words_of

CHARACTERS = list(map(chr, range(sys.maxunicode + 1)))


def ranges(test):
    words, start = set(), 0
    for passes, run in groupby(CHARACTERS, lambda char: bool(test(char))):
        end = start + len(list(run))
        if passes:
            words.add(f"{start:x}" if end == start + 1 else f"{start:x}-{end - 1:x}")
        start = end
    return words


def case_groups():
    cased = "".join(char for char in CHARACTERS if char.lower() != char or char.upper() != char)
    groups = (re.findall(char, cased, re.IGNORECASE) for char in cased)
    return {",".join(f"{ord(char):x}" for char in group) for group in groups if group[1:]}


def paragraphs(version, before):
    found = {letter: ranges(re.compile(f"\\{letter}").match) for letter in "dsw"}
    found["case"] = case_groups()
    if not before:
        found["printable"] = ranges(str.isprintable)
    for name, words in found.items():
        changed = words ^ words_of(before, name)
        if changed := sorted(changed, key=lambda word: (int(re.split("[-,]", word)[0], 16), word)):
            text = " ".join(word if word in words else f"!{word}" for word in changed)
            yield f"\n{version} {name}\n{textwrap.fill(text, 100, break_on_hyphens=False)}\n"


own, known = unicodedata.unidata_version, known_versions()
if sys.argv[1:] == ["--check"]:
    print(own, *paragraphs(own, own) if own in known else ["is unknown"])
elif own not in known:
    added = "".join(paragraphs(own, known[-1] if known else ""))
    DATA.write_text(DATA.read_text("ascii") + added, "ascii", newline="\n")
