"""Looks for the voter whom a defender's lottery serves worst.

Sets of candidates are bit masks here. A preference can be turned into a `reference` voter who
strictly prefers a deviation to one of the given committees whenever the preference does.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from fairseats.hunt.common.games import Array
from fairseats.hunt.common.scope import Question
from reference.instances import candidate_names
from reference.voters import AdditiveVoter, Committee, CoverageVoter, Voter

_POPULATION = 48
_GENERATIONS = 6
_TOP_VALUE = 1000


@dataclass(frozen=True)
class FloatLottery:
    """Each of the sets is drawn with a probability in proportion to its chance."""

    sets: Array
    chances: Array


@dataclass(frozen=True)
class AdditiveUtility:
    """A set is worth the sum of its members' values."""

    values: tuple[int, ...]

    def utilities(self, sets: Array) -> Array:
        total: Array = _members(sets, len(self.values)) @ np.array(self.values)
        return total

    def voter(self, question: Question, committees: Array, weight: int) -> Voter:
        pairs = zip(question.candidates, self.values, strict=True)
        return AdditiveVoter(tuple((c, value) for c, value in pairs if value), weight)


@dataclass(frozen=True)
class RankedBundles:
    """A set is as good as the best bundle that it contains. `bundles` has the best first."""

    bundles: tuple[int, ...]

    def utilities(self, sets: Array) -> Array:
        levels = np.zeros(len(sets), dtype=int)
        for level, bundle in enumerate(reversed(self.bundles), 1):
            levels[sets & bundle == bundle] = level
        return levels

    def voter(self, question: Question, committees: Array, weight: int) -> Voter:
        """Each committee misses one topic, which is worth more than all that better ones miss."""
        everyone = frozenset(question.candidates)
        levels = self.utilities(committees).tolist()
        values: dict[int, int] = {}
        for level in sorted(set(levels), reverse=True):
            values[level] = 1 + sum(values[other] for other in levels if other > level)
        topics = zip(map(unmasked, committees.tolist()), levels, strict=True)
        return CoverageVoter(tuple((everyone - s, values[level]) for s, level in topics), weight)


Preference = AdditiveUtility | RankedBundles


def masks(candidates: Sequence[str], sets: Iterable[Committee]) -> Array:
    bits = {candidate: 1 << index for index, candidate in enumerate(candidates)}
    return np.array([sum(bits[candidate] for candidate in members) for members in sets])


def unmasked(mask: int) -> Committee:
    names = candidate_names(mask.bit_length())
    return frozenset(name for index, name in enumerate(names) if mask >> index & 1)


def captures(preference: Preference, deviations: Array, defences: Array) -> Array:
    """Tell, for each deviation and each committee, whether the voter prefers the deviation."""
    prefers: Array = preference.utilities(deviations)[:, None] > preference.utilities(defences)
    return prefers


def worst_served(
    question: Question, attack: FloatLottery, defence: FloatLottery, random: Random
) -> Preference:
    """Return a voter who is likely to prefer the attacker's draw. This is a heuristic."""
    if question.model == "additive":
        return _evolved_values(question.m, attack, defence, random)
    return _greedy_bundles(attack, defence, random)


def _members(sets: Array, m: int) -> Array:
    bits: Array = sets[:, None] >> np.arange(m) & 1
    return bits


def _evolved_values(
    m: int, attack: FloatLottery, defence: FloatLottery, random: Random
) -> AdditiveUtility:
    generator = np.random.default_rng(random.getrandbits(64))
    attackers, defenders = _members(attack.sets, m), _members(defence.sets, m)
    shape = (_POPULATION, m)
    # Small powers give nearly equal values, as in approvals; large ones come close to a ranking.
    population = generator.random(shape) ** np.exp(generator.uniform(-3, 2, (_POPULATION, 1)))
    population *= generator.random(shape) < generator.uniform(0.4, 1.3, (_POPULATION, 1))
    for _ in range(_GENERATIONS):
        values = np.round(population * _TOP_VALUE).astype(int)
        prefers = (values @ attackers.T)[:, :, None] > (values @ defenders.T)[:, None, :]
        best = int(np.argmax((prefers @ defence.chances @ attack.chances).round(12)))
        changed = generator.random(shape) < 2 / m
        changed[0] = False
        redrawn = np.clip(generator.uniform(-0.2, 1.1, shape), 0, 1) ** 2
        population = np.where(changed, redrawn, population[best])
    return AdditiveUtility(tuple(values[best].tolist()))


def _greedy_bundles(attack: FloatLottery, defence: FloatLottery, random: Random) -> RankedBundles:
    """Rank first the bundles that the attacker often offers and the defender seldom contains."""
    contained = attack.sets[:, None] & defence.sets == attack.sets[:, None]
    appeal = attack.chances * [random.uniform(0.8, 1.25) for _ in attack.chances]
    unserved = defence.chances.copy()
    bundles = []
    for _ in attack.sets:
        best = int(np.argmax(appeal / (contained @ unserved + 1e-12)))
        bundles.append(int(attack.sets[best]))
        appeal[best] = -1
        unserved[contained[best]] = 0
    return RankedBundles(tuple(bundles))
