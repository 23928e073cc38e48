"""Verdicts and claims in words, for the terminal."""

from collections.abc import Iterable, Iterator

from fairseats.outcomes import in_order
from fairseats.text import amount, counted, label, labels
from fairseats.verdict import Verdict
from reference.certificate.document import Claim
from reference.election import Election
from reference.stability import Lottery
from reference.standard import Standard
from reference.voters import Exact


def verdict_lines(verdict: Verdict) -> Iterator[str]:
    election, standard = verdict.election, verdict.standard
    subject = _subject(verdict.lottery)
    if verdict.status == "blocked":
        yield from _blocked_lines(verdict)
    elif verdict.stable:
        limited = standard.max_size is not None or standard.epsilon is not None
        caveat = ", under the given L or ε" if limited else ""
        yield f"Stable: no group of voters can block this {subject}{caveat}."
        established = "Proved" if verdict.certified else "Found"
        yield f"{established}: {_stability(election, standard, subject)}"
        if not verdict.certified:
            yield "This rests on the chosen method alone: no time was left for a certificate."
    else:
        yield f"Undecided: time ran out before this {subject} was shown to be stable or blocked."
    if verdict.ratio is not None:
        exact, rounded = str(verdict.ratio), amount(verdict.ratio)
        yield f"Stability ratio: {exact}" + f" ({rounded})" * ("/" in exact)
    elif verdict.ratio_at_least is not None and verdict.ratio_at_most is not None:
        yield (
            f"Stability ratio: at least {amount(verdict.ratio_at_least)} "
            f"and at most {amount(verdict.ratio_at_most)} (time ran out)"
        )


def claim_text(election: Election, claim: Claim, blocker: Iterable[str]) -> str:
    """Everything that a certificate claims, in one paragraph."""
    subject = _subject(claim.lottery)
    entries = [
        "{" + ", ".join(labels(election, committee)) + "}" + (f" with probability {p}" * (p != 1))
        for committee, p in in_order(election, claim.lottery).items()
    ]
    outcome = f"The {subject} {'of ' * (len(entries) > 1)}{'; '.join(entries)}"
    if claim.stable:
        return f"{outcome} is stable: {_stability(election, claim.standard, subject)}"
    members = ", ".join(labels(election, blocker))
    reason = _blocking(election, claim.standard, subject)
    return f"{outcome} is blocked by {{{members}}}: this {reason}"


def _blocked_lines(verdict: Verdict) -> Iterator[str]:
    election, subject = verdict.election, _subject(verdict.lottery)
    yield f"Blocked: a large enough group of voters prefers this to the {subject}:"
    for candidate in verdict.blocker or ():
        yield f"  {label(election, candidate)}"
    average = "On average, " if subject == "lottery" else ""
    bound = "more than " if verdict.standard.strict else ""
    takes = f"{bound}{_exactly(verdict.threshold)}" if verdict.threshold else "only one"
    group = f"{_exactly(verdict.capture or 0)} of {counted(verdict.voters, 'voter')}"
    yield f"{average}{group} prefer it, and it takes {takes} to claim {_price(verdict)}."


def _exactly(number: Exact | float) -> str:
    """Rounded, with the exact fraction beside it where that differs and is short enough to read."""
    rounded, exact = amount(number), str(number)
    return f"{rounded} ({exact})" if rounded.startswith("about") and len(exact) <= 30 else rounded


def _price(verdict: Verdict) -> str:
    election, blocker = verdict.election, verdict.blocker or ()
    if verdict.standard.costs and election.costs and election.budget:
        cost = sum(election.costs[c] for c in blocker)
        return f"{amount(cost)} of the budget of {amount(election.budget)}"
    return f"{len(blocker)} of {counted(verdict.seats, 'seat')}"


def _subject(lottery: Lottery) -> str:
    return "committee" if len(lottery) == 1 else "lottery"


def _stability(election: Election, standard: Standard, subject: str) -> str:
    return f"no {_blocking(election, standard, subject)}"


def _blocking(election: Election, standard: Standard, subject: str) -> str:
    terms = [f"n = {amount(election.total_weight)}"]
    if standard.costs:
        share = "cost(T)·n/budget"
        terms.append(f"budget = {amount(election.budget or 0)}")
    else:
        share = "|T|·n/(K+1)" if standard.quota == "droop" else "|T|·n/K"
        terms.append(f"K = {standard.seats}")
    if standard.epsilon is not None:
        share = f"(1+ε)·{share}"
        terms.append(f"ε = {standard.epsilon}")
    sets = f"set T of at most {counted(standard.size_limit(election), 'candidate')}"
    average = ", on average," if subject == "lottery" else ""
    bound = "more than" if standard.strict else "at least"
    return f"{sets} is preferred to it{average} by {bound} {share} voters ({', '.join(terms)})."
