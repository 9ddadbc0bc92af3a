//! What the graph of the game tells of its value: where she can stay out of TARGET for good, and whether she can get
//! there, or to some other goal, at all.

use rustc_hash::FxHashMap;

use super::payoff::enabled;
use crate::engine::direct;
use crate::game::{Action, Game, Observation, State};
use crate::solution::machine::{Draw, RandomisedController};
use crate::solution::{Options, Question};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// The maximal cells with which she surely keeps a play safe, and a controller that does so.
pub struct SafeCells {
    /// It has a state for each cell, and starts in any.
    pub controller: RandomisedController,
    /// For each state of the game, a cell that holds it.
    pub cell_of: Vec<Option<usize>>,
}

/// The knowledge with which she can stay in SAFE for ever, or until TARGET.
pub fn safe_cells(game: &Game, memory_mib: u32, budget: &mut Budget<'_>) -> Result<SafeCells, Stop> {
    let options = Options { simplify: false, from_init: false, memory_mib, ..Options::default() };
    let safety = game.with_safety_until(|state| game.is_target(state));
    let solution =
        budget.part(|budget| direct::answer(&safety, &Question { options, ..Question::default() }, None, budget))?;
    let cells: Vec<_> = solution.winning_cells().iter().collect();
    let holders = cells.iter().enumerate().flat_map(|(at, cell)| cell.iter().map(move |state| (state.index(), at)));
    let holders = Lists::grouped(game.states().len(), holders);
    let mut states = Vec::new();
    for cell in &cells {
        let mut work = 0;
        let mut covering = |part: Vec<State>| {
            let candidates = if part[0] == State::SINK { &[] } else { &holders[part[0].index()] };
            work += 64 + 8 * (candidates.len() + part.len());
            let covers = |&&at: &&usize| part.iter().all(|state| cells[at].binary_search(state).is_ok());
            Some((game.observation(part[0]), *candidates.iter().find(covers)?))
        };
        let draw = |action| {
            Some(Draw { action, next: game.post(cell, action).into_iter().map(&mut covering).collect::<Option<_>>()? })
        };
        states.push(Vec::from_iter(
            game.distinct_actions(cell).into_iter().filter(|_| game.is_open(cell[0])).find_map(draw),
        ));
        budget.work(work)?;
    }
    let start = cells.iter().enumerate().map(|(at, cell)| (game.observation(cell[0]), at)).collect();
    let cell_of = holders.iter().map(|cells| cells.first().copied()).collect();
    Ok(SafeCells { controller: RandomisedController { start, states }, cell_of })
}

/// A shortest path from INIT to a goal, through states in which the play goes on. Each state has the action that leads
/// to it, but for the first.
pub fn path_to(game: &Game, is_goal: impl Fn(State) -> bool) -> Option<Vec<(Option<Action>, State)>> {
    let mut parents = vec![None; game.states().len()];
    game.initial().iter().for_each(|state| parents[state.index()] = Some(None));
    let (mut found, mut next) = (game.initial().to_vec(), 0);
    while let Some(&state) = found.get(next) {
        if is_goal(state) {
            let back = std::iter::successors(Some(state), |state| Some(parents[state.index()]??).map(|(_, from)| from));
            let action = |state: State| parents[state.index()].flatten().map(|(action, _)| action);
            let mut path: Vec<_> = back.map(|state| (action(state), state)).collect();
            path.reverse();
            return Some(path);
        }
        for &(action, to) in game.stored_moves(state).iter().filter(|_| game.is_open(state)) {
            if parents[to.index()].is_none() {
                parents[to.index()] = Some(Some((action, state)));
                found.push(to);
            }
        }
        next += 1;
    }
    None
}

/// For each observation, the actions that all its states have. `None` stands for every action.
fn common_actions(game: &Game) -> Vec<Option<Vec<Action>>> {
    let common = |seen| {
        let mut moving = game.members(seen).iter().filter(|&&state| !game.is_idle(state));
        let mut actions: Vec<_> = enabled(game, *moving.next()?).collect();
        moving.for_each(|&state| actions.retain(|&action| game.branches_under(state, action).next().is_some()));
        Some(actions)
    };
    game.observations().map(common).collect()
}

/// Whether some strategy may miss TARGET.
pub enum Miss {
    /// This one does.
    Possible(RandomisedController),
    Impossible,
    /// States that look alike have different actions, and with those that they share she cannot.
    Unknown,
}

/// She misses TARGET with some probability if and only if she can come to a state from which she would surely stay out
/// of it if she knew that state (Chatterjee, Doyen and Henzinger, MFCS 2010). She follows the way there, and hopes.
pub fn miss(game: &Game, memory_mib: u32, budget: &mut Budget<'_>) -> Result<Miss, Stop> {
    let common = common_actions(game);
    let is_common =
        |state, action| common[game.observation(state).index()].as_ref().is_none_or(|all| all.contains(&action));
    let open = || game.states().filter(|&state| game.is_open(state));
    let usual = |seen: Observation| common[seen.index()].as_ref().map_or(Some(Action(0)), |all| all.first().copied());
    if open().any(|state| usual(game.observation(state)).is_none()) {
        return Ok(Miss::Unknown);
    }
    let is_even = open().all(|state| enabled(game, state).all(|action| is_common(state, action)));
    let shared = if is_even {
        game.without_extras()
    } else {
        game.without_extras().without_moves(|state, action| !is_common(state, action))
    };
    let seen: Vec<_> = game.states().map(|state| game.observation(state)).collect();
    let (safe, target) = game.states().map(|state| (!game.is_target(state), !game.is_safe(state))).unzip();
    let avoiding = shared.with_objective(&seen, vec![0; game.observations().len()], safe, target);
    let SafeCells { controller, cell_of } = safe_cells(&avoiding, memory_mib, budget)?;
    let Some(path) = path_to(&avoiding, |state| cell_of[state.index()].is_some()) else {
        return Ok(if is_even { Miss::Impossible } else { Miss::Unknown });
    };

    // After the cells come a state for each step of the path, and one for each observation, for when her hope fails.
    let mut states = controller.states;
    let (on_path, astray) = (states.len(), states.len() + path.len());
    let mut looks: Vec<_> = controller.start.iter().map(|edge| edge.0).collect();
    let at_step =
        |step: usize| if step + 1 < path.len() { on_path + step } else { cell_of[path[step].1.index()].unwrap_or(0) };
    for (step, &(_, state)) in path.iter().enumerate() {
        let next =
            path.get(step + 1).and_then(|&(action, to)| Some((action?, (game.observation(to), at_step(step + 1)))));
        states.push(Vec::from_iter(next.map(|(action, edge)| Draw { action, next: vec![edge] })));
        looks.push(game.observation(state));
    }
    for seen in game.observations() {
        let action = usual(seen).filter(|_| game.is_open(game.members(seen)[0]));
        states.push(Vec::from_iter(action.map(|action| Draw { action, next: Vec::new() })));
        looks.push(seen);
    }
    let complete = |edges: &mut Vec<(Observation, usize)>, possible: Vec<Vec<State>>| {
        let known: FxHashMap<_, _> = edges.drain(..).collect();
        let possible = possible.iter().map(|part| game.observation(part[0]));
        edges.extend(possible.map(|seen| (seen, known.get(&seen).copied().unwrap_or(astray + seen.index()))));
    };
    for (draws, seen) in states.iter_mut().zip(looks) {
        draws.iter_mut().for_each(|draw| complete(&mut draw.next, game.post(game.members(seen), draw.action)));
        budget.work(64 + 64 * game.members(seen).len())?;
    }
    let mut start = vec![(game.observation(path[0].1), at_step(0))];
    complete(&mut start, game.initial_cells());
    Ok(Miss::Possible(RandomisedController { start, states }))
}
