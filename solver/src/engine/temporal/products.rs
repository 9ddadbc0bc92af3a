//! Products of the game with a deterministic automaton.

use rustc_hash::FxHashMap;

use super::reducer::Reduced;
use crate::game::{Game, GameBuilder, State};
use crate::objective::automata::{Deterministic, Nondeterministic, SafraTree};
use crate::objective::product::{Pair, Product, Role};
use crate::objective::{Knower, Temporal};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};

/// Whether she knows in every round which atoms hold. She always knows what she knows.
pub fn sees_letters(game: &Game, temporal: &Temporal) -> bool {
    let (atoms, arena) = (&temporal.requirements().atoms, &temporal.problem.arena.graph);
    let others: Vec<_> = (0..atoms.len()).filter(|&at| atoms[at].meaning.knower() != Some(&Knower::Player1)).collect();
    let agree = |a: State, b: State| {
        arena.observation(temporal.origin(a)) == arena.observation(temporal.origin(b))
            && others.iter().all(|&atom| temporal.letter(a)[atom] == temporal.letter(b)[atom])
    };
    game.states().all(|state| !game.is_open(state) || agree(state, game.members(game.observation(state))[0]))
}

fn role<V>(game: &Game, state: State, view: V, priority: u32) -> Role<V> {
    Role { view, priority, is_safe: game.is_safe(state), is_target: game.is_target(state) }
}

/// With the Safra trees of the violations, which she is shown. That tells her nothing if she sees the letters. With
/// `full_sight` she is shown the state too.
pub fn parity_product(
    game: &Game,
    temporal: &Temporal,
    violations: &Nondeterministic,
    full_sight: bool,
    budget: &mut Budget<'_>,
) -> Result<Reduced, Stop> {
    // A tree with the priority of the step that led to it. The first also stands for the end of the play.
    let mut memories = Numbered::from_iter([(SafraTree::new(violations.starts.iter().copied()), 1)]);
    let (mut known, mut bytes) = (FxHashMap::default(), 0usize);
    let enter = |before: Option<(u32, _)>, state, budget: &mut Budget<'_>| {
        let (key, goes_on) = ((before.map_or(0, |before| before.0), temporal.letter_index(state)), game.is_open(state));
        if goes_on && !known.contains_key(&key) {
            let next = violations.tree_after(&memories[key.0 as usize].0, key.1);
            bytes = bytes.saturating_add(next.0.bytes());
            budget.work(16 * next.0.bytes()).and_then(|()| budget.hold(bytes))?;
            known.insert(key, memories.insert_full(next).0 as u32);
        }
        Ok::<_, Stop>(Pair { state, memory: if goes_on { known[&key] } else { 0 }, goes_on })
    };
    let product = Product::explore(game, usize::MAX, enter, budget)?;
    let role = |Pair { state, memory, goes_on }| {
        let view = (game.observation(state), memory, (full_sight && goes_on).then_some(state));
        role(game, state, view, memories[memory as usize].1)
    };
    let (product, pairs) = product.into_game(role, budget)?;
    Ok((product, pairs.iter().map(|pair| pair.state).collect()))
}

/// With a Büchi automaton whose state she does not see. After each accepting step a coin may end the play in a new
/// target. A strategy reaches that with probability 1 if and only if it accepts with probability 1.
pub fn buchi_product(
    game: &Game,
    temporal: &Temporal,
    automaton: &Deterministic,
    budget: &mut Budget<'_>,
) -> Result<Reduced, Stop> {
    // A memory is twice the automaton's state, plus 1 unless the last step accepted.
    let enter = |before: Option<(u32, _)>, state, _: &mut Budget<'_>| {
        let (next, priority) = automaton.after(before.map_or(0, |before| before.0 / 2), temporal.letter_index(state));
        let goes_on = game.is_open(state);
        Ok::<_, Stop>(Pair { state, memory: if goes_on { 2 * next + priority } else { 1 }, goes_on })
    };
    let role = |pair: Pair| role(game, pair.state, game.observation(pair.state), 1);
    let (product, pairs) = Product::explore(game, usize::MAX, enter, budget)?.into_game(role, budget)?;

    let mut builder = GameBuilder::new();
    product.actions().for_each(|action| _ = builder.action(product.action_name(action)));
    product.observations().for_each(|_| _ = builder.observation(1));
    product.initial().iter().for_each(|&state| _ = builder.initial(state));
    let accepted = State(pairs.len() as u32);
    for (state, pair) in product.states().zip(&pairs) {
        builder.state(product.name(state), product.observation(state));
        builder.safe(state, product.is_safe(state)).target(state, product.is_target(state));
        let (branches, coin) =
            (Vec::from_iter(product.stored_branches(state)), if pair.memory % 2 == 0 { 0.5 } else { 0.0 });
        for choice in branches.chunk_by(|a, b| (a.action, a.choice) == (b.action, b.choice)) {
            let successors = choice.iter().map(|branch| (branch.to, branch.probability() * (1.0 - coin)));
            builder.choice(state, choice[0].action, successors.chain([(accepted, coin)]));
        }
        if product.is_idle(state) {
            builder.idle(state);
        }
        budget.work(64 + 64 * branches.len())?;
    }
    let seen = builder.observation(1);
    builder.state("accepted", seen);
    builder.target(accepted, true);
    Ok((builder.assemble(), pairs.iter().map(|pair| pair.state).chain([State::SINK]).collect()))
}
