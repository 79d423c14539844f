"""Starts a JVM in this process, and runs calls in it so that Ctrl-C stays Python's."""

import contextvars
import functools
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

import jpype
from tqdm import tqdm

from qep import _runtime
from qep._errors import BadInput, ComputationFailed, EngineNotFound, QepError, QepNote, warn
from qep._wording import in_arguments

# Pickled exceptions name this module.
__all__ = ["BadInput", "ComputationFailed", "EngineNotFound", "QepError"]

T = TypeVar("T")

#: Seconds between looks at a running call, and the wait for an interrupted one to end.
POLL, GRACE = 0.1, 0.5

_starting = threading.Lock()


@dataclass
class Settings:
    """What holds for every call that does not say otherwise."""

    #: None for every core. No result depends on it.
    threads: int | None = None
    #: Whether long calls draw a bar. None for yes on a terminal and in a notebook.
    progress: bool | None = None


settings = Settings()


@contextmanager
def _without_notice() -> Iterator[None]:
    """Holds back what is written to descriptor 2, and then passes on all but the JVM's notice."""
    with tempfile.TemporaryFile() as held:
        real = os.dup(2)
        os.dup2(held.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(real, 2)
            os.close(real)
            held.seek(0)
            os.write(2, b"".join(line for line in held if not line.startswith(_runtime.NOTICE)))


@functools.cache
def _start() -> int:
    """Returns the process that the JVM belongs to."""
    if not jpype.isJVMStarted():
        engine = _runtime.engine()
        library = engine.java_home and str(next(engine.java_home.glob("lib/server/libjvm.*")))
        handler = signal.getsignal(signal.SIGINT)
        try:
            with _without_notice():
                # With -Xrs, Java leaves the signals that end a program alone.
                options = {"jvmpath": library, "classpath": engine.jars, "interrupt": False}
                jpype.startJVM("-Xrs", *_runtime.flags(50), **options)
        except (OSError, ValueError, RuntimeError) as failure:
            raise EngineNotFound(f"Java did not start: {failure}. Set JAVA_HOME") from None
        if handler is not None and threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, handler)
    return os.getpid()


def java(name: str) -> Any:
    """A class of the engine."""
    if _start.cache_info().currsize and _start() != os.getpid():
        raise QepError(
            "this process was forked from one that had used qep, and Java does not survive that."
            ' Start workers by spawn, as in multiprocessing.get_context("spawn").Pool()'
        )
    with _starting:
        _start()
    try:
        return jpype.JClass(name)
    except TypeError:
        raise EngineNotFound("a JVM runs already, without qep. Call qep first") from None


@contextmanager
def translated() -> Iterator[None]:
    """Turns Java's exceptions into qep's."""
    definition = java("io.qep.app.Definition")
    try:
        yield
    except jpype.JException as thrown:
        refused = isinstance(thrown, java("io.qep.models.BadInputException"))
        message = in_arguments(str(definition.inKeys(str(thrown.getMessage() or thrown))))
        raise (BadInput if refused else ComputationFailed)(message) from None


def define(source: tuple[Any, ...]) -> Any:
    """The Java object for an experiment's text, or None, its file, and perhaps some overrides."""
    with translated():
        overrides = jpype.JArray(jpype.JString)(source[2] if len(source) > 2 else [])
        if source[0] is None:
            file = java("java.nio.file.Path").of(source[1])
            return java("io.qep.app.Definition").read(file, overrides)
        return java("io.qep.app.Definition")(source[0], source[1], overrides)


def notes(definition: Any) -> list[str]:
    """What the command line would have printed as notes, so far."""
    return [in_arguments(str(note)) for note in definition.notes()]


class _Call(threading.Thread):
    """Python cannot interrupt a thread that is in Java, so the work gets one of its own."""

    def __init__(self, work: Callable[[], Any], threads: int | None) -> None:
        super().__init__(daemon=True, name="qep")
        self.work, self.threads = work, threads
        self.context = contextvars.copy_context()
        self.done = threading.Event()
        self.cancelled = False
        self.twin: Any = None
        self.result: Any = None
        self.failure: BaseException | None = None

    def _in_context(self) -> None:
        self.context.run(self._work)

    def _work(self) -> None:
        try:
            with translated():
                self.result = None if self.cancelled else self.work()
        except BaseException as failure:
            self.failure = failure

    def run(self) -> None:
        thread = java("java.lang.Thread")
        try:
            self.twin = thread.currentThread()
            self.twin.setContextClassLoader(java("io.qep.app.Definition").class_.getClassLoader())
            parallel = java("io.qep.numerics.Parallel")
            parallel.withThreads(self.threads or parallel.threads(), self._in_context)
        except BaseException as failure:
            self.failure = failure
        finally:
            self.work, self.twin = bool, None
            thread.detach()
            self.done.set()

    def cancel(self) -> None:
        self.cancelled = True
        if (twin := self.twin) is not None:
            twin.interrupt()
        self.done.wait(GRACE)


def run(
    work: Callable[[], T],
    definition: Any = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> T:
    """Does some work in Java, with a bar for the status of its `definition`, and its notes."""
    java("io.qep.app.Definition")
    threads = settings.threads if threads is None else threads
    if threads is not None and (int(threads) != threads or threads < 1):
        raise BadInput(f"threads must be a whole number from 1, not {threads}")
    progress = settings.progress if progress is None else progress
    if progress is None:
        progress = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    hidden = not progress or definition is None
    call = _Call(work, threads and int(threads))
    with tqdm(total=1, delay=1, leave=False, miniters=0, disable=hidden, bar_format=layout) as bar:
        try:
            call.start()
            while not call.done.wait(POLL):
                if not hidden:
                    status = definition.status()
                    bar.set_description_str(str(status.stage()) or "solving", refresh=False)
                    bar.set_postfix_str(str(status.detail()), refresh=False)
                    bar.update(status.done() - bar.n)
        except BaseException:
            call.cancel()
            raise
    said = [] if definition is None else notes(definition)
    if call.failure is not None:
        for note in said:
            call.failure.add_note(f"note: {note}")
        raise call.failure
    warn(said, QepNote)
    result: T = call.result
    return result


def to_java(array: Any) -> Any:
    java("io.qep.app.Definition")
    return jpype.JArray.of(array, jpype.JDouble)
