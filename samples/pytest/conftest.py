"""A printer for each test. Run the tests with: tlspclink test --golden labels -- python3 -m pytest"""
import hashlib
import json
import os
import re
import urllib.request
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pytest

# The emulator is on this machine, so a proxy must not be asked.
_http = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def _call(method: str, url: str, body: object = None) -> Any:
    data = None if body is None else json.dumps(body).encode()
    with _http.open(urllib.request.Request(url, data, method=method)) as response:
        return json.loads(response.read() or "null")


def _name_of(test_id: str) -> str:
    """A test's id as a folder's name. The hash keeps ids apart that differ only in what is replaced."""
    words = re.sub(r"[^A-Za-z0-9_]+", "-", test_id.rsplit("::", 1)[-1]).strip("-")
    return f"{words[:80]}-{hashlib.sha256(test_id.encode()).hexdigest()[:6]}"


@dataclass
class Printer:
    address: tuple[str, int]
    pty: str | None
    api: str

    def call(self, method: str, route: str) -> Any:
        """Any route of the API, such as call("PUT", "faults/head-open")."""
        return _call(method, f"{self.api}/{route}")

    def texts(self, count: int) -> list[list[str]]:
        """Waits for so many labels, and gives the data of each one's fields."""
        labels = self.call("GET", f"labels?count={count}&wait=10")["labels"]
        return [[field["data"] for field in label["fields"]] for label in labels]


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "printer(**options): the options of the test's printer")


@pytest.fixture
def printer(request: pytest.FixtureRequest) -> Iterator[Printer]:
    if "TLSPCLINK_HTTP" not in os.environ:
        pytest.fail("There is no emulator; run pytest under tlspclink test.", pytrace=False)

    marker = request.node.get_closest_marker("printer")
    options = {"name": _name_of(request.node.nodeid), **(marker.kwargs if marker else {})}
    made = _call("POST", os.environ["TLSPCLINK_HTTP"] + "/api/v1/printers", options)
    host, port = made["tcp"].rsplit(":", 1)
    yield Printer((host, int(port)), made["pty"], made["api"])
    _call("DELETE", made["api"])
