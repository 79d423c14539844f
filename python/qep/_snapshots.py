"""Hands snapshots to the engine as files, so that they are read just as a user's own are."""

import json
import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from qep._experiment import plain, with_names
from qep._wording import renaming


def _content(shots: Any) -> Any:
    """An array, or else what JSON can hold."""
    if getattr(getattr(shots, "index", None), "nlevels", 1) > 1:
        # The value_counts of a data frame has the spins in its index.
        counts = shots.rename("count") if shots.ndim == 1 else shots
        shots = counts.reset_index()
    shots = with_names(shots)
    if isinstance(shots, Mapping):
        if shots and all(isinstance(key, tuple) for key in shots):
            return {"samples": list(shots), "counts": list(shots.values())}
        return {str(key): value for key, value in shots.items()}
    rows = shots if hasattr(shots, "__array__") or np.isscalar(shots) else plain(shots)
    try:
        array = np.atleast_1d(rows)
    except ValueError:
        # The engine names the first row of another length.
        return rows
    if array.dtype.kind == "f":
        return array.astype(float)
    return array if array.dtype.kind in "biuUS" else array.tolist()


@contextmanager
def in_files(experiment: Any) -> Iterator[Any]:
    """The same experiment, with its snapshots in files that messages call by their keys."""
    data = experiment.get("data") if isinstance(experiment, Mapping) else None
    if not isinstance(data, Mapping):
        yield experiment
        return
    names: dict[str, str] = {}

    def stored(keys: Any, place: str) -> Any:
        shots = keys.get("snapshots") if isinstance(keys, Mapping) else None
        if shots is None or isinstance(shots, str | os.PathLike):
            return keys
        if isinstance(shots, Mapping) and "file" in shots:
            return keys
        file, content = Path(folder, f"{len(names)}.data"), _content(shots)
        with file.open("wb") as stream:
            if isinstance(content, np.ndarray):
                np.save(stream, content)
            else:
                stream.write(json.dumps(content, default=plain).encode())
        key = f"{place}.snapshots"
        names.update({f"{key}: {file}": key, str(file): key})
        return {**keys, "snapshots": str(file)}

    with tempfile.TemporaryDirectory() as folder:
        data = stored(data, "data")
        if isinstance(examples := data.get("examples"), list | tuple):
            kept = [stored(keys, f"data.examples[{k}]") for k, keys in enumerate(examples)]
            data = {**data, "examples": kept}
        with renaming(names):
            yield {**experiment, "data": data}
