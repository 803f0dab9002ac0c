"""The life of the Node process. Each test has a Python of its own."""

import gc
import os
import pty
import signal
import subprocess
import sys
import time

import psutil
import pytest
import tidelab as tl

PRELUDE = """
import os, signal, sys, tidelab as tl
satellite = tl.Satellite(model=tl.plummer(mass=1e7, scale_radius=1), particles=200)
node = tl._engine.running().process.pid
LONG = dict(until=300, snapshot_every=0.2, folder="run", threads=1)
def when_under_way(action, done=[]):
    def hear(progress):
        if progress.time.value > 0.5 and not done:
            done.append(action())
    return hear
"""


def start(folder, code, **options):
    line = [sys.executable, "-u", "-c", PRELUDE + code]
    return subprocess.Popen(line, cwd=folder, text=True, stdout=subprocess.PIPE, start_new_session=True, **options)


def has_ended(pid, seconds=60):
    for _ in range(10 * seconds):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.1)
    return False


def test_ctrl_c_stops_the_job_and_keeps_the_run(tmp_path):
    reading, terminal = pty.openpty()
    child = start(
        tmp_path,
        """
try:
    satellite.evolve(**LONG, on_progress=when_under_way(lambda: print(node)))
except KeyboardInterrupt:
    reached = satellite.times[-1].value
    print(0 < reached < 300, os.path.exists("run/writer.lock"))
    print(satellite.evolve(until=reached + 0.2).times[-1].value > reached)
""",
        stderr=terminal,
    )
    node = int(child.stdout.readline())
    os.killpg(child.pid, signal.SIGINT)
    assert child.communicate()[0].split() == ["True", "False", "True"]
    assert "█" in (bar := os.read(reading, 9999).decode()) or "░" in bar
    assert has_ended(node)


def test_node_ends_with_a_python_that_is_killed_however_busy(tmp_path):
    child = start(tmp_path, "print(node); tl.Satellite(model=satellite.model, particles=4_000_000).integrals")
    node = int(child.stdout.readline())
    time.sleep(0.3)
    child.kill()
    child.wait()
    assert has_ended(node, seconds=8)


def test_if_node_dies_the_error_says_so_and_the_folder_is_whole(tmp_path):
    code = """
kill = lambda: os.kill(node, signal.SIGKILL)
for attempt in (lambda: satellite.evolve(**LONG, on_progress=when_under_way(kill)), lambda: satellite.times):
    try:
        attempt()
    except tl.EngineError as error:
        print(error)
print(len(tl.Satellite.open("run").evolve(until=len(os.listdir("run")), threads=1).times) > 10)
"""
    first, second, resumed = start(tmp_path, code).communicate()[0].splitlines()
    assert first == second
    assert "Node process was killed by signal 9" in first
    assert resumed == "True"


def test_without_node_the_error_is_one_line(tmp_path):
    child = start(tmp_path, "", env=os.environ | {"PATH": str(tmp_path)}, stderr=subprocess.PIPE)
    assert "conda install -c conda-forge nodejs" in child.communicate()[1].splitlines()[-1]


def test_a_forked_child_has_an_engine_of_its_own(tmp_path):
    code = """
if os.fork() == 0:
    print(tl.plummer(mass=2, scale_radius=1e-3).mass.value, tl._engine.running().process.pid != node)
    os._exit(0)
os.wait()
print(satellite.particles)
"""
    assert start(tmp_path, code).communicate()[0].split() == ["2.0", "True", "200"]


def test_objects_are_freed_when_python_drops_them(model):
    gc.collect()
    before = tl._calls.operate("held")
    satellite = tl.Satellite(model=model, particles=10)
    same = [satellite.total for _ in range(3)]
    assert same[0] is same[2]
    assert tl._calls.operate("held") == before + 2
    del satellite, same
    assert tl._calls.operate("held") == before


def test_a_warning_that_is_an_error_leaves_the_engine_usable(model):
    with pytest.raises(tl.TidelabWarning):
        tl.hernquist(mass=1e7, scale_radius=900, truncation_radius=17)
    assert model.mass.value == 4.5e7
