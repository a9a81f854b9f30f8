import gc
import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from coordxl.studies import STUDIES
from coordxl_addin.__main__ import COLLECT_AFTER
from coordxl_addin.validation import figures
from office import Office, uno_python

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
gc.set_threshold(COLLECT_AFTER)  # as the command does


@pytest.fixture(scope="session")
def libreoffice():
    if uno_python() is None:
        reason = "LibreOffice Calc with its Python bridge (python3-uno) is not installed"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def plain_calc(libreoffice, tmp_path_factory):
    """LibreOffice as a regulator has it: with no add-in."""
    with Office(tmp_path_factory.mktemp("plain"), with_extension=False) as office:
        yield office


@pytest.fixture(scope="session")
def calc(libreoffice, tmp_path_factory):
    """LibreOffice after `coordxl addin install`."""
    with Office(tmp_path_factory.mktemp("calc"), with_extension=True) as office:
        yield office


@pytest.fixture(scope="session")
def shared():
    """Real files and ITU-R's examples, which are kept beside the checkout and not in it."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip(f"the reference data is not in {folder}")
    return folder


@pytest.fixture(scope="session")
def chapters():
    return figures.chapters()


@pytest.fixture(scope="session")
def dask():
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, memory_limit=0, **local) as started:
        yield started


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "libreoffice" in item.fixturenames:
            item.add_marker("hosts")
        elif not item.get_closest_marker("xdist_group") and (group := _group_of(item)):
            item.add_marker(pytest.mark.xdist_group(group))


def _group_of(item):
    """Tests that share something slow go to one worker: a fixture, or a study's example."""
    given = item.callspec.params.values() if hasattr(item, "callspec") else ()
    studies = (one for one in given if isinstance(one, str) and one in STUDIES)
    return next(iter([*(name for name in ("dask", "chapters") if name in item.fixturenames), *studies]), None)


def pytest_xdist_auto_num_workers():
    """On Windows, xdist cannot start its workers from a path that is not plain ASCII in every code page."""
    return None if sys.platform != "win32" or (sys.executable + __file__).isascii() else 0
