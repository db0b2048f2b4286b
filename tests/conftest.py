import os

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from lexgen.cli import main

# HYPOTHESIS_PROFILE=long looks for faults with fresh seeds.
_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=100, **_COMMON)
settings.register_profile("long", max_examples=3000, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs `lexgen` in an empty folder. An exception that would be a traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=None):
        return CliRunner().invoke(
            main, list(map(str, arguments)), input=stdin, catch_exceptions=False, prog_name="lexgen"
        )

    return run
