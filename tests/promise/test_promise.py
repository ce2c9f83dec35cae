"""A program written against a release keeps working."""

import json

import pytest

from tests.promise.interface import commands, described, resolve, scenario_keys
from tests.support import ROOT

RELEASES = {
    path.stem.removeprefix("interface-"): json.loads(path.read_text())
    for path in sorted((ROOT / "tests" / "stored").glob("interface-*.json"))
}


def broken_calls(released, today):
    """The released parameters that moved, went or changed default, and any new required one."""

    def serves(new, old):
        place, name, default = old
        return (
            place in (None, new[0]) and name in (None, new[1]) and default in ("required", new[2])
        )

    lost = [old for old in released if not any(serves(new, old) for new in today)]
    asked = [old for old in released if old[2] == "required"]
    added = [new for new in today if new[2] == "required"]
    return lost + [new for new in added if not any(serves(new, old) for old in asked)]


@pytest.mark.parametrize(
    ("today", "broken"),
    [
        ([[0, "a", "required"], [1, "b", "1"], [None, "c", "None"]], False),
        ([[0, "a", "None"], [1, "b", "1"]], False),
        ([[0, "a", "required"], [None, "b", "1"]], True),
        ([[0, "a", "required"], [1, "b", "2"]], True),
        ([[0, "x", "required"], [1, "b", "1"]], True),
        ([[0, "a", "required"], [1, "b", "1"], [None, "c", "required"]], True),
    ],
)
def test_what_counts_as_a_break(today, broken):
    assert bool(broken_calls([[0, "a", "required"], [1, "b", "1"]], today)) == broken


@pytest.mark.parametrize("release", RELEASES)
def test_names_keep_their_arguments_and_attributes(release):
    for name, old in RELEASES[release]["names"].items():
        new = described(resolve(name))
        assert not broken_calls(old.get("parameters", []), new.get("parameters", [])), name
        for key in "choices", "bases", "members":
            assert not set(old.get(key, ())) - set(new.get(key, ())), name
        for member, arguments in old.get("members", {}).items():
            now = new["members"][member]
            assert (arguments is None) == (now is None), f"{name}.{member}"
            assert not broken_calls(arguments or [], now or []), f"{name}.{member}"


@pytest.mark.parametrize("release", RELEASES)
def test_commands_keep_their_flags(release):
    today = commands()
    for command, arguments in RELEASES[release]["commands"].items():
        assert not broken_calls(arguments, today[command]), command


@pytest.mark.parametrize("release", RELEASES)
def test_scenarios_keep_their_keys(release):
    released, today = RELEASES[release]["keys"], scenario_keys()
    for key, (default, *words) in released.items():
        assert default in ("required", today[key][0]), key
        assert set(words) <= set(today[key]), key
    for key in today.keys() - released.keys():
        in_new_table = "." in key and key.rpartition(".")[0] not in released
        assert today[key][0] != "required" or in_new_table, key
