//! What a round shows where she plays for a number.

use alpaga::unstable::{Outlook, percent, reward_so_far};
use alpaga::{Role, Simulator};
use serde::{Deserialize, Serialize};

use crate::content::page::Few;

/// A round lists this many states, and this many actions.
const MOST_LISTED: usize = 6;

#[derive(Serialize, Deserialize)]
pub struct Odds {
    /// The likeliest states, each with its probability as a number and in words. There is none if she knows the state.
    pub belief: Few<(String, f64, String)>,
    /// What has been gathered, after its label.
    pub reward: Option<(String, String)>,
    /// For Player 2: her best actions, each with its worth. Player 1 has those on her buttons.
    pub worths: Few<(String, String)>,
    /// The kind of number that a worth is.
    pub quantity: String,
}

impl Odds {
    pub fn of(simulator: &Simulator, outlook: &Outlook) -> Self {
        let game = simulator.game();
        let total = Some(outlook.belief.weights().len()).filter(|&states| states > 1).unwrap_or(0);
        let likeliest = outlook.likeliest(game, total.min(MOST_LISTED));
        let items = likeliest.into_iter().map(|(state, weight)| (state, weight, percent(weight))).collect();
        let worths = if simulator.role() == Role::Player2 { &outlook.worths[..] } else { &[] };
        let worths = worths.iter().map(|(action, worth)| (game.action_name(*action).to_owned(), worth.clone()));
        Self {
            belief: Few { items, total },
            reward: reward_so_far(simulator),
            worths: Few::of(worths, MOST_LISTED),
            quantity: outlook.quantity.clone(),
        }
    }
}
