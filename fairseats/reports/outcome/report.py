"""Writes the page of `--html`, for a reader who has not seen the paper."""

from collections.abc import Iterable, Iterator
from pathlib import PurePath

from fairseats.basics.notices import Notice, Topic
from fairseats.basics.text import amount, counted
from fairseats.checking.caveats import election_caveats
from fairseats.checking.verdict import Verdict
from fairseats.inputs.eligibility import ineligible_members
from fairseats.reports.html.frame import page
from fairseats.reports.html.markup import Content, tag
from fairseats.reports.html.notice_box import caveat_box, notice_box
from fairseats.reports.html.parts import command, facts, section
from fairseats.reports.outcome import opening, sections
from fairseats.reports.outcome.follow_up import FollowUpChecks
from fairseats.reports.outcome.terms import Terms
from reference.election import Election
from reference.voters import AdditiveVoter, ApprovalVoter, CoverageVoter, RankingVoter

_READING_WIDTH = "@media screen { body { max-width: 54rem; } }"
_PREFERENCES = {
    ApprovalVoter: "A voter who marks {noun}s prefers the list that holds more of the marked ones.",
    RankingVoter: "A voter who ranks {noun}s judges a list by the highest-ranked {noun} on it.",
    AdditiveVoter: "A voter who gives points prefers the list with more points in total.",
    CoverageVoter: "A voter who cares for topics prefers the list that covers more of their value.",
}


def render(
    election: Election,
    verdict: Verdict,
    *,
    source: str,
    verify_command: str | None,
    notices: Iterable[Notice] = (),
    follow_up: FollowUpChecks | None = None,
) -> str:
    """Write the page. It may be published, so it omits the folders in `source` and `notices`."""
    terms, follow_up = Terms(verdict), follow_up or FollowUpChecks(verdict)
    file_name = PurePath(source).name
    title = election.title or file_name
    dateline = " · ".join(filter(None, (election.place, election.year)))
    lacks_year = election.year is not None and election.year not in title
    known_as = ", ".join(filter(None, (title, election.year))) if lacks_year else title
    return page(
        f"{opening.short_verdict(terms, follow_up.under_budget)}: {known_as}",
        tag("p", "Group fairness report", class_="kicker"),
        tag("h1", tag("bdi", title)),
        tag("p", tag("bdi", dateline), class_="dateline") if dateline else None,
        opening.verdict_banner(terms, follow_up.under_budget),
        caveat_box(election_caveats(election)),
        notice_box(
            notices, source, in_banner=(Topic.COSTS_IGNORED, Topic.OVERSPENT, Topic.EMPTY_SEATS)
        ),
        opening.figures(terms),
        _findings(terms, follow_up),
        sections.lottery(terms) if terms.is_lottery else sections.committee(terms),
        section(
            "What was tested",
            _definition(terms),
            facts([("File", tag("bdi", file_name)), *_settings(terms)]),
        ),
        None if verdict.status == "blocked" else sections.loads(terms),
        section(
            "How to verify this",
            _verification(verdict, verify_command),
            _second_certificate(verdict),
        ),
        style=_READING_WIDTH,
    )


def _findings(terms: Terms, follow_up: FollowUpChecks) -> Iterator[Content]:
    verdict, under_budget = terms.verdict, follow_up.under_budget
    if under_budget is not None and under_budget.status == "blocked":
        yield sections.who_lost_out(Terms(under_budget), "Who lost out under the budget")
    ignoring = "" if under_budget is None else " with costs ignored"
    if verdict.status == "blocked":
        yield sections.who_lost_out(terms, f"Who lost out{ignoring}")
    elif verdict.stable:
        yield sections.guarantee(terms, f"What this guarantees{ignoring}")
    yield sections.strongest_case(terms)
    if follow_up.repair is not None:
        yield sections.changes_made(terms, follow_up.repair)
    elif verdict.status == "blocked" and terms.standard.costs and not terms.is_lottery:
        yield sections.nearby(terms, follow_up.nearby)


def _definition(terms: Terms) -> Content:
    kinds = {type(voter) for voter in terms.election.voters}
    preferences = [text for kind, text in _PREFERENCES.items() if kind in kinds]
    if terms.standard.utility == "cost" and ApprovalVoter in kinds:
        preferences[0] = "A voter who marks projects prefers the list that spends more on them."
    averaged = " For a lottery, the group's size is averaged over the possible draws."
    return (
        tag(
            "p",
            f"A tenth of the voters has a claim to a tenth of the {terms.resource}, and likewise "
            f"for a group of any size. A group blocks the {terms.subject} if its share is enough "
            f"for a list of {terms.noun}s that everyone in the group strictly prefers to the whole "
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
    left_out = election.city_rules.left_out
    beside = f" eligible, beside {len(left_out):,} that are left out" if left_out else ""
    yield f"{terms.noun.capitalize()}s", amount(len(election.candidates)) + beside
    if standard.costs:
        unit = "" if election.currency else " (the file names no currency)"
        yield "Budget", terms.money(terms.budget) + unit
        takes = f"a project takes {bound} its cost × voters ÷ budget"
    else:
        yield "Seats", amount(standard.seats)
        shares = "(seats + 1)" if standard.quota == "droop" else "seats"
        takes = f"a seat takes {bound} voters ÷ {shares}"
    if standard.epsilon is not None:
        yield "Tolerance (ε)", amount(standard.epsilon)
        takes += " × (1 + ε)"
    if not standard.costs:
        takes += f": here, {terms.number(standard.threshold(election, election.candidates[:1]))}"
    yield "Quota", f"To claim {takes}."
    if terms.lists_limited:
        yield "Longest alternative (L)", counted(standard.size_limit(election), terms.noun)
    if ratio := _ratio(terms):
        yield (
            f"Stability ratio{terms.ratio_scope}",
            f"{ratio}. This is the size of the strongest group, divided by the size that its "
            "list takes in plain proportion.",
        )


def _ratio(terms: Terms) -> str | None:
    verdict = terms.verdict
    if verdict.ratio is not None:
        return terms.number(verdict.ratio)
    if verdict.ratio_at_least is None or verdict.ratio_at_most is None:
        return None
    low, high = terms.number(verdict.ratio_at_least), terms.number(verdict.ratio_at_most)
    return f"from {low} to {high} (time ran out)"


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


def _second_certificate(verdict: Verdict) -> Content:
    second = verdict.among_eligible
    if second is None or ineligible_members(second.election, second.lottery):
        return None  # `--eligible-only` would refuse such an outcome.
    return tag(
        "p",
        "The verdict among the eligible projects has a certificate of its own, from a check with ",
        tag("code", "--eligible-only"),
        ".",
    )
