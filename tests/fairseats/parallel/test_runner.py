import asyncio
import os
import signal
import socket
import subprocess
import sys
from unittest.mock import Mock

import dask
import psutil
import pytest

from fairseats.parallel import clusters, dispatch, runner
from fairseats.parallel.runner import running
from reference.errors import InputError
from tests.cluster import running_cluster
from tests.fairseats.parallel.chores import lost, perform
from tests.support import ROOT

ECHOES = [("echo", number) for number in range(12)]


def answers(tasks, **where):
    with running(perform, tasks, if_lost=lost, **where) as finished:
        return {task: answer for task, (answer, _) in finished}


@pytest.mark.parametrize("workers", [None, 1])
def test_one_process_draws_each_task_only_when_its_turn_comes(workers):
    tasks = iter(ECHOES)
    with running(perform, tasks, if_lost=lost, workers=workers) as finished:
        assert next(finished) == (ECHOES[0], (0, os.getpid()))
    assert list(tasks) == ECHOES[1:]


def test_a_local_cluster_stays_on_loopback_and_outlives_its_workers(tmp_path, capfd):
    fragile, fatal = ("die once", str(tmp_path / "died")), ("die", None)
    with (
        # As on a busy machine, where a worker takes longer to restart than Dask cares to wait.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1ms"}),
        running(perform, [fragile, fatal, *ECHOES], if_lost=lost, workers=2) as finished,
    ):
        results = [next(finished)]
        hosts = listening_hosts()
        results += finished
    assert hosts == {"127.0.0.1"}
    assert len(results) == len(ECHOES) + 2
    assert {task: answer for task, (answer, _) in results} == {
        **answers([*ECHOES, fragile]),
        fatal: "lost",
    }
    assert os.getpid() not in {process for _, (_, process) in results}
    assert capfd.readouterr().err == ""


def test_a_local_cluster_with_no_worker_left_is_an_error_and_no_endless_wait():
    with clusters.local_client(1) as client:
        client.cluster.workers[0].close_gracefully()  # It will not be restarted.
        with pytest.raises(InputError, match="every worker has died"):
            list(dispatch._results(client, perform, iter([("die", None)]), lost))


def listening_hosts():
    hosts = set()
    for process in [psutil.Process(), *psutil.Process().children(recursive=True)]:
        try:
            sockets = process.net_connections()
        except psutil.NoSuchProcess:
            continue
        hosts |= {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN}
    return hosts


INTERRUPTED = """
from fairseats.parallel.runner import running
from tests.fairseats.parallel.chores import lost
from tests.fairseats.parallel.chores import perform
try:
    with running(perform, [("hang", 3600)], if_lost=lost, workers=2) as finished:
        list(finished)
except KeyboardInterrupt:
    print("stopped")
"""


def test_ctrl_c_stops_busy_workers_quietly():
    with subprocess.Popen(
        [sys.executable, "-c", INTERRUPTED],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as client:
        try:
            assert client.stdout.readline() == "hanging\n"
            os.killpg(client.pid, signal.SIGINT)
            # The pipes close only when the workers, which share them, have gone too.
            assert client.communicate(timeout=120) == ("stopped\n", "")
        finally:
            client.kill()


def test_a_running_cluster_answers_raises_and_may_vanish(tmp_path):
    with running_cluster(tmp_path / "cluster") as (address, scheduler):
        assert answers(ECHOES, scheduler=address) == answers(ECHOES)
        with pytest.raises(InputError, match="no thanks"):
            answers([("refuse", "no thanks")], scheduler=address)
        tasks = [ECHOES[0]] * 100
        with running(perform, tasks, if_lost=lost, scheduler=address) as finished:
            next(finished)
            scheduler.kill()
            with pytest.raises(InputError, match="run again to resume"):
                list(finished)


@pytest.mark.parametrize("listens", [False, True])
def test_a_port_with_no_scheduler_is_a_clear_error(listens, monkeypatch):
    monkeypatch.setattr(clusters, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            answers(ECHOES, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")


@pytest.mark.parametrize(
    ("found", "cause"), [("0.0.1", "has fairseats 0.0.1"), (ImportError, "lacks")]
)
def test_a_cluster_must_have_our_version(found, cause):
    client = Mock(run_on_scheduler=Mock(side_effect=[found]), run=Mock(return_value={}))
    with pytest.raises(InputError, match=cause):
        clusters._require_same_version(client)


def test_no_tasks_need_no_cluster(monkeypatch):
    monkeypatch.setattr(clusters, "LocalCluster", None)
    assert answers([], workers=2) == {}


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        ({"workers": 2, "scheduler": "tcp://127.0.0.1:8786"}, "not both"),
        ({"workers": 0}, "from 1 to"),
        ({"workers": 10**6}, "from 1 to"),
        ({"scheduler": ""}, "needs an address"),
        ({"scheduler": "127.0.0.1"}, "a host and a port"),
        ({"scheduler": ":8786"}, "a host and a port"),
        ({"scheduler": "127.0.0.1:port"}, "a host and a port"),
    ],
)
def test_senseless_places_are_refused_before_connecting(where, cause, monkeypatch):
    monkeypatch.setattr(clusters, "Client", None)
    with pytest.raises(InputError, match=cause):
        answers(ECHOES, **where)


def test_without_dask_only_one_process_works(monkeypatch):
    monkeypatch.setattr(runner, "find_spec", lambda name: None)
    assert len(answers(ECHOES, workers=1)) == len(ECHOES)
    with pytest.raises(InputError, match="pip install"):
        answers(ECHOES, workers=2)


def test_a_cluster_that_will_not_close_is_abandoned_and_its_workers_ended(monkeypatch):
    async def never(cluster):
        await asyncio.Event().wait()

    monkeypatch.setattr(clusters, "CLOSE_SECONDS", 0.2)
    with clusters.local_client(1) as client:
        cluster = client.cluster
        supervised = cluster.workers[0].process
        worker = psutil.Process(supervised.pid)
        supervised.status = clusters.Status.starting
        monkeypatch.setattr(clusters.LocalCluster, "_close", never)
    monkeypatch.undo()
    try:
        # Dask cannot close the cluster until it has seen the exit, which ends the feigned status.
        cluster.sync(supervised.stopped.wait, callback_timeout=30)
        assert not worker.is_running()
    finally:
        cluster.close(timeout=30)
