"""Compiling the C core. The build hook runs this file alone, so it imports nothing of lexgen's."""

from __future__ import annotations

import os
import re
import shutil
import sys
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
SUFFIX = EXTENSION_SUFFIXES[0]
LAYERS = ["base", "tokens", "tables", "state", "steps", "matching", "adapters", "types"]
_FLAGS = "-std=c11 -O2 -g0 -DNDEBUG -Wall -Wextra"
_SETUP = """import sys
from setuptools import Extension, setup
name, compiler, *flags = sys.argv[1:]
setup(
    ext_modules=[Extension(name, ["core.c"], extra_compile_args=flags)],
    script_args=["--no-user-cfg", "--quiet", "build_ext", "--build-lib=.", "--build-temp=."],
    options={"build_ext": {"compiler": compiler}} if compiler else {},
)
"""


class CompileError(Exception):
    pass


@cache
def core_source(module: str = "_core", with_dropins: bool = False) -> str:
    """The extension module of this name, as one file. So the compiler can inline across parts."""
    folders = [_PACKAGE / "runtime" / "core" / layer for layer in LAYERS]
    folders += [_PACKAGE / "dropins" / "core"] if with_dropins else []
    paths = [path for each in folders for kind in "hc" for path in sorted(each.glob(f"*.{kind}"))]
    text = "\n".join(path.read_text("utf-8") for path in paths)
    text = re.sub(r'(?m)^(#pragma once|#include ".*")\n+', "", text)
    text = text.replace('"_core"', f'"{module}"').replace("PyInit__core", f"PyInit_{module}")
    return f"#define WITH_DROPINS\n{text}" if with_dropins else text


def compile_core(folder: Path, module: str = "_core", with_dropins: bool = False) -> Path:
    """Have setuptools build it in `folder`, and give the library.

    It runs in a process of its own, because it prints, and reads its settings from the environment
    and the current folder.
    """
    import subprocess  # It is slow to import, and most runs of `lexgen` compile nothing.

    if sys.implementation.name != "cpython":
        raise CompileError("it is written for CPython")
    (folder / "core.c").write_text(core_source(module, with_dropins), "utf-8")
    arguments, environment = _settings()
    command = [sys.executable, "-c", _SETUP, module, *arguments]
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, errors="replace"
    )
    library = folder / f"{module}{SUFFIX}"
    if done.returncode or not library.exists():
        lines = (done.stdout + done.stderr).strip().splitlines() or ["the compiler gave no library"]
        said = next((line for line in lines if re.search(r"\berror\b.*:", line)), lines[-1])
        said = re.sub(r"Command '\['(.*?)', .*\]' returned", r"`\1` gave a", said)
        raise CompileError(said.removeprefix("error: ").removesuffix("."))
    return library


def _settings() -> tuple[list[str], dict[str, str]]:
    """For `_SETUP`: the kind of compiler and its flags, and the environment."""
    import sysconfig

    environment = dict(os.environ)
    compiler = environment.pop("CC", "").strip()
    given_flags = environment.get("CFLAGS", "")
    if shutil.which(compiler):  # One path, which setuptools would split at blanks.
        if os.path.dirname(compiler):
            compiler = os.path.abspath(compiler).replace(os.sep, "/")
        environment["CC"] = f'"{compiler}"'
    elif compiler:
        environment["CC"] = compiler
    if os.name == "nt":
        # setuptools finds MSVC by itself, and looks at CC only for MinGW. Neither gets CFLAGS.
        if not compiler or Path(compiler.strip('"')).stem.lower() == "cl":
            return ["", *given_flags.split()], environment
        return ["mingw32", *_FLAGS.split(), *given_flags.split()], environment
    # Python was built with this compiler, which need not be the one that this machine has.
    usual = (sysconfig.get_config_var("CC") or "cc").split()[0]
    if not compiler and not shutil.which(usual):
        environment["CC"] = "cc"
    return [""], environment | {"CFLAGS": f"{_FLAGS} {given_flags}"}
