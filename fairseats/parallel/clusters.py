"""A Dask client: for a cluster started here on loopback, or for one that is already running."""

import asyncio
import logging
import os
import signal
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.metadata import version
from multiprocessing import resource_tracker
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

import dask
from distributed import Client, LocalCluster, Security, rpc

from fairseats.notices import notice
from reference.errors import InputError

CONNECT_SECONDS = 5
_LOOPBACK = "127.0.0.1"
_LOCAL_SETTINGS = {
    # Dask always opens HTTP ports. They are on loopback, and with no routes they serve nothing.
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.scheduler.allowed-failures": 1,
    # A solver may hold the interpreter for long, which does not mean that its worker is dead.
    "distributed.scheduler.worker-ttl": None,
    "distributed.worker.profile.enabled": False,
}


@contextmanager
def local_client(workers: int) -> Iterator[Client]:
    with ExitStack() as stack:
        stack.enter_context(_quiet())
        scratch = stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))
        stack.enter_context(dask.config.set(_LOCAL_SETTINGS, temporary_directory=scratch))
        with _interrupts_held():
            cluster = LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                processes=True,
                host=_LOOPBACK,
                dashboard_address=f"{_LOOPBACK}:0",
                scheduler_kwargs={"dashboard": False},
                memory_limit=0,
                env={"TMPDIR": scratch},  # So that a killed worker leaves nothing behind.
                silence_logs=logging.CRITICAL + 1,
            )
            stack.callback(_stop, cluster)
        yield stack.enter_context(Client(cluster, set_as_default=False))


@contextmanager
def remote_client(address: str) -> Iterator[Client]:
    _require_address(address)
    with _quiet():
        try:
            asyncio.run(asyncio.wait_for(_greet(address), CONNECT_SECONDS))
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:  # Whatever else listens there can fail the handshake any way.
            cause = str(error) or f"no answer within {CONNECT_SECONDS} seconds"
            raise InputError(f"cannot reach a Dask scheduler at {address}: {cause}") from None
        try:
            _require_same_version(client)
            if not client.nthreads():
                notice(f"the scheduler at {address} has no workers yet: waiting for one")
            yield client
        finally:
            with suppress(OSError):
                client.close()


def _require_address(address: str) -> None:
    """Dask would guess at a missing host, and report a missing port obscurely."""
    with suppress(ValueError):
        parts = urlsplit(address if "://" in address else f"tcp://{address}")
        if parts.hostname and parts.port:
            return
    raise InputError(f"--scheduler needs a host and a port, as in tcp://HOST:8786, not {address!r}")


async def _greet(address: str) -> None:
    """A client would wait for ever on a port that accepts it and says nothing."""
    async with rpc(address, connection_args=Security().get_connection_args("client")) as peer:
        if (kind := (await peer.identity())["type"]) != "Scheduler":
            raise OSError(f"a {kind} listens there")


def _require_same_version(client: Client) -> None:
    ours = version("fairseats")
    advice = f"install fairseats {ours} for the scheduler and for every worker"
    try:
        theirs = {client.run_on_scheduler(version, "fairseats")}
        theirs.update(client.run(version, "fairseats").values())
    except ImportError:
        raise InputError(f"part of the cluster lacks fairseats: {advice}") from None
    if others := theirs - {ours}:
        raise InputError(f"part of the cluster has fairseats {min(others)}: {advice}")


def _stop(cluster: LocalCluster) -> None:
    """Dask would wait for busy workers, whose results nobody wants any more."""
    for nanny in list(cluster.workers.values()):
        nanny.close_gracefully()  # Do not restart it.
        if pid := nanny.pid:
            with suppress(OSError):
                os.kill(pid, signal.SIGTERM)
    cluster.close()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Threads and workers started here never see Ctrl-C, so the client alone handles it."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # Starting it later would unblock the signal.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for each event that it recovers from. FAIRSEATS_DEBUG shows them."""
    with ExitStack() as stack:
        if not os.environ.get("FAIRSEATS_DEBUG"):
            stack.enter_context(warnings.catch_warnings(action="ignore"))
            stack.callback(logging.disable, logging.root.manager.disable)
            logging.disable(logging.CRITICAL)
        yield
