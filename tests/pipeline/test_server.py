"""A job that the server forks behaves as one that runs by itself."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from varswap.pipeline.jobs.cache import command
from varswap.pipeline.jobs.client import SERVER_VARIABLE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the server")

RUN = f"""
import os, sys
from varswap.pipeline.jobs.server import start_server
start_server("decimal", "not_installed")
print(os.environ["{SERVER_VARIABLE}"], flush=True)
sys.stdin.read()
"""
JOBS = """
import os, time
from pathlib import Path
IMPORTER, calls = os.getpid(), []

def describe():
    calls.append(1)
    print(os.getpid() != IMPORTER, len(calls), Path.cwd().name, os.environ["MARK"])

def refuse():
    raise ValueError("bad input")

def crash():
    os.kill(os.getpid(), 9)

def wait():
    try:
        print("started", flush=True)
        time.sleep(60)
    finally:
        print("cleaned up")
"""


@pytest.fixture
def start(tmp_path):
    (tmp_path / "some_jobs.py").write_text(JOBS)
    (tmp_path / "work").mkdir()
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, "-c", RUN], stdin=subprocess.PIPE, env=environment, **pipes
    ) as run:
        folder = run.stdout.readline().strip()
        environment |= {SERVER_VARIABLE: folder, "MARK": "mine"}
        yield lambda name, **options: subprocess.Popen(
            command(f"some_jobs:{name}"), cwd=tmp_path / "work", env=environment, **pipes, **options
        )
        run.kill()
    deadline = time.monotonic() + 30
    while Path(folder).exists() and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not Path(folder).exists(), "the server outlived its run"


def test_jobs_share_imports_and_nothing_else(start):
    for _ in range(2):
        assert start("describe").communicate() == ("True 1 work mine\n", "")


def test_a_job_that_a_cluster_starts_runs_by_itself(start):
    assert start("describe", start_new_session=True).communicate()[0] == "False 1 work mine\n"


def test_a_failure_reaches_the_log_and_the_exit_status(start):
    for name, said in {"refuse": "Error: bad input", "crash": "killed", "absent": "absent"}.items():
        job = start(name)
        assert said in job.communicate()[1]
        assert job.returncode == 1


def test_a_job_stops_with_its_command(start):
    with start("wait") as job:
        assert job.stdout.readline() == "started\n"
        job.kill()
        assert job.stdout.read() == "cleaned up\n"
