"""Pabulib files with a city's rules, for the tests of every package."""

from tests.support import EXAMPLES, SHARED

BROOKSIDE = EXAMPLES / "brookside.pb"
UNRECORDED = (";selected\n", ";chosen\n")
MIROW, JOZSEFVAROS, AMSTERDAM, ASSEN, TOULOUSE = CITIES = [
    SHARED / "city-rules" / f"{name}.pb"
    for name in (
        "Poland_Czestochowa_2025_Mirow",
        "Hungary_Budapest_2024_VIII_Jozsefvaros",
        "Netherlands_Amsterdam_166",
        "Netherlands_Assen_2024",
        "France_Toulouse_2019",
    )
]


def budget_file(folder, projects, votes, *lines, **meta):
    """Write a file. `projects` and `votes` have their headings first, and `lines` join META."""
    meta = {"budget": 10, "vote_type": "approval", **meta}
    rows = ["META", "key;value", *(f"{key};{value}" for key, value in meta.items()), *lines]
    path = folder / "budget.pb"
    path.write_text("\n".join([*rows, "PROJECTS", *projects, "VOTES", *votes, ""]), "utf-8")
    return path


def brookside(folder, *changes):
    """Write the example with each (old, new) replaced."""
    text = BROOKSIDE.read_text("utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    path = folder / "brookside.pb"
    path.write_text(text, "utf-8")
    return path
