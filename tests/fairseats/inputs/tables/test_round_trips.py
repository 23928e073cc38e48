"""A random table gives the election that was written, or a refusal, and never another."""

import csv
import io
import random
from collections import Counter

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from reference.errors import InputError
from tests.fairseats.inputs.samples import advice_in, options_in
from tests.fairseats.inputs.tables import layouts
from tests.fairseats.inputs.tables.layouts import LAYOUTS, NAMES, ballots_in, written

TABLES = 60
EVERY_KIND = ["approval", "ranking", "reverse-ranking", "score"]
KINDS = {
    "by-candidate": EVERY_KIND,
    "by-row": EVERY_KIND,
    "by-rank": ["ranking"],
    "by-bubble": ["ranking"],
    "in-one-cell": ["approval", "ranking"],
}
WRITERS = {layout: getattr(layouts, layout.replace("-", "_")) for layout in KINDS}


def tables(layout):
    return (written(random.Random(f"{layout}{seed}"), layout) for seed in range(TABLES))


def times_read(files, layout, chosen):
    count = 0
    for data, options, expected in tables(layout):
        try:
            election = files.read("e.csv", data, **{k: options[k] for k in chosen if k in options})
        except InputError as error:
            assert ": line " in str(error)
        else:
            assert ballots_in(election) == expected, data
            count += 1
    return count


@pytest.mark.parametrize("layout", LAYOUTS)
def test_without_options(files, layout):
    count = times_read(files, layout, [])
    assert count == 0 if layout == "scores" else count > TABLES / 2


@pytest.mark.parametrize("layout", LAYOUTS)
def test_with_the_kind_of_ballot(files, layout):
    assert times_read(files, layout, ["ballots"]) > TABLES / 2


@pytest.mark.parametrize("layout", LAYOUTS)
def test_with_every_option(files, layout):
    count = times_read(files, layout, ["ballots", "columns", "weight_column"])
    # No option tells the comma in "Lee, Ada" from those between the names.
    assert count > TABLES * 0.9 if layout in ("ticked", "ordered") else count == TABLES


@st.composite
def described_tables(draw):
    """A table in any layout, among other rows and columns, with its description and ballots."""
    chance = draw(st.randoms(use_true_random=False))
    layout = draw(st.sampled_from(sorted(WRITERS)))
    kind = draw(st.sampled_from(KINDS[layout]))
    names = draw(st.sampled_from(NAMES))[: draw(st.integers(3, 7))]
    orders = st.lists(st.sampled_from(names), min_size=1, unique=True)
    ballots = []
    # A candidate whom nobody chooses leaves no trace in some layouts.
    for order in [*draw(st.lists(orders, min_size=2, max_size=12)), draw(st.permutations(names))]:
        points = st.integers(1, 9) if kind == "score" else st.just(1)
        order = order if "ranking" in kind else sorted(order, key=names.index)
        ballots.append(
            {c: n if "ranking" in kind else draw(points) for n, c in enumerate(order, 1)}
        )
    cells, plain_kind = ballots, kind.removeprefix("reverse-")
    if kind == "reverse-ranking":
        cells = [{name: len(names) + 1 - rank for name, rank in b.items()} for b in ballots]
    headings, rows = WRITERS[layout](chance, plain_kind, names, cells)
    options = {"layout": layout, "ballots": kind, "columns": list(headings), "no_weights": True}
    if layout != "by-bubble":
        options["candidates"] = names
    weights = [1] * len(ballots)
    if layout == "by-row":
        headings = draw(
            st.sampled_from([["voter", "candidate", "value"], ["JUDGE_ID", "item", "V"]])
        )
        roles = ("voter_column", "candidate_column", "value_column")
        options |= {"columns": None, **dict(zip(roles, headings, strict=True))}
    else:
        if draw(st.booleans()):
            weights = [draw(st.integers(1, 60)) for _ in rows]
            headings, rows = (
                [*headings, "weight"],
                [[*r, w] for r, w in zip(rows, weights, strict=True)],
            )
            options |= {"no_weights": None, "weight_column": "weight"}
        headings, rows = ["id", *headings], [[n, *row] for n, row in enumerate(rows, 1)]
    rows = [headings, *rows]
    if layout == "by-candidate" and draw(st.booleans()):
        rows.insert(
            1,
            ["", *(f"${draw(st.integers(100, 9999))}" for _ in names)]
            + [""] * ("weight" in headings),
        )
        options["skip_rows"] = [2]
    options["separator"], text = draw(st.sampled_from(",;\t")), io.StringIO()
    csv.writer(text, delimiter=options["separator"]).writerows(rows)
    expected = Counter()
    for ballot, weight in zip(ballots, weights, strict=True):
        expected[plain_kind, frozenset(ballot.items())] += weight
    return text.getvalue(), options, expected


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(described_tables())
def test_a_table_comes_back_with_its_description_and_else_is_the_same_or_refused(files, table):
    text, options, expected = table
    assert ballots_in(files.read("e.csv", text, **options)) == expected
    try:
        found = ballots_in(files.read("e.csv", text))
    except InputError as error:
        for words in advice_in(str(error)):
            files.read("e.csv", text, **options_in(words))
        return
    if all(number == 1 for _, ballot in expected for _, number in ballot):
        # One first rank, or one point each, is worth the same as an approval.
        found, expected = ({b: n for (_, b), n in each.items()} for each in (found, expected))
    # Numbers that are all rankings cannot show that the highest is best. The notice says so.
    higher = options["ballots"] in ("score", "reverse-ranking")
    assert found == expected or (higher and files.noticed("--ballots reverse-ranking")), text
