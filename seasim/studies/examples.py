"""The scenarios that ship with seasim."""

import tomllib
from pathlib import Path

from seasim.errors import InputError, check_choice
from seasim.files import PathLike, replacing, together

_PACKAGE = Path(__file__).resolve().parents[1]


def example_files() -> dict[str, Path]:
    """Each example's scenario file: inside an installed package, or beside a checkout's."""
    installed = _PACKAGE / "scenarios"
    folder = installed if installed.is_dir() else _PACKAGE.parent / "scenarios"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def example_titles() -> dict[str, str]:
    return {name: _tables(path)["title"] for name, path in example_files().items()}


def copy_example(name: str, folder: PathLike = ".", *, force: bool = False) -> list[Path]:
    """Copy a scenario and its data into `folder`; the scenario is first in the list returned."""
    examples = example_files()
    check_choice("example", name, examples)
    source = examples[name]
    names = filter(None, [source.name, _tables(source).get("hydro", {}).get("file")])
    copies = {Path(folder) / name: (source.parent / name).read_bytes() for name in names}
    for target, content in copies.items():
        if not force and target.is_file() and target.read_bytes() != content:
            raise InputError(
                f"{target} exists, and differs from the example. Choose another folder, or add "
                "--force to replace it."
            )
    with together():
        for target, content in copies.items():
            with replacing(target) as temporary:
                temporary.write_bytes(content)
    return list(copies)


def _tables(path: Path) -> dict:
    return tomllib.loads(path.read_text(encoding="utf-8"))
