//! Player 2's winning strategy: move to the losing knowledge that left the arena first.
//!
//! A cell leaves the arena in one of three ways. It is unsafe. Or every action can lead to a cell that left before it.
//! Or it has the least priority of a subgame, that priority is odd, and every action can lead to a cell that left no
//! later than that subgame's last. So the exit time falls in every round but those that see such an odd priority, and
//! those keep the play in a subgame with no smaller even one. Once the play has left SAFE, it is enough to stay out of
//! the cells from which she can force TARGET.
//!
//! The explicit engine gives each cell that can arise a rank with the same properties.

use serde::{Deserialize, Serialize};

use crate::game::{Game, State};
use crate::sets::numbering::Numbering;
use crate::sets::region::Region;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Spoiler {
    /// The cells from which she can force TARGET.
    attractor: Region,
    exits: Exits,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Exits {
    /// The maximal cells that left, oldest first.
    Logged(Region),
    /// The explicit engine's cells, and the rank of each.
    Ranked(Numbering, Vec<u32>),
}

impl Spoiler {
    pub fn new(attractor: Region, exits: Region) -> Self {
        Self { attractor, exits: Exits::Logged(exits) }
    }

    pub fn ranked(attractor: Region, cells: Numbering, ranks: Vec<u32>) -> Self {
        Self { attractor, exits: Exits::Ranked(cells, ranks) }
    }

    pub fn attracts(&self, game: &Game, knowledge: &[State]) -> bool {
        self.attractor.covers(game, knowledge)
    }

    /// When losing knowledge left the arena. `None`, which sorts first, is for what was never in it, such as SINK.
    pub fn exit_time(&self, game: &Game, knowledge: &[State]) -> Option<usize> {
        match &self.exits {
            Exits::Logged(exits) => exits.last_covering(game, knowledge),
            Exits::Ranked(cells, ranks) => cells.find(game, knowledge).map(|cell| ranks[cell] as usize),
        }
    }
}
