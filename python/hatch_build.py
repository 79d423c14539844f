"""Puts the engine into the wheel: qep's jars without ND4J, and a Java runtime made by jlink."""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PYTHON = Path(__file__).resolve().parent
ROOT = PYTHON.parent

#: JPype needs java.sql and jdk.zipfs, and workbooks java.xml.
MODULES = "java.management,java.sql,java.xml,jdk.incubator.vector,jdk.unsupported,jdk.zipfs"

#: ND4J, and what only it needs, by their folders in a Maven repository.
LEFT_OUT = ["org/nd4j", "oshi-core", "java/dev/jna", "threetenbp", "commons-math3", "commons-net"]
LEFT_OUT += ["commons-collections4", "flatbuffers-java", "byteunits", "neoitertools"]

#: Of the 9 MB of ECharts, pages use one script.
CHARTS = ("dist/echarts.min.js", "LICENSE", "LICENSE-d3", "NOTICE")

#: A version of glibc among the names that a binary links to.
GLIBC = rb"\0GLIBC_2\.(\d+)"


def tool(name: str) -> str:
    home = os.environ.get("JAVA_HOME")
    found = shutil.which(name, path=f"{home}/bin" if home and name != "mvn" else None)
    if found is None:
        raise SystemExit(
            f"building qep's wheel takes a JDK, 17 or later, and Maven: no {name} found"
        )
    return found


def copy_jars(folder: Path) -> None:
    build = ["package", "--quiet", "--batch-mode", "--projects=src", "--also-make", "-DskipTests"]
    subprocess.run([tool("mvn"), *build], cwd=ROOT, check=True, stdin=subprocess.DEVNULL)
    folder.mkdir(parents=True)
    target = ROOT / "src" / "target"
    for jar in [
        target / "qep.jar",
        *map(Path, (target / "classpath").read_text().split(os.pathsep)),
    ]:
        if jar.name.startswith("echarts"):
            with zipfile.ZipFile(jar) as whole, zipfile.ZipFile(folder / jar.name, "w") as part:
                for name in whole.namelist():
                    if name.endswith(CHARTS):
                        part.writestr(name, whole.read(name), zipfile.ZIP_DEFLATED)
        elif not any(f"/{name}/" in jar.as_posix() for name in LEFT_OUT):
            shutil.copy(jar, folder)


def link_runtime(folder: Path) -> None:
    options = ["--no-header-files", "--no-man-pages", "--strip-java-debug-attributes"]
    subprocess.run(
        [tool("jlink"), "--add-modules", MODULES, "--output", folder, *options], check=True
    )
    # The JDK's own classes then load from one archive, in half the time.
    subprocess.run([folder / "bin" / "java", "-Xshare:dump"], check=True, capture_output=True)
    # jlink leaves out the vendor and the exact version, which say where the source is.
    origin = Path(tool("jlink")).resolve().parents[1] / "release"
    facts = [line for line in origin.read_text().splitlines() if not line.startswith("MODULES")]
    own = (folder / "release").read_text().splitlines()
    (folder / "release").write_text("\n".join(dict.fromkeys([*own, *facts, ""])))


def binaries(engine: Path) -> Iterator[bytes]:
    """Every program and library for this processor, also those within jars."""
    header = (engine / "runtime" / "bin" / "java").read_bytes()[:20]
    for file in filter(Path.is_file, engine.rglob("*")):
        if file.suffix == ".jar":
            with zipfile.ZipFile(file) as jar:
                contents = [jar.read(name) for name in jar.namelist() if ".so" in name]
        else:
            contents = [file.read_bytes()]
        yield from (one for one in contents if (one[:5], one[18:20]) == (header[:5], header[18:]))


def platform_tag(engine: Path) -> str:
    """On Linux, manylinux with the newest version of glibc that any binary asks for."""
    platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
    needs = [int(minor) for one in binaries(engine) for minor in re.findall(GLIBC, one)]
    return platform.replace("linux", f"manylinux_2_{max(needs)}") if needs else platform


class EngineHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.work = tempfile.TemporaryDirectory()
        engine = Path(self.work.name, "engine")
        if version == "editable":
            link = Path(self.work.name, "qep.pth")
            link.write_text(f"{PYTHON}\n")
            build_data["force_include_editable"] = {str(link): link.name}
            return
        if not (ROOT / "pom.xml").exists():
            raise SystemExit("qep's wheel is built from a whole clone, as by pip wheel PATH")
        copy_jars(engine / "lib")
        link_runtime(engine / "runtime")
        files = [*PYTHON.glob("qep/*.py"), PYTHON / "qep" / "py.typed"]
        build_data["force_include"] = {str(file): f"qep/{file.name}" for file in files}
        build_data["force_include"][str(engine)] = "qep/engine"
        build_data |= {"pure_python": False, "tag": f"py3-none-{platform_tag(engine)}"}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.work.cleanup()
