import gc
import os

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from lexgen.cli import main

# HYPOTHESIS_PROFILE=long looks for bugs with fresh seeds.
_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=100, **_COMMON)
settings.register_profile("long", max_examples=3000, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_collection_finish():
    """The collected tests live to the end, so the cycle collector need not walk them."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def outside_the_checkout(tmp_path_factory):
    """In the checkout, a child process would import the source and not the installed package."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("cwd"))
        yield


@pytest.fixture(scope="session", autouse=True)
def outside_the_users_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LEXGEN_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(params=["python", "native"])
def backend(request, monkeypatch):
    """Scanners that the test compiles or imports run on this back end."""
    if request.param == "native":
        pytest.importorskip("lexgen.runtime._core", reason="the C core is not built")
    monkeypatch.setenv("LEXGEN_BACKEND", request.param)
    return request.param


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs `lexgen` in an empty folder. An exception that would be a traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=None):
        return CliRunner().invoke(
            main, list(map(str, arguments)), input=stdin, catch_exceptions=False, prog_name="lexgen"
        )

    return run
