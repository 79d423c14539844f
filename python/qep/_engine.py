"""Finds qep's jars, starts a JVM on them, and turns its exceptions into Python's."""

import functools
import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jpype


class QepError(Exception):
    """Anything that qep reports."""


class BadInput(QepError, ValueError):
    """The experiment or the data were refused."""


class ComputationFailed(QepError, RuntimeError):
    """A computation went wrong, or memory ran out."""


class EngineNotFound(QepError, RuntimeError):
    """The Java side is not installed, or will not start."""


def _launcher() -> Path:
    places = [shutil.which("qep"), Path(__file__).resolve().parents[2] / "qep"]
    if home := os.environ.get("QEP_HOME"):
        places = [Path(home, "qep")]
    for place in places:
        if place and Path(place).is_file():
            return Path(place)
    raise EngineNotFound(
        "qep's Java engine was not found. Set QEP_HOME to a clone of qep or to its unpacked"
        " archive, or put its launcher on the PATH. It needs a JDK, 17 or later"
    )


@functools.cache
def _definition_class() -> Any:
    if not jpype.isJVMStarted():
        found = subprocess.run([_launcher(), "classpath"], capture_output=True, text=True)
        if found.returncode != 0:
            raise EngineNotFound(found.stderr.strip()[-2000:])
        flags = [
            "--add-modules=jdk.incubator.vector",
            "--enable-native-access=ALL-UNNAMED",
            "-XX:MaxRAMPercentage=50",
            *os.environ.get("QEP_JAVA_OPTS", "").split(),
        ]
        try:
            jpype.startJVM(*flags, classpath=found.stdout.strip().split(os.pathsep))
        except (OSError, ValueError, RuntimeError) as failure:
            raise EngineNotFound(f"Java did not start: {failure}. Set JAVA_HOME") from None
    try:
        return jpype.JClass("io.qep.app.Definition")
    except TypeError:
        raise EngineNotFound("a JVM runs already, without qep. Call qep first") from None


@contextmanager
def definition(text: str, name: str) -> Iterator[Any]:
    """The Java object for an experiment's text, for the length of one call."""
    kind = _definition_class()
    try:
        yield kind(text, name)
    except jpype.JException as thrown:
        refused = isinstance(thrown, jpype.JClass("io.qep.models.BadInputException"))
        message = str(kind.inKeys(str(thrown.getMessage())))
        raise (BadInput if refused else ComputationFailed)(message) from None


def to_java(array: Any) -> Any:
    return jpype.JArray.of(array, jpype.JDouble)
