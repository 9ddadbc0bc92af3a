"""A Q-learner learns to cross a dark ledge. Under the shield it never falls, not even in its first episode."""

import random
from collections import Counter, defaultdict

import alpaga.gym

MODEL = """
// A rover crosses a ledge in the dark, and may slide sideways. A bump tells it that it is at the wall.
pomdp
const int N = 6;
observables x, bump endobservables
module rover
  x : [1..N];
  y : [1..4] init 2; // 1 is at the wall, and 4 is over the edge.
  bump : bool;
  [ahead] true -> 0.8 : (x' = min(x + 1, N)) & (bump' = false)
                + 0.2 : (x' = min(x + 1, N)) & (y' = min(y + 1, 4)) & (bump' = false);
  [inward] true -> (y' = max(y - 1, 1)) & (bump' = y = 1);
  [outward] true -> (y' = min(y + 1, 4)) & (bump' = false);
endmodule
rewards "moves" true : 1; endrewards
objective y < 4 U x = N & y < 4;
"""


def train(shield: bool, episodes: int = 400) -> tuple[Counter[str], float]:
    """Gives how the episodes ended, and the mean length of the last hundred."""
    env = alpaga.gym.Env(MODEL, shield=shield, costs="moves", bonus=20)
    dice = random.Random(1)
    q: defaultdict[tuple[int, bytes, int], float] = defaultdict(float)
    outcomes: Counter[str] = Counter()
    lengths = []

    def choices(observation: int) -> list[tuple[int, bytes, int]]:
        # The mask is a part of the learner's state, as it tells something of what she knows.
        mask = env.action_masks()
        return [(observation, mask.tobytes(), action) for action, is_allowed in enumerate(mask) if is_allowed]

    for episode in range(episodes):
        observation, info = env.reset(seed=episode)
        options, length = choices(observation), 0
        while info["outcome"] is None:
            explores = dice.random() < max(0.05, 1 - episode / 100)
            choice = dice.choice(options) if explores else max(options, key=q.__getitem__)
            observation, reward, terminated, _, info = env.step(choice[2])
            options, length = choices(observation), length + 1
            ahead = 0 if terminated else max(q[option] for option in options)
            q[choice] += 0.2 * (reward + ahead - q[choice])
        outcomes[info["outcome"]] += 1
        lengths.append(length)
    return outcomes, sum(lengths[-100:]) / 100


if __name__ == "__main__":
    for shield in (False, True):
        outcomes, length = train(shield)
        name = "With the shield" if shield else "With no shield"
        print(f"{name}: {outcomes['target']} crossings, {outcomes['unsafe']} falls, and {length:.1f} moves in the end")
