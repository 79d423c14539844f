"""Layered Ising networks as scikit-learn estimators."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import (
    check_array,
    check_consistent_length,
    check_is_fitted,
    column_or_1d,
    validate_data,
)

from qep._errors import BadInput
from qep._tables import word
from qep._training import train
from qep._wording import renaming

#: The keys that the estimators' arguments set.
_ARGUMENTS = {
    "model.hidden": "hidden",
    "solver.kind": "solver",
    "training.class_weights": "class_weight",
    "training.epochs": "epochs",
    "training.rate": "rate",
    "training.batch": "batch",
}


def _by_label(weights: Mapping[Any, float], labels: NDArray[Any]) -> dict[str, float] | None:
    """As in scikit-learn, 1, 1.0 and True are one key, and one that no row has may be spare."""
    classes = dict.fromkeys(labels.tolist())
    unweighted = [label for label in classes if label not in weights]
    if unweighted and not classes.keys() >= weights.keys():
        raise BadInput(f"class_weight has classes that y lacks, and none for {unweighted}")
    return {
        re.sub(r"(?<=\d)\.0+$", "", word(label).strip()): weights[label]
        for label in classes
        if label in weights
    } or None


class _Network(BaseEstimator):  # type: ignore[misc]
    # For a pickle that is older than these arguments.
    threads: int | None = None
    class_weight: str | Mapping[Any, float] | None = None

    def __init__(
        self,
        hidden: Sequence[int] = (10,),
        solver: str = "vmc",
        epochs: int | None = None,
        rate: float = 0.02,
        batch: int = 10,
        seed: int = 1,
        experiment: Mapping[str, Any] | None = None,
        threads: int | None = None,
    ) -> None:
        """The sections of `experiment` replace those that the other arguments make."""
        self.hidden = hidden
        self.solver = solver
        self.epochs = epochs
        self.rate = rate
        self.batch = batch
        self.seed = seed
        self.experiment = experiment
        self.threads = threads

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = True
        return tags

    def _train(self, features: ArrayLike, targets: ArrayLike, classify: bool, **more: Any) -> None:
        keys = {
            "seed": self.seed,
            "model": {"kind": "ising-network", "hidden": self.hidden},
            "solver": self.solver,
            "training": {"epochs": self.epochs, "rate": self.rate, "batch": self.batch} | more,
        }
        experiment = keys | dict(self.experiment or {})
        own = {
            k: v for k, v in _ARGUMENTS.items() if k.split(".")[0] not in (self.experiment or {})
        }
        with renaming(own):
            self.trained_ = train(experiment, features, targets, classify, threads=self.threads)

    def _table(self, features: ArrayLike, targets: Any = "no_validation") -> Any:
        """A data frame stays one, so that its columns keep their names and their types."""
        fitting = not isinstance(targets, str)
        if not fitting:
            check_is_fitted(self)
        options = {"dtype": None, "ensure_all_finite": False, "ensure_min_samples": 1 + fitting}
        rows = check_array(
            np.asarray(features, dtype=object) if hasattr(features, "columns") else features,
            estimator=self,
            **options,
        )
        table = features if hasattr(features, "columns") else rows
        validate_data(self, table, targets, reset=fitting, skip_check_array=True)
        if fitting:
            check_consistent_length(rows, targets)
        return table

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """For each row, its label or its targets."""
        rows = self._table(X)
        return self.trained_.predict(rows, self.threads)


class QuantumClassifier(ClassifierMixin, _Network):  # type: ignore[misc]
    """A layered Ising network with one output spin for each class.

    `class_weight` is "balanced", or a weight for each of some labels.
    """

    def __init__(
        self,
        hidden: Sequence[int] = (10,),
        solver: str = "vmc",
        epochs: int | None = None,
        rate: float = 0.02,
        batch: int = 10,
        seed: int = 1,
        experiment: Mapping[str, Any] | None = None,
        threads: int | None = None,
        class_weight: str | Mapping[Any, float] | None = None,
    ) -> None:
        super().__init__(hidden, solver, epochs, rate, batch, seed, experiment, threads)
        self.class_weight = class_weight

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Trains from the starting weights."""
        rows, labels = self._table(X, y), column_or_1d(y, warn=True)
        if labels.dtype.kind != "O":
            check_classification_targets(
                check_array(labels, ensure_2d=False, dtype=None, input_name="y")
            )
        weights: Any = self.class_weight
        if isinstance(weights, Mapping):
            weights = _by_label(weights, labels)
        self._train(rows, labels, True, class_weights=weights)
        self.classes_ = self.trained_.classes
        return self

    def predict_proba(self, X: ArrayLike) -> NDArray[np.float64]:
        """For each row, the probability of each of `classes_`."""
        rows = self._table(X)
        return self.trained_.probabilities(rows, self.threads).mean

    def decision_function(self, X: ArrayLike) -> NDArray[np.float64]:
        """The output of each class, or for two classes how far the second's is ahead."""
        rows = self._table(X)
        outputs = self.trained_.outputs(rows, self.threads).mean
        if outputs.shape[1] > 2:
            return outputs
        return outputs[:, -1] - (outputs[:, 0] if outputs.shape[1] == 2 else 0)


class QuantumRegressor(RegressorMixin, _Network):  # type: ignore[misc]
    """A layered Ising network with one output spin for each target."""

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.multi_output = True
        return tags

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Trains from the starting weights."""
        rows = self._table(X, y)
        self._train(rows, check_array(y, ensure_2d=False, input_name="y"), False)
        return self
