"""Cores, a local Dask cluster, many workbooks, and the progress bar."""

import os
import signal
import socket
import subprocess
import sys
from functools import partial

import psutil
import pytest

from books import command, write_template
from coordxl.errors import InputError
from coordxl.work import cluster, tasks
from coordxl.work.workers import WorkersFailed, working
from coordxl_addin.jobs import batch
from sample_tasks import number_and_process, refuse
from waiting import LONG, all_end

STEPPED = {"solver": "STEP", "days": 2, "tracking": "HIGHEST"}


@pytest.fixture
def template(tmp_path):
    return write_template(tmp_path / "station.xlsx", "ap28-transmit")


def result_of(path, *options):
    assert command("run", path, *options).exit_code == 0
    return path.with_suffix(".result.xlsx").read_bytes()


def test_a_result_is_the_same_file_on_one_core_on_three_and_on_a_cluster(dask, tmp_path):
    path = write_template(tmp_path / "stepped.xlsx", "sf1485-transmit", **STEPPED)
    before = dask.scheduler.n_tasks
    options = (["--jobs", 1], ["--jobs", 3], ["--scheduler", dask.scheduler_address])
    assert len({result_of(path, *each) for each in options}) == 1
    assert dask.scheduler.n_tasks >= before + 10


def test_tasks_go_to_other_processes_and_come_back_in_order(dask):
    for where in ({"jobs": 2}, {"scheduler": dask.scheduler_address}):
        with working(**where):
            for _ in range(100):  # until the second worker has started
                numbers, processes = zip(*tasks.spread("", number_and_process, range(10)), strict=True)
                assert numbers == tuple(range(10))
                if len(set(processes)) == 2:
                    break
        assert len(set(processes)) == 2


def test_a_fault_in_a_task_comes_back_as_itself(dask):
    with working(scheduler=dask.scheduler_address), pytest.raises(InputError, match="number is 0"):
        tasks.spread("", refuse, range(4))


def test_a_cluster_that_does_not_answer_or_has_another_version_is_refused(dask, template, monkeypatch):
    monkeypatch.setattr("coordxl.__version__", "9.0")
    with pytest.raises(WorkersFailed, match=r"allowed: 9\.0"):
        cluster.Cluster(dask.scheduler_address)
    monkeypatch.setattr(cluster, "CONNECT_S", 1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert "No Dask scheduler answers" in command("run", template, "--scheduler", address).stderr
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "coordxl[cluster]" in command("run", template, "--scheduler", address).stderr


@pytest.mark.parametrize("on_cluster", [False, pytest.param(True, marks=pytest.mark.xdist_group("dask"))])
def test_of_many_workbooks_a_bad_one_stops_no_other(on_cluster, request, tmp_path, monkeypatch):
    where = ["--scheduler", request.getfixturevalue("dask").scheduler_address] if on_cluster else ["-j", 2]
    monkeypatch.setattr(batch, "AT_ONCE", 2)
    paths = [write_template(tmp_path / f"{n}.xlsx", "ap28-transmit", power_dbw=n) for n in (10, 999, 20, 30)]
    done = command("run", *paths, "-o", tmp_path / "out", "--lang", "es", *where)
    assert (done.exit_code, "999.xlsx" in done.stderr) == (1, True)
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == [f"{n}.result.xlsx" for n in (10, 20, 30)]
    assert (tmp_path / "out" / "30.result.xlsx").read_bytes() == result_of(paths[-1], "--lang", "es")


def test_a_heavy_job_among_light_ones_waits_and_then_has_no_limit():
    def cost(seconds):
        tasks.afford(seconds)
        return seconds

    assert list(batch.outcomes("", cost, [1, 900, 2])) == [(0, 1), (2, 2), (1, 900)]


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_a_terminal_shows_a_bar_and_ctrl_c_ends_every_worker(tmp_path):
    path, (screen, terminal) = write_template(tmp_path / "long.xlsx", "sf1485-transmit", **LONG), os.openpty()
    arguments = [sys.executable, "-m", "coordxl_addin", "run", path, "-j", "2"]
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job ignores Ctrl+C, and so would this
    with subprocess.Popen(arguments, stderr=terminal, env=os.environ | {"TERM": "xterm"}, preexec_fn=heed) as running:
        os.close(terminal)
        shown = b""
        while b"Stepping through time" not in shown or b"%" not in shown or not psutil.Process(running.pid).children():
            shown += os.read(screen, 1000)
        workers = psutil.Process(running.pid).children()
        running.send_signal(signal.SIGINT)
        while b"Cancelled" not in shown:
            shown += os.read(screen, 1000)
    os.close(screen)
    assert (running.returncode, list(tmp_path.iterdir())) == (130, [path])
    assert workers and all_end(workers)
