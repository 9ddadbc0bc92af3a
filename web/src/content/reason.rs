//! Why a game is lost.

use alpaga::driver::{Cutoff, Evidence};
use alpaga::report::tell;
use alpaga::unstable::blame;
use alpaga::write::count;
use alpaga::{Action, Game, Impasse, Risk, State, Turn};
use serde::{Deserialize, Serialize};

use super::page::Few;
use super::scene::{Query, Scene};

const MOST_RISKS: usize = 12;

/// Names of actions, each with what speaks against it.
pub type Risks = Few<(String, String)>;

/// The first of some risks, of which there are `total`.
pub fn risks(game: &Game, knowledge: &[State], risks: impl Iterator<Item = (Action, Risk)>, total: usize) -> Risks {
    let told = |(action, risk)| (game.action_name(action).to_owned(), tell::risk(game, &risk, knowledge));
    let items: Vec<_> = risks.take(MOST_RISKS).map(told).collect();
    Few { total: if total > MOST_RISKS { total } else { items.len() }, items }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct WhySheLoses {
    pub is_checked: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Reason {
    /// The main one first.
    pub sentences: Vec<String>,
    /// Whether the lost play ends where she is stuck, and not in a defeat.
    pub is_impasse: bool,
    /// Where she is stuck, and what each action risks there.
    pub stuck: Option<(String, Risks)>,
}

impl Query for WhySheLoses {
    type Answer = Option<Reason>;

    fn answer(&self, scene: &Scene) -> Option<Reason> {
        let (game, evidence) = (&*scene.game, scene.evidence.as_ref()?);
        let mut sentences = match evidence {
            Evidence { loss: Some(loss), .. } => tell::reasons(game, loss),
            Evidence { impasse: Some(impasse), .. } => impasse.reasons(game),
            Evidence { cutoff: Some(cutoff), .. } => vec![format!("The search for the reason {}.", cutoff.predicate())],
            _ => Vec::new(),
        };
        sentences.splice(..0, blame(game, evidence));
        if sentences.is_empty() {
            return None;
        }
        sentences.extend(evidence.explanation_cutoff.iter().map(Cutoff::unexplained));
        let stuck = evidence.impasse.as_ref().filter(|impasse| !impasse.risks.is_empty());
        Some(Reason { sentences, is_impasse: evidence.impasse.is_some(), stuck: stuck.map(|at| where_stuck(game, at)) })
    }
}

fn where_stuck(game: &Game, impasse: &Impasse) -> (String, Risks) {
    let (Turn { knowledge, state, .. }, round) = (impasse.stuck(), impasse.way.len());
    let truth = tell::hidden(game, *state, knowledge);
    let situation = match knowledge.len() - 1 {
        0 => format!("In round {round} she knows that the state is `{truth}`."),
        others => {
            format!(
                "In round {round} the truth is `{truth}`, which she cannot tell from {}.",
                count(others, "other state")
            )
        }
    };
    (situation, risks(game, knowledge, impasse.risks.iter().cloned(), impasse.risks.len()))
}
