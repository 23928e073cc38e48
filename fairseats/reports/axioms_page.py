"""Renders the findings on axioms as a page, each with its meaning and its evidence."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath

from fairseats.axiom_checks.implications import directly_implied
from fairseats.basics.notices import Notice, Topic
from fairseats.basics.text import amount, joined, labels
from fairseats.checking.caveats import broken_rules
from fairseats.reports import axioms as words
from fairseats.reports.findings import Finding, Findings, findings_caveats
from fairseats.reports.html.frame import page
from fairseats.reports.html.markup import Content, Markup, tag
from fairseats.reports.html.notice_box import caveat_box, notice_box
from fairseats.reports.html.parts import Tone, badge, banner, bullets, section

_TONES: dict[str, Tone] = {"holds": "good", "fails": "bad", "undecided": "unsure"}
_STRONGEST_FIRST = ("core", "fjr", "ejr+", "ejr", "pjr+", "pjr", "jr")
_TITLES = {
    "core": "The core",
    "fjr": "Full justified representation",
    "ejr+": "Extended justified representation plus",
    "ejr": "Extended justified representation",
    "pjr+": "Proportional justified representation plus",
    "pjr": "Proportional justified representation",
    "jr": "Justified representation",
    "psc": "Proportionality for solid coalitions",
    "pareto": "Pareto optimality",
    "priceable": "Priceability",
}
_WITH_SEATS = {
    "core": "No group could fill its share of the seats so that each of its voters is better off.",
    "fjr": "No group could fill its share of the seats so that each of its voters gets more than "
    "any of them has now.",
    "ejr+": "If a group deserves ℓ seats and agrees on a candidate who lost, one of its voters "
    "approves ℓ members.",
    "ejr": "If a group deserves ℓ seats and agrees on ℓ candidates, one of its voters approves ℓ "
    "members.",
    "pjr+": "If a group deserves ℓ seats and agrees on a candidate who lost, it approves ℓ members "
    "in all.",
    "pjr": "If a group deserves ℓ seats and agrees on ℓ candidates, it approves ℓ members in all.",
    "jr": "If a group deserves a seat and agrees on a candidate, one of its voters approves a "
    "member.",
    "psc": "If a group deserves ℓ seats and ranks some candidates above all others, ℓ of them win, "
    "or all if they are fewer.",
    "pareto": "No other committee is as good for every voter, and better for one.",
    "priceable": "Voters with equal budgets could buy the members at one price, and would not keep "
    "more than that for anybody else.",
}
_WITH_A_BUDGET = {
    "core": "No group could spend its share of the budget so that each of its voters is better "
    "off.",
    "fjr": "No group could spend its share of the budget so that each of its voters gets more than "
    "any of them has now.",
    "ejr+": "If a group agrees on an unfunded project, then for one of its voters, that project "
    "and her funded ones cost more than the group's share.",
    "ejr": "If a group can afford projects on which it agrees, one of its voters gets as much as "
    "those would give.",
    "jr": "If a group can afford a project on which it agrees, one of its voters gets something.",
    "pareto": "No other selection within the budget is as good for every voter, and better for "
    "one.",
}
_STYLE = """
.findings { margin: 1rem 0; padding: 0; list-style: none; }
.findings > li {
  display: grid; grid-template-columns: 7rem minmax(0, 1fr); gap: 0 1rem; margin: .4rem 0;
  padding: .6rem 1rem; border-left: .4rem solid var(--tone); background: var(--wash);
  break-inside: avoid;
}
.findings h3 { margin: 0; }
.findings p, .findings summary { margin: .25rem 0; }
.findings .name { display: block; font-size: 1.15rem; font-weight: 600; }
.findings .badge { color: #fff; background: var(--tone); }
@media screen and (max-width: 40rem) {
  .findings > li { display: block; }
  .findings .name { display: inline; margin-right: .5rem; }
}
"""


def render(findings: Findings, *, source: str, notices: Sequence[Notice] = ()) -> str:
    file_name = PurePath(source).name  # The page may be published, so it leaves out the folder.
    title = findings.election.title or file_name
    dateline = " · ".join(filter(None, (findings.election.place, findings.election.year)))
    nested = [name for name in _STRONGEST_FIRST if name in findings]
    others = [name for name in findings if name not in nested]
    if len(nested) > 1:
        parts = {"Proportionality, strongest first": nested, "Other axioms": others}
    else:
        parts = {"The axioms": nested + others}
    caveats, failing = findings_caveats(findings), findings.named("fails")
    if failing:
        is_qualified = all(findings[name].among_eligible == "holds" for name in failing)
    else:
        is_qualified = bool(broken_rules(findings.election, findings.lottery))
    return page(
        f"Axioms: {title}",
        tag("p", "Axioms of fairness", class_="kicker"),
        tag("h1", tag("bdi", title)),
        tag("p", tag("bdi", dateline), class_="dateline") if dateline else None,
        banner(
            "unsure" if is_qualified else _TONES[findings.verdict],
            words.headline(findings),
            tag("p", words.scope(findings)),
            (tag("p", tag("bdi", text)) for text in caveats.on_answer),
        ),
        caveat_box(caveats),
        notice_box(notices, source, in_banner=[Topic.COSTS_IGNORED]),
        (_listing(heading, findings, names) for heading, names in parts.items()),
        (tag("p", line, class_="note") for line in words.left_out(findings)),
        _outcome(findings),
        section(
            "What this rests on",
            tag("p", _grounds(findings)),
            tag("p", "The file is ", tag("bdi", file_name), "."),
        ),
        style=_STYLE,
    )


def _listing(heading: str, findings: Findings, names: list[str]) -> Markup | None:
    items = [_item(findings, findings[name]) for name in names]
    return section(heading, tag("ol", items, class_="findings")) if items else None


def _item(findings: Findings, finding: Finding) -> Markup:
    name, tone = finding.axiom, _TONES[finding.verdict]
    meaning = (_WITH_A_BUDGET if findings.standard.costs else _WITH_SEATS)[name]
    weaker = [other for other in directly_implied(name, findings.standard) if other in findings]
    if weaker:
        meaning += f" It implies {joined(weaker)}."
    ratio = words.ratio(finding)
    body = (
        tag("h3", _TITLES[name]),
        tag("p", tag("strong", "What it asks: "), meaning, class_="note"),
        tag("p", finding.because),
        tag("p", f"Ratio: {ratio}.") if ratio else None,
        _in_full(findings, finding),
    )
    side = tag("div", tag("span", name, class_="name"), badge(finding.verdict, tone))
    return tag("li", side, tag("div", body), class_=tone, id=name.replace("+", "-plus"))


def _in_full(findings: Findings, finding: Finding) -> Iterator[Content]:
    """Yield the lists that a sentence cuts short."""
    election, witness = findings.election, finding.witness
    if witness is None:
        return
    lists = {"The witness": witness.candidates, "Its members": witness.members or ()}
    for summary, listed in lists.items():
        if len(listed) > 3:
            yield _folded(summary, labels(election, listed))
    multipliers = witness.multipliers or {}
    if any(multiplier != 1 for multiplier in multipliers.values()):
        named = zip(labels(election, multipliers), multipliers.values(), strict=True)
        yield _folded("The multipliers", [f"{name}: {amount(number)}" for name, number in named])


def _folded(summary: str, items: list[str]) -> Markup:
    listed = bullets(tag("bdi", item) for item in items)
    return tag("details", tag("summary", f"{summary} ({len(items):,})"), listed)


def _outcome(findings: Findings) -> Markup | None:
    if len(findings.lottery) > 1:
        return None
    members = labels(findings.election, next(iter(findings.lottery)))
    many = len(members) > 12
    listed = _folded("Show all", members) if many else bullets(tag("bdi", m) for m in members)
    return section(f"The {words.subject(findings)}", listed)


def _grounds(findings: Findings) -> str:
    grounds = (
        "Each failure was recounted from the ballots, in exact arithmetic. Each axiom that holds "
        "says what shows it, and none rests on floating point."
    )
    return " ".join(filter(None, [grounds, words.about_ratios(findings)]))
