"""The program that PyInstaller bundles."""

from sums import main

main()
