"""Generate each element's table from its fields, so that TOML offers all that Python does.

An element's class loads numba, so a scenario's model is generated only for the tables it has.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import InitVar
from functools import cache, reduce
from inspect import Parameter, signature
from operator import or_
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from pydantic import create_model

import seasim
from seasim.scenario.keys import ELEMENT_TABLES, Scenario
from seasim.scenario.table import FieldsTable, Name, Table, tables_in

_PLAIN = bool, int, float, str, NoneType


def validated(document: dict[str, Any]) -> Scenario:
    """The scenario that `document` describes. It raises pydantic's `ValidationError`."""
    return _model_with(document).model_validate(document)


def whole_model() -> type[Scenario]:
    """With the table of every element."""
    return _model_with([*ELEMENT_TABLES, *map(_snake_case, dir(seasim))])


def _model_with(keys: Iterable[str]) -> type[Scenario]:
    known = frozenset(ELEMENT_TABLES.keys() & keys)
    return _model(known, _elements_named({*keys} - Scenario.model_fields.keys()))


def _elements_named(keys: set[str]) -> tuple[tuple[str, type], ...]:
    """Of those that `seasim` exports, and that have no table under another name."""
    taken = {table.describes for table in ELEMENT_TABLES.values()}
    names = [name for name in dir(seasim) if _snake_case(name) in keys and name not in taken]
    if not names:
        return ()
    from seasim.simulation.forces import Force  # which loads numba

    exported = [(name, getattr(seasim, name)) for name in names]
    return tuple(
        (name, kind)
        for name, kind in exported
        if isinstance(kind, type) and issubclass(kind, Force)
    )


def _snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


@cache
def _model(known: frozenset[str], others: tuple[tuple[str, type], ...]) -> type[Scenario]:
    keys = {key: _completed_key(Scenario, key) for key in known}
    for name, element in others:
        table: Any = _with_fields(FieldsTable, element)
        table.describes = name
        keys[_snake_case(name)] = list[table], []
    return create_model("Scenario", __base__=Scenario, **keys) if keys else Scenario


def _completed_key(outer: type[Table], key: str) -> Any:
    """The type and the default of a `key` that holds a `FieldsTable`, or a list of them."""
    written = tables_in(outer)[key]
    table: Any = _with_fields(written, getattr(seasim, written.describes))
    is_list = get_origin(outer.model_fields[key].annotation) is list
    return (list[table], []) if is_list else (table | None, None)


@cache
def _with_fields(written: type[FieldsTable], element: Any) -> type[FieldsTable]:
    """The keys that are `written` by hand, and one for each other field of the `element`."""
    hints = get_type_hints(element)
    keys = {key: _completed_key(written, key) for key in tables_in(written)}
    for name, field in signature(element).parameters.items():
        if name not in (*written.model_fields, *written.replaces):
            keys[name] = _key(field, hints[name])
    return create_model(f"{element.__name__}Table", __base__=written, **keys)


def _key(field: Parameter, hint: Any) -> Any:
    """Its type and its default. With None, as with any key left out, the element's own applies."""
    kind = Name if field.name == "name" else _in_toml(hint)
    if field.default is field.empty:
        return kind, ...
    if kind is not Any and kind is not Name and isinstance(field.default, _PLAIN):
        return kind, field.default
    return kind, None


def _in_toml(hint: Any) -> Any:
    """What TOML has for a field's type. Anything else is left for the element to check."""
    origin, parts = get_origin(hint), get_args(hint)
    if isinstance(hint, InitVar):
        return _in_toml(hint.type)
    if hint in _PLAIN or origin is Literal:
        return hint
    if origin in (Union, UnionType):
        kinds = [_in_toml(part) for part in parts]
        return Any if Any in kinds else reduce(or_, kinds)
    if origin in (Sequence, list):
        return list[_in_toml(parts[0])]  # type: ignore[misc]
    return dict[str, Any] if origin in (Mapping, dict) else Any
