//! Player 2's winning strategy: move to the losing knowledge that left the arena first.
//!
//! A cell leaves the arena in one of three ways. It is unsafe. Or every action can lead to a cell that left before it.
//! Or it has the least priority of a subgame, that priority is odd, and every action can lead to a cell that left no
//! later than that subgame's last. So the exit time falls in every round but those that see such an odd priority, and
//! those keep the play in a subgame with no smaller even one. Once the play has left SAFE, it is enough to stay out of
//! the cells from which she can force TARGET.
//!
//! The explicit engine gives each cell that can arise a rank with the same properties. The search ranks the states that
//! she would lose with full sight, and then the cells that it found lost; a superset of either has no later time.

use serde::{Deserialize, Serialize};

use crate::game::{Game, State};
use crate::sets::numbering::Numbering;
use crate::sets::region::Region;
use crate::support::lists::Lists;
use crate::support::sort::is_sorted_subset;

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
    Searched(Losses),
}

/// What a search has found to be lost. It knows each state only by its class.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Losses {
    class_of: Vec<u32>,
    /// For each class, its time if she would lose it with full sight, and otherwise `u32::MAX`.
    times: Vec<u32>,
    /// Oldest first.
    cells: Lists<u32>,
    /// For each class, the cells that start with it.
    starting: Lists<u32>,
}

impl Losses {
    fn exit_time(&self, knowledge: &[State]) -> Option<usize> {
        let classes = knowledge.iter().map(|state| self.class_of.get(state.index()).copied());
        let mut classes: Vec<_> = classes.collect::<Option<_>>()?;
        if let Some(time) =
            classes.iter().map(|&class| self.times[class as usize]).min().filter(|&time| time != u32::MAX)
        {
            return Some(time as usize);
        }
        classes.sort_unstable();
        classes.dedup();
        let is_inside = |&&cell: &&u32| is_sorted_subset(&self.cells[cell as usize], &classes);
        let oldest = classes.iter().filter_map(|&class| self.starting[class as usize].iter().find(is_inside)).min();
        oldest.map(|&cell| self.times.len() + 1 + cell as usize)
    }
}

impl Spoiler {
    pub fn new(attractor: Region, exits: Region) -> Self {
        Self { attractor, exits: Exits::Logged(exits) }
    }

    pub fn ranked(attractor: Region, cells: Numbering, ranks: Vec<u32>) -> Self {
        Self { attractor, exits: Exits::Ranked(cells, ranks) }
    }

    /// From a search: the class of each state, the time of each class, and the lost cells as rising lists of classes.
    pub fn searched(attractor: Region, class_of: Vec<u32>, times: Vec<u32>, cells: Lists<u32>) -> Self {
        let starting = Lists::grouped(times.len(), cells.iter().zip(0..).map(|(cell, at)| (cell[0] as usize, at)));
        Self { attractor, exits: Exits::Searched(Losses { class_of, times, cells, starting }) }
    }

    /// The same with nothing known to be lost.
    pub fn without_exits(self, game: &Game) -> Self {
        Self::new(self.attractor, Region::empty(game))
    }

    pub fn attracts(&self, game: &Game, knowledge: &[State]) -> bool {
        self.attractor.covers(game, knowledge)
    }

    /// When losing knowledge left the arena. `None`, which sorts first, is for what was never in it, such as SINK.
    pub fn exit_time(&self, game: &Game, knowledge: &[State]) -> Option<usize> {
        match &self.exits {
            Exits::Logged(exits) => exits.last_covering(game, knowledge),
            Exits::Ranked(cells, ranks) => cells.find(game, knowledge).map(|cell| ranks[cell] as usize),
            Exits::Searched(losses) => losses.exit_time(knowledge),
        }
    }
}
