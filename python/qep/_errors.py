"""What qep raises, and what it warns of."""

import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qep._wording import in_arguments


class QepError(Exception):
    """Anything that qep reports."""


class BadInput(QepError, ValueError):
    """The experiment or the data were refused."""


class ComputationFailed(QepError, RuntimeError):
    """A computation went wrong, or memory ran out."""


class EngineNotFound(QepError, RuntimeError):
    """The Java side is not installed, or will not start."""


class QepWarning(UserWarning):
    """A result may not be the one that was asked for."""


class QepNote(UserWarning):
    """What qep read or chose, such as a column that it left out. The command line prints these."""


def warn(texts: Iterable[Any], kind: type[Warning] = QepWarning) -> list[str]:
    """Issues each at the line that called into the package."""
    found = [in_arguments(str(text)) for text in texts]
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    for text in found:
        warnings.warn(text, kind, stacklevel=level)
    return found
