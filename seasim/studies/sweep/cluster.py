"""A Dask cluster as an executor that says why it has stopped, and never waits for ever."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from seasim.errors import InputError, announce
from seasim.version import __version__

PATIENCE = 30.0  # s without any worker
_THEIR_VERSION = "__import__('seasim').__version__"  # text, since they may lack our functions


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._vetted: set[str] = set()
        self._alone_since: float | None = None
        self.executor = client.get_executor(pure=False)

    def threads(self) -> int:
        """Of all workers. Raises if the scheduler is gone, or no worker is or can be of use."""
        if self._client.status != "running":
            raise self.failure("its scheduler has stopped")
        workers = self._client.sync(self._client.scheduler.ncores, callback_timeout=PATIENCE)
        self._vet([address for address in workers if address not in self._vetted])
        if workers:
            self._alone_since = None
        elif self._alone_since is None:
            self._alone_since = time.monotonic()
            announce(f"Waiting up to {PATIENCE:g} s for a worker to join {self._address}")
        elif time.monotonic() - self._alone_since > PATIENCE:
            raise self.failure("no worker has joined. Start one with 'dask worker'")
        return sum(workers.values())

    def _vet(self, workers: list[str]) -> None:
        if not workers:
            return
        answers = self._client.run(eval, _THEIR_VERSION, {}, workers=workers, on_error="return")
        for worker, answer in answers.items():
            if isinstance(answer, ImportError):
                raise self.failure(f"the worker {worker} lacks seasim. Install it there")
            if isinstance(answer, str) and answer != __version__:
                raise self.failure(f"the worker {worker} has seasim {answer}, not {__version__}")
            self._vetted.add(worker)

    def failure(self, cause: str) -> InputError:
        return InputError(
            f"The cluster at {self._address} failed: {cause}. Run the command again to resume."
        )


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    """Once a worker has joined."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "seasim[dask]".') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Start it with 'dask scheduler'."
        ) from None
    cluster = Cluster(client, address)
    logging.getLogger("distributed.client").addFilter(_is_no_traceback)
    try:
        while not cluster.threads():
            time.sleep(0.2)
        yield cluster
    except InputError:
        raise
    except Exception as error:  # a lost scheduler or worker shows as one of many kinds
        lost = client.status != "running" or isinstance(error, OSError)
        cause = "its scheduler has stopped" if lost else f"{type(error).__name__}: {error}"
        raise cluster.failure(cause) from error
    finally:
        with suppress(Exception):
            client.close(timeout=2)


def _is_no_traceback(record: logging.LogRecord) -> bool:
    """Dask logs one for a lost scheduler, even after the client has closed."""
    return not record.exc_info
