"""Starts each side of a benchmark as a process of its own, and puts tables into the docs."""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
Job = dict[str, Any]
Words = Sequence[str | Path]

#: Those of the launcher.
FLAGS = [
    "--add-modules=jdk.incubator.vector",
    "--enable-native-access=ALL-UNNAMED",
    "-XX:+UseParallelGC",
    "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0",
]


def java(*arguments: str, home: str = "") -> list[str]:
    target = ROOT / "benchmarks" / "target"
    path = f"{target / 'qep-benchmarks.jar'}:{(target / 'classpath').read_text()}"
    home = home or os.environ.get("JAVA_HOME", "")
    program = f"{home}/bin/java" if home else "java"
    young = [] if any(word.startswith("-Xmx") for word in arguments) else ["-XX:MaxNewSize=128m"]
    return [program, *FLAGS, *young, f"-Dqep.cases={ROOT / 'cases'}", "-cp", path, *arguments]


def execute(command: Words, given: str = "", **variables: str) -> tuple[str, float, float]:
    """What a process printed, its seconds, and its peak resident megabytes."""
    with (
        tempfile.TemporaryFile("w+") as source,
        tempfile.TemporaryFile("w+") as out,
        tempfile.TemporaryFile("w+") as err,
    ):
        source.write(given)
        source.seek(0)
        start = time.perf_counter()
        process = subprocess.Popen(
            command, stdin=source, stdout=out, stderr=err, env=os.environ | variables
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if process.returncode != int(variables.get("EXPECTED_STATUS", 0)):
            raise SystemExit(f"{command[-1]} failed:\n{err.read()[-3000:]}")
        return out.read(), seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def ask(command: Words, job: Job, **variables: str) -> Job:
    out, seconds, megabytes = execute(command, json.dumps(job), **variables)
    answer: Job = json.loads(out.splitlines()[-1])
    return answer | {"process": seconds, "megabytes": megabytes}


def qep(job: Job, *flags: str) -> Job:
    return ask(java(*flags, "io.qep.benchmarks.Workloads"), job)


def peer(name: str, job: Job, **variables: str) -> Job:
    script = ROOT / "benchmarks" / "peers" / f"with_{name}.py"
    return ask([sys.executable, script], job, **variables)


def require(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"the answers disagree: {what}")


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def spread(seconds: Sequence[float]) -> str:
    """The median, with the least and the greatest."""
    middle = statistics.median(seconds)
    unit, factor = ("s", 1) if middle >= 1 else ("ms", 1000)
    ends = f" ({figure(factor * min(seconds))}–{figure(factor * max(seconds))})"
    return f"{figure(factor * middle)} {unit}{ends if len(seconds) > 1 else ''}"


def ratio(slow: Sequence[float], fast: Sequence[float]) -> str:
    return figure(statistics.median(slow) / statistics.median(fast))


def publish(
    name: str, header: Sequence[str], rows: Sequence[Sequence[str]], doc: str = "performance"
) -> None:
    """Replaces the table between two comments of a page in docs."""
    lines = ["| " + " | ".join(row) + " |" for row in [header, *rows]]
    table = "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])
    print(table + "\n", flush=True)
    page = ROOT / "docs" / f"{doc}.md"
    pattern = re.compile(f"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    page.write_text(pattern.sub(lambda m: f"{m[1]}{table}\n{m[2]}", page.read_text()))
