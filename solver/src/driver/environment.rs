//! A [`Run`] as an environment for reinforcement learning.

use super::failure::Failure;
use super::run::Run;
use crate::game::Game;
use crate::language::text::quoted;
use crate::language::vocabulary;
use crate::objective::{Measure, RewardTable};
use crate::report::refusal::Refusal;
use crate::simulation::environment::{Environment, Payoff};
use crate::support::budget::{Budget, Monitor};

/// What a caller asks of an environment.
#[derive(Clone, Debug, Default)]
pub struct EnvironmentSettings {
    /// Whether her shield keeps the learner to the actions that keep the win.
    pub shield: bool,
    /// A reward structure, by its name or its number from 1, and whether it holds costs. Without one, that of the
    /// property counts, or else the first.
    pub structure: Option<(String, bool)>,
    /// What a win earns and a loss costs. Without one it is 1 if no reward structure counts, and otherwise 0.
    pub bonus: Option<f64>,
}

impl Run {
    /// It solves the game only for a shield.
    pub(crate) fn environment(
        &mut self,
        EnvironmentSettings { shield, structure, bonus }: EnvironmentSettings,
        monitor: &mut dyn Monitor,
    ) -> Result<Environment, Failure> {
        let (table, are_costs) = rewards(&self.game, structure, &mut self.budget(monitor))?.unzip();
        let bonus = bonus.unwrap_or(if table.is_some() { 0.0 } else { 1.0 });
        let shield = shield.then(|| self.shield_agent(monitor)).transpose()?;
        Ok(Environment::new(self.game.clone(), Payoff { table, are_costs: are_costs == Some(true), bonus }, shield))
    }
}

/// The rewards that count, and whether they are costs.
fn rewards(
    game: &Game,
    wanted: Option<(String, bool)>,
    budget: &mut Budget<'_>,
) -> Result<Option<(RewardTable, bool)>, Failure> {
    let (model, asked) = (vocabulary(game), RewardTable::of(game).zip(Measure::of(game)));
    let names = model.map_or(Vec::new(), |model| model.rewards());
    let (structure, are_costs) = match (wanted, asked) {
        (Some((name, are_costs)), _) => {
            let numbered = name.parse().ok().filter(|number| (1..=names.len()).contains(number));
            let found = names.iter().position(|own| *own == name).or(numbered.map(|number: usize| number - 1));
            let known = names
                .iter()
                .zip(1..)
                .map(|(own, number)| if own.is_empty() { number.to_string() } else { quoted(own) });
            (
                found.ok_or_else(|| Failure::Unavailable(Refusal::NoSuchRewards { name, known: known.collect() }))?,
                are_costs,
            )
        }
        (None, Some((table, measure))) => return Ok(Some((table.clone(), !measure.maximises))),
        (None, None) => (0, false),
    };
    let Some(model) = model.filter(|_| !names.is_empty()) else { return Ok(None) };
    let table = model.reward_table(game, structure, budget)?;
    let has_gap = |&state: &_| game.stored_moves(state).iter().any(|step| !table.reward(state, step.0).is_finite());
    match game.states().filter(|&state| game.is_open(state)).find(has_gap) {
        Some(state) => Err(Failure::Unavailable(Refusal::RewardWithoutValue { state: quoted(game.name(state)) })),
        None => Ok(Some((table, are_costs))),
    }
}
