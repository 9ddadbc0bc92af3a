//! All that backs a verdict: the check of a win, or the check and the reason of a loss.

use serde::{Deserialize, Serialize};

use super::almost::impasse::Impasse;
use super::almost::memoryless;
use super::almost::refutation::Refutation;
use super::check::{Checked, check};
use super::controller::Controller;
use super::explain::{Loss, explain};
use super::play::{Defeat, Play};
use super::reduced;
use super::refute::{refute, refute_solution};
use super::temporal::conflict::{Conflict, conflict, wins_if_seeing};
use crate::engine::almost::FullSightRegion;
use crate::engine::answer;
use crate::game::Game;
use crate::language::vocabulary;
use crate::objective::Temporal;
use crate::policy::{Opponent, Policy, Solved, Table};
use crate::solution::basis::{Basis, Strength};
use crate::solution::strategy::Strategy;
use crate::solution::{Options, Question, Solution, Winning};
use crate::support::budget::{Budget, Cutoff, Stage, Stop};

/// The work allowed for an extra solve that only adds detail to the evidence. It is fixed, so that every machine gives
/// the same evidence.
const EXTRA_SOLVE_WORK: u64 = 1 << 26;
/// The work on a table's knowledge before the check tries to do with its states alone.
const SHORT_CHECK_WORK: u64 = 1 << 22;
/// What each transition of the game adds to that.
const SHORT_CHECK_PER_TRANSITION: u64 = 128;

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
    /// With probability 1: how many cells the check went through. They may be single states.
    pub cells: usize,
    /// After a sure loss, whether she wins with probability 1. After a win with probability 1, whether she wins surely.
    /// `None` unless a short solve finds that out.
    pub wins_other_way: Option<bool>,
    /// With [`Finding::TooLarge`]: the budget that ended the check, and how far it got.
    #[serde(default)]
    pub cutoff: Option<Cutoff>,
    /// The budget that kept the explanation of a loss from being whole, if one did.
    #[serde(default)]
    pub explanation_cutoff: Option<Cutoff>,
    pub(crate) is_lost: bool,
    /// After a loss under a formula, the guarantees that are to blame.
    #[serde(default)]
    pub(crate) conflict: Option<Conflict>,
    /// Whether the loss was shown on the game with full sight, with no play.
    #[serde(default)]
    pub(crate) is_lost_in_full_sight: bool,
    /// Whether the check went through single states, as her knowledge has no bearing on what she draws from.
    #[serde(default)]
    pub(crate) is_by_states: bool,
}

impl Evidence {
    fn new(policy: &dyn Policy, finding: Finding) -> Self {
        Self { winning: policy.kind().winning(), finding, ..Self::default() }
    }

    fn cut_off(policy: &dyn Policy, cutoff: Cutoff) -> Self {
        Self { cutoff: Some(cutoff), ..Self::new(policy, Finding::TooLarge) }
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
    let evidence = match (is_lost, policy.table().filter(|table| table.controller().is_some())) {
        // The controller is what she takes away, so that is checked, and not the policy that it was made from.
        (false, Some(table)) => of_policy(game, &Table::new(game, table, policy.kind()), most_cells, budget),
        (false, None) => of_policy(game, policy, most_cells, budget),
        _ if policy.kind().is_sure() => Ok(of_sure_loss(game, solution, policy, most_cells, budget)),
        _ => of_almost_loss(game, solution, policy, most_cells, budget),
    };
    let mut evidence = evidence.unwrap_or_else(|stop| Evidence::cut_off(policy, budget.cutoff(stop)));
    if let Some(temporal) = Temporal::of(game).filter(|_| is_lost) {
        let found = conflict(temporal, solution.question(), budget);
        evidence.conflict = found.map_err(|stop| evidence.explanation_cutoff.get_or_insert(budget.cutoff(stop))).ok();
    }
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
    budget.begin(Stage::Exploring);
    let (holds, kind, mut checked) = (Evidence::new(policy, Finding::Holds), policy.kind(), None);
    let machine = policy.table().and_then(Strategy::controller);
    let may_go_by_states = kind.draws
        && !kind.is_sure()
        && !game.has_perfect_information()
        && Temporal::of(game).is_none()
        && !game.has_target_classes();
    if let Some(table) = policy.table().filter(|_| may_go_by_states && machine.is_none()) {
        let quota = SHORT_CHECK_WORK + SHORT_CHECK_PER_TRANSITION * game.stored_count() as u64;
        let short = budget.attempt(quota, |budget| check(game, policy, most_cells, budget));
        checked = unless_too_large(short)?;
        if checked.is_none()
            && let Some(cells) = unless_too_large(memoryless::states_won(game, table, kind, most_cells, budget))?
        {
            return Ok(Evidence { cells, is_by_states: true, ..holds });
        }
    }
    Ok(match checked.map_or_else(|| check(game, policy, most_cells, budget), Ok)? {
        Checked::Wins(graph) if policy.kind().is_sure() => {
            let given = machine.and_then(|machine| machine.deterministic());
            Evidence {
                controller: Some(given.map_or_else(|| Controller::of_first_moves(game, &graph, budget), Ok)?),
                ..holds
            }
        }
        Checked::Wins(graph) => Evidence { cells: graph.positions.len(), ..holds },
        Checked::Beaten { play, trapped_from } => {
            Evidence { beaten: Some(play), trapped_from, ..Evidence::new(policy, Finding::Fails) }
        }
    })
}

/// Turns a lack of room into no result, for a check that another may follow.
fn unless_too_large<T>(outcome: Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
    match outcome {
        Err(Stop::Knowledge { .. } | Stop::Memory { .. }) => Ok(None),
        outcome => outcome,
    }
}

/// Explains a sure loss, whatever the objective.
pub fn sure_loss(
    game: &Game,
    solution: &Solution,
    cutoff: &mut Option<Cutoff>,
    budget: &mut Budget<'_>,
) -> Option<Loss> {
    if Temporal::of(game).is_some() {
        reduced::loss(game, solution, cutoff, budget)
    } else {
        explain(game, solution, cutoff, budget)
    }
}

fn of_sure_loss(
    game: &Game,
    solution: &Solution,
    policy: &dyn Policy,
    most_cells: usize,
    budget: &mut Budget<'_>,
) -> Evidence {
    let mut explanation_cutoff = None;
    let mut loss = sure_loss(game, solution, &mut explanation_cutoff, budget);
    if let Some(loss) = loss.as_mut().filter(|loss| matches!(loss.play.defeat, Defeat::OddLoop { .. }))
        && let Ok(Some(Some(play))) = budget.attempt(EXTRA_SOLVE_WORK, |budget| unsafe_play(game, solution, budget))
    {
        loss.play = play;
    }
    let refuted = match solution.reduction() {
        Some(_) => refute_solution(game, solution, most_cells, budget),
        None => refute(game, &|next, _| policy.spoil(game, next), most_cells, budget),
    };
    let checked = match refuted {
        Ok(holds) => Evidence::new(policy, if holds { Finding::Holds } else { Finding::Fails }),
        Err(stop) => Evidence::cut_off(policy, budget.cutoff(stop)),
    };
    Evidence { loss, explanation_cutoff, ..checked }
}

/// A play that leaves SAFE, if the objective has such a condition and Player 2 can force that. A comparison of
/// constants reports this reason first, so the explanation prefers it too.
fn unsafe_play(game: &Game, solution: &Solution, budget: &mut Budget<'_>) -> Result<Option<Play>, Stop> {
    if vocabulary(game).is_none_or(|vocabulary| vocabulary.objective().safe.is_none()) {
        return Ok(None);
    }
    let safety = game.with_safety_until(|state| game.is_target(state));
    let solution = answer(&safety, &solution.question().verdict_only(), budget)?;
    Ok(explain(&safety, &solution, &mut None, budget)
        .map(|loss| loss.play)
        .filter(|play| play.defeat == Defeat::Unsafe))
}

fn of_almost_loss(
    game: &Game,
    solution: &Solution,
    policy: &dyn Policy,
    most_cells: usize,
    budget: &mut Budget<'_>,
) -> Result<Evidence, Stop> {
    match (&solution.basis, Temporal::of(game)) {
        (Basis::Reduced(inner), Some(temporal)) => {
            let mut evidence =
                of_almost_loss(&inner.game, &inner.solution, &Solved::new(&*inner.solution), most_cells, budget)?;
            evidence.impasse = evidence.impasse.take().map(|impasse| reduced::impasse(impasse, &inner.origins));
            if inner.strength == Strength::Weaker {
                // That game shows her more than she knows, so its plays are not hers.
                (evidence.impasse, evidence.is_lost_in_full_sight) = (None, true);
            } else if let Some(impasse) = &mut evidence.impasse {
                impasse.wins_if_seeing = wins_if_seeing(temporal, solution.question(), budget).ok().flatten();
            }
            Ok(evidence)
        }
        (Basis::BeyondBuchi(_), _) => {
            let finding =
                if refute_solution(game, solution, most_cells, budget)? { Finding::Holds } else { Finding::Fails };
            Ok(Evidence { is_lost_in_full_sight: true, ..Evidence::new(policy, finding) })
        }
        _ => of_impasse(game, policy, most_cells, budget),
    }
}

fn of_impasse(game: &Game, policy: &dyn Policy, most_cells: usize, budget: &mut Budget<'_>) -> Result<Evidence, Stop> {
    budget.begin(Stage::Exploring);
    let Some(refutation) = Refutation::find(game, policy, most_cells, budget)? else {
        return Ok(Evidence::new(policy, Finding::Fails));
    };
    let (mut impasse, mut explanation_cutoff) = (refutation.impasse(game), None);
    if let Some(impasse) = impasse.as_mut().filter(|_| !game.has_perfect_information()) {
        match FullSightRegion::new(game, policy.kind().opponent == Opponent::Chance, budget) {
            Ok(region) => impasse.wins_if_seeing = Some(game.initial().iter().all(|state| region.wins[state.index()])),
            Err(stop) => explanation_cutoff = Some(budget.cutoff(stop)),
        }
    }
    Ok(Evidence { impasse, explanation_cutoff, cells: refutation.layer.len(), ..Evidence::new(policy, Finding::Holds) })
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
        Err(Stop::Undecidable { .. } | Stop::UndecidableFormula) => Ok(None),
        outcome => Ok(Some(outcome?.initial_winning())),
    }
}
