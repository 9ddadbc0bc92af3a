//! A machine as a table with a column for its memory.

use crate::evidence::explorer::KnowledgeGame;
use crate::game::{Game, Observation};
use crate::solution::machine::RandomisedController;
use crate::solution::strategy::Strategy;
use crate::support::budget::{Budget, Stop};

/// The machine that was made from a graph. Each row has the states that the play can be in when it fires.
pub fn with_memory(
    game: &Game,
    graph: &KnowledgeGame,
    machine: RandomisedController,
    budget: &mut Budget<'_>,
) -> Result<Strategy, Stop> {
    let follow = |edges: &[(Observation, usize)], place: usize| {
        let seen = game.observation(graph.positions[place].knowledge[0]);
        edges.binary_search_by_key(&seen, |edge| edge.0).ok().map(|at| (place, edges[at].1))
    };
    let mut todo: Vec<_> = (0..graph.initial).filter_map(|place| follow(&machine.start, place)).collect();
    let mut reached: rustc_hash::FxHashSet<_> = todo.iter().copied().collect();
    let mut cells = vec![Vec::new(); machine.states.len()];
    while let Some((place, memory)) = todo.pop() {
        let position = &graph.positions[place];
        cells[memory].extend_from_slice(&position.knowledge);
        for draw in &machine.states[memory] {
            let places = position.moves.iter().filter(|step| step.0 == draw.action).flat_map(|step| &step.1);
            todo.extend(places.filter_map(|&next| follow(&draw.next, next)).filter(|&pair| reached.insert(pair)));
        }
        budget.work(32 * (position.knowledge.len() + position.successors().count()))?;
    }
    Ok(Strategy::of_machine(machine, cells))
}
