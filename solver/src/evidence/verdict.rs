//! All that backs a verdict: the check of a win, or the check and the reason of a loss.

use serde::{Deserialize, Serialize};

use super::almost::impasse::Impasse;
use super::almost::refutation::Refutation;
use super::check::{Checked, check};
use super::controller::Controller;
use super::explain::{Loss, explain};
use super::play::{Defeat, Play};
use super::refute::refute;
use crate::engine::almost::FullSightRegion;
use crate::engine::answer;
use crate::game::Game;
use crate::language::vocabulary;
use crate::policy::{Opponent, Policy};
use crate::solution::{Options, Question, Solution, Winning};
use crate::support::budget::{Budget, Stop};

/// The work allowed for an extra solve that only adds detail to the evidence. It is fixed, so that every machine gives
/// the same evidence.
const EXTRA_SOLVE_WORK: u64 = 1 << 26;

/// What an independent check made of a verdict or a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Finding {
    /// It holds.
    Holds,
    /// It does not.
    Fails,
    /// The check reached a budget.
    TooLarge,
    /// There was none.
    #[default]
    Unchecked,
}

/// The evidence for a verdict, or the result of checking a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evidence {
    /// The way of winning that it is about.
    pub winning: Winning,
    /// The check's finding: on the table after a win, and on Player 2's side after a loss.
    pub finding: Finding,
    /// A table that wins surely, as a machine.
    pub controller: Option<Controller>,
    /// A play that beats a table.
    pub beaten: Option<Play>,
    /// With probability 1: the index of the round of that play from which Player 2 wins whatever she draws.
    pub trapped_from: Option<usize>,
    /// Why the game is not won surely.
    pub loss: Option<Loss>,
    /// Why it is not won with probability 1.
    pub impasse: Option<Impasse>,
    /// With probability 1: how many cells the check went through.
    pub cells: usize,
    /// After a sure loss, whether she wins with probability 1. After a win with probability 1, whether she wins surely.
    /// `None` unless a short solve finds that out.
    pub wins_other_way: Option<bool>,
    pub(crate) is_lost: bool,
}

impl Evidence {
    fn new(policy: &dyn Policy, finding: Finding) -> Self {
        Self { winning: policy.kind().winning(), finding, ..Self::default() }
    }
}

/// Checks a verdict and explains a loss, as far as the budget allows. A check may explore about `most_cells` cells.
pub fn evidence(
    game: &Game,
    solution: &Solution,
    policy: &dyn Policy,
    most_cells: usize,
    budget: &mut Budget<'_>,
) -> Evidence {
    let is_lost = !solution.initial_winning();
    let evidence = match is_lost {
        false => of_policy(game, policy, most_cells, budget),
        true if policy.kind().is_sure() => Ok(of_sure_loss(game, solution, policy, most_cells, budget)),
        true => of_impasse(game, policy, most_cells, budget),
    };
    let evidence = evidence.unwrap_or_else(|_| Evidence::new(policy, Finding::TooLarge));
    let other_way = budget.attempt(EXTRA_SOLVE_WORK, |budget| wins_other_way(game, solution, budget));
    Evidence { wins_other_way: other_way.ok().flatten().flatten(), is_lost, ..evidence }
}

/// Checks any policy from INIT.
pub fn of_policy(
    game: &Game,
    policy: &dyn Policy,
    most_cells: usize,
    budget: &mut Budget<'_>,
) -> Result<Evidence, Stop> {
    let holds = Evidence::new(policy, Finding::Holds);
    Ok(match check(game, policy, most_cells, budget)? {
        Checked::Wins(graph) if policy.kind().is_sure() => {
            Evidence { controller: Some(Controller::of_first_moves(game, &graph, budget)?), ..holds }
        }
        Checked::Wins(graph) => Evidence { cells: graph.positions.len(), ..holds },
        Checked::Beaten { play, trapped_from } => {
            Evidence { beaten: Some(play), trapped_from, ..Evidence::new(policy, Finding::Fails) }
        }
    })
}

fn of_sure_loss(
    game: &Game,
    solution: &Solution,
    policy: &dyn Policy,
    most_cells: usize,
    budget: &mut Budget<'_>,
) -> Evidence {
    let mut loss = explain(game, solution, budget);
    if let Some(loss) = loss.as_mut().filter(|loss| matches!(loss.play.defeat, Defeat::OddLoop { .. }))
        && let Ok(Some(Some(play))) = budget.attempt(EXTRA_SOLVE_WORK, |budget| unsafe_play(game, solution, budget))
    {
        loss.play = play;
    }
    let finding = match refute(game, &|next, _| policy.spoil(game, next), most_cells, budget) {
        Ok(true) => Finding::Holds,
        Ok(false) => Finding::Fails,
        Err(_) => Finding::TooLarge,
    };
    Evidence { loss, ..Evidence::new(policy, finding) }
}

/// A play that leaves SAFE, if the objective has such a condition and Player 2 can force that. A comparison of
/// constants reports this reason first, so the explanation prefers it too.
fn unsafe_play(game: &Game, solution: &Solution, budget: &mut Budget<'_>) -> Result<Option<Play>, Stop> {
    if vocabulary(game).is_none_or(|vocabulary| vocabulary.objective().safe.is_none()) {
        return Ok(None);
    }
    let safety = game.with_safety_until(|state| game.is_target(state));
    let solution = answer(&safety, &solution.question().verdict_only(), budget)?;
    Ok(explain(&safety, &solution, budget).map(|loss| loss.play).filter(|play| play.defeat == Defeat::Unsafe))
}

fn of_impasse(game: &Game, policy: &dyn Policy, most_cells: usize, budget: &mut Budget<'_>) -> Result<Evidence, Stop> {
    let Some(refutation) = Refutation::find(game, policy, most_cells, budget)? else {
        return Ok(Evidence::new(policy, Finding::Fails));
    };
    let mut impasse = refutation.impasse(game);
    if let Some(impasse) = impasse.as_mut().filter(|_| !game.has_perfect_information()) {
        let region = FullSightRegion::new(game, policy.kind().opponent == Opponent::Chance, budget).ok();
        impasse.wins_if_seeing = region.map(|region| game.initial().iter().all(|state| region.wins[state.index()]));
    }
    Ok(Evidence { impasse, cells: refutation.layer.len(), ..Evidence::new(policy, Finding::Holds) })
}

/// After a sure loss, whether she wins with probability 1. After a win with probability 1, whether she wins surely.
/// `None` if the verdict leaves nothing open, or that question is undecidable.
pub fn wins_other_way(game: &Game, solution: &Solution, budget: &mut Budget<'_>) -> Result<Option<bool>, Stop> {
    let asked = solution.question();
    let winning = match (asked.winning, solution.initial_winning()) {
        (Winning::Sure, false) => Winning::Almost,
        (Winning::Almost, true) => Winning::Sure,
        _ => return Ok(None),
    };
    let options = Options { memory_mib: asked.options.memory_mib, ..Options::default() };
    match answer(game, &Question { winning, engine: None, options, ..*asked }.verdict_only(), budget) {
        Err(Stop::Undecidable { .. }) => Ok(None),
        outcome => Ok(Some(outcome?.initial_winning())),
    }
}
