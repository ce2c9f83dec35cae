"""``seasim example``."""

import shlex
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from seasim.cli.options import Json
from seasim.cli.output import print_json, say


def example(
    name: str = "ship",
    folder: Path = Path(),
    /,
    *,
    list_all: Annotated[bool, Parameter(name="--list")] = False,
    force: bool = False,
    json: Json = False,
) -> int:
    """Copy a working scenario and its data.

    Parameters
    ----------
    name
        Which one.
    folder
        Where to.
    list_all
        List the examples instead.
    force
        Replace files that you have changed.
    """
    from seasim.studies.examples import copy_example, example_titles

    if list_all:
        titles = example_titles()
        if json:
            print_json({"examples": titles})
        else:
            say("\n".join(f"{name:10}{title}" for name, title in titles.items()))
        return 0
    files = copy_example(name, folder, force=force)
    if json:
        print_json({"scenario": files[0], "files": files})
    else:
        say(f"Wrote {' and '.join(map(str, files))}. Now:\n")
        say(f"    seasim run {shlex.quote(str(files[0]))}")
    return 0
