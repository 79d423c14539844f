"""The engine's messages, with the names of Python's arguments in place of the command line's."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

#: What the engine is told to call an experiment that was never a text, and so has no lines.
MAPPING, HAMILTONIAN, LATTICE = "the mapping", "the Hamiltonian", "the lattice"

_ALWAYS = [
    (rf"{HAMILTONIAN}, line 1: model\.terms\[0\]\.op", HAMILTONIAN),
    (rf"({MAPPING}|{HAMILTONIAN}), line 1: ", ""),
    (rf"{LATTICE}, line 1: (unknown key ')?model\.lattice\.?", r"Lattice: \1"),
    (r"Lattice: : ", "Lattice: "),
    (r"the argument model: model\.outputs", "the argument outputs"),
    (r"the argument \w+: ", ""),
    (r"\bsolver\.kind: ([\w-]+)", r'solver="\1"'),
    (r"--threads ", "threads="),
    (r"(\w): (true|false)\b", lambda found: f"{found[1]}: {found[2].title()}"),
]

_renamed: ContextVar[Mapping[str, str] | None] = ContextVar("renamed", default=None)


@contextmanager
def renaming(names: Mapping[str, str]) -> Iterator[None]:
    """Within it, some keys or files go by the arguments that they came from."""
    token = _renamed.set({**names, **(_renamed.get() or {})})
    try:
        yield
    finally:
        _renamed.reset(token)


def in_arguments(message: str) -> str:
    for pattern, replacement in _ALWAYS:
        message = re.sub(pattern, replacement, message)  # type: ignore[call-overload]
    for name, argument in (_renamed.get() or {}).items():
        message = message.replace(name, argument)
    return message
