from dropins.conftest import cache_folder  # noqa: F401
