//! A play to watch, one round at a time.

use std::rc::Rc;

use alpaga::driver::Evidence;
use alpaga::report::tell::{self, Reader};
use alpaga::unstable::{Belief, Playback};
use alpaga::{Game, Turn};
use serde::{Deserialize, Serialize};

use super::board::Highlight;
use super::scene::{Query, Scene};
use super::sets::SetText;

/// So many rounds before and after the present one are listed.
const CONTEXT: usize = 4;

/// Which play.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Source {
    /// Of her strategy, with that seed.
    Strategy(u64),
    /// The one that shows the loss, or that beats the solver's strategy.
    Evidence,
    /// The one that beats the user's table.
    OwnTable,
}

impl Source {
    pub fn playback(self, scene: &Scene) -> Option<Rc<Playback>> {
        match self {
            Self::Strategy(seed) => Some(scene.remember(seed, || scene.plays.playback(seed))),
            Self::Evidence => lost(&scene.game, scene.evidence.as_ref()?).map(Rc::new),
            Self::OwnTable => lost(&scene.game, scene.own_table.as_ref()?).map(Rc::new),
        }
    }
}

/// The play that shows a loss, or that beats a table.
fn lost(game: &Game, evidence: &Evidence) -> Option<Playback> {
    if let Some(impasse) = &evidence.impasse {
        let ending = if impasse.risks.is_empty() { "No play is won from here." } else { "Here she is stuck." };
        return Some(Playback::new(impasse.way.clone(), ending.to_owned()));
    }
    let play = evidence.loss.as_ref().map(|loss| &loss.play).or(evidence.beaten.as_ref())?;
    let ending = evidence.trapped_from.map_or_else(|| tell::ending(game, play), |from| play.trap(game, from));
    Some(Playback::new(play.turns.clone(), ending))
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct FrameOf {
    pub source: Source,
    /// Of the round. One beyond the end stands for the last.
    pub index: usize,
    pub is_checked: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Frame {
    pub index: usize,
    /// The index of the last round.
    pub last: usize,
    pub is_lucky: bool,
    /// How this round came about, and what follows.
    pub narration: String,
    pub ending: String,
    pub highlight: Highlight,
    /// The state that the strategy's machine is in.
    pub machine_state: Option<usize>,
    /// For a lost play, the rounds near this one.
    pub rounds: Vec<RoundLine>,
}

#[derive(Serialize, Deserialize)]
pub struct RoundLine {
    pub index: usize,
    pub told: String,
    pub knowledge: SetText,
    pub priority: Option<String>,
    /// Where the game really is, unless she knows that.
    pub truth: Option<String>,
    pub action: Option<String>,
    pub highlight: Highlight,
}

impl Query for FrameOf {
    type Answer = Option<Frame>;

    fn answer(&self, scene: &Scene) -> Option<Frame> {
        let (game, playback) = (&*scene.game, self.source.playback(scene)?);
        let (turns, last) = (&playback.turns[..], playback.turns.len() - 1);
        let index = self.index.min(last);
        let next = turns[index].action.map(|action| format!("She now plays `{}`.", game.action_name(action)));
        let seen = turns[..=index].iter().map(|turn| game.observation(turn.knowledge[0]));
        let first = index.saturating_sub(CONTEXT).min(turns.len().saturating_sub(2 * CONTEXT));
        let listed = if matches!(self.source, Source::Strategy(_)) { 0 } else { 2 * CONTEXT };
        Some(Frame {
            index,
            last,
            is_lucky: playback.is_lucky,
            narration: format!("{} {}", told(game, turns, index), next.as_ref().unwrap_or(&playback.ending)),
            ending: playback.ending.clone(),
            highlight: highlight(scene, turns, index),
            machine_state: scene.controller().and_then(|machine| machine.follow(seen)),
            rounds: (first..=last).take(listed).map(|index| line(scene, turns, index)).collect(),
        })
    }
}

/// How the turn at that index came about.
fn told(game: &Game, turns: &[Turn], index: usize) -> String {
    let before = turns[..index].last().and_then(|before| Some((&before.knowledge[..], before.action?)));
    tell::round(game, before, &turns[index].knowledge, Reader::Onlooker)
}

fn highlight(scene: &Scene, turns: &[Turn], index: usize) -> Highlight {
    let (title, turn) = (format!("What she knows in round {}", index + 1), &turns[index]);
    let rounds = turns[..=index].iter().map(|turn| (&turn.knowledge[..], turn.action));
    let belief = scene.measure().and_then(|_| Belief::of_rounds(&scene.game, rounds));
    let belief = belief.map(|belief| scene.id_of_belief(&belief));
    Highlight { title, set: scene.id_of(&turn.knowledge), truth: Some(turn.state), belief }
}

fn line(scene: &Scene, turns: &[Turn], index: usize) -> RoundLine {
    let (game, Turn { knowledge, state, action }) = (&*scene.game, &turns[index]);
    let truth = (knowledge.len() > 1).then(|| tell::hidden(game, *state, knowledge));
    // A formula speaks of the true states, so they are what loses the play.
    let really = truth.as_ref().filter(|_| scene.kind.has_memory).map(|truth| format!(" In truth `{truth}`."));
    RoundLine {
        index,
        told: told(game, turns, index) + &really.unwrap_or_default(),
        knowledge: SetText::short(scene, knowledge),
        priority: scene.priority(knowledge),
        truth: truth.filter(|_| !scene.kind.has_memory),
        action: action.map(|action| game.action_name(action).to_owned()),
        highlight: highlight(scene, turns, index),
    }
}
