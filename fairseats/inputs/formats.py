"""Says which format a file is in. A format goes by its usual extension."""

import os

from reference.errors import InputError

PREFLIB = (".soc", ".soi", ".toc", ".toi", ".cat")
TABLES = (".csv", ".tsv", ".xlsx")
EXTENSIONS = (".json", ".pb", *PREFLIB, ".blt", ".abc.yaml", ".abc.yml", *TABLES)


def format_named(name: object) -> str:
    """Return the extension that --format names."""
    extension = "." + str(name).lower().lstrip(".")
    if extension not in EXTENSIONS:
        raise InputError(f"--format must be one of {', '.join(EXTENSIONS)}")
    return extension


def format_of(
    path: str | os.PathLike[str], data: bytes, encoding: str | None, given: str | None
) -> str:
    if given is not None:
        return format_named(given)
    # Editors add .txt, and browsers number a second download as in "vote.abc (1).yaml".
    name = os.fspath(path).lower().removesuffix(".txt")
    if name.endswith((".yaml", ".yml")):
        return ".abc.yaml"
    for extension in EXTENSIONS:
        if name.endswith(extension):
            return extension
    raise InputError(f"unknown kind of file: its name must end in {', '.join(EXTENSIONS)}")
