//! Mutual exclusion, from the two programs in the paper's last figure.
//!
//! Player 1 is the left process and picks the guard of its waiting loop. She sees her own line and the shared
//! variables, but not the line of the right process. A round is one step of the left process and then any finite
//! number of steps of the right one, which covers every fair scheduler.

use super::rules::{Rules, names};
use crate::game::Game;

/// The lines of either program, each named after what it does next.
const LINES: [&str; 6] = ["idle", "raise", "yield", "wait", "crit", "lower"];
const IDLE: usize = 0;
const YIELD: usize = 2;
const WAIT: usize = 3;
const CRITICAL: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Configuration {
    lines: [usize; 2],
    turn: usize,
    /// Whether the right process took a step in the last round.
    moved: bool,
}

impl Configuration {
    fn flag(self, process: usize) -> bool {
        self.lines[process] >= YIELD
    }

    fn is_clash(self) -> bool {
        self.lines == [CRITICAL; 2]
    }

    /// Whether guard C1 to C8 holds.
    fn waits(self, guard: usize) -> bool {
        let (left, right, one, two) = (self.flag(0), self.flag(1), self.turn == 1, self.turn == 2);
        [left, right, one, two, left && two, left && one, right && one, right && two][guard - 1]
    }

    /// One step of a process, whose waiting loop has that guard.
    fn steps(self, process: usize, guard: usize) -> Vec<Self> {
        let mut next = Self { moved: process == 1, ..self };
        let stay = next;
        next.lines[process] = (self.lines[process] + 1) % LINES.len();
        match self.lines[process] {
            IDLE => vec![stay, next],
            YIELD => vec![Self { turn: 2 - process, ..next }],
            WAIT if self.waits(guard) => vec![stay],
            _ => vec![next],
        }
    }

    /// The states after one round. `guard` 0 is the action `a`, for the lines that offer no choice. The round ends as
    /// soon as both processes are in the critical section, so that this cannot pass unseen.
    fn round(self, guard: usize) -> Vec<Self> {
        if self.is_clash() || (self.lines[0] == WAIT) != (guard > 0) {
            return Vec::new();
        }
        closure(
            self.steps(0, guard),
            |configuration| if configuration.is_clash() { Vec::new() } else { configuration.steps(1, 6) },
        )
    }

    /// She must enter whenever she asks to, unless the scheduler starves the right process.
    fn priority(self) -> u32 {
        match self.lines[0] {
            IDLE | CRITICAL => 0,
            _ if self.moved => 1,
            _ => 2,
        }
    }
}

fn closure(mut found: Vec<Configuration>, step: impl Fn(Configuration) -> Vec<Configuration>) -> Vec<Configuration> {
    let mut next = 0;
    while let Some(&configuration) = found.get(next) {
        next += 1;
        for successor in step(configuration) {
            if !found.contains(&successor) {
                found.push(successor);
            }
        }
    }
    found
}

/// With all eight guards to choose from if `only` is 0, or else with that one.
pub fn mutex(only: usize) -> Game {
    let guards: Vec<usize> = (0..=8).filter(|&guard| only == 0 || guard == 0 || guard == only).collect();
    let start = Configuration { lines: [IDLE; 2], turn: 1, moved: false };
    let mut configurations =
        closure(vec![start], |configuration| guards.iter().flat_map(|&guard| configuration.round(guard)).collect());
    configurations.sort_unstable();
    let name = |state: usize| {
        let Configuration { lines, turn, moved } = configurations[state];
        format!("{}.{}.{turn}{}", LINES[lines[0]], LINES[lines[1]], if moved { "+" } else { "" })
    };
    let step = |state: usize, action: usize| {
        configurations[state]
            .round(guards[action])
            .iter()
            .filter_map(|next| configurations.binary_search(next).ok())
            .collect()
    };
    let observe = |state: usize| {
        let configuration = configurations[state];
        let shared = configuration.turn * 4 + usize::from(configuration.flag(1)) * 2 + usize::from(configuration.moved);
        (configuration.lines[0] * 16 + shared, configuration.priority())
    };
    Rules {
        states: configurations.len(),
        actions: names(guards.iter().map(|&guard| if guard == 0 { "a".to_owned() } else { format!("C{guard}") })),
        name: &name,
        step: &step,
        initial: &|state| configurations[state] == start,
        observe: &observe,
        safe: &|state| !configurations[state].is_clash(),
        ..Rules::default()
    }
    .build()
}
