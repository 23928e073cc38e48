"""Writes the certificate that no winner of a Thiele rule fails. `reference` checks it."""

from typing import Any

from fairseats.hunt.common.scope import Question
from fairseats.hunt.rules.conditions import decide_case, has_all_rivals, rivals, winning_rows
from fairseats.hunt.rules.failures import violation_rows
from reference.deadline import Deadline
from reference.none_certificate import FORMAT, MOST_ON_BALLOTS, verify, violation_to_json


class NoCertificate(Exception):
    """The result is `none` for a reason that a certificate cannot hold."""


def certificate(question: Question, deadline: Deadline) -> dict[str, Any]:
    """Refute every case, even where an argument made the search needless."""
    scope, members, cases = question.thiele, question.candidates[: question.seats], []
    if (largest := max(scope.sizes(), default=0)) > MOST_ON_BALLOTS:
        raise NoCertificate(
            f"its ballots would involve {largest} candidates, and the limit is {MOST_ON_BALLOTS}"
        )
    for size in scope.sizes():
        deadline.report(f"certifying the cases among {size} candidates")
        (types, wins), listed = winning_rows(question, size), rivals(scope, size)
        for violation in scope.cases(size):
            fails = violation_rows(question, types, members, violation)
            multipliers = decide_case(question, wins, fails, deadline).multipliers
            if not multipliers:
                raise NoCertificate(_why_not_refuted(question, size))
            used = [
                {"rival": sorted(rival), "multiplier": str(multipliers[row])}
                for row, rival in enumerate(listed)
                if row in multipliers
            ]
            own = str(multipliers[len(wins) + len(fails) - 1])
            named = violation_to_json(violation)
            cases.append({"violation": named, "multiplier": own, "rivals": used})
    document = {"format": FORMAT, "question": question.to_json(), "cases": cases}
    deadline.report("checking the certificate")
    verify(document, deadline)
    return document


def _why_not_refuted(question: Question, size: int) -> str:
    if not has_all_rivals(question.thiele, size):
        return f"among {size} candidates, the committees are too many to compare"
    return (
        "a certificate covers every number of voters, and with a number other than "
        f"{question.voters} a winner may fail"
    )
