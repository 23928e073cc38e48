import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from tests.support import SHARED

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# Most users' output is buffered, and so a write fails at another moment.
os.environ.pop("PYTHONUNBUFFERED", None)


def pytest_runtest_setup(item):
    needs = {
        "shared": ("../shared", SHARED.is_dir),
        "browser": ("chromium on the PATH", lambda: shutil.which("chromium")),
        "coq": ("coqc and make on the PATH", lambda: shutil.which("coqc") and shutil.which("make")),
        "latex": ("pdflatex on the PATH", lambda: shutil.which("pdflatex")),
    }
    for marker, (what, present) in needs.items():
        if item.get_closest_marker(marker) and not present():
            refuse = pytest.fail if os.environ.get("FAIRSEATS_REQUIRE_ALL") else pytest.skip
            refuse(f"needs {what}")
