"""Builds a proof tree, or finds a blocker."""

from collections.abc import Mapping

from proofs_check.deadline import Deadline
from reference.certificate.checker import PRECISION, payments, rules_out
from reference.certificate.demands import Question
from reference.certificate.document import Node
from reference.voters import Committee


def search(
    question: Question, deadline: Deadline, hint: Mapping[str, float] | None = None
) -> Committee | list[Node]:
    tree: list[Node] = []
    stack = [(frozenset[str](), dict.fromkeys(question.quotas, 2**20))]
    while stack:
        inside, scales = stack.pop()
        for _ in range(8):
            deadline.check()
            if rules_out(question, inside, scales):
                tree.append(scales)
                break
            captured, loads = payments(question, inside, scales)
            if captured and captured >= sum(question.quotas[c] for c in inside) + question.strict:
                return inside
            scales = {
                c: max(
                    1, min(2**20, s * 99 * question.quotas[c] * PRECISION // (100 * loads[c] + 1))
                )
                for c, s in scales.items()
            }
        else:
            split = max(scales, key=lambda c: loads[c] // scales[c])
            rest = {c: s for c, s in scales.items() if c != split}
            tree.append(split)
            stack += [(inside, rest), (inside | {split}, rest)]
    return tree
