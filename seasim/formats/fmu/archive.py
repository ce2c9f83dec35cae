"""The .fmu file: a zip of the description, the sources and the binary."""

import hashlib
import re
import uuid
from importlib.resources import files
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from seasim.errors import InputError
from seasim.files import replacing
from seasim.formats.fmu.compiler import binary_name, compiled
from seasim.formats.fmu.description import description_of
from seasim.formats.fmu.tables import c_string, tables_of
from seasim.formats.fmu.terms import Terms
from seasim.formats.storage.recognising import FMU_COMMENT

_SOURCES = "unit.c", "fmi2.h", "motion.h", "take_off.h"


def check_fmu_name(path: Path) -> None:
    if path.suffix.lower() != ".fmu":
        raise InputError(f"{path}: the name of an FMU must end in .fmu.")


def write_fmu(path: Path, terms: Terms, title: str, step: float) -> None:
    """`step` (s) is the communication step that the unit suggests."""
    check_fmu_name(path)
    identifier = re.sub(r"[^A-Za-z0-9]", "_", path.stem)  # FMI wants a C identifier
    identifier = identifier if identifier[0].isalpha() else f"vessel_{identifier}"
    tables = tables_of(terms)
    guid = f"{{{uuid.UUID(bytes=hashlib.sha256(tables.encode()).digest()[:16])}}}"
    description = description_of(terms, title, identifier, guid, step)
    folder = files("seasim.formats.fmu") / "sources"
    sources = {name: (folder / name).read_bytes() for name in _SOURCES}
    sources["tables.h"] = f"{tables}\n#define GUID {c_string(guid)}\n".encode()
    binary = compiled(sources)
    with replacing(path) as temporary, ZipFile(temporary, "w", ZIP_DEFLATED) as archive:
        archive.comment = FMU_COMMENT
        archive.writestr("modelDescription.xml", description)
        archive.writestr(binary_name(identifier), binary)
        for name, text in sources.items():
            archive.writestr(f"sources/{name}", text)
