"""Describe all that a release offers to programs.

At a release, run ``python tests/promise/interface.py > tests/stored/interface-COMMIT.json``.
"""

import dataclasses
import inspect
import json
import pkgutil
import re
from importlib import import_module
from typing import get_args

import seasim
from seasim.cli import app
from seasim.scenario.generated import whole_model
from seasim.simulation.forces import Force

IN_THE_MANUAL = ["seasim.studies.sweep.run_sweep", "seasim.__version__", "seasim.cli.main"]
# What functions return, or objects hold, under no exported name.
RETURNED = ["seasim.validation.sweep.Sweep", "seasim.validation.sweep.SweptCase"]
RETURNED += [f"seasim.validation.time_domain.{name}Comparison" for name in ("Rao", "Engine")]
RETURNED += ["seasim.radiation.system.StateSpace"]
# Through these, forces and seas talk to the engines.
FOR_THE_ENGINES = {"rows", "signals", "components"}
FOR_THE_ENGINES |= {name for name in dir(Force) if name not in ("name", "is_linear")}
# A vessel's own working, which the manual does not offer.
INSIDE_A_VESSEL = {"changed", "buoyed", "only_loses_energy", "wave_data"}
INSIDE_A_VESSEL |= {"with_radiation", "with_reactions", "without_memory"}


def resolve(name):
    module, _, last = name.rpartition(".")
    return getattr(import_module(module), last)


def exported_names():
    found = pkgutil.walk_packages(seasim.__path__, "seasim.")
    modules = ["seasim", *(module.name for module in found if "__" not in module.name)]
    return [f"{m}.{name}" for m in modules for name in getattr(import_module(m), "__all__", ())]


def parameters(function):
    """Each one's place (None for a keyword), name (None if it goes by place alone) and default."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # an exception's
        return []
    rows = []
    for place, p in enumerate(signature.parameters.values()):
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            rows.append([None, "*" if p.kind == p.VAR_POSITIONAL else "**", "any"])
            continue
        default = "required" if p.default is p.empty else re.sub(r"<.*>", "any", repr(p.default))
        name = None if p.kind == p.POSITIONAL_ONLY else p.name
        rows.append([None if p.kind == p.KEYWORD_ONLY else place, name, default])
    return rows


def members(kind):
    """The public attributes of a class's instances, with the parameters of its methods."""
    names = {
        *dir(kind),
        *(n for base in kind.__mro__ for n in vars(base).get("__annotations__", ())),
    }
    if kind.__init__ is not object.__init__ and not dataclasses.is_dataclass(kind):
        source = inspect.getsource(kind) if inspect.isfunction(kind.__init__) else ""
        names |= set(re.findall(r"self\.(\w+)(?=(?:, self\.\w+)* = )", source))
    if issubclass(kind, Force | resolve("seasim.waves.Sea")):
        names -= FOR_THE_ENGINES
    if kind is seasim.Vessel:
        names -= INSIDE_A_VESSEL
    if kind is seasim.FiniteRotation:
        names -= {"vessel"}  # which the vessel tells it
    names -= set(dir(Exception))
    return {
        name: parameters(member)
        if inspect.isfunction(member := getattr(kind, name, None))
        else None
        for name in sorted(names)
        if not name.startswith("_")
    }


def described(value):
    if isinstance(value, type):
        bases = [base.__name__ for base in value.__mro__ if base is not object]
        return {"parameters": parameters(value), "members": members(value), "bases": bases}
    if callable(value):
        return {"parameters": parameters(value)}
    return {"choices": list(value)} if isinstance(value, tuple | dict) else {}


def commands():
    """By command, its arguments in the form of `parameters`, with one row for each spelling."""
    found = {}
    for command in (name for name in app if not name.startswith("-")):
        rows = found[command] = []
        for argument in app[command].assemble_argument_collection(
            default_parameter=app.default_parameter
        ):
            if not argument.children:
                default = "required" if argument.required else str(argument.field_info.default)
                flags = [name for name in argument.names if name.startswith("-")]
                rows += [[argument.index, flag, default] for flag in flags or [None]]
    return found


def scenario_keys(table=None, prefix=""):
    """Each key's default, and the words that it may hold."""
    keys = {}
    for name, field in (table or whole_model()).model_fields.items():
        kinds = [field.annotation, *get_args(field.annotation)]
        inner = [kind for kind in kinds if hasattr(kind, "model_fields")]
        default = "required" if field.is_required() else "any" if inner else repr(field.default)
        keys[prefix + name] = [default, *(kind for kind in kinds if isinstance(kind, str))]
        for kind in inner:
            keys |= scenario_keys(kind, f"{prefix}{name}.")
    return keys


if __name__ == "__main__":
    names = {name: described(resolve(name)) for name in exported_names() + IN_THE_MANUAL + RETURNED}
    parts = {"names": names, "commands": commands(), "keys": scenario_keys()}
    blocks = [
        f'"{title}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        + "\n}"
        for title, part in parts.items()
    ]
    print("{" + ",\n".join(blocks) + "}")
