"""Runs the named parts, or all."""

import sys

import alone
import references
import tables
import training
import versus
from diagonalization import diagonalization
from frustrated import frustrated
from plane import plane

parts = {
    p.__name__: p
    for p in [
        *versus.PARTS,
        *alone.PARTS,
        diagonalization,
        *references.PARTS,
        frustrated,
        plane,
        *training.PARTS,
        *tables.PARTS,
    ]
}
wanted = sys.argv[1:] or list(parts)
if not set(wanted) <= set(parts):
    raise SystemExit("the parts are: " + ", ".join(parts))
for name in wanted:
    parts[name]()
