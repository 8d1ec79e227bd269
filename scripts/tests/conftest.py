# SPDX-License-Identifier: GPL-2.0
"""Which tests run, and the kernels and other things that they share."""

import contextlib
import fcntl
import functools
from pathlib import Path

import pytest

pytest.register_assert_rewrite("common", "captures", "images", "modelled_images")

import tally  # noqa: E402
from common import succeeds  # noqa: E402
from harness import build, groups  # noqa: E402


def pytest_configure(config):
    for group in groups.ALL:
        config.addinivalue_line("markers", f"{groups.marker(group)}: make test-{group}")
    config.addinivalue_line("markers", "early: long, so it starts before the short ones")
    config.addinivalue_line("markers", "late: needs the whole machine, so it starts last")
    config.pluginmanager.register(tally)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        item.stash[tally.GROUP] = next((group for group in groups.ALL if item.get_closest_marker(
            groups.marker(group))), groups.UNMARKED)
        item.add_marker(groups.marker(item.stash[tally.GROUP]))

    # The other groups build kernels or install packages, so they have to be asked for.
    if not config.option.markexpr and not any("::" in arg for arg in config.args):
        items[:] = [item for item in items if item.stash[tally.GROUP] in groups.DEFAULT]

    items.sort(key=lambda item: bool(item.get_closest_marker("late"))
               - bool(item.get_closest_marker("early")))


@contextlib.contextmanager
def _machine(config, how):
    """Each worker's temporary folder is inside the run's. The queue keeps sharers from starving
    one that waits to be alone."""
    if not hasattr(config, "workerinput"):
        yield
        return

    folder = Path(config.option.basetemp).parent
    with (folder / "machine").open("w") as machine:
        with (folder / "queue").open("w") as queue:
            fcntl.flock(queue, fcntl.LOCK_EX)
            fcntl.flock(machine, how)
        yield


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_protocol(item):
    with contextlib.nullcontext() if "whole_machine" in item.fixturenames else \
            _machine(item.config, fcntl.LOCK_SH):
        yield


@pytest.fixture(scope="session")
def whole_machine(pytestconfig):
    """Inside "with whole_machine():", no other test runs."""
    return functools.partial(_machine, pytestconfig, fcntl.LOCK_EX)


def _kernel(config, flavour, series=build.DEFAULT_SERIES):
    """A first build takes minutes, so its progress is shown."""
    with config.pluginmanager.getplugin("capturemanager").global_and_fixture_disabled():
        return build.kernel(flavour, series)


@pytest.fixture(scope="session")
def linux():
    """The source tree of the default kernel."""
    return build.source()


@pytest.fixture(scope="session")
def uml(pytestconfig):
    return _kernel(pytestconfig, "uml")


@pytest.fixture(scope="session")
def chosen_uml(pytestconfig):
    return _kernel(pytestconfig, "uml", build.chosen_series(for_uml=True))


@pytest.fixture(scope="session")
def bare_uml(pytestconfig):
    """With no AUX bus, PM or debugfs."""
    return _kernel(pytestconfig, "uml-bare", build.chosen_series(for_uml=True))


@pytest.fixture(scope="session")
def arm64(pytestconfig):
    return _kernel(pytestconfig, "arm64", build.chosen_series())


@pytest.fixture(scope="session")
def headers():
    """The releases whose headers are installed: the newest of each series, oldest first."""
    found = build.installed_headers()
    assert found, "no headers for Linux 6.1 or later are installed"
    return found


@pytest.fixture(scope="session")
def package(tmp_path_factory):
    """What make deb builds."""
    out = tmp_path_factory.mktemp("deb")
    return Path(succeeds("make", "-s", "deb", f"OUT={out}").splitlines()[-1])
