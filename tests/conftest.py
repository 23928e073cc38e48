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


def pytest_runtest_setup(item):
    needs = {"shared": SHARED.is_dir(), "browser": shutil.which("chromium") is not None}
    for marker, present in needs.items():
        if item.get_closest_marker(marker) and not present:
            refuse = pytest.fail if os.environ.get("FAIRSEATS_REQUIRE_ALL") else pytest.skip
            refuse("needs ../shared" if marker == "shared" else "needs chromium on the PATH")
