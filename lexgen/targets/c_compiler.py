"""Compiling the C core. The build hook runs this file alone, so it imports nothing of lexgen's."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
SUFFIX = EXTENSION_SUFFIXES[0]
LAYERS = ["base", "tokens", "tables", "state", "steps", "matching", "types"]


class CompileError(Exception):
    pass


def core_source(with_dropins: bool = False) -> str:
    """The core as one file, which also lets the compiler inline across its parts."""
    folders = [_PACKAGE / "runtime" / "core" / layer for layer in LAYERS]
    folders += [_PACKAGE / "dropins" / "core"] if with_dropins else []
    paths = [path for each in folders for kind in "hc" for path in sorted(each.glob(f"*.{kind}"))]
    text = "\n".join(path.read_text("utf-8") for path in paths)
    text = re.sub(r'(?m)^(#pragma once|#include ".*")\n+', "", text)
    return f"#define WITH_DROPINS\n{text}" if with_dropins else text


def compile_core(folder: Path, with_dropins: bool = False) -> Path:
    """Build in `folder`, with the compiler in CC and the flags in CFLAGS, and give the library."""
    if sys.implementation.name != "cpython":
        raise CompileError("it is written for CPython")
    source, library = folder / "core.c", folder / f"_core{SUFFIX}"
    source.write_text(core_source(with_dropins), "utf-8")
    try:
        command = _command(source, library)
        done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
    except (OSError, ValueError) as error:
        raise CompileError(f"the compiler does not start: {error}") from None
    if done.returncode or not library.exists():
        lines = (done.stderr + done.stdout).splitlines()
        said = next((line for line in lines if "error" in line), f"exit status {done.returncode}")
        raise CompileError(f"`{command[0]}` failed: {said}")
    return library


def _command(source: Path, library: Path) -> list[str]:
    def words(text: str | None) -> list[str]:
        return shlex.split(text or "", posix=os.name != "nt")

    paths = sysconfig.get_paths()
    includes = [f"-I{paths[name]}" for name in ("include", "platinclude")]
    chosen, flags = words(os.environ.get("CC")), words(os.environ.get("CFLAGS"))
    if os.name == "nt":
        linking = ["/link", f"/LIBPATH:{Path(sys.base_prefix, 'libs')}", f"/OUT:{library}"]
        options = ["/nologo", "/std:c11", "/O2", "/LD", *includes, *flags]
        return [*(chosen or ["cl"]), *options, str(source), *linking]
    # Python was built with this compiler, which need not be the one that this machine has.
    usual = words(sysconfig.get_config_var("CC"))
    compiler = chosen or (usual if usual and shutil.which(usual[0]) else ["cc"])
    shared = (
        ["-bundle", "-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-shared"]
    )
    options = ["-std=c11", "-O2", "-DNDEBUG", "-fPIC", "-fvisibility=hidden", "-Wall", "-Wextra"]
    architectures = words(os.environ.get("ARCHFLAGS"))
    options += [*architectures, *includes, *flags, *shared]
    return [*compiler, *options, str(source), "-o", str(library)]
