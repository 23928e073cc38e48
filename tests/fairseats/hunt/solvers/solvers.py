"""Solvers, good and bad, for `hunt solver`. Run as a program, the first argument picks one."""

import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

NOT_A_FUNCTION = 3


def good(election, seats):
    import fairseats

    return fairseats.stable_committee(election, seats)


def chatty(election, seats):
    print("thinking", sys.stdin.read())
    os.write(1, b'{"outcome": null}\n\xff')
    return tuple(good(election, seats))


def rounded_lottery(election, seats):
    return [{"committee": good(election, seats), "probability": 0.3333333}] * 3


def _from_three_candidates(misbehave):
    def solve(election, seats):
        return misbehave(election) if len(election.candidates) >= 3 else good(election, seats)

    return solve


raises = _from_three_candidates(lambda election: 1 / 0)
exits = _from_three_candidates(lambda election: sys.exit(0))
dies = _from_three_candidates(lambda election: os._exit(7))
hangs = _from_three_candidates(lambda election: time.sleep(600))
gives_up = _from_three_candidates(lambda election: None)
invents = _from_three_candidates(lambda election: ["\x1b[2Jnobody"])
takes_all = _from_three_candidates(lambda election: election.candidates)
gives_a_number = _from_three_candidates(lambda election: 7)
gambles = _from_three_candidates(lambda election: {("a",): 0.5, (election.candidates[1],): 0.5})


def first_few(election, seats):
    return election.candidates[:seats]


def funds_all(election, seats):
    return iter(election.costs)


def chooses_nothing(election, seats):
    return set()


def returns_none(election, seats):
    return None


_calls = []


def tires(election, seats):
    _calls.append(election)
    return good(election, seats) if len(_calls) < 3 else 1 / 0


def tells_its_luck(election, seats):
    raise ValueError(hash("a"), random.random())


def wrong_arguments(election):
    return []


def _program(behaviour, path, seats):
    election = json.loads(Path(path).read_text())
    if behaviour == "garbles":
        print("['a']")
    elif behaviour == "fails" and len(election["candidates"]) >= 3:
        sys.exit("out of ideas\n\x1b[2J\nversion 1")
    elif behaviour == "spawns":
        sleeper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        Path("sleeper").write_text(str(sleeper.pid))
        while True:
            print("still here" * 100)
    else:
        print("a line of logging")
        print(json.dumps(election["candidates"][: int(seats)]))


if __name__ == "__main__":
    _program(*sys.argv[1:4])
