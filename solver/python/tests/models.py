"""The models of these tests."""

import random
from pathlib import Path

GALLERY = Path(__file__).parents[3] / "static" / "games"

COIN = """game
observables lamp endobservables
module table
  coin : {heads, tails} init any;
  lamp : {off, red, green} init off;
  called : bool;
  right : bool;
  [look] true -> (lamp' = coin = heads ? red : green);
  for side in {heads, tails} [call(side)] true -> (called' = true) & (right' = coin = side);
endmodule
objective !called U right;
"""

# A look tells the truth four times in five, and costs 1.
NOISY = """pomdp
const int LOOKS = 1;
observables lamp, looks endobservables
module table
  coin : {heads, tails} init any;
  lamp : {off, red, green} init off;
  looks : [0..LOOKS];
  called : [0..2];
  [look] looks < LOOKS -> 0.8 : (lamp' = coin = heads ? red : green) & (looks' = looks + 1)
                        + 0.2 : (lamp' = coin = heads ? green : red) & (looks' = looks + 1);
  for side in {heads, tails} [call(side)] true -> (called' = coin = side ? 1 : 2);
endmodule
rewards "bill" [look] true : 1; for side in {heads, tails} [call(side)] coin != side : 10; endrewards
rewards "time" true : 2; endrewards
"""

# A blind robot slips now and then, and must not fall into the pit beside the far corner.
GRID = """pomdp
const int N = 16;
observables endobservables
module robot
  x : [1..N];
  y : [1..N];
  [east] true -> 0.9 : (x' = min(x + 1, N)) + 0.1 : true;
  [west] true -> 0.9 : (x' = max(x - 1, 1)) + 0.1 : true;
  [north] true -> 0.9 : (y' = min(y + 1, N)) + 0.1 : true;
  [south] true -> 0.9 : (y' = max(y - 1, 1)) + 0.1 : true;
endmodule
objective F x = N & y = N;
"""

# She sees where she is, and must visit both ends again and again.
PATROL = """mdp
module guard
  x : [0..20];
  [left] true -> 0.9 : (x' = max(x - 1, 0)) + 0.1 : true;
  [right] true -> 0.9 : (x' = min(x + 1, 20)) + 0.1 : true;
endmodule
objective G F x = 0 & G F x = 20;
"""

PEEK = """game
observables seen endobservables
module box
  ball : [1..3] init any;
  seen : [0..3];
  for box in 1..2 [peek(box)] true -> (seen' = ball = box ? ball : 0);
endmodule
objective F knows(ball);
"""

# For each kind of answer, a model and its options.
KINDS = {
    "a sure win": (COIN, {}),
    "a game file": (GALLERY / "doors.gii", {}),
    "a game file with probability 1": (GALLERY / "doors.gii", {"win": "almost"}),
    "a shortest win": (COIN, {"shortest": True, "engine": "search"}),
    "finding out": (PEEK, {}),
    "finding out with probability 1": (PEEK, {"win": "almost"}),
    "probability 1": (GALLERY / "rover.gim", {}),
    "requirements": (GALLERY / "lift.gim", {}),
    "requirements with probability 1": (PATROL, {}),
    "beyond Büchi": (PATROL, {"objective": "F G x > 18"}),
    "a probability": (NOISY, {"objective": "Pmax=? [ called != 2 U called = 1 ]"}),
    "a cost": (NOISY, {"objective": "Rmin=? [ F called > 0 ]"}),
    "a Cassandra file": (GALLERY.parents[1] / "solver" / "fuzz" / "seeds" / "kettle.pomdp", {}),
    "a discounted reward": (GALLERY / "tiger.gim", {}),
}

OBJECTIVES = [
    "objective !bad U goal;",
    "objective G !bad;",
    "objective G F goal;",
    "objective sure !bad U goal;",
    "objective sure G !bad;",
    "objective G (s = 1 => F goal);",
    "objective sure G (s = 1 => F s != 1);",
    "objective F knows(s);",
    "Pmax=? [ !bad U goal ]",
    "Pmin=? [ F<=4 bad ]",
    "Rmin=? [ F goal ]",
    "Rmax=? [ Cdiscount=0.5 ]",
    "Rmin=? [ C<=3 ]",
]


def random_model(seed):
    """A small POMDP whose observables have every type."""
    dice = random.Random(seed)
    size = dice.randint(4, 7)
    lines = [
        "pomdp observables hue, lit endobservables",
        f'observable "level" = {dice.choice(["0", "s / 8 > 0.3 ? 0.5 : -1.25", "min(s, 2) - 1"])};',
        f"formula goal = s = {size - 1}; formula bad = s = {size - 2};",
        f"module m s : [0..{size - 1}]; hue : {{red, green}}; lit : array[1..2] of bool;",
    ]
    for state in range(size):
        for action in ("a", "b", "go(-1)"):
            branches = [
                f"0.5 : (s' = {dice.choice([state, *range(size)])}) & (hue' = {dice.choice(['red', 'green'])})"
                f" & (lit[{dice.randint(1, 2)}]' = {dice.choice(['true', 'false'])})"
                for _ in range(2)
            ]
            lines.append(f"[{action}] s = {state} -> {branches[0]} + {dice.choice(branches)};")
    lines.append("endmodule rewards true : s + 1; [a] true : 2; endrewards")
    return "\n".join([*lines, OBJECTIVES[seed % len(OBJECTIVES)]])
