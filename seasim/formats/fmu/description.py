"""`modelDescription.xml`: the unit's variables, in the order that `sources/unit.c` numbers them."""

from collections import Counter
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from seasim.errors import InputError, warn
from seasim.formats.fmu.take_offs import TakeOff
from seasim.formats.fmu.terms import Terms
from seasim.hydro.dofs import is_rotation
from seasim.version import __version__

_UNITS = {
    "m": {"m": "1"},
    "rad": {"rad": "1"},
    "m/s": {"m": "1", "s": "-1"},
    "rad/s": {"rad": "1", "s": "-1"},
    "N": {"kg": "1", "m": "1", "s": "-2"},
    "N.m": {"kg": "1", "m": "2", "s": "-2"},
    "N.s/m": {"kg": "1", "s": "-1"},
    "N.m.s/rad": {"kg": "1", "m": "2", "s": "-1", "rad": "-1"},
    "W": {"kg": "1", "m": "2", "s": "-3"},
}
_ABILITIES = (
    "canHandleVariableCommunicationStepSize",
    "canNotUseMemoryManagementFunctions",
    "canGetAndSetFMUstate",
    "canSerializeFMUstate",
)


class Variable(NamedTuple):
    name: str
    causality: str
    unit: str
    description: str
    start: float = 0  # of an input


def variables_of(terms: Terms) -> list[Variable]:
    """The vessel's come first, so that no take-off changes their names or their references."""
    variables = {variable.name: variable for variable in _of_vessel(terms.dofs)}
    for take_off in terms.take_offs:
        for variable in _of_take_off(take_off):
            name = variable.name
            while name in variables:
                name += "_"
            if name != variable.name:
                warn(
                    f"The unit has another variable named '{variable.name}', so that of the "
                    f"take-off {take_off.element.label} is '{name}'."
                )
            variables[name] = variable._replace(name=name)
    return list(variables.values())


def _of_take_off(take_off: TakeOff) -> list[Variable]:
    name, own = take_off.element.name, take_off.element.damping
    inputs, signals = take_off.inputs, take_off.signals
    variables = [
        # Named as the forces on the motions are, which leaves NAME.force to the signal.
        Variable(f"force.{name}", "input", inputs["force"], "Force added within the limit"),
        Variable(f"{name}.damping", "input", inputs["damping"], "Damping of the take-off", own),
        Variable(f"{name}.stroke", "output", signals["stroke"], "Stroke of the take-off"),
        Variable(f"{name}.force", "output", signals["force"], "Force, without the end stops"),
        Variable(f"{name}.power", "output", signals["power"], "Power absorbed"),
    ]
    return [each._replace(unit=each.unit.replace(" ", ".")) for each in variables]


def _of_vessel(dofs: tuple[str, ...]) -> list[Variable]:
    """The forces, the positions, the velocities and the elevation."""
    kinds = [
        ("force.", "input", ("N", "N.m"), "Applied force, held over each step"),
        ("", "output", ("m", "rad"), "Position"),
        ("velocity.", "output", ("m/s", "rad/s"), "Velocity"),
    ]
    variables = [
        Variable(prefix + dof, causality, units[int(turns)], description)
        for prefix, causality, units, description in kinds
        for dof, turns in zip(dofs, is_rotation(dofs), strict=True)
    ]
    variables.append(Variable("elevation", "output", "m", "The wave at the origin"))
    counts = Counter(variable.name for variable in variables)
    for dof in dofs:
        if counts[dof] > 1 or not dof or not dof.isprintable():
            raise InputError(
                f"{dof!r} cannot name a variable of an FMU, which needs printable names that "
                "differ. Rename that degree of freedom."
            )
    return variables


def description_of(terms: Terms, title: str, identifier: str, guid: str, step: float) -> bytes:
    root = Element(
        "fmiModelDescription",
        fmiVersion="2.0",
        # XML has no way to write most control characters.
        modelName="".join(letter if letter.isprintable() else " " for letter in title),
        guid=guid,
        generationTool=f"seasim {__version__}",
        variableNamingConvention="flat",
    )
    abilities = dict.fromkeys(_ABILITIES, "true")
    unit = SubElement(root, "CoSimulation", {"modelIdentifier": identifier, **abilities})
    SubElement(SubElement(unit, "SourceFiles"), "File", name="unit.c")
    units = SubElement(root, "UnitDefinitions")
    for name, powers in _UNITS.items():
        SubElement(SubElement(units, "Unit", name=name), "BaseUnit", powers)
    SubElement(SubElement(root, "LogCategories"), "Category", name="logStatusError")
    times = {"startTime": 0.0, "stopTime": terms.duration, "stepSize": step}
    SubElement(root, "DefaultExperiment", {key: repr(float(t)) for key, t in times.items()})

    listed, structure = SubElement(root, "ModelVariables"), SubElement(root, "ModelStructure")
    unknowns = SubElement(structure, "Outputs"), SubElement(structure, "InitialUnknowns")
    for k, variable in enumerate(variables_of(terms)):
        scalar = SubElement(
            listed,
            "ScalarVariable",
            name=variable.name,
            valueReference=str(k),
            description=variable.description,
            causality=variable.causality,
        )
        real = SubElement(scalar, "Real", unit=variable.unit)
        if variable.causality == "input":
            real.set("start", str(variable.start))
            continue
        for group in unknowns:  # no input reaches an output at once, so no loop is algebraic
            SubElement(group, "Unknown", index=str(k + 1), dependencies="")
    indent(root)
    return tostring(root, encoding="UTF-8", xml_declaration=True)
