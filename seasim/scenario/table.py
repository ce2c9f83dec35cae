"""What every table of a scenario is."""

from typing import Annotated, Any, ClassVar, get_args

from pydantic import BaseModel, ConfigDict, Field

Positive = Annotated[float, Field(gt=0)]
NotNegative = Annotated[float, Field(ge=0)]
Name = Annotated[str, Field(min_length=1, max_length=200)]
Triple = Annotated[list[float], Field(min_length=3, max_length=3)]
# Checked against the degrees of freedom once the data is read.
ByDof = Any
# Checked by what it describes.
NameOrRows = Any


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)

    def given(self, *without: str) -> dict[str, Any]:
        """The keys that the file sets, so that defaults stay with the functions they go to."""
        return self.model_dump(exclude_unset=True, exclude=set(without))


class FieldsTable(Table):
    """The table of an element, or of a part of one. `generated.py` adds a key for each field.

    Attributes
    ----------
    describes : the name under which `seasim` exports the class.
    replaces : the fields that keys of other names stand for.
    """

    describes: ClassVar[str]
    replaces: ClassVar[tuple[str, ...]] = ()


def tables_in(table: type[Table]) -> dict[str, Any]:
    """The keys of `table` that hold tables of their own."""
    return {
        name: kind
        for name, field in table.model_fields.items()
        for kind in (field.annotation, *get_args(field.annotation))
        if isinstance(kind, type) and issubclass(kind, Table)
    }
