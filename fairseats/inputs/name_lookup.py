"""Looks up the candidate that a user means. A name that matches only loosely gets a notice."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from fairseats.basics.notices import notice
from fairseats.basics.text import folded, label, shortened
from reference.election import Election
from reference.errors import InputError

_MOST_COMMAS = 8
_MOST_LISTED = 12
_MOST_SUGGESTED = 3
_LONGEST_PERSONAL_NAME = 6  # This counts words. A few out of a project's title prove too little.
_PLAIN_LETTERS = str.maketrans("łøđħıþ‐‑‒–—", "lodhit-----", "'’‘ʼ`´′\"“”„")
# Signs and digits stay in their word, so that C is not C++, nor 15 the same as 1.5.
_BETWEEN_WORDS = re.compile(r"[\s,()]+|(?<=[^\W\d])(?:\.|-(?=[^\W\d]))")


class _SplitName(NamedTuple):
    words: list[str]
    party: list[str]  # Ballot files add it in brackets.


class NameLookup:
    """Finds the ids of an election's candidates from their ids or names."""

    def __init__(self, election: Election) -> None:
        self._left_out = left_out = election.city_rules.left_out or {}
        if left_out:  # Else the name of a project that was left out could pass for a similar one.
            candidates = (*election.candidates, *left_out)
            election = replace(
                election, candidates=candidates, names={**election.names, **left_out}
            )
        self._election = election
        self._found: dict[str, str] = {}

    def identify(self, text: str) -> str:
        if text not in self._found:
            self._found[text] = self._look_up(text)
        return self._found[text]

    def split(self, text: str) -> list[str]:
        """Split `a,b,c` into members. An id or a name that itself holds commas stays whole."""
        pieces, members = text.split(","), []
        while pieces:
            runs = [pieces[:count] for count in range(1, min(len(pieces), _MOST_COMMAS) + 1)]
            run = next((run for run in runs if self._exact_matches(",".join(run))), None)
            if run is None:
                run = next(filter(self._is_one_name, runs[1:]), runs[0])
            members.append(",".join(run))
            del pieces[: len(run)]
        return [member for member in members if member.strip()]

    def _is_one_name(self, pieces: Sequence[str]) -> bool:
        """Say whether the pieces cannot well be different people, as in "Lee, Ann"."""
        if any(self._exact_matches(piece) or not piece.strip() for piece in pieces):
            return False
        whole = ",".join(pieces)
        meant = self._loose_matches(whole)
        if len(meant) != 1:
            return False
        complete = len(_split_name(whole).words) == len(self._split_names[meant[0]].words)
        return complete or all(self._loose_matches(piece) in ([], meant) for piece in pieces)

    def _look_up(self, text: str) -> str:
        exact = self._exact_matches(text)
        matches = exact or self._loose_matches(text)
        if len(matches) > 1:
            raise InputError(f"{text!r} could mean {self._listed(matches, ' or ')}: give the id")
        if not matches:
            raise InputError(f"unknown candidate {text.strip()!r}; {self._suggestion(text)}")
        (taken,) = matches
        if taken in self._left_out:
            raise InputError(
                f"{label(self._election, taken)} is below the minimum score, "
                "so --eligible-only leaves it out"
            )
        also_named = [c for c in self._by_name.get(text, ()) if c != taken]
        if not exact:
            notice(f"{text.strip()!r} is taken to mean {label(self._election, taken)}")
        elif taken == text and also_named:
            other = also_named[0]
            notice(f"{text!r} is read as an id, but it is also the name of candidate {other!r}")
        return taken

    def _exact_matches(self, text: str) -> list[str]:
        """Match by id, or else by name, whatever its case and spacing."""
        for spelling in (text, text.strip()):
            if spelling in self._election.position:
                return [spelling]
        return self._by_name.get(text.strip()) or self._by_spelling.get(folded(text), [])

    def _loose_matches(self, text: str) -> list[str]:
        """Match by all of a name without accents and punctuation, or else by some of its words."""
        typed = _split_name(text)
        if not any(map(_is_word, typed.words)):
            return []
        names = {
            c: name for c, name in self._split_names.items() if {*typed.party} <= {*name.party}
        }
        if whole := [c for c, name in names.items() if _same_words(typed.words, name.words)]:
            return whole
        return [c for c, name in names.items() if _abbreviates(typed.words, name.words)]

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        names = self._election.names
        return self._index(lambda candidate: [names[candidate]] if candidate in names else [])

    @cached_property
    def _by_spelling(self) -> dict[str, list[str]]:
        def spellings(candidate: str) -> Iterable[str]:
            name, labelled = self._name(candidate), label(self._election, candidate)
            return filter(None, map(folded, (candidate, name, name.partition(" (")[0], labelled)))

        return self._index(spellings)

    @cached_property
    def _split_names(self) -> dict[str, _SplitName]:
        return {c: _split_name(self._name(c)) for c in self._election.candidates}

    def _index(self, keys: Callable[[str], Iterable[str]]) -> dict[str, list[str]]:
        index = defaultdict(list)
        for candidate in self._election.candidates:
            for key in set(keys(candidate)):
                index[key].append(candidate)
        return dict(index)

    def _name(self, candidate: str) -> str:
        return self._election.names.get(candidate) or candidate

    def _suggestion(self, text: str) -> str:
        from difflib import SequenceMatcher

        typed = " ".join(_split_name(text).words)[:200]
        matcher = SequenceMatcher(b=typed)

        def similarity(candidate: str) -> float:
            words, party = self._split_names[candidate]
            best = 0.7 if typed in " ".join(words + party) else 0.0
            first_and_last = " ".join(words[:1] + words[-1:])
            for spelling in (folded(candidate), " ".join(words), *words, first_and_last):
                matcher.set_seq1(spelling)
                if matcher.real_quick_ratio() > max(best, 0.6):
                    best = max(best, matcher.ratio())
            return best

        candidates = self._election.candidates
        # A number that is no id resembles many, and the ids help more.
        scores = {c: similarity(c) for c in candidates} if any(map(str.isalpha, typed)) else {}
        least = max(0.6, max(scores.values(), default=0) - 0.1)
        close = sorted((c for c in scores if scores[c] >= least), key=lambda c: -scores[c])
        if close:
            names = (repr(self._name(candidate)) for candidate in close[:_MOST_SUGGESTED])
            return f"did you mean {' or '.join(names)}?"
        return f"the candidates are {self._listed(candidates, ', ')}"

    def _listed(self, candidates: Sequence[str], separator: str) -> str:
        shown = (label(self._election, candidate) for candidate in candidates)
        return separator.join(shortened(shown, _MOST_LISTED))


def _split_name(text: str) -> _SplitName:
    plain = unicodedata.normalize("NFKD", folded(text).translate(_PLAIN_LETTERS))
    name, _, party = re.sub("[\u0300-\u036f]", "", plain).partition(" (")
    return _SplitName(*(list(filter(None, _BETWEEN_WORDS.split(part))) for part in (name, party)))


def _is_word(word: str) -> bool:
    return len(word) > 1 and word.isalpha()


def _same_words(typed: list[str], words: list[str]) -> bool:
    return typed == words or ("".join(typed) == "".join(words) and "".join(words).isalpha())


def _abbreviates(typed: list[str], words: list[str]) -> bool:
    """Say whether each typed word is another word of the name, or its initial."""
    left = list(words)
    for word in sorted(typed, key=lambda word: word not in words):
        is_initial = len(word) == 1 and word.isalpha()
        fitting = [
            own for own in left if own == word or (is_initial and own.isalpha() and own[0] == word)
        ]
        if not fitting:
            return False
        left.remove(min(fitting, key=len))
    return not left or len(words) <= _LONGEST_PERSONAL_NAME
