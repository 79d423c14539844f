"""From whatever stands for an experiment to the text that the engine reads."""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qep import _netket
from qep._errors import BadInput
from qep._lattice import Lattice
from qep._operators import Operator, common_sector
from qep._wording import HAMILTONIAN, MAPPING

#: The keys of an experiment file, its text, its path, or a Hamiltonian, which may be NetKet's.
Experiment = Mapping[str, Any] | str | os.PathLike[str] | Operator

#: An operator, or its text as an experiment file has it. It too may be NetKet's.
Observable = Operator | str


def text_of(value: Any) -> str:
    """Of an observable."""
    if _netket.is_operator(value):
        return str(_netket.from_netket(value))
    if not isinstance(value, Operator | str):
        raise BadInput(f"an observable is an operator or its text, not {value!r}")
    return str(value)


def plain(value: Any) -> Any:
    """What JSON takes in place of a value that it cannot hold."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Lattice):
        return value.keys
    if isinstance(value, Operator) or _netket.is_operator(value):
        return text_of(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, complex):
        raise BadInput(f"a value of an experiment must be real, not {value}")
    if hasattr(value, "__array__"):
        return np.asarray(value).tolist()
    if isinstance(value, Iterable):
        return list(value)
    raise BadInput(f"an experiment cannot hold {value!r}")


#: The keys whose tables are read by the names of their columns, as files are.
_TABLES = {
    *"J Jx Jy Jz J1 J2 Js Jp Dx Dy Dz g h hx hy hz b".split(),
    *"positions rabi detuning y error".split(),
}


def with_names(table: Any) -> Any:
    """A data frame, a record array or a series as a mapping, and else as it is."""
    if columns := getattr(getattr(table, "dtype", None), "names", None):
        return {name: table[name] for name in columns}
    if not hasattr(table, "iloc"):
        return table
    labelled = any(isinstance(label, str | tuple) for label in table.index)
    if table.index.has_duplicates and labelled:
        raise BadInput(f"a table has two rows called {table.index[table.index.duplicated()][0]}")
    if table.ndim == 1 and labelled:
        return {str(label): value for label, value in table.items()}
    columns = {"value": table} if table.ndim == 1 else table
    if table.ndim == 2 and table.columns.has_duplicates:
        raise BadInput("a table has two columns of one name")
    index = {}
    if labelled or (table.index.dtype.kind in "iu" and table.index.name):
        index = {"" if labelled else str(table.index.name): list(map(str, table.index))}
    elif table.index.dtype.kind in "iu" and not table.index.is_monotonic_increasing:
        # After sorting, the engine asks which order is meant, as it does of the table's file.
        index = {"": table.index.tolist()}
    return index | {str(name): column.tolist() for name, column in columns.items()}


def _with_tables(value: Any, key: Any = None) -> Any:
    if key in _TABLES:
        value = with_names(value)
        return {str(k): v for k, v in value.items()} if isinstance(value, Mapping) else value
    if isinstance(value, Mapping) and key in (None, "model", "data"):
        return {name: _with_tables(part, name) for name, part in value.items()}
    if isinstance(value, list | tuple) and key == "examples":
        return [_with_tables(example) for example in value]
    return value


def _as_operator(value: Any) -> Any:
    return _netket.from_netket(value) if _netket.is_operator(value) else value


def _keys(experiment: Mapping[str, Any]) -> dict[str, Any]:
    """With the sector of its terms, unless its solver names one."""
    keys: dict[str, Any] = _with_tables(experiment)
    if isinstance(model := _as_operator(keys.get("model")), Operator):
        model = keys["model"] = {"kind": "spins", "spins": model.spins, "terms": [model]}
    if not isinstance(model, dict) or model.get("terms") is None:
        return keys
    given = model["terms"]
    single = isinstance(given, str | Mapping) or not isinstance(given, Iterable)
    terms = model["terms"] = [
        {name: _as_operator(part) for name, part in term.items()}
        if isinstance(term, Mapping)
        else _as_operator(term)
        for term in ([given] if single else given)
    ]
    operators = (term.get("op") if isinstance(term, Mapping) else term for term in terms)
    sector = common_sector(one for one in operators if isinstance(one, Operator))
    if sector is not None:
        solver = keys.get("solver") or {}
        own = dict(solver) if isinstance(solver, Mapping) else {"kind": solver}
        keys["solver"] = {"magnetization": sector} | own
    return keys


def source(experiment: Experiment, **sections: Any) -> tuple[str | None, str, list[str]]:
    """The text, the name that its paths are relative to, and what `sections` override in it.

    A file has no text here, since the engine reads it as the command line does.
    """
    overrides = [
        f"{path}={json.dumps(value, default=plain, ensure_ascii=False)}"
        for name, section in sections.items()
        for path, value in _paths(name, section)
    ]
    if isinstance(experiment, Mapping | Operator) or _netket.is_operator(experiment):
        keys, name = (
            (_keys(experiment), MAPPING)
            if isinstance(experiment, Mapping)
            else (_keys({"model": experiment}), HAMILTONIAN)
        )
        return json.dumps(keys, default=plain, ensure_ascii=False), name, overrides
    if isinstance(experiment, str) and "model" in experiment and ":" in experiment:
        return experiment, "the experiment", overrides
    if not isinstance(experiment, str | os.PathLike):
        raise BadInput(f"an experiment is a mapping, a text, a path or an operator: {experiment!r}")
    return None, os.fspath(experiment), overrides


def _paths(name: str, section: Any) -> list[tuple[str, Any]]:
    if name == "solver" and section is not None:
        keys = section if isinstance(section, Mapping) else {"kind": section}
        return [(f"solver.{key}", value) for key, value in keys.items()]
    return [] if section is None else [("model.outputs" if name == "outputs" else name, section)]


def finite(values: ArrayLike, name: str) -> NDArray[np.float64]:
    """An array of finite numbers."""
    try:
        array = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as failure:
        raise BadInput(f"{name} must be numbers: {failure}") from None
    for place in np.argwhere(~np.isfinite(array))[:1]:
        raise BadInput(f"{name}{place.tolist() or ''} is {array[tuple(place)]}")
    return array


def rows_of(values: ArrayLike, name: str) -> NDArray[np.float64]:
    """A matrix of finite numbers."""
    rows = finite(values, name)
    if rows.ndim != 2 or rows.size == 0:
        raise BadInput(f"{name} must have rows and columns, not the shape {rows.shape}")
    return rows
