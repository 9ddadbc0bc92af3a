//! Where the user's play stands.

mod choices;
mod composed;
mod odds;
mod rounds;
mod score;

use alpaga::report::tell;
use alpaga::unstable::Outlook;
use alpaga::{Role, Simulator};
use serde::{Deserialize, Serialize};

pub use choices::{ActionChoice, Choices, ObservationChoice, Standing};
pub use composed::{ActionNamed, Composed, ComposedOf};
pub use odds::Odds;
pub use rounds::{Note, PastRound, PresentRound, Tone};
pub use score::Score;

use choices::Offer;

use super::board::Highlight;
use super::page::Turned;
use super::record::{PlayOutcome, Record, Setup};
use super::scene::{Query, Scene};

/// The menu of starts lists the cells if they are no more than this. Each has its own button under Solution too.
const MOST_STARTS: usize = 100;
/// The same for a model, whose knowledge takes a line to tell.
const MOST_TOLD_STARTS: usize = 20;
/// More moves than this are never made between two answers.
const MOST_OUTCOMES: usize = 64;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct PlayOf {
    pub record: Record,
    pub turned: Option<Turned>,
    pub shows_hint: bool,
    /// Whether to say what the shield allows, or what each action is worth.
    pub shows_shield: bool,
    /// Says nothing that tells whether she could have won.
    pub hides_verdict: bool,
    pub is_checked: bool,
    /// Whether the question is for the fewest moves.
    pub asks_fewest: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Play {
    /// Those of the record that it answers.
    pub seed: u32,
    pub moves: usize,
    /// Nothing while the first observation is still to be picked.
    pub present: Option<PresentRound>,
    pub highlight: Option<Highlight>,
    pub choices: Choices,
    pub notes: Vec<Note>,
    pub hint: Option<String>,
    /// The name of the action that the hint names.
    pub hinted: Option<String>,
    pub history: Vec<PastRound>,
    pub is_over: bool,
    pub can_undo: bool,
    /// Whether the strategy has a machine, and the state that the play has taken it to.
    pub machine: Option<Option<usize>>,
    /// The latest, each with the index of its move.
    pub outcomes: Vec<(usize, PlayOutcome)>,
}

fn outlook(scene: &Scene, simulator: &Simulator, shows_worths: bool) -> Option<Outlook> {
    let mut outlook = Outlook::of(&scene.run, simulator)?;
    if !shows_worths {
        outlook.worths.clear();
    }
    Some(outlook)
}

impl Query for PlayOf {
    type Answer = Play;

    fn answer(&self, scene: &Scene) -> Play {
        let replay = self.record.replay(scene);
        let (replay, game) = (replay.borrow(), &*scene.game);
        let simulator = &replay.simulator;
        let seen = simulator.rounds().iter().map(|round| game.observation(round.knowledge[0]));
        let outlook = outlook(scene, simulator, self.shows_shield && !self.hides_verdict);
        let outlook = outlook.as_ref();
        let hinted = self.shows_hint.then(|| simulator.hint().or_else(|| Some(outlook?.worths.first()?.0))).flatten();
        let is_scored = self.record.setup == Setup { role: Role::Player1, start: None };
        let score = is_scored.then(|| Score::of(scene, simulator, self.asks_fewest)).flatten();
        let mut outcomes = replay.outcomes[replay.outcomes.len().saturating_sub(MOST_OUTCOMES)..].to_vec();
        // An ended play stands where its last outcome left it.
        outcomes.last_mut().into_iter().for_each(|last| last.1.score = score);
        let mut notes = rounds::notes(scene, simulator, self.hides_verdict);
        notes.extend(score.filter(|_| !self.hides_verdict).map(Score::note));
        Play {
            seed: self.record.seed,
            moves: self.record.moves.len(),
            present: rounds::present(scene, simulator, outlook),
            highlight: rounds::highlight(scene, simulator, outlook),
            choices: match simulator.role() {
                Role::Player1 => Offer::of(scene, simulator, outlook, self.shows_shield)
                    .map_or(Choices::Nothing, |offer| offer.choices(self.turned)),
                Role::Player2 => choices::observations(scene, simulator, outlook, self.turned),
            },
            notes,
            hint: self.shows_hint.then(|| rounds::hint(simulator, outlook.filter(|_| scene.kind.policy.optimises))),
            hinted: hinted.map(|action| game.action_name(action).to_owned()),
            history: rounds::history(scene, simulator),
            is_over: simulator.is_over(),
            can_undo: simulator.can_undo(),
            machine: scene.controller().map(|machine| machine.follow(seen)),
            outcomes,
        }
    }
}

/// The entries of the menu of starts, among which is the chosen one, and whether there are too many to list.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StartsOf(pub Option<usize>);

impl Query for StartsOf {
    type Answer = (Vec<(Option<usize>, String)>, bool);

    fn answer(&self, scene: &Scene) -> Self::Answer {
        let (game, cells, is_model) = (&*scene.game, scene.solution.winning_cells(), scene.vocabulary().is_some());
        let (first, most) = if is_model { ("The start", MOST_TOLD_STARTS) } else { ("INIT", MOST_STARTS) };
        // A model has a cell for each way to end, and from those there is nothing to play.
        let is_worth_it =
            |&index: &usize| !is_model || !game.inside_target(&cells[index]) && cells[index] != *game.initial();
        let mut listed: Vec<_> = (0..scene.starts()).filter(is_worth_it).take(most + 1).collect();
        let are_too_many = listed.len() > most;
        listed.retain(|_| !are_too_many);
        listed.extend(self.0.filter(|index| *index < scene.starts() && !listed.contains(index)));
        let entries = listed.into_iter().map(|index| (Some(index), tell::knowledge(game, &cells[index], 4)));
        ([(None, first.to_owned())].into_iter().chain(entries).collect(), are_too_many)
    }
}
