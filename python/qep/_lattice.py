"""Lattices, and the named models on them."""

import json
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qep._engine import define, run
from qep._errors import BadInput
from qep._wording import LATTICE

KINDS = (
    "ring chain square triangular kagome honeycomb shuriken shastry-sutherland cubic pyrochlore"
    " ladder cell graph"
).split()
KEYS = "periods periodic double_bonds vectors basis tolerance edges".split()


class Lattice:
    """Sites and bonds, with the keys of `lattice:` in an experiment file.

    >>> Lattice("square", (4, 6), periodic=True)
    Lattice('square', (4, 6), periodic=True)
    >>> Lattice("square", periods=[[3, 1], [-1, 3]])
    Lattice('square', periods=[[3, 1], [-1, 3]])

    The kinds are chain, ring, square, triangular, ladder, kagome, honeycomb, shuriken,
    shastry-sutherland, cubic, pyrochlore and cell. `periods` makes a tilted torus, in place of a
    size, and ``periodic=(True, False)`` a cylinder.
    """

    def __init__(self, kind: str, size: int | Sequence[int] | None = None, **keys: Any) -> None:
        # The rest is checked on first use, so that making one does not start Java.
        if str(kind).lower() not in KINDS:
            raise BadInput(f"a lattice cannot be of the kind {kind!r}. Known: {', '.join(KINDS)}")
        for key in keys.keys() - set(KEYS):
            raise BadInput(f"a lattice has no argument {key!r}. Known: {', '.join(KEYS)}")
        if (size is None) == (keys.get("periods") is None):
            raise BadInput("a lattice takes either a size or periods")
        if size is not None and not all(side.is_integer() and side >= 1 for side in _sides(size)):
            raise BadInput(f"the size of a lattice is whole numbers from 1, not {size!r}")
        self.keys: dict[str, Any] = {"kind": kind} | ({} if size is None else {"size": size}) | keys

    @staticmethod
    def graph(edges: Iterable[Sequence[int]] | Any, sites: int | None = None) -> "Lattice":
        """From any iterable of pairs of sites, or from a graph of NetKet or NetworkX."""
        if hasattr(edges, "edges"):
            graph: Any = edges
            sites, edges = sites or getattr(graph, "n_nodes", None) or len(graph), graph.edges()
        pairs = [tuple(edge) for edge in edges]
        for pair in pairs:
            if len(pair) != 2 or not all(isinstance(end, int | np.integer) for end in pair):
                raise BadInput(f"an edge is two whole numbers, not {pair}")
        highest = max(map(max, pairs), default=0)
        return Lattice("graph", sites or int(highest) + 1, edges=np.array(pairs).tolist())

    @cached_property
    def _layout(self) -> dict[str, Any]:
        text = json.dumps({"model": {"kind": "ising", "lattice": self.keys}}, default=_listed)
        definition = define((text, LATTICE))
        found: dict[str, Any] = json.loads(str(run(definition.lattice, definition)))
        return found

    @property
    def sites(self) -> range:
        """Their numbers."""
        return range(self._layout["sites"])

    @property
    def bonds(self) -> list[tuple[int, int]]:
        """The pairs of nearest neighbours, in the order of a model's weights for them."""
        return [(i, j) for i, j in self._layout["bonds"]]

    @property
    def next_bonds(self) -> list[tuple[int, int]]:
        """The pairs of next-nearest neighbours."""
        return [(i, j) for i, j in self._layout["next_bonds"]]

    @property
    def positions(self) -> NDArray[np.float64]:
        """A row for each site. A graph has none."""
        return np.array(self._layout["positions"])

    def __len__(self) -> int:
        return len(self.sites)

    def __repr__(self) -> str:
        if self.keys["kind"] == "graph":
            return f"Lattice.graph({len(self.keys['edges'])} edges, sites={self.keys['size']})"
        arguments = (
            repr(value) if key in ("kind", "size") else f"{key}={value!r}"
            for key, value in self.keys.items()
        )
        return f"Lattice({', '.join(arguments)})"


def _sides(size: Any) -> list[float]:
    try:
        return [float(side) for side in np.ravel(size)]
    except (TypeError, ValueError):
        return [0]


def _listed(value: Any) -> Any:
    return np.asarray(value).tolist()


def model(kind: str, lattice: Lattice | Iterable[Sequence[int]], **keys: Any) -> dict[str, Any]:
    """An experiment for a named model, such as ``model("ising", Lattice("ring", 12), h=1.5)``.

    A constant may be an array with a value for each site or bond, and then each is a weight.
    `lattice` may be any iterable of edges. Further keys are those of `model:`, such as `outputs`.
    """
    shape = lattice if isinstance(lattice, Lattice) else Lattice.graph(lattice)
    return {"model": {"kind": kind, "lattice": shape, **keys}}
