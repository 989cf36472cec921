"""Large batches use the cores that they may, and give the same bits on any number of them."""

import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import varswap as vs
from varswap.numerics import cores
from varswap.numerics.cores import allowed_threads, share_out

SIZE = 100_003


@pytest.fixture(autouse=True)
def eight_cores(monkeypatch, tmp_path):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.delenv("NUMBA_NUM_THREADS", raising=False)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr(cores, "_CGROUP", tmp_path)


def strikes(kappa, n=12):
    model = vs.Heston(v0=0.04, kappa=kappa, theta=0.05, gamma=0.5, rho=-0.7)
    return vs.discrete_strike(model, 1, n)


@pytest.mark.parametrize(
    ("omp", "numba", "expected"),
    [
        ("", "", 8),
        ("3", "", 3),
        ("", "12", 12),
        ("1", "4", 1),
        ("4", "2", 2),
        (" 4,2", "", 4),
        ("0", "many", 8),
        ("-1", "2", 2),
    ],
)
def test_the_lesser_variable_sets_the_count(monkeypatch, omp, numba, expected):
    monkeypatch.setenv("OMP_NUM_THREADS", omp)
    monkeypatch.setenv("NUMBA_NUM_THREADS", numba)
    assert allowed_threads() == expected


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"cpu.max": "max 100000"}, 8),
        ({"cpu.max": "250000 100000"}, 3),
        ({"cpu.max": "1600000 100000"}, 8),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 8),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
    ],
)
def test_a_quota_limits_the_count(tmp_path, files, expected):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text + "\n")
    assert allowed_threads() == expected


@pytest.mark.parametrize("count", [1, 3])
def test_that_many_threads_work_at_once(monkeypatch, count):
    monkeypatch.setenv("OMP_NUM_THREADS", str(count))
    together, workers = threading.Barrier(count, timeout=60), set()

    def work(_):
        workers.add(threading.current_thread())
        together.wait()

    share_out(work, range(6))
    assert len(workers) == count
    assert [worker for worker in workers if worker.is_alive()] == [threading.current_thread()]


@pytest.mark.parametrize(
    ("shape", "n"), [((SIZE,), 12), ((SIZE // 7, 1), np.arange(1, 8)), ((3, SIZE // 3), 12)]
)
def test_the_bits_are_the_same_on_any_number_of_threads(monkeypatch, shape, n):
    kappa = np.random.default_rng(0).uniform(0, 10, shape[::-1]).T
    results = []
    for count in "123":
        monkeypatch.setenv("OMP_NUM_THREADS", count)
        results.append(strikes(kappa, n))
    assert len({result.tobytes() for result in results}) == 1
    small_batches = [strikes(part, n) for part in np.array_split(kappa.reshape(-1, 1), 8)]
    np.testing.assert_allclose(results[0].ravel(), np.concatenate(small_batches).ravel(), 1e-12)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_other_threads_and_a_forked_child_get_the_same_strikes():
    kappa = np.linspace(0, 10, SIZE)
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(strikes, [kappa] * 3))
    with multiprocessing.get_context("fork").Pool(1) as pool:
        results.append(pool.apply_async(strikes, [kappa]).get(timeout=60))
    assert {result.tobytes() for result in results} == {strikes(kappa).tobytes()}


@pytest.mark.parametrize(
    ("stop", "error"),
    [
        (lambda: signal.raise_signal(signal.SIGINT), KeyboardInterrupt),
        (lambda: 1 / 0, ZeroDivisionError),
    ],
)
def test_ctrl_c_or_an_error_stops_every_thread(stop, error):
    before, done = threading.active_count(), []

    def work(item):
        if item == 20:
            stop()
        time.sleep(0.001)
        done.append(item)

    # A suite that runs in the background inherits a SIGINT that is ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(error):
            share_out(work, range(100_000))
    finally:
        signal.signal(signal.SIGINT, handler)
    assert len(done) < 50_000
    assert threading.active_count() == before


def test_the_work_is_done_though_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    done = []
    share_out(done.append, range(5))
    assert done == [0, 1, 2, 3, 4]
