"""Branch and bound: builds a proof tree, or finds a blocker."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial

import numpy as np

from fairseats.search.exact import leads, narrow
from fairseats.search.leaves import LeafFinder
from fairseats.search.local import best_single, climb
from fairseats.search.table import Table
from proofs_check.deadline import Deadline
from reference.certificate.document import Leaf, Node
from reference.certificate.question import Question, split
from reference.voters import Committee

FEW_DEMANDS = 250
_DEMANDS_PER_CANDIDATE = 4
_FEW_CELLS = 10_000
_NEARLY = 1e-9
_SPLITS_BETWEEN_CLIMBS = 40


def search(
    question: Question, deadline: Deadline, hint: Mapping[str, float] | None = None
) -> Committee | list[Node]:
    """A blocker, or a tree in preorder. Raises Undecided at the deadline."""
    root = root_finder(question, deadline, hint)
    if leaf := root.by_scales(rounds=8, boldly=True):
        return [leaf]
    if blocker := _confirmed(question, *best_single(root.table)):
        return blocker
    if leaf := root.by_shares(least_rounds=4, most_rounds=60):
        return [leaf]
    if not root.leads and (leaf := root.by_scales(rounds=40)):
        return [leaf]
    if not _has_few_ballots(question):
        return _branch_and_bound(question, root)
    from fairseats.search.few_ballots import search_few

    return _climb(question, root, root) or search_few(question, deadline)


def root_finder(
    question: Question, deadline: Deadline, hint: Mapping[str, float] | None = None
) -> LeafFinder:
    table = Table.of(question)
    scales = np.array([(hint or {}).get(c, 1.0) for c in table.ids], dtype=np.float64)
    return LeafFinder(table, lambda: question, deadline, scales, np.full(len(scales), 0.3))


def _has_few_ballots(question: Question) -> bool:
    most = min(FEW_DEMANDS, _DEMANDS_PER_CANDIDATE * len(question.quotas))
    if question.wishes or len(question.demands) > most:
        return False
    return sum(len(members) for members, *_ in question.demands) <= _FEW_CELLS


def _branch_and_bound(question: Question, root: LeafFinder) -> Committee | list[Node]:
    tree: list[Node] = []
    pending: list[tuple[LeafFinder, int, bool]] = []
    node, splits, settled = root, 0, 0.0
    leaf: Leaf | None = None
    while True:
        if leaf is None:
            if splits % _SPLITS_BETWEEN_CLIMBS == 0 and (blocker := _climb(question, root, node)):
                return blocker
            splits += 1
            candidate = _weightiest(node)
            tree.append(root.table.ids[candidate])
            pending += [(node, candidate, False), (node, candidate, True)]
        else:
            tree.append(leaf)
            if not pending:
                return tree
            settled += 0.5 ** (len(node.table.chosen) + len(node.table.excluded))
            root.deadline.report(f"{len(tree):,} nodes, {settled:.0%} of the deviations ruled out")
        node = _child(question, *pending.pop())
        if node.table.chosen and node.table.lead > -_NEARLY and leads(question, node.table.chosen):
            return node.table.chosen
        leaf = node.by_shares(least_rounds=3, most_rounds=20)
        if leaf is None and not node.leads:
            # Few heavy ballots put kinks in the relaxation, which scales cope with better.
            leaf = node.by_scales(rounds=8)


def _child(question: Question, parent: LeafFinder, candidate: int, is_chosen: bool) -> LeafFinder:
    table = parent.table.narrowed(candidate, is_chosen)
    if not question.wishes:
        on_request = cache(partial(narrow, question, table.chosen, table.excluded))
        return replace(parent, table=table, exact=on_request, leads=False)
    exact = split(parent.exact(), table.ids[candidate])[0 if is_chosen else 1]
    return replace(parent, table=Table.of(exact, like=table), exact=lambda: exact, leads=False)


def _weightiest(node: LeafFinder) -> int:
    """The candidate that matters to the most voters, of those that the relaxation leaves open."""
    score = node.table.support() * (node.shares + 0.001) * (1.001 - node.shares)
    return int(np.where(node.table.free, score, -1).argmax())


def _climb(question: Question, root: LeafFinder, node: LeafFinder) -> Committee | None:
    appeal = node.shares + 2.0 * np.array([c in node.table.chosen for c in root.table.ids])
    return _confirmed(question, *climb(root.table, appeal, root.deadline, enough=1 + _NEARLY))


def _confirmed(question: Question, deviation: Committee, ratio: float) -> Committee | None:
    blocks = ratio > 1 - _NEARLY and leads(question, deviation)
    return deviation if blocks else None
