"""Training on arrays and data frames."""

import json
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qep import _display
from qep._engine import define, notes, run, to_java, translated
from qep._errors import BadInput, warn
from qep._estimate import Array, Estimate, brief
from qep._experiment import Experiment, rows_of, source
from qep._tables import frame, word
from qep._wording import renaming

#: More distinct whole numbers than this are seldom classes.
_MOST_CLASSES = 20

_ARGUMENTS = {"the table,": "X,", "the table:": "X:", "the table has": "X has"}


@dataclass(frozen=True, repr=False)
class Trained:
    """A trained system. It holds no Java object, so it can be pickled."""

    source: tuple[Any, ...]
    manifest: str
    names: list[str]
    weights: Array
    #: The mean cost of each epoch.
    costs: Array
    #: The labels in the order of the outputs, or None for regression.
    classes: NDArray[Any] | None
    warnings: list[str]
    # A pickle of format 1 lacks what follows, and so gets these defaults.
    format: int = 1
    #: What `qep train --json` prints: the scores, the baselines, the features and the notes.
    scores: Mapping[str, Any] | None = None
    #: The cost of each epoch on the rows that were held back.
    validation_costs: Array | None = None
    #: What the engine calls each of the `classes`. In format 1 that was its number.
    labels: Sequence[str] | None = None
    #: What was read, and the choices that were made.
    notes: Sequence[str] = ()

    def _labels(self) -> Sequence[str]:
        return self.labels or json.loads(self.manifest)["task"]["labels"]

    def table(self, features: ArrayLike, threads: int | None = None) -> list[dict[str, Any]]:
        """For each row, the columns of `qep predict`, with its note and its identifiers."""
        definition = define(self.source)
        with translated():
            rows, weights = frame(features, "X"), to_java(self.weights)
        with renaming(_ARGUMENTS):
            text = run(
                lambda: definition.predictions(self.manifest, weights, rows), definition, threads
            )
        result = json.loads(str(text))
        warn(result["warnings"])
        found: list[dict[str, Any]] = result["predictions"]
        return found

    @staticmethod
    def _pick(table: list[dict[str, Any]], means: list[str], errors: list[str]) -> Estimate:
        mean, error = ([[row[key] for key in keys] for row in table] for keys in (means, errors))
        return Estimate(np.array(mean), np.array(error))

    def outputs(self, features: ArrayLike, threads: int | None = None) -> Estimate:
        """For each row, the output of each class, or the targets in the data's units."""
        table = self.table(features, threads)
        kind = "prediction" if self.classes is None else "output"
        if len(json.loads(self.manifest)["task"].get("codes", [self._targets()])[0]) == 1:
            return self._pick(table, [kind], [f"{kind}_error"])
        names = self._targets() if self.classes is None else self._labels()
        return self._pick(table, [f"{kind}_{n}" for n in names], [f"error_{n}" for n in names])

    def _targets(self) -> list[str]:
        stored = json.loads(self.manifest)
        names: list[str] = stored["columns"]["targets"]
        count = len(stored["task"].get("scaling", {}).get("offsets", names))
        return names if count == len(names) else [f"y{k}" for k in range(count)]

    def probabilities(self, features: ArrayLike, threads: int | None = None) -> Estimate:
        """For each row, the probability of each of the `classes`."""
        if self.classes is None:
            raise BadInput("probabilities are of classes, and the task is regression")
        means, errors = (
            [f"{p}_{n}" for n in self._labels()] for p in ("probability", "uncertainty")
        )
        return self._pick(self.table(features, threads), means, errors)

    def predict(self, features: ArrayLike, threads: int | None = None) -> NDArray[Any]:
        """For each row, its label or its targets."""
        if self.classes is not None:
            places = {label: k for k, label in enumerate(self._labels())}
            return self.classes[
                [places[row["prediction"]] for row in self.table(features, threads)]
            ]
        values = self.outputs(features, threads).mean
        return values[:, 0] if values.shape[1] == 1 else values

    def _rows(self) -> _display.Rows:
        scores = self.scores or {}
        baselines = scores.get("baselines") or {}
        figure = "r2" if self.classes is None else "accuracy"
        named = {name: scores.get(name) for name in ("train", "validation", "test")}
        named["mean" if self.classes is None else "majority class"] = baselines.get("constant")
        named["linear model"] = baselines.get("linear")
        kept = f", of which {scores['best_epoch']} did best" if scores.get("best_epoch") else ""
        rows = [("weights", str(len(self.names))), ("epochs", f"{len(self.costs)}{kept}")]
        if (last := scores.get("train")) and last[figure] is None:
            rows.append(("cost", brief(last["cost"], last["cost_error"])))
        return rows + [
            (name, f"{figure} {brief(score[figure], score[figure + '_error'])}")
            for name, score in named.items()
            if score and score[figure] is not None
        ]

    def __repr__(self) -> str:
        return _display.text("Trained system", self._rows(), self.warnings)

    def _repr_html_(self) -> str:
        held = np.zeros(0) if self.validation_costs is None else self.validation_costs
        curve = _display.plot("epoch", "cost", {"training": self.costs, "validation": held})
        return _display.page("Trained system", self._rows(), self.warnings, curve)


def _classes(given: NDArray[Any], labels: list[str]) -> tuple[NDArray[Any], list[str]]:
    """The user's own value for each of the engine's labels, sorted by those values."""
    places: dict[str, int] = {}
    for row, value in enumerate(given):
        text = unicodedata.normalize("NFC", word(value))
        for spelling in (text, text.strip(), re.sub(r"(?<=\d)[.,]0+$", "", text.strip())):
            places.setdefault(spelling, row)
    places |= {word(value): row for row, value in enumerate(given)}
    own = given[[places[label] for label in labels]]
    try:
        order = np.argsort(own, kind="stable")
    except TypeError:
        order = np.arange(len(own))
    return own[order], [labels[k] for k in order]


def train(
    experiment: Experiment,
    features: ArrayLike | None = None,
    targets: ArrayLike | None = None,
    classify: bool | None = None,
    *,
    threads: int | None = None,
    progress: bool | None = None,
) -> Trained:
    """Trains on an array or a data frame, which may have text and gaps, as a file may.

    Unless `classify` says otherwise, targets that are no floats are labels. Without features
    it takes the experiment's own data, and `cost: maximize` or `minimize` needs none.
    """
    if targets is None:
        inputs = None if features is None else [{"x": row} for row in rows_of(features, "X")]
        definition = define(source(experiment, **{"data.examples": inputs}))
        done = run(lambda: definition.train(), definition, threads, progress)
        labels = json.loads(str(done.fit().manifest()))["task"].get("labels")
        return _trained(definition, done, labels and np.array(labels), labels)
    if features is None:
        raise BadInput("there are targets, and no features")
    kinds = {isinstance(y, str) for y in targets} if isinstance(targets, list | tuple) else set()
    # NumPy would turn the numbers and gaps among words into words.
    wanted = np.asarray(targets, dtype=object if len(kinds) > 1 else None)
    if wanted.ndim not in (1, 2):
        raise BadInput(
            f"y must have a value or a row for each row of X, not the shape {wanted.shape}"
        )
    if classify is None:
        classify = wanted.dtype.kind != "f"
        distinct = len(np.unique(wanted)) if wanted.dtype.kind in "iu" else 0
        if distinct > _MOST_CLASSES or (distinct > 4 and 3 * distinct > len(wanted)):
            doubt = f"y holds {distinct} distinct whole numbers in {len(wanted)} rows, which look"
            warn(
                [f"{doubt} like a quantity, but are taken as classes. Give classify=False or True"]
            )
    columns = wanted.reshape(len(wanted), -1)
    if classify:
        columns = np.array([[word(label) for label in row] for row in columns], dtype=object)
    definition = define(source(experiment))
    with translated():
        rows, answers = frame(features, "X"), frame(columns, "y")
        if rows.size() != len(wanted):
            raise BadInput(f"X has {rows.size()} rows, and y has the shape {wanted.shape}")
    with renaming(_ARGUMENTS):
        done = run(
            lambda: definition.train(rows, answers, bool(classify)), definition, threads, progress
        )
        stored = json.loads(str(done.fit().manifest()))["task"]
        classes, labels = _classes(wanted.ravel(), stored["labels"]) if classify else (None, None)
        return _trained(definition, done, classes, labels)


def _trained(
    definition: Any, done: Any, classes: NDArray[Any] | None, labels: list[str] | None
) -> Trained:
    fit = done.fit()
    return Trained(
        (str(definition.resolved()), "the experiment", []),
        str(fit.manifest()),
        [str(name) for name in fit.names()],
        np.array(fit.weights()),
        np.array(fit.costs()),
        classes,
        warn(fit.warnings()),
        2,
        json.loads(str(done.scores())),
        np.array(done.validationCosts()),
        labels,
        notes(definition),
    )
