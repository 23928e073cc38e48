"""States that a committee fails an axiom, as linear conditions on the ballots' weights.

The committee S is the first few candidates. A row says that its product with the weights is at
least 0, and the last row of a failure may have to be above 0.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from fairseats.hunt.common.ballot_types import BallotTypes, surplus_row
from fairseats.hunt.common.games import Array
from fairseats.hunt.common.scope import Question
from reference.axioms.representation import Violation
from reference.stability import committees
from reference.voters import Committee


def is_strict(question: Question) -> bool:
    """Tell whether the last row of a failure must be above 0."""
    return question.axiom in ("pareto", "priceable") or question.standard.strict


def strictness(question: Question, fails: Array) -> Array:
    return np.array([False] * (len(fails) - 1) + [is_strict(question)])


def violation_rows(
    question: Question, types: BallotTypes, members: Sequence[str], violation: Violation
) -> Array:
    """Follow `reference.axioms` for all types at once."""
    wanted, level = violation.candidates, int(violation.level)
    sets = [frozenset(members), wanted, violation.members]
    held, offered, among = types.utilities(types.members(sets))
    shares = offered == len(wanted)
    match question.axiom:
        case "pareto":
            nobody_loses, someone_gains = -1 * (offered < held), 1 * (offered > held)
            return np.vstack([nobody_loses, someone_gains])
        case "core":
            group = offered > held
        case "fjr":
            group, level = (offered >= level) & (held < level), len(wanted)
        case "pjr" | "pjr+":
            group = shares & (held == among)
        case "psc":
            (inside,) = types.members([wanted])
            group = types.scores[:, inside].min(axis=1) > types.scores[:, ~inside].max(axis=1)
        case _:
            group = shares & (held < level)
    # A certificate's checker takes the threshold in lowest terms too.
    return surplus_row(group, 1, level * question.share)[None]


def price_gaps(types: BallotTypes, members: Sequence[str], in_order: bool) -> Iterator[Array]:
    """Yield `PriceGap`s in which the outsiders and some members count once, and some are scarce."""
    outsiders = frozenset(types.candidates[len(members) :])
    for count in range(len(members)):
        for priced in committees(members if in_order else members[:count], count):
            yield from _gaps(types, [c for c in members if c not in priced], priced, outsiders)


def _gaps(
    types: BallotTypes, rest: Sequence[str], priced: Committee, outsiders: Committee
) -> Iterator[Array]:
    outside, elsewhere, paid = types.utilities(types.members([outsiders, frozenset(rest), priced]))
    least = np.where(paid > 0, np.minimum(outside, 1), outside) * (elsewhere == 0)
    for size in range(1, len(rest) + 1):
        (scarce,) = types.utilities(types.members([frozenset(rest[-size:])]))
        yield (size * least - len(priced | outsiders) * (scarce > 0))[None]
