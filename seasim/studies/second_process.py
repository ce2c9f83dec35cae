"""Hand work to a second Python process, which loads its libraries while this one is busy."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any, Self, TypeVar

from seasim.garbage import collect_seldom
from seasim.threads import usable_cores

Found = TypeVar("Found")
_FOR_FIGURES = (
    "seasim.studies.run_report",
    "seasim.report.model_figures",
    "seasim.report.motion_figures",
    "matplotlib.backends.backend_svg",
    "scipy.ndimage",
    "scipy.signal",
)


class SecondProcess:
    """It imports `modules`, and then takes calls in turn. With none, it is never started.

    It only saves time: a call that fails there, for whatever reason, is made again here.
    `multiprocessing` is no use for this, since its processes run the user's script again.
    """

    def __init__(self, modules: Sequence[str] = ()) -> None:
        self._process: Any = None
        self._messenger = ThreadPoolExecutor(1)
        if modules:
            with suppress(OSError):
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-m", __name__, *modules],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=os.environ
                    | {"OPENBLAS_NUM_THREADS": "1"}  # idle ones would spin on the other core
                    | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                )

    def start(self, function: Callable[..., Found], *arguments: Any) -> Callable[[], Found]:
        """Begin a call that has no side effects. What is returned waits for its result."""
        call = partial(function, *arguments)
        if self._process is None:
            return call
        try:
            answer = self._messenger.submit(self._ask, pickle.dumps(call, protocol=5))
        except Exception:  # pickle raises many kinds
            return call
        return lambda: call() if answer.exception() else answer.result()

    def _ask(self, message: bytes) -> Any:
        self._process.stdin.write(message)
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._process is not None:
            self._process.kill()
            self._messenger.shutdown(cancel_futures=True)
            with suppress(OSError), self._process:  # closes its pipes
                pass


def painter(wanted: bool) -> SecondProcess:
    """For a report's figures, if there is a core to spare and matplotlib has yet to be loaded."""
    helps = wanted and usable_cores() > 1 and "matplotlib.figure" not in sys.modules
    return SecondProcess(_FOR_FIGURES if helps else ())


def _serve(modules: Sequence[str]) -> None:
    """Until the input ends, or a call raises."""
    collect_seldom()
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # nothing else may print there
    for name in modules:
        import_module(name)
    while True:
        answers.write(pickle.dumps(pickle.load(sys.stdin.buffer)()))
        answers.flush()


if __name__ == "__main__":
    _serve(sys.argv[1:])
