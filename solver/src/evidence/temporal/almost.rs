//! Checks that a strategy meets the requirements with probability 1.
//!
//! That needs a deterministic automaton, so this check trusts the translation, though no engine. For each conjunct in
//! turn, the strategy's plays in product with its Safra trees must have no trap.

use super::plays::Plays;
use crate::evidence::almost::check::{TrappedPlay, find_trap};
use crate::evidence::explorer::{KnowledgeGame, Position};
use crate::game::{Action, Game, GameBuilder, State};
use crate::objective::automata::{Buchi, Deterministic, Nondeterministic};
use crate::objective::{Temporal, Translation};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};

/// A play into a trap, from which Player 2 and chance make her violate a guarantee whatever she draws.
pub fn trap(
    game: &Game,
    temporal: &Temporal,
    plays: &Plays<'_>,
    random_opponent: bool,
    budget: &mut Budget<'_>,
) -> Result<Option<TrappedPlay>, Stop> {
    let Translation { mut tableau, mut conjuncts, .. } = Translation::of(temporal.requirements());
    // A play that violates one of the others ends in an unsafe state.
    conjuncts.retain(|conjunct| !tableau.forms.is_safety(conjunct.holds));
    for conjunct in conjuncts {
        let violations =
            Nondeterministic::of(&Buchi::of(conjunct.fails, &mut tableau, budget)?, &temporal.alphabet, budget)?;
        let automaton = Deterministic::complement_of(&violations, temporal.alphabet.len(), budget)?;
        let (product, graph, nodes) = product(game, temporal, plays, &automaton, budget)?;
        if let Err(mut trapped) = find_trap(&product, graph, random_opponent, budget)? {
            trapped.play.turns.iter_mut().for_each(|turn| *turn = plays.turn(nodes[turn.state.index()], turn.action));
            return Ok(Some(trapped));
        }
    }
    Ok(None)
}

/// A game with perfect information, the strategy's moves in it, and the node of the plays for each of its states.
fn product(
    game: &Game,
    temporal: &Temporal,
    plays: &Plays<'_>,
    automaton: &Deterministic,
    budget: &mut Budget<'_>,
) -> Result<(Game, KnowledgeGame, Vec<u32>), Stop> {
    let enter = |before: u32, node: u32| (node, automaton.after(before, temporal.letter_index(plays.state(node))));
    let mut states: Numbered<_> = (0..plays.initial as u32).map(|node| enter(0, node)).collect();
    let (mut builder, mut positions, mut size) = (GameBuilder::new(), Vec::new(), 0usize);
    game.actions().for_each(|action| _ = builder.action(game.action_name(action)));
    while let Some(&(node, (memory, priority))) = states.get_index(positions.len()) {
        let seen = builder.observation(priority);
        let (from, steps) = (builder.state("", seen), &plays.steps[node as usize]);
        builder.target(from, game.is_target(plays.state(node)));
        let mut moves = Vec::<(Action, Vec<usize>)>::new();
        for answers in steps.chunk_by(|a, b| a.0.action == b.0.action) {
            let mut places = Vec::new();
            for choice in answers.chunk_by(|a, b| a.0.choice == b.0.choice) {
                let next: Vec<_> = choice.iter().map(|step| states.insert_full(enter(memory, step.1)).0).collect();
                builder.choice(
                    from,
                    choice[0].0.action,
                    next.iter().map(|&to| (State(to as u32), 1.0 / next.len() as f64)),
                );
                places.extend(next);
            }
            places.sort_unstable();
            places.dedup();
            moves.push((answers[0].0.action, places));
        }
        positions.push(Position { knowledge: vec![from], left_safe: false, moves });
        size = size.saturating_add(4 + steps.len());
        budget.work(256 + 64 * steps.len()).and_then(|()| budget.fits(size.saturating_mul(64)))?;
    }
    let graph = KnowledgeGame { positions, initial: plays.initial };
    Ok((builder.assemble(), graph, states.iter().map(|state| state.0).collect()))
}
