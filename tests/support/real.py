"""Real catalogs and the reference trace, which are not in the repository."""

import os
from pathlib import Path

import pytest


def real(name=""):
    """The path of such a file, or of their folder. Skips the test if they are not at hand."""
    if "MILLENNIUM_REAL_DATA" not in os.environ:
        pytest.skip("MILLENNIUM_REAL_DATA is not set")
    return Path(os.environ["MILLENNIUM_REAL_DATA"], name)
