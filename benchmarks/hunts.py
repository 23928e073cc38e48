"""Measures what the hunts discover.

    python -m benchmarks.hunts table    the least K at which each rule fails each axiom
    python -m benchmarks.hunts rules    `hunt rule` at the least sizes, with certificates below them
    python -m benchmarks.hunts solvers  `hunt solver` with its defaults, on abcvoting's rules

Times are by the clock, for the whole command. Exits 1 if a result is not the one expected, or
contradicts what abcvoting's tests say of a rule.
"""

import json
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from fairseats.hunt.common.scope import Question
from fairseats.hunt.sweep import run_hunt
from reference.rules import PRICED_RULES

EXAMPLES = Path(__file__).parents[1] / "examples"
AXIOMS = ("jr", "pjr", "pjr+", "ejr", "ejr+", "fjr", "core", "pareto", "priceable")
MOST_SEATS = 8
SEEDS = 5
HARMONIC = tuple(Fraction(1, place + 1) for place in range(12))
ODD = tuple(Fraction(1, 2 * place + 1) for place in range(12))
HALVING = tuple(Fraction(1, 2**place) for place in range(12))
# The names are abcvoting's, and so are the axioms that its tests expect of each rule.
RULES = {
    "av": ("av", None, "pareto"),
    "pav": ("pav", None, "jr pjr ejr ejr+ pareto"),
    "slav": ("thiele", ODD, "pareto"),
    "geom2": ("thiele", HALVING, "pareto"),
    "cc": ("cc", None, "jr"),
    "seqpav": ("seqpav", None, ""),
    "sequential geom2": ("seqthiele", HALVING, ""),
    "seqcc": ("seqthiele", (Fraction(1),), "jr"),
    "revseqpav": ("revseqthiele", HARMONIC, ""),
    "seqphragmen": ("phragmen", None, "jr pjr priceable"),
    "equal-shares": ("equal-shares", None, "jr pjr ejr ejr+ priceable"),
}
SOLVERS = """
import sys
from fractions import Fraction
from functools import partial
sys.path.append({examples!r})
from abcvoting_rules import solve
from equal_shares import solve as uncompleted

slav, revseqpav, seqpav, seqphragmen = (
    partial(solve, name) for name in ("slav", "revseqpav", "seqpav", "seqphragmen")
)

def seqgeom2(election, seats):
    chosen = set()
    def gain(c):
        voters = (v for v in election.voters if c in v.approves)
        return sum(Fraction(v.weight, 2 ** len(v.approves & chosen)) for v in voters)
    for _ in range(seats):
        chosen.add(max((c for c in election.candidates if c not in chosen), key=gain))
    return chosen
"""


def least_seats(name: str, axiom: str) -> tuple[str, bool]:
    """Return the table's cell, and whether it is a find. A star marks a find only at a tie."""
    rule, scores, _ = RULES[name]
    for seats in range(1, MOST_SEATS + 1):
        m = 12 if rule == "revseqthiele" else 2 * seats
        examples = 2_000 if rule in PRICED_RULES else None
        question = Question(
            "rule", "approval", m, seats, None, rule, "hare", None, examples, 0, axiom, scores
        )
        row = run_hunt(question, 300)
        if row["result"] == "undecided":
            return f"undecided at {seats}", False
        # A member whom nobody approves is never priceable, under any rule.
        approved = {c for v in row.get("election", {}).get("voters", ()) for c in v["approves"]}
        if row["result"] == "found" and (axiom != "priceable" or len(approved) >= seats):
            return f"{seats}{'*' if row['tied_winners_blocked'] == 'some' else ''}", True
    return row["result"], False


def table() -> bool:
    agreed = True
    print("| Rule |", " | ".join(AXIOMS), "|")
    for name, (_, _, promised) in RULES.items():
        cells = {axiom: least_seats(name, axiom) for axiom in AXIOMS}
        agreed &= not any(cells[axiom][1] for axiom in promised.split())
        print(f"| {name} |", " | ".join(text for text, _ in cells.values()), "|", flush=True)
    return agreed


def hunt(words: str, folder: str) -> tuple[dict[str, Any], float]:
    start = time.monotonic()
    command = [sys.executable, "-m", "fairseats", "hunt", *words.split(), "--json"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    return json.loads(done.stdout), time.monotonic() - start


def rules() -> bool:
    def family(name: str, axiom: str) -> str:
        rule, scores, _ = RULES[name]
        listed = f"--scores {','.join(map(str, scores))}" if scores else ""
        return f"rule {rule} {listed} --axiom {axiom}"

    rows = [
        ("slav", "pjr", "-m 6 -k 3", "-m 8 -k 4"),
        ("geom2", "ejr+", "-m 5 -k 4", "-m 6 -k 5"),
        ("sequential geom2", "jr", "-m 7 -k 6", "-m 8 -k 7"),
        ("revseqpav", "jr", "-m 8 -k 3", "-m 9 -k 3"),
        ("pav", "core", "-m 14 -k 7", "-m 10 -k 8"),
        ("equal-shares", "fjr", None, "-m 6 -k 5"),
        ("seqphragmen", "ejr", None, "-m 8 -k 6"),
    ]
    expected = True
    with TemporaryDirectory() as folder:
        for name, axiom, none, found in rows:
            row, seconds = hunt(f"{family(name, axiom)} {found}", folder)
            expected &= row["result"] == "found"
            print(f"{name:17}{axiom:5}{found:11} {row['result']} in {seconds:4.1f} s", end="")
            if none:
                row, seconds = hunt(f"{family(name, axiom)} {none} --certificate c.json", folder)
                verdict, checking = hunt("verify c.json", folder)
                expected &= verdict["valid"]
                print(
                    f"; {none} certified in {seconds:.1f} s, verified in {checking:.1f} s", end=""
                )
            print()
    return expected


def solvers() -> bool:
    failures = {"uncompleted": "fjr", "slav": "pjr", "seqgeom2": "jr", "revseqpav": "jr"}
    failures |= {"seqpav": "jr", "seqphragmen": "ejr"}
    expected = True
    with TemporaryDirectory() as folder:
        Path(folder, "boxes.py").write_text(SOLVERS.format(examples=str(EXAMPLES)))
        for name, axiom in failures.items():
            words = f"solver --function boxes:{name} --axiom {axiom}"
            rows, times = zip(
                *(hunt(f"{words} --seed {seed}", folder) for seed in range(SEEDS)), strict=True
            )
            found = sum(row.get("failure") == "axiom" for row in rows)
            expected &= found == SEEDS
            latest = max(row["tried"] for row in rows)
            print(
                f"{name:12}{axiom:4} found for {found} of {SEEDS} seeds, by election {latest}; "
                f"{median(times):.1f} s, at most {max(times):.1f}"
            )
        row, seconds = hunt("solver --function boxes:uncompleted --axiom ejr+", folder)
        print(f"uncompleted ejr+ {row['result']} in {seconds:.1f} s")
    return expected and row["result"] == "passed"


if __name__ == "__main__":
    sys.exit(not {"table": table, "rules": rules, "solvers": solvers}[sys.argv[1]]())
