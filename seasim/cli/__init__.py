"""The ``seasim`` command. Each subcommand imports what it needs only when it runs."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress

from cyclopts import App, CycloptsError, Parameter

from seasim.cli import (
    animate,
    bench,
    check,
    compare,
    convert,
    decay,
    example,
    export_fmu,
    fit,
    fit_excitation,
    linearise,
    reduce,
    repair,
    run,
    seakeeping,
    ss_fitting,
    sweep,
    validate,
)
from seasim.cli.output import announcements, print_error
from seasim.errors import InputError
from seasim.files import is_out_of_room
from seasim.garbage import collect_seldom
from seasim.version import __version__

app = App(
    name="seasim",
    help="Motions of ships, platforms and wave energy converters in time, from a solver's files.",
    version=__version__,
    help_format="plaintext",
    default_parameter=Parameter(negative=()),
    result_action="return_value",
)
_COMMANDS: list[Callable[..., int]] = [
    example.example,
    run.run,
    sweep.sweep,
    animate.animate,
    fit.fit,
    validate.validate,
    decay.decay,
    check.check,
    convert.convert,
    compare.compare,
    reduce.reduce,
    repair.repair,
    ss_fitting.ss_fitting,
    fit_excitation.fit_excitation,
    seakeeping.seakeeping,
    linearise.linearise,
    export_fmu.export_fmu,
    bench.bench,
]
for order, command in enumerate(_COMMANDS):
    app.command(command, sort_key=order)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Returns 0 on success, 1 when a check fails, and 2 on bad input."""
    if arguments is None:
        collect_seldom()
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a legacy console has no Greek letters
    try:
        with announcements():
            return int(app(arguments, exit_on_error=False, print_error=False) or 0)
    except CycloptsError as error:
        message = f"{error} See 'seasim --help'."
    except InputError as error:
        message = str(error)
    except MemoryError:
        message = "Out of memory. Shorten the run, or lengthen dt."
    except BrokenPipeError:
        return 0
    except Exception as error:
        if os.environ.get("SEASIM_DEBUG"):
            raise
        message = _explained(error)
    with suppress(OSError):  # what is printed may go to the same full disk
        print_error(message, as_json="--json" in arguments)
    return 2


def _explained(error: Exception) -> str:
    if is_out_of_room(error):
        return (
            f"Cannot write the output or the compiled code: {error}. Write elsewhere, or make "
            "room. NUMBA_CACHE_DIR says where the compiled code is kept."
        )
    return (
        f"Unexpected {type(error).__name__}: {error}. This is a fault in seasim; set "
        "SEASIM_DEBUG=1 to see where, and please report it."
    )
