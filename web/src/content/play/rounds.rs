//! What a play shows of its present round and of its past.

use alpaga::report::tell::{self, Reader};
use alpaga::unstable::{Outlook, Statement, owed, reward_so_far, standing, without_hint};
use alpaga::{Role, Round, Simulator, State};
use serde::{Deserialize, Serialize};

use super::odds::Odds;
use crate::content::board::Highlight;
use crate::content::page::Few;
use crate::content::requirements::listed;
use crate::content::scene::Scene;
use crate::content::sets::{self, SetText, StateSet};

/// The history lists this many of the latest rounds.
const MOST_LISTED: usize = 200;

#[derive(Serialize, Deserialize)]
pub struct PresentRound {
    pub number: usize,
    pub narration: String,
    pub knowledge: StateSet,
    pub priority: Option<String>,
    /// For Player 2: the true state, and whether he can still change it.
    pub truth: Option<(String, bool)>,
    /// The row that fires: its rank, its set, and how many states of other observations that leaves out.
    pub row: Option<(u32, SetText, usize)>,
    /// Under a formula, what the guarantees still ask for.
    pub owed: Option<Few<Statement>>,
    /// Where she plays for a number.
    pub odds: Option<Odds>,
    pub drawn_from: Option<Few<String>>,
    pub action: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub enum PastRound {
    /// In a model.
    Told {
        index: usize,
        narration: String,
    },
    Listed {
        index: usize,
        knowledge: SetText,
        priority: Option<String>,
        action: Option<String>,
    },
}

#[derive(Serialize, Deserialize)]
pub struct Note {
    pub tone: Tone,
    pub text: String,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Tone {
    Good,
    Bad,
    Plain,
}

/// The round at that index in a sentence.
fn narration(simulator: &Simulator, index: usize) -> String {
    let rounds = simulator.rounds();
    let before = rounds[..index].last().and_then(|before| Some((&before.knowledge[..], before.action?)));
    let reader = if simulator.role() == Role::Player1 { Reader::Player1 } else { Reader::Onlooker };
    tell::round(simulator.game(), before, &rounds[index].knowledge, reader)
}

/// The present round for the board. Player 1 learns the truth only when the play is over.
pub fn highlight(scene: &Scene, simulator: &Simulator, outlook: Option<&Outlook>) -> Option<Highlight> {
    let is_player_1 = simulator.role() == Role::Player1;
    let title =
        format!("What {} in round {}", if is_player_1 { "you know" } else { "she knows" }, simulator.rounds().len());
    let truth = simulator.true_state().filter(|_| !is_player_1 || simulator.is_over());
    let belief = outlook.map(|outlook| scene.id_of_belief(&outlook.belief));
    Some(Highlight { title, set: scene.id_of(&simulator.current()?.knowledge), truth, belief })
}

pub fn present(scene: &Scene, simulator: &Simulator, outlook: Option<&Outlook>) -> Option<PresentRound> {
    let (game, Round { knowledge, row, action, .. }) = (&*scene.game, simulator.current()?);
    let (is_player_2, draws) = (simulator.role() == Role::Player2, scene.kind.policy.draws);
    let row = row.filter(|_| is_player_2 && !draws && scene.vocabulary().is_none());
    let truth = simulator.true_state().filter(|_| is_player_2 && knowledge.len() > 1);
    let action = action.filter(|_| is_player_2);
    Some(PresentRound {
        number: simulator.rounds().len(),
        narration: narration(simulator, simulator.rounds().len() - 1),
        knowledge: StateSet::of(scene, knowledge),
        priority: scene.priority(knowledge),
        truth: truth.map(|truth| (tell::hidden(game, truth, knowledge), simulator.choices().len() > 1)),
        row: row.map(|index| firing(scene, index, knowledge)),
        owed: owed(simulator).map(listed),
        odds: outlook.map(|outlook| Odds::of(simulator, outlook)),
        drawn_from: action
            .filter(|_| draws && (!scene.kind.policy.optimises || simulator.allowed().len() > 1))
            .map(|_| sets::actions(game, simulator.allowed())),
        action: action.map(|action| game.action_name(action).to_owned()),
    })
}

/// A packed row may hold many observations, of which only the present one matters.
fn firing(scene: &Scene, index: usize, knowledge: &[State]) -> (u32, SetText, usize) {
    let (game, row) = (&*scene.game, scene.solution.strategy().row(index));
    let is_shown = |&state: &State| row.cell.len() <= 6 || game.observation(state) == game.observation(knowledge[0]);
    let shown: Vec<_> = row.cell.iter().copied().filter(is_shown).collect();
    (row.rank, SetText::short(scene, &shown), row.cell.len() - shown.len())
}

/// How the play stands.
pub fn notes(scene: &Scene, simulator: &Simulator, hides_verdict: bool) -> Vec<Note> {
    // A play that gathers a reward is neither won nor lost.
    let gathers = reward_so_far(simulator).is_some();
    let tone = |wins: bool| {
        if !wins {
            Tone::Bad
        } else if gathers {
            Tone::Plain
        } else {
            Tone::Good
        }
    };
    let end = standing(simulator).map(|(wins, text)| Note { tone: tone(wins), text });
    [on_the_win(scene, simulator).filter(|_| !hides_verdict && !scene.kind.policy.optimises), end]
        .into_iter()
        .flatten()
        .collect()
}

/// With an outlook, she has no win to keep.
pub fn hint(simulator: &Simulator, outlook: Option<&Outlook>) -> String {
    match (outlook, simulator.hint()) {
        (Some(outlook), _) => outlook.hint(simulator),
        (_, Some(action)) if simulator.is_randomised() && simulator.allowed().len() > 1 => {
            format!("Try `{}`, which is one way to keep the win.", simulator.game().action_name(action))
        }
        (_, Some(action)) => format!("Play `{}` to keep the win.", simulator.game().action_name(action)),
        _ => without_hint(simulator).into(),
    }
}

fn plain(text: impl Into<String>) -> Note {
    Note { tone: Tone::Plain, text: text.into() }
}

/// Whether she has lost the win, has risked it, or never had it.
fn on_the_win(scene: &Scene, simulator: &Simulator) -> Option<Note> {
    let (game, rounds) = (simulator.game(), simulator.rounds());
    let name = |round: usize| rounds[round].action.map_or("", |action| game.action_name(action));
    if let Some(round) = simulator.mistake() {
        let text = format!("Playing `{}` in round {} threw the win away.", name(round), round + 1);
        return Some(Note { tone: Tone::Bad, text });
    } else if let Some(round) = rounds.len().checked_sub(2).filter(|&round| simulator.gambled(round)) {
        return Some(plain(format!("The shield bars `{}` there, but this time you were lucky.", name(round))));
    } else if let Some(round) = (0..rounds.len()).find(|&round| simulator.gambled(round) && simulator.is_over()) {
        return Some(plain(format!("The shield barred `{}` in round {}, and you were lucky.", name(round), round + 1)));
    }
    let is_lost_at_once =
        simulator.role() == Role::Player1 && matches!(rounds, [only] if !only.winning) && simulator.outcome().is_none();
    is_lost_at_once.then(|| match scene.kind.policy.is_sure() {
        true => plain("This game is lost from here. Try your ideas, and see how Player 2 answers each."),
        false => plain("No strategy wins from here with probability 1. You may still be lucky."),
    })
}

pub fn history(scene: &Scene, simulator: &Simulator) -> Vec<PastRound> {
    let rounds = simulator.rounds();
    let line = |(index, round): (usize, &Round)| match scene.vocabulary() {
        Some(_) => PastRound::Told { index, narration: narration(simulator, index) },
        None => PastRound::Listed {
            index,
            knowledge: SetText::short(scene, &round.knowledge),
            priority: scene.priority(&round.knowledge),
            action: round.action.map(|action| scene.game.action_name(action).to_owned()),
        },
    };
    rounds.iter().enumerate().skip(rounds.len().saturating_sub(MOST_LISTED)).map(line).collect()
}
