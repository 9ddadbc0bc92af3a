//! The objective `F knows(…)` or `F K(…)`, in which she is only to find something out.
//!
//! It holds once her knowledge lies inside one *target class* of states, which agree on what she is to know. So the arena
//! itself is the game, and needs no product with her knowledge. That product is out of reach for most puzzles.

use serde::{Deserialize, Serialize};

use super::ltl::{Ltl, Steps};
use super::reduction::Arena;
use super::requirements::{Knower, Meaning, Requirement, Requirements};
use crate::game::{Extra, Game};
use crate::support::Numbered;

/// Marks such a game, and keeps its formula.
#[derive(Serialize, Deserialize)]
pub struct Learning(pub Requirements);

impl Extra for Learning {
    const NAME: &'static str = "learning 1";
}

impl Learning {
    pub fn of(game: &Game) -> Option<&Self> {
        game.extras()
    }

    /// The target class of each state, if the requirements have that form. An arena with a gap or an idle state is left
    /// to the product, which knows what to do with those.
    pub fn target_classes(arena: &Arena, requirements: &Requirements) -> Option<Vec<Option<u32>>> {
        let Arena { graph, labels, gaps } = arena;
        let [Requirement { is_assumption: false, formula, .. }] = &requirements.lines[..] else { return None };
        let Ltl::Eventually(Steps::ALL, goal) = &**formula else { return None };
        let Ltl::Atom(atom) = **goal else { return None };
        if !gaps.is_empty() || graph.states().any(|state| graph.is_idle(state)) {
            return None;
        }
        match &requirements.atoms[atom as usize].meaning {
            Meaning::Known(Knower::Player1, label) => {
                Some(labels[*label].iter().map(|&value| (value != 0).then_some(0)).collect())
            }
            Meaning::KnownValues(Knower::Player1, all) => {
                let mut classes = Numbered::<Vec<u32>>::default();
                let values = graph.states().map(|state| all.iter().map(|&at| labels[at][state.index()]).collect());
                Some(values.map(|values| Some(classes.insert_full(values).0 as u32)).collect())
            }
            _ => None,
        }
    }
}
