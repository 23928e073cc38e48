"""What a heading alone says about its column. The cells often have the last word."""

import re
from collections.abc import Callable
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    WEIGHT = auto()
    COUNT = auto()
    ID = auto()
    REMARK = auto()
    # These may also be the name of a candidate.
    PERHAPS_COUNT = auto()
    PERHAPS_REMARK = auto()


_WHO = "voter|ballot|respondent|response|member|participant|user|elector|record|row"
_RECORD = (
    r"castvoterecord|cvr(?:number|id|no|guid)?|imprintedid|ballot(?:style|type)(?:id|name)?"
    r"|tabulator(?:num|id|name)?|boxid"
)
_FROM_MACHINES = (
    r"batch(?:id|number|name|sequence)|boxposition|precinct\w+|wardprecinct|countinggroup"
    r"|contest(?:id|name)|cvrprovider|sourcefile\w*|scancomputername|sheetnumber|pollingplace"
    r"|votingtype|isblank|(?:over|under)vote\w*|hasduplicaterank|writein\d+mark"
)
_FROM_FORMS = (
    r"(?:start|end|completion|recorded|submit|submission|lastmodified|vote)(?:date|time)(?:utc)?"
    r"|datetime|(?:created|updated)at|ipaddress|durationinseconds|responsetype|distributionchannel"
    r"|(?:recipient|your|voter)?(?:first|last|full|sur)name|yourname|(?:recipient|your)email"
    r"|external(?:data)?reference|location(?:latitude|longitude)|userlanguage|customdata\d*"
    r"|(?:poll|vote|group|collector|submission|network|election|session)id|total(?:points|score)"
    r"|quizfeedback|n(?:comments|votes|agree|disagree)|xid|uuid|phonenumber|lastpage|startlanguage"
)
# Headings are compared in lower case, without spaces and punctuation. The first match counts.
_PATTERNS = {
    Role.WEIGHT: rf"(?:{_WHO}|vote|voting)?weights?|gewicht|waga|poids",
    Role.COUNT: r"counts?|multiplicity|frequency|freq|(?:numberof|noof|num)?shares(?:held)?"
    r"|(?:numberof|noof|num)?(?:vote|voter|ballot)s|n(?:voter|ballot)s|(?:vote|voter|ballot)count"
    r"|stakes?|votingpower|weighting|anzahl|stimmgewicht|liczba(?:głosów)?",
    Role.ID: rf"(?:(?:{_WHO})s?)?(?:id|name|number|no|nr|#)?|index|unnamed0|lp",
    Role.REMARK: r"time(?:stamp)?|date|submitted(?:at)?|email(?:address)?|(?:comment|note|remark)s?"
    rf"|age|sex|gender|district|precinct|total|sum|{_RECORD}|{_FROM_MACHINES}|{_FROM_FORMS}",
    Role.PERHAPS_COUNT: r"n|num|qty|quantity|copies|occurrences|wt|peso|nombre|effectif|aantal",
    Role.PERHAPS_REMARK: r"ward|batch|box|pile|status|progress|finished|completed?|(?:in)?valid"
    r"|remade|spoil(?:ed|t)|verified|eligible|consent|year|round|region|county|city|zip(?:code)?"
    r"|postcode|party|group|department|language|source|channel|duration|page|sheet|phone|score|seed"
    r"|wave|session|scanner|machine|paid|attended|voted|counted|flagged|(?:voter)?stage|\w*hash",
}
_ROLES = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}
_IN_A_RECORD = re.compile(_RECORD)


def _says(words: str) -> Callable[[str], bool]:
    """A test of a heading's words, which are the same in "batch_id", "BatchId" and "Batch ID"."""
    pattern = re.compile(words)

    def test(heading: str) -> bool:
        parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
        return bool(pattern.search(" ".join(re.findall(r"[^\W_]+|#$", parted)).casefold()))

    return test


ends_in_id = _says(r" (?:id|uuid|guid|nr|number|#)$|(?:batch|machine|scanner|table) no$")
speaks_of_weight = _says(
    r"\b(?:weight(?:s|ed)?|shares?|staked?|tokens?|votes|voters|count|units|balance|holdings?"
    r"|power|amount|proxies|delegates|how many)\b"
)
asks_for_comment = _says(
    r"\b(?:comments?|feedback|remarks?|suggestions?|anything else|why|explain|reasons?|e ?mail"
    r"|your (?:full )?name|signature|kommentare?|uwagi|commentaires?|comentarios?)\b"
)
asks_for_consent = _says(
    r"^(?:i (?:am|m|have|confirm|certify|declare|consent|understand|accept|agree to)"
    r"|(?:are|have) you)\b|^(?:is|has) \w+$"
    r"|\b(?:consent|privacy policy|terms and conditions)\b|\w newsletter\b"
)
is_title = _says(r"^i (?:am|m|have)\b(?!.*(?:member|resident|eligible|regist|read|vot|\d))")
names_an_office = _says(
    r"\b(?:mayor|council|president|chair|treasurer|secretary|governor|senat|contest|race)"
)
asks_for_dislike = _says(r"\b(?:least|worst|oppose|against|veto|dislike|not)\b")
_KINDS = {
    "ranking": _says(r"\b(?:rank(?:s|ed|ings?)?|order(?:ed|ing)?|preferences|reihenfolge)\b"),
    "score": _says(r"\b(?:rate|ratings?|scores?|stars?|points|grade|how much)\b"),
    "approval": _says(r"\b(?:approv\w+|support|tick|check|select|choose|which|vote for)\b"),
}


@lru_cache(maxsize=4096)
def squeezed(heading: str) -> str:
    return re.sub(r"[^\w#]|_", "", heading.casefold())


@lru_cache(maxsize=4096)
def role_of(heading: str) -> Role | None:
    word = squeezed(heading)
    if word and (role := next((r for r, words in _ROLES.items() if words.fullmatch(word)), None)):
        return role
    bare = squeezed(re.sub(r"\([^()]*\)$", "", heading))  # Without a unit, as in "Stake (DOT)".
    if _ROLES[Role.WEIGHT].fullmatch(bare) or _ROLES[Role.COUNT].fullmatch(bare):
        return Role.PERHAPS_COUNT
    return Role.PERHAPS_REMARK if ends_in_id(heading) else None


def is_of_a_record(heading: str) -> bool:
    """A heading that only voting machines write."""
    return _IN_A_RECORD.fullmatch(squeezed(heading)) is not None


def is_question(heading: str) -> bool:
    return "?" in heading or asks_for_consent(heading) or asks_for_comment(heading)


def kinds_asked(question: str) -> set[str]:
    """The kinds of ballot of which a question speaks."""
    return {kind for kind, is_asked in _KINDS.items() if is_asked(question)}
