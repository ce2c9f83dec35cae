"""A scenario's [members] table becomes `Members`."""

from pathlib import Path

from seasim.errors import InputError
from seasim.formats import read_members
from seasim.formats.openfast.input_file import InputFile
from seasim.formats.openfast.members import members_of_file
from seasim.scenario.element_keys import MembersTable
from seasim.scenario.reading import beside
from seasim.simulation.forces import Member, Members


def members_of(path: Path, table: MembersTable, in_a_model: bool = False) -> Members:
    """`in_a_model` of OpenFAST, whose reader has taken the ballast and the stretching."""
    if bool(table.file) == bool(table.tubes):
        raise InputError("give either 'file', or one [[members.tubes]] table for each member.")
    options = table.given("file", "tubes")
    if options.get("stretching") == "none":
        options["stretching"] = None
    if table.file and in_a_model:
        return members_of_file(InputFile(beside(path, table.file)), **options)
    if table.file:
        return read_members(beside(path, table.file), **options)
    members = []
    for number, tube in enumerate(table.tubes, 1):
        try:
            members.append(Member(**tube.given()))
        except InputError as error:
            raise InputError(f"Member {number}: {error}") from None
    return Members(members, **options)
