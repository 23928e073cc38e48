"""The page of `check --html` and `lottery --html`, for a reader who has not seen the paper."""

from collections.abc import Iterator
from pathlib import PurePath

from fairseats.pages import report_figures as figures
from fairseats.pages.frame import page
from fairseats.pages.markup import Content, Markup, tag
from fairseats.pages.parts import banner, command, facts, section
from fairseats.pages.report_terms import Terms
from fairseats.text import amount, counted
from fairseats.verdict import Verdict
from reference.election import Election
from reference.voters import AdditiveVoter, ApprovalVoter, CoverageVoter, RankingVoter

_PREFERENCES = {
    ApprovalVoter: "A voter who marks {noun}s prefers the list that holds more of the marked ones.",
    RankingVoter: "A voter who ranks {noun}s judges a list by the highest-ranked {noun} on it.",
    AdditiveVoter: "A voter who gives points prefers the list with more points in total.",
    CoverageVoter: "A voter who cares for topics prefers the list that covers more of their value.",
}


def render(election: Election, verdict: Verdict, *, source: str, verify_command: str | None) -> str:
    terms = Terms(election, verdict)
    file_name = PurePath(source).name  # The page may be published, so it leaves out the folder.
    title = election.title or file_name
    return page(
        f"{verdict.status.capitalize()}: {title}",
        tag("p", "Group fairness report on ", tag("bdi", file_name), class_="note"),
        tag("h1", tag("bdi", title)),
        _verdict(terms),
        figures.blocking_group(terms) if verdict.status == "blocked" else figures.loads(terms),
        figures.lottery(terms) if terms.is_lottery else figures.committee(terms),
        section("What was tested", _test(terms), facts(_settings(terms))),
        section("How to verify this", _verification(verdict, verify_command)),
    )


def _verdict(terms: Terms) -> Markup:
    verdict, subject = terms.verdict, terms.subject
    caveats = [tag("p", caveat) for caveat in _caveats(terms)]
    gains = f"could do better than this {subject} with its own share of the {terms.prize}"
    if verdict.stable:
        limits = (
            ", within the limits below" if terms.standard.epsilon or terms.lists_limited else ""
        )
        return banner("good", f"Stable{limits}: no group of voters {gains}.", caveats)
    if verdict.status == "blocked":
        return banner("bad", f"Blocked: a group of voters {gains}.", caveats)
    return banner(
        "unsure",
        f"Undecided: time ran out before this {subject} was shown to be stable or blocked.",
        tag("p", "This is neither a pass nor a failure. A longer time limit may settle it."),
        caveats,
    )


def _caveats(terms: Terms) -> Iterator[str]:
    """Whatever narrows the headline stands right under it."""
    election, verdict, standard = terms.election, terms.verdict, terms.standard
    if verdict.stable and not verdict.certified:
        yield "This rests on the search alone: no time was left for a proof that others can verify."
    if standard.epsilon:
        margin = amount(100 * standard.epsilon)
        yield f"A tolerance applies: a group must be over {margin}% larger than its claim needs."
    if standard.quota == "droop":
        yield "The Droop quota applies, under which a smaller group can claim a seat."
    if terms.lists_limited:
        longest = counted(standard.size_limit(election), terms.noun)
        yield f"Only alternatives of at most {longest} were considered."
    which = "One of its committees" if terms.is_lottery else f"The {terms.subject}"
    if standard.costs:
        if (spent := max(map(terms.cost, verdict.lottery))) > terms.budget:
            yield f"{which} costs {amount(spent)}, over the budget of {amount(terms.budget)}."
        return
    if election.costs:
        yield "Costs were ignored: every project counts as one seat, whatever it costs."
    if (size := min(map(len, verdict.lottery))) < standard.seats:
        yield f"{which} fills only {size:,} of the {standard.seats:,} seats."


def _test(terms: Terms) -> Content:
    kinds = {type(voter) for voter in terms.election.voters}
    preferences = [text for kind, text in _PREFERENCES.items() if kind in kinds]
    averaged = " For a lottery, the group's size is averaged over the possible draws."
    return (
        tag(
            "p",
            f"A tenth of the voters has a claim to a tenth of the {terms.prize}, and likewise for "
            f"a group of any size. A group blocks the {terms.subject} if its share is enough for "
            f"a list of {terms.noun}s that everyone in the group strictly prefers to the whole "
            f"{'committee drawn' if terms.is_lottery else terms.subject}. Where no group can, "
            f"the {terms.subject} is stable.",
            averaged if terms.is_lottery else None,
        ),
        tag("p", " ".join(preferences).format(noun=terms.noun)),
    )


def _settings(terms: Terms) -> Iterator[tuple[str, str]]:
    election, standard = terms.election, terms.standard
    bound = "more than" if standard.strict else "at least"
    yield "Voters", f"{amount(election.total_weight)}, counting any empty ballots"
    yield f"{terms.noun.capitalize()}s", amount(len(election.candidates))
    if standard.costs:
        yield "Budget", amount(terms.budget)
        claim = f"a project takes {bound} its cost × voters ÷ budget"
    else:
        yield "Seats", amount(standard.seats)
        shares = "(seats + 1)" if standard.quota == "droop" else "seats"
        claim = f"a seat takes {bound} voters ÷ {shares}"
    if standard.epsilon is not None:
        yield "Tolerance (ε)", amount(standard.epsilon)
        claim += " × (1 + ε)"
    if not standard.costs:
        claim += f": here, {amount(standard.threshold(election, election.candidates[:1]))}"
    yield "Quota", f"To claim {claim}."
    yield "Longest alternative (L)", counted(standard.size_limit(election), terms.noun)
    if ratio := _ratio(terms.verdict):
        yield (
            "Stability ratio",
            f"{ratio}. This is the size of the strongest group, divided by the size that its "
            "list takes in plain proportion.",
        )


def _ratio(verdict: Verdict) -> str | None:
    if verdict.ratio is not None:
        return amount(verdict.ratio)
    if verdict.ratio_at_least is None or verdict.ratio_at_most is None:
        return None
    return (
        f"from {amount(verdict.ratio_at_least)} to {amount(verdict.ratio_at_most)} (time ran out)"
    )


def _verification(verdict: Verdict, verify_command: str | None) -> Content:
    if not verdict.certified:
        return tag("p", "There is no certificate to verify. Run the check again with more time.")
    checked = tag(
        "p",
        "The verdict was confirmed in exact arithmetic by a small checker that is separate from "
        "the search. This page only describes it: the evidence is a file called a certificate.",
    )
    if verify_command is None:
        return checked, tag(
            "p",
            "No certificate was saved in this run. To let others verify the verdict, run the "
            "command again with ",
            tag("code", "--certificate"),
            " and a place to save it.",
        )
    return (
        checked,
        tag("p", "Anyone with fairseats, the election file and the certificate can run:"),
        command(verify_command),
        tag("p", "It prints the claim that it accepted, which should match this page."),
    )
