from setuptools import Extension, setup

# `optional` lets the build go on without a compiler. The scanner then runs in Python.
setup(ext_modules=[Extension("sums.scanner_core", ["src/sums/scanner_core.c"], optional=True)])
