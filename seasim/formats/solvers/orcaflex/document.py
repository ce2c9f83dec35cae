"""An OrcaFlex file as nested sections, each of which knows its place for a message."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.formats.text import read_text
from seasim.limits import check_depth


@dataclass(frozen=True)
class Section:
    place: str
    items: dict[str, Any]

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.place}: {problem}")

    def key(self, *starts: str) -> str | None:
        """The key that is one of `starts`, or a table whose first column is."""
        return next((key for key in self.items if key.partition(",")[0] in starts), None)

    def text(self, key: str, default: str = "") -> str:
        value = self.items.get(key, default)
        return value if isinstance(value, str) else default

    def choice(self, key: str, meanings: dict[str, Any]) -> Any:
        """What the word under `key` means. The first is OrcaFlex's default."""
        word = self.text(key, next(iter(meanings))).lower()
        if word not in meanings:
            raise self.error(f"{key} is '{word[:40]}'. Only {' or '.join(meanings)} can be read.")
        return meanings[word]

    def section(self, key: str) -> "Section":
        value = self.items.get(key)
        return Section(f"{self.place}, {key}", value if isinstance(value, dict) else {})

    def sections(self, key: str) -> list["Section"]:
        value = self.items.get(key)
        items = (
            [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []
        )
        return [
            Section(f"{self.place}, {key} {str(item.get('Name', k))[:40]}", item)
            for k, item in enumerate(items, 1)
        ]

    def numbers(self, name: str, shape: tuple[int, ...], default: Any = None) -> Array:
        """−1 in `shape` is any length. `default` stands in for a missing key, and for each ~."""
        key = self.key(name)
        if key is None and default is None:
            raise self.error(f"{name} is missing. Save the whole model from OrcaFlex as text.")
        try:
            words = np.array(self.items[key] if key else np.full(shape, "~"), dtype=str)
            values = np.where(words == "~", "nan", words).astype(float)
            if values.ndim != len(shape):
                raise ValueError
            values = values.reshape(shape)
        except (ValueError, TypeError):
            size = " by ".join(str(k).replace("-1", "any") for k in shape) or "one"
            raise self.error(f"{name} should hold {size} number(s). Correct it.") from None
        if default is None and np.isnan(values).any():
            raise self.error(f"{name} has no value. Give it one.")
        return values if default is None else np.where(np.isnan(values), default, values)


def read_document(path: Path) -> Section:
    """Every scalar stays text. It is built from events, which cannot exhaust the stack."""
    try:
        import yaml
    except ImportError:
        raise InputError(f'{path} needs PyYAML: pip install "seasim[orcaflex]".') from None
    text = read_text(path)
    open_lists: list[list[Any]] = [[]]
    try:
        for event in yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)):
            if isinstance(event, yaml.ScalarEvent):
                open_lists[-1].append(event.value[:1000])
            elif isinstance(event, yaml.CollectionStartEvent):
                open_lists.append([])
                check_depth(path, len(open_lists))
            elif isinstance(event, yaml.CollectionEndEvent):
                items: Any = open_lists.pop()
                if isinstance(event, yaml.MappingEndEvent):
                    items = dict(zip(map(str, items[::2]), items[1::2], strict=True))
                open_lists[-1].append(items)
            elif isinstance(event, yaml.AliasEvent):
                line = event.start_mark.line + 1
                raise InputError(f"{path}, line {line}: it has an alias. Save it from OrcaFlex.")
    except yaml.YAMLError as error:
        cause = " ".join(str(error).replace('in "<unicode string>",', "at").split())[:200]
        raise InputError(f"{path}: not valid YAML ({cause}). Save it again.") from None
    top = next(iter(open_lists[0]), None)
    top = top if isinstance(top, dict) else {}
    if "# Program: OrcaFlex" in text[:200] and list(top)[-1:] == ["VesselTypes"]:
        warn(f"{path} ends inside its vessel types, so it may be cut off.")
    return Section(str(path), top)
