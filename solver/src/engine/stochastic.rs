//! Probability 1 for any parity condition. That is undecidable in general, but is settled if she sees everything, if she
//! loses even so, or if she wins surely.
//!
//! With full sight, each draw of chance is replaced by a small game between the two players (Chatterjee, Jurdziński
//! and Henzinger, *Simple Stochastic Parity Games*, CSL 2003).

use std::sync::Arc;

use super::direct;
use super::portfolio::Preview;
use crate::game::priorities::compressed;
use crate::game::{Action, Game, GameBuilder, Observation, State};
use crate::sets::cell::{self, Log};
use crate::sets::numbering::Numbering;
use crate::sets::region::Region;
use crate::solution::basis::Basis;
use crate::solution::coverage::Coverage;
use crate::solution::spoiler::Spoiler;
use crate::solution::strategy::Strategy;
use crate::solution::{Options, Question, Solution, Winning};
use crate::support::budget::{Budget, Stop};

/// Answers any question about the paper's objective, where that can be done.
pub fn answer(
    game: &Game,
    question: &Question,
    preview: Option<Preview<'_>>,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    let undecidable = match direct::answer(game, question, preview, budget) {
        Err(stop @ Stop::Undecidable { .. }) => stop,
        outcome => return outcome,
    };
    let started = budget.now_ms();
    let sight = FullSight::solve(game, question, budget)?;
    let wins = game.initial().iter().all(|state| sight.ranks[state.index()].is_some());
    // She need not tell the states of such an observation apart.
    let is_plain: Vec<_> = (game.observations().map(|seen| game.members(seen)))
        .map(|all| {
            all.len() == 1 || game.inside_target(all) || all.iter().all(|state| sight.ranks[state.index()].is_none())
        })
        .collect();
    let is_whole = !is_plain.contains(&false);
    let from_init = Question { options: Options { from_init: true, ..question.options }, ..*question };
    let hopeless = sight.ranks.iter().map(Option::is_none).collect();
    let coverage = Coverage::Cells { cells: Numbering::empty(), hopeless };
    let mut solution = if is_whole {
        Solution { coverage: Coverage::Everything, ..sight.into_solution(game, question, wins, |_| true) }
    } else if always_knows_state(game, |seen| is_plain[seen.index()]) {
        Solution { coverage, ..sight.into_solution(game, &from_init, wins, |_| true) }
    } else if !wins {
        Solution { coverage, ..sight.into_solution(game, &from_init, false, |state| game.is_target(state)) }
    } else {
        let sure = direct::answer(game, &Question { winning: Winning::Sure, ..from_init }, None, budget)?;
        if !sure.initial_winning() {
            return Err(undecidable);
        }
        Solution { coverage, question: from_init, basis: Basis::BeyondBuchi(None), ..sure }
    };
    solution.times.solve += (budget.now_ms() - started - solution.times.total()).max(0.0);
    Ok(solution)
}

/// Whether each round from INIT on tells her the state, except in the observations that are `exempt`.
pub fn always_knows_state(game: &Game, exempt: impl Fn(Observation) -> bool) -> bool {
    let are_told_apart = |states: &mut dyn Iterator<Item = State>| {
        game.split(states).iter().all(|part| part.len() == 1 || exempt(game.observation(part[0])))
    };
    let mut outcomes = game.states().flat_map(|state| game.stored_moves(state).chunk_by(|a, b| a.0 == b.0));
    are_told_apart(&mut game.initial().iter().copied())
        && outcomes.all(|moves| are_told_apart(&mut moves.iter().map(|step| step.1)))
}

/// For each state, whether she wins it with probability 1 if she sees everything, and by which action.
pub fn full_sight_strategy(
    game: &Game,
    question: &Question,
    budget: &mut Budget<'_>,
) -> Result<(Vec<bool>, Vec<Option<Action>>), Stop> {
    let FullSight { ranks, actions, .. } = FullSight::solve(game, question, budget)?;
    Ok((ranks.iter().map(Option::is_some).collect(), actions))
}

/// The game for a Player 1 who sees the state.
struct FullSight {
    /// For each state that she wins, 1 if she reaches TARGET with probability 1 and otherwise 2.
    ranks: Vec<Option<u32>>,
    actions: Vec<Option<Action>>,
    parity_game: (Arc<Game>, Arc<Solution>),
}

/// What a state is in the parity game.
struct Vertex {
    priority: u32,
    is_safe: bool,
    is_target: bool,
}

impl FullSight {
    /// TARGET wins even after SAFE is left. So the states that reach it are found first, and are then the target.
    fn solve(game: &Game, question: &Question, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let options = Options { from_init: false, simplify: false, ..question.options };
        let sure = Question { options, ..Question::default() };
        let (mut ranks, mut actions) = (vec![None; game.states().len()], vec![None; game.states().len()]);
        let mut written: Vec<_> = game.observations().map(|seen| game.priority(seen)).collect();
        written.sort_unstable();
        written.dedup();
        let levels = compressed(&written);
        let level = |state| levels[written.partition_point(|&other| other < game.cell_priority(&[state]))];
        let mut solve = |rank: u32| {
            let vertex = |state: State| match rank {
                1 => Vertex { priority: 1, is_safe: true, is_target: game.is_target(state) },
                _ => Vertex {
                    priority: level(state),
                    is_safe: game.is_safe(state),
                    is_target: ranks[state.index()].is_some(),
                },
            };
            let parity_game = without_chance(game, question.random_opponent, vertex, budget)?;
            let solution = budget.part(|budget| direct::answer(&parity_game, &sure, None, budget))?;
            let played = solution.strategy().action_in_each(&parity_game);
            for state in solution.winning_cells().items().iter().map(|state| state.index()) {
                if ranks.get(state) == Some(&None) {
                    (ranks[state], actions[state]) = (Some(rank), played[state]);
                }
            }
            Ok::<_, Stop>((Arc::new(parity_game), Arc::new(solution)))
        };
        if game.can_win_unsafely() {
            solve(1)?;
        }
        let parity_game = solve(2)?;
        Ok(Self { ranks, actions, parity_game })
    }

    /// The solution in which each state that she wins and that `counts` is a cell of its own. Its coverage is the
    /// caller's to set.
    fn into_solution(self, game: &Game, question: &Question, wins: bool, counts: impl Fn(State) -> bool) -> Solution {
        let (mut cells, mut rows) = (Vec::new(), Vec::new());
        for members in game.observations().map(|seen| game.members(seen)) {
            let won = members.iter().copied().filter(|&state| counts(state) && self.ranks[state.index()].is_some());
            let (targets, others): (Vec<_>, Vec<_>) = won.partition(|&state| game.is_target(state));
            cells.extend((!targets.is_empty()).then_some(targets));
            cells.extend(others.iter().map(|&state| vec![state]));
            // States of one observation go into different rows, since a row speaks for every subset of its set.
            let row = |(layer, state): (usize, State)| {
                Some(((self.ranks[state.index()]?, self.actions[state.index()]?, layer), state))
            };
            rows.extend(others.into_iter().enumerate().filter_map(row));
        }
        cells.sort_unstable();
        rows.sort_unstable();
        let packed = rows.chunk_by(|a, b| question.options.simplify && a.0 == b.0);
        let strategy =
            Strategy::new(packed.map(|same| (same[0].0.0, same[0].0.1, same.iter().map(|row| row.1).collect())));
        let region = |most_rank: u32| {
            let mut log = Log::default();
            for states in cells.iter().filter(|states| self.ranks[states[0].index()] <= Some(most_rank)) {
                let (observation, cell) = cell::of(game, states);
                log.push(observation, &cell);
            }
            Region::new(game.observations().len(), log)
        };
        let mut solution = Solution::without_cells(game, *question, self.parity_game.1.engine(), wins);
        (solution.winning, solution.spoiler) = (region(2), Spoiler::new(region(1), region(0)));
        cells.into_iter().for_each(|states| solution.cells.push(states));
        Solution { strategy, basis: Basis::BeyondBuchi((!wins).then_some(self.parity_game)), ..solution }
    }
}

/// A game with perfect information and no chance, whose first states are those of the game. She wins one of those
/// surely if and only if she wins it there with probability 1.
///
/// At a draw under priority `p`, Player 2 names an even `k` up to `p + 1`. She then lets him pick the successor, which
/// shows the priority `k`, or picks it herself, which shows `k - 1`.
fn without_chance(
    game: &Game,
    random_opponent: bool,
    vertex: impl Fn(State) -> Vertex,
    budget: &mut Budget<'_>,
) -> Result<Game, Stop> {
    let mut builder = GameBuilder::new();
    let add = |builder: &mut GameBuilder, priority| {
        let seen = builder.observation(priority);
        builder.state("", seen)
    };
    for Vertex { priority, is_safe, is_target } in game.states().map(&vertex) {
        let state = add(&mut builder, priority);
        builder.safe(state, is_safe).target(state, is_target);
    }
    game.initial().iter().for_each(|&state| _ = builder.initial(state));
    let won = add(&mut builder, 0);
    builder.target(won, true);
    let (mut actions, mut size) = (game.actions().len().max(2), 0usize);
    for from in game.states() {
        let (priority, branches) = (vertex(from).priority, Vec::from_iter(game.stored_branches(from)));
        game.missing_actions(from)
            .take(usize::from(!game.is_totalized()))
            .for_each(|one| _ = builder.transition(from, one, won));
        for draw in branches.chunk_by(|a, b| a.action == b.action && (random_opponent || a.choice == b.choice)) {
            if let [only] = draw {
                builder.transition(from, only.action, only.to);
                continue;
            }
            for named in (0..=priority + 1).step_by(2) {
                let choosing = add(&mut builder, priority);
                builder.transition(from, draw[0].action, choosing);
                if named <= priority {
                    let his = add(&mut builder, named);
                    builder.transition(choosing, Action(0), his);
                    draw.iter().for_each(|branch| _ = builder.transition(his, Action(0), branch.to));
                }
                if named > 0 {
                    let hers = add(&mut builder, named - 1);
                    builder.transition(choosing, Action(1), hers);
                    draw.iter()
                        .zip(0..)
                        .for_each(|(branch, pick)| _ = builder.transition(hers, Action(pick), branch.to));
                }
                (actions, size) = (actions.max(draw.len()), size.saturating_add(8 + 2 * draw.len()));
                budget.work(256 + 32 * draw.len()).and_then(|()| budget.fits(size.saturating_mul(24)))?;
            }
        }
    }
    (0..actions).for_each(|_| _ = builder.action(""));
    Ok(builder.assemble())
}
