import contextlib
import json
import subprocess
from fractions import Fraction

import pytest

from fairseats import Election
from fairseats.reports.latex import MOST_LINES, election_table
from reference.errors import InputError
from tests.support import EXAMPLES, fairseats_command, notices_into

HOSTILE = [
    '\\{}$&#^_%~<>|"',
    "[x]",
    "*y",
    "a\n\nb\x1b\x7f^^M",
    "--- !` ?` ''",
    "Łódź Łąka",
    "Józsefváros í",
    "Αθήνα",
    "東京🙂",
    "\\end{tabular}",
]


def table_of(names, /, **extras):
    voters = Election.from_approvals([[name] for name in names]).voters
    return election_table(Election(tuple(names), voters, **extras))


def test_an_election_with_everything(tmp_path):
    voters = [
        {"approves": ["a", "c"], "weight": 3},
        {"approves": []},
        {"ranks": ["b", ["a", "c"]], "weight": "1/2"},
        {"values": {"a": 2, "c": "5/3"}},
        {"covers": [{"by": ["a", "b"], "value": 2}]},
    ]
    extras = {"seats": 1, "committee": ["b"], "costs": {"a": 4, "b": "1/3"}, "budget": 4.5}
    election = {"candidates": list("abc"), "voters": voters, "names": {"a": "Ann & Co"}, **extras}
    (tmp_path / "e.json").write_text(json.dumps(election))
    assert fairseats_command("show", tmp_path / "e.json", "--latex").out.splitlines() == [
        r"\begin{tabular}{rl}",
        r"  \hline",
        r"  Voters & Ballot \\",
        r"  \hline",
        r"  $3 \times$ & $\{$a, c$\}$ \\",
        r"  $1 \times$ & $\emptyset$ \\",
        r"  $1/2 \times$ & b $\succ$ a $\sim$ c \\",
        r"  $1 \times$ & a:~$2$, c:~$5/3$ \\",
        r"  $1 \times$ & any of $\{$a, b$\}$:~$2$ \\",
        r"  \hline",
        r"  Candidates & a, b, c \\",
        r"  Seats & $K = 1$ \\",
        r"  Costs & a:~$4$, b:~$1/3$ \\",
        r"  Budget & $4.5$ \\",
        r"  Result & $\{$b$\}$ \\",
        r"  Names & a: Ann \& Co \\",
        r"  \hline",
        r"\end{tabular}",
    ]


def test_names_become_ascii_and_what_is_lost_gets_a_notice():
    notices = []
    with notices_into(notices):
        assert r"{\L}\'{o}d\'{z}-{}-{}" in table_of(["Łódź--"])[4]
        assert notices == []
        text = "".join(table_of(HOSTILE))
    assert (text.isascii(), text.isprintable(), "{[}U+6771{]}" in text) == (True, True, True)
    assert len(notices) == 1


@pytest.mark.parametrize(
    ("names", "budget"),
    [(list(map(str, range(MOST_LINES))), None), (["x" * 10**6], None), (["a"], Fraction(1, 9**99))],
)
def test_what_fits_no_page_is_refused(names, budget):
    with pytest.raises(InputError, match=r"too (large|long)"):
        table_of(names, budget=budget)


def test_it_does_not_combine_with_json():
    outcome = fairseats_command("show", EXAMPLES / "town.json", "--latex", "--json")
    assert (outcome.code, outcome.out) == (2, "")


def largest_table(word):
    for count in range(MOST_LINES, 0, -1):
        with contextlib.suppress(InputError):
            return table_of([f"{word}{number}" for number in range(count)])
    return []


@pytest.mark.latex
def test_tables_compile_and_fit_their_pages(tmp_path):
    letters = [
        chr(code) for code in (*range(0x400), *range(0x1E00, 0x1F00), *range(0x2010, 0x2030))
    ]
    with notices_into([]):
        tables = [table_of(HOSTILE, names={"*y": "[z]"}), *map(largest_table, ["", "W" * 30, "m "])]
        tables += [table_of(["".join(letters[at : at + 32])]) for at in range(0, len(letters), 32)]
    pages = ["\n".join(table) for table in tables]
    for name in ("town.json", "two-cycles.json", "shared-cache.json", "budgets/harbour.pb"):
        pages.append(fairseats_command("show", EXAMPLES / name, "--latex").out)
    assert all(pages)
    body = "\n\\newpage\n".join(pages)
    (tmp_path / "t.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    )
    words = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "t.tex"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
    log = (tmp_path / "t.log").read_text(errors="replace").splitlines()
    assert [line for line in log if line.startswith(("Overfull", "Missing character"))] == []
