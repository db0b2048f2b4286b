"""What a scan does. A generated module holds a copy of the definitions that its spec needs.

So these modules import only the standard library and each other, and run on Python 3.9. Their
names are unique across the folder. Private ones start with an underscore, which keeps them apart
from the spec's own Python.

As it stands here, the runtime runs any tables. A statement whose first line ends in `# only: A B`
matters only to a spec with the feature A or B, and is left out of the scanners of other specs.
`targets/features.py` lists the features. `core/` is the C twin of `_Scan` and its parts.

Start with `scan.py`. These notes explain the hard ideas. A blank line stands between a note and the
next definition, so the note is not copied into scanners.

    Dead ends, Incomplete errors    scan.py
    Windows                         input/window.py
    Waiting, Held text              input/buffer.py
    The fast loop                   automaton/rows.py
"""
