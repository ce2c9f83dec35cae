import shutil

import pytest
from hypothesis import settings

from seasim.cli import main
from tests.support import ROOT

settings.register_profile("quick", max_examples=25, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


@pytest.fixture
def scenario(tmp_path):
    """Write a scenario beside a copy of the example data, and return its path."""
    shutil.copytree(ROOT / "scenarios" / "data", tmp_path / "data")

    def write(text, name="case.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return call
