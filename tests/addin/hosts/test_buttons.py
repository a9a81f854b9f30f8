"""What the buttons do, with real processes. Each host's own tests press them through that host."""

import contextlib
import errno
import os
import shutil
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import openpyxl
import psutil
import pytest

from books import command, example, named, peek, stored, write_result, write_template
from coordxl_addin.hosts.buttons import desk, places, work
from coordxl_addin.hosts.buttons.job import Order
from coordxl_addin.workbook.reader import read_template
from coordxl_udfs.dispatch import dispatch
from coordxl_udfs.language import Voice
from coordxl_udfs.registry import FUNCTIONS
from waiting import LONG, all_end, pythons_below, until


class Host:
    """Carries out the desk's steps, and notes them."""

    def __init__(self):
        self.workbook = self.on_screen = self.formula = self.status = self.language = ""
        self.opened, self.messages, self.waiting, self.calculate = [], [], False, lambda: None

    def show(self, path, on_screen=None):
        self.workbook, self.on_screen = str(path), on_screen or path

    def press(self, action):
        self.waiting = False
        steps = {
            "copy": lambda path: shutil.copy(self.on_screen, path),
            "calculate": lambda _: self.calculate(),
            "press": self.press,
            "later": lambda _: setattr(self, "waiting", True),
            "status": lambda text: setattr(self, "status", text),
            "open": self.opened.append,
        }
        for verb, text in desk.press(action, self.workbook, self.formula, Path(self.workbook).name, self.language):
            steps.get(verb, self.messages.append)(text)


@pytest.fixture
def host(tmp_path_factory, monkeypatch):
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setattr(places, "documents", lambda: home / "documents")
    monkeypatch.setattr(places, "scratch_root", lambda: home / "scratch")
    monkeypatch.setattr(desk, "_desk", desk.Desk())
    monkeypatch.setenv("COORDXL_JOBS", "2")
    yield Host()
    desk.press("cancel", "", "", "")


@pytest.fixture
def template(tmp_path):
    return write_template(tmp_path / "estación 1.xlsx", "ap28-transmit")


def tick_until(host, reached):
    until(lambda: reached() or host.press("poll"))


def finish(host):
    tick_until(host, lambda: not host.waiting)
    assert host.status == ""


def computing_processes():
    job = next(each for each in pythons_below(psutil.Process()) if "buttons.job_process" in " ".join(each.cmdline()))
    return [job, *pythons_below(job)]


@pytest.fixture
def long_run(host, tmp_path):
    host.show(write_template(tmp_path / "long.xlsx", "sf1485-transmit", **LONG))
    host.press("run")
    tick_until(
        host,
        lambda: (
            "Stepping through time" in host.status
            and any("spawn_main" in " ".join(each.cmdline()) for each in computing_processes())
        ),
    )
    return computing_processes()


def test_run_takes_unsaved_inputs_and_opens_a_result_beside_the_template(host, template, tmp_path_factory):
    on_screen = write_template(tmp_path_factory.mktemp("screen") / "x.xlsx", "ap28-transmit", power_dbw=35)
    before = template.read_bytes()
    host.show(template, on_screen)
    host.press("run")
    assert host.status == "estación 1.xlsx: Starting"
    finish(host)
    assert (host.opened, host.messages) == ([str(template.with_suffix(".result.xlsx"))], [])
    found_km = named(peek(host.opened[0]), "greatest_km").value
    assert found_km == pytest.approx(example("ap28-transmit", power_dbw=35).distance_km.max())
    assert (template.read_bytes(), list(places.scratch_root().iterdir())) == (before, [])


def test_cancel_ends_every_process_and_leaves_nothing(host, long_run, tmp_path):
    host.press("run")
    assert "still being computed" in host.messages[-1]
    host.press("cancel")
    finish(host)
    assert all_end(long_run)
    assert host.messages[-1].startswith("Cancelled")
    assert ([*tmp_path.iterdir(), *places.scratch_root().iterdir()], host.opened) == ([tmp_path / "long.xlsx"], [])


@pytest.mark.hosts
@pytest.mark.parametrize(("victim", "said"), [("job_process", "stopped unexpectedly"), ("spawn_main", "worker")])
def test_a_killed_process_is_reported_and_leaves_nothing(victim, said, host, long_run, tmp_path):
    def percent():
        return int(host.status.partition("%")[0].split()[-1])

    process = next(each for each in long_run if victim in " ".join(each.cmdline()))
    # By then a worker has taken tasks. One that dies as it starts only leaves its share to the others.
    # Wine tells no other process's time, so there it is the progress that counts.
    tick_until(host, lambda: victim == "job_process" or (process.cpu_times().user > 3 and percent() >= 5))
    process.kill()
    finish(host)
    assert said in host.messages[-1]
    assert all_end(long_run)
    assert list(tmp_path.iterdir()) == [tmp_path / "long.xlsx"]


def test_when_the_spreadsheet_dies_the_run_ends_and_the_copy_of_its_inputs_stays(tmp_path):
    (tmp_path / "run").mkdir()
    copy = write_template(tmp_path / "run" / "long.xlsx", "sf1485-transmit", **LONG)
    order = Order("run", str(copy), str(tmp_path), [])
    script = f"from coordxl_addin.hosts.buttons.job import *; job = Job({order}); print(flush=True); input()"
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as host:
        host.stdout.readline()  # killed sooner, it could leave a process half made
        below = psutil.Process(host.pid).children(recursive=True)
        host.kill()
    assert below
    assert all_end(below)
    assert read_template(copy).inputs.days == LONG["days"]
    assert list(tmp_path.iterdir()) == [tmp_path / "run"]


def carried_out(path, folder, open_names=(), action="run"):
    return work.carry_out(Order(action, str(path), str(folder), list(open_names)), lambda _: None, lambda: None)


def test_a_result_that_is_open_or_edited_is_kept_and_the_next_name_is_taken(host, template):
    def name(*open_names):
        return Path(carried_out(template, template.parent, open_names)[0][1]).name.removeprefix("estación 1.")

    assert [name(), name(), name("ESTACIÓN 1.result.xlsx")] == ["result.xlsx", "result.xlsx", "result-2.xlsx"]
    template.with_suffix(".result.xlsx").write_text("my notes")
    template.with_name("~$estación 1.result-2.xlsx").touch()
    assert name() == "result-3.xlsx"


def test_with_no_folder_to_write_in_the_result_goes_to_the_documents(host, template):
    for folder in ("", template):  # never saved; not a folder
        (_, path), (_, said) = carried_out(template, folder)
        assert (Path(path).parent, path in said) == (places.documents(), True)


def test_a_full_disk_is_reported_and_leaves_no_partial_result(host, template, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    ((verb, said),) = carried_out(template, template.parent)
    assert (verb, "No space left" in said) == ("warn", True)
    assert [*template.parent.iterdir(), *places.documents().iterdir()] == [template]


def test_wrong_inputs_are_listed_under_the_workbooks_own_name(host, tmp_path):
    host.show(write_template(tmp_path / "wrong.xlsx", "ap28-transmit", latitude_deg=95))
    host.press("run")
    finish(host)
    assert host.messages[0].startswith("wrong.xlsx: nothing was written")
    assert "(latitude_deg) is 95" in host.messages[0]


def test_nothing_beside_a_received_workbook_is_run(host, template, monkeypatch):
    for name in ("numpy", "json", "sitecustomize", "coordxl_addin", "multiprocessing"):
        template.with_name(f"{name}.py").write_text(f"open({str(template.with_name('ran'))!a}, 'w')")
    monkeypatch.chdir(template.parent)
    host.show(template)
    host.press("run")
    finish(host)
    assert (len(host.opened), template.with_name("ran").exists()) == (1, False)


def test_run_reads_named_files_from_the_workbooks_own_folder_and_from_no_other(host, tmp_path):
    for name in ("copy", "received"):
        (tmp_path / name).mkdir()
    for name in ("received/lane.geojson", "secret.geojson"):
        (tmp_path / name).write_text('{"type": "Point", "coordinates": [0, 0]}')
    others = ["../secret.geojson", str(tmp_path / "secret.geojson")]
    if sys.platform != "win32":  # where a link needs a privilege, and Wine hides it
        (tmp_path / "received/link.geojson").symlink_to(tmp_path / "secret.geojson")
        others.append("link.geojson")

    def said(route_file):
        copy = write_template(tmp_path / "copy/ships.xlsx", "sf1649", route=None, route_file=route_file)
        return carried_out(copy, tmp_path / "received")[0][1].rpartition("allowed: ")[2]

    outside = set(map(said, others))
    assert (len(outside), "folder" in min(outside)) == (1, True)
    assert "exists" in said("absent.geojson")
    assert "LineString" in said("lane.geojson")  # it was read, and holds no route


def test_verify_reports_an_edited_result(host, tmp_path):
    book = openpyxl.load_workbook(path := write_result(tmp_path / "r.xlsx", "ap28-transmit"))
    named(book, "power_dbw").value = 1
    book.save(path)
    host.show(path)
    host.press("verify")
    finish(host)
    assert host.messages[0].startswith("r.xlsx: DIFFERS")


@pytest.mark.hosts
def test_report_takes_a_free_name_and_assess_opens_a_template_for_the_links(host, tmp_path):
    (tmp_path / "a.pdf").write_text("signed")
    (tmp_path / "copy").mkdir()
    result = write_result(tmp_path / "copy" / "a.xlsx", "ap7-transmit")
    (said,), (opened, advice) = (carried_out(result, tmp_path, action=action) for action in ("report", "assess"))
    assert (said[1].splitlines()[0][-7:], (tmp_path / "a-2.pdf").read_bytes()[:4]) == ("a-2.pdf", b"%PDF")
    assert (opened, advice[0]) == (("open", str(tmp_path / "a.assess.xlsx")), "say")


def test_new_study_never_replaces_a_file_and_holds_the_example(host):
    host.press("new/ap28-receive/en")
    host.press("new/ap28-receive/es")
    assert [Path(path).name for path in host.opened] == ["ap28-receive.xlsx", "ap28-receive-2.xlsx"]
    filled = [read_template(Path(path)) for path in host.opened]
    assert [(each.language, replace(each.inputs, station_name="")) for each in filled] == [
        (name, replace(example("ap28-receive").inputs, station_name="")) for name in ("en", "es")
    ]


def test_explain_gives_the_reason_for_an_error_and_the_steps_of_a_result(host):
    def explain(name, *arguments):
        def calculate():
            dispatch(name, arguments)
            dispatch("NOISE_TEMP", [-1.0, 1.0])  # a cell that depends on it

        host.formula, host.calculate = f'=2*{name.lower()}(A1,A2,A3)&"NOISE_TEMP("', calculate
        host.press("explain")

    explain("COORD_DISTANCE", 180.0, 6175.0, 0.01)
    assert host.messages[0].startswith("COORD_DISTANCE:\nfreq_ghz is 6175; allowed: a number from 0.1 to 105 GHz")
    explain("COORD_DISTANCE", 180.0, 6.0, 0.01)
    steps = {row[0]: row[1] for row in stored(host.opened[0])["Steps"]}
    assert (steps["freq_ghz"], steps["Result"]) == (6, pytest.approx(262.02, abs=0.005))
    host.formula, host.calculate = "=1+1", lambda: None
    host.press("explain")
    assert host.messages[-1] == desk.NO_CALL


def test_the_buttons_speak_the_language_of_the_install(host, tmp_path):
    host.language, say = "es", Voice("es")
    host.press("explain")
    host.show(write_template(tmp_path / "wrong.xlsx", "ap28-transmit", latitude_deg=95))
    host.press("run")
    finish(host)
    with contextlib.chdir(tmp_path):
        assert host.messages == [say(desk.NO_CALL), command("run", "wrong.xlsx", "--lang", "es").stderr.strip()]


def test_help_lists_every_function(host):
    host.press("help")
    assert all(set(FUNCTIONS) <= {row[0] for row in rows} for rows in stored(host.opened[0]).values())


def test_a_button_with_nothing_to_work_on_says_so(host):
    for tag in ("run", "cancel", "new/../../x/en"):
        host.press(tag)
    said = ["Open a workbook first", "Nothing is running", "This coordxl has no button"]
    assert [message[: len(start)] for message, start in zip(host.messages, said, strict=True)] == said


def test_a_workbook_in_onedrive_is_found_on_this_pc(template, monkeypatch):
    monkeypatch.setenv("OneDriveConsumer", str(template.parent))
    names = [f"https://d.docs.live.net/0123/{name}" for name in (template.name, "absent.xlsx")]  # never contacted
    assert [places.on_disk(name) for name in (*names, "Book1")] == [template, None, None]


def test_scratch_folders_are_kept_for_a_week(host):
    old, recent = places.scratch("run"), places.scratch("run")
    os.utime(old, (0, time.time() - 8 * 86_400))
    shutil.rmtree(places.scratch("page"))
    assert list(places.scratch_root().iterdir()) == [recent]
