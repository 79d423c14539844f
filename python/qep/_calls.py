"""Ground states, gradients and training, on NumPy arrays."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qep._engine import BadInput, definition, to_java

Array = NDArray[np.float64]

#: The keys of an experiment file, its text, or its path.
Experiment = Mapping[str, Any] | str | os.PathLike[str]


class QepWarning(UserWarning):
    """A state may not be the one that was asked for."""


@dataclass(frozen=True)
class Estimate:
    """Values with one standard error each. A single value has arrays of no dimension."""

    mean: Array
    error: Array


@dataclass(frozen=True)
class Ground:
    energy: Estimate
    variance: float
    outputs: Estimate
    warnings: list[str]


@dataclass(frozen=True)
class Gradient:
    cost: Estimate
    names: list[str]
    derivatives: Estimate
    warnings: list[str]


def _estimate(values: Any) -> Estimate:
    def part(key: str) -> Array:
        return np.array(values[key] if isinstance(values, dict) else [v[key] for v in values])

    return Estimate(part("mean"), part("error"))


def _warn(texts: Iterable[Any]) -> list[str]:
    found = [str(text) for text in texts]
    for text in found:
        warnings.warn(text, QepWarning, stacklevel=3)
    return found


def _plain(value: Any) -> Any:
    return os.fspath(value) if isinstance(value, os.PathLike) else np.asarray(value).tolist()


def _source(experiment: Experiment) -> tuple[str, str]:
    """The text, and the name that its paths are relative to and its faults are given under."""
    if isinstance(experiment, Mapping):
        return json.dumps(dict(experiment), default=_plain, ensure_ascii=False), "the experiment"
    if isinstance(experiment, str) and "model" in experiment and ":" in experiment:
        return experiment, "the experiment"
    try:
        return Path(experiment).read_text(encoding="utf-8-sig"), os.fspath(experiment)
    except (OSError, UnicodeError) as failure:
        raise BadInput(f"cannot read {experiment}: {failure}") from None


def _rows(values: ArrayLike, name: str) -> Array:
    try:
        rows = np.ascontiguousarray(values, dtype=np.float64)
    except (TypeError, ValueError) as failure:
        raise BadInput(f"{name} must be numbers: {failure}") from None
    if rows.ndim != 2 or rows.size == 0:
        raise BadInput(f"{name} must have rows and columns, not the shape {rows.shape}")
    for row, column in np.argwhere(~np.isfinite(rows))[:1]:
        raise BadInput(f"{name}[{row}, {column}] is {rows[row, column]}")
    return rows


def ground(experiment: Experiment) -> Ground:
    """The free state for the first example."""
    with definition(*_source(experiment)) as engine:
        result = json.loads(str(engine.ground()))
    energy, outputs = _estimate(result["energy"]), _estimate(result["outputs"])
    return Ground(energy, result["variance"], outputs, _warn(result["warnings"]))


def gradient(experiment: Experiment) -> Gradient:
    """The cost's gradient for the first example, at the starting weights."""
    with definition(*_source(experiment)) as engine:
        result = json.loads(str(engine.gradient()))
    names, derivatives = list(result["gradient"]), _estimate(list(result["gradient"].values()))
    return Gradient(_estimate(result["cost"]), names, derivatives, _warn(result["warnings"]))


@dataclass(frozen=True)
class Trained:
    """A trained system. It holds no Java object, so it can be pickled."""

    source: tuple[str, str]
    manifest: str
    names: list[str]
    weights: Array
    #: The mean cost of each epoch.
    costs: Array
    #: The labels in the order of the outputs, or None for regression.
    classes: NDArray[Any] | None
    warnings: list[str]

    def _answers(self, features: ArrayLike) -> tuple[list[str], Estimate]:
        rows = _rows(features, "X")
        with definition(*self.source) as engine:
            found = engine.predict(self.manifest, to_java(self.weights), to_java(rows))
            _warn(engine.inKeys(str(count)) for count in found.quality().warnings())
            labels = [str(row.label().orElse("")) for row in found.rows()]
            pairs = np.array([[(v.mean(), v.error()) for v in r.values()] for r in found.rows()])
        return labels, Estimate(pairs[..., 0], pairs[..., 1])

    def outputs(self, features: ArrayLike) -> Estimate:
        """For each row, the output of each class, or the targets in the data's units."""
        return self._answers(features)[1]

    def predict(self, features: ArrayLike) -> NDArray[Any]:
        """For each row, its label or its targets."""
        labels, values = self._answers(features)
        if self.classes is not None:
            return self.classes[[int(label) for label in labels]]
        return values.mean[:, 0] if values.mean.shape[1] == 1 else values.mean


def train(
    experiment: Experiment, features: ArrayLike, targets: ArrayLike, classify: bool | None = None
) -> Trained:
    """Trains on arrays. Unless `classify` says otherwise, targets that are no floats are labels."""
    source, rows, wanted = _source(experiment), _rows(features, "X"), np.asarray(targets)
    if wanted.shape[:1] != rows.shape[:1]:
        raise BadInput(f"X has {len(rows)} rows, and y has the shape {wanted.shape}")
    classes = None
    with definition(*source) as engine:
        if wanted.dtype.kind != "f" if classify is None else classify:
            classes, numbers = np.unique(wanted, return_inverse=True)
            fit = engine.classify(to_java(rows), [str(number) for number in numbers.ravel()])
        else:
            fit = engine.regress(to_java(rows), to_java(_rows(wanted.reshape(len(rows), -1), "y")))
    names, numbers_of = [str(name) for name in fit.names()], (fit.weights(), fit.costs())
    weights, costs = (np.array(values) for values in numbers_of)
    return Trained(
        source, str(fit.manifest()), names, weights, costs, classes, _warn(fit.warnings())
    )
