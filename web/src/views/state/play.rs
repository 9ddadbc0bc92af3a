//! The user's play, as a pure reducer, and how it outlasts a reload.

use alpaga::unstable::{ActionFamily, split_action};

use super::memory;
use crate::content::record::{Move, Record, Setup};

/// A longer play is not kept.
const MOST_KEPT: usize = 2000;
/// A seed is short enough to read out.
pub const SEEDS: u32 = 1_000_000;

/// After a reload the first strategy is shown again for a while, so a play against the shorter one is kept apart.
fn key(against_shortened: bool) -> &'static str {
    if against_shortened { "alpaga.play.shortened" } else { "alpaga.play" }
}

/// The arguments that the controls of a family of actions show.
#[derive(Clone, PartialEq)]
pub struct Draft {
    pub name: String,
    pub arguments: Vec<String>,
}

impl Draft {
    fn is_of(&self, name: &str, arity: usize) -> bool {
        self.name == name && self.arguments.len() == arity
    }
}

pub enum Event {
    Move(Move),
    /// The next move of auto-play.
    AutoMove,
    ToggleAuto,
    StopAuto,
    Hint,
    /// The hint has come, and names this action.
    Hinted(String),
    Draft(Draft),
    Restart(Setup, u32),
}

#[derive(Clone, PartialEq)]
pub struct Playing {
    pub record: Record,
    pub is_auto: bool,
    pub shows_hint: bool,
    /// Taken since the play began.
    pub hints: usize,
    /// Whether the hint has yet to fill in the controls.
    pub awaits_hint: bool,
    /// At most one for each family.
    drafts: Vec<Draft>,
}

impl Playing {
    pub fn new(setup: Setup, seed: u32) -> Self {
        let record = Record { setup, seed, moves: Vec::new() };
        Self { record, is_auto: false, shows_hint: false, hints: 0, awaits_hint: false, drafts: Vec::new() }
    }

    pub fn update(&mut self, event: Event) {
        let had_hint = std::mem::take(&mut self.shows_hint);
        self.awaits_hint = matches!(event, Event::Hint);
        match event {
            Event::Move(one) => {
                self.is_auto &= matches!(one, Move::Show(_) | Move::Random);
                self.record.moves.push(one);
            }
            Event::AutoMove => self.record.moves.extend(self.is_auto.then_some(Move::Random)),
            Event::ToggleAuto => self.is_auto = !self.is_auto,
            Event::StopAuto => self.is_auto = false,
            Event::Hint => (self.shows_hint, self.hints) = (true, self.hints + usize::from(!had_hint)),
            Event::Hinted(action) => {
                self.shows_hint = had_hint;
                if let Some((name, arguments)) = split_action(&action) {
                    self.draft(Draft { name: name.to_owned(), arguments: arguments.map(String::from).collect() });
                }
            }
            Event::Draft(draft) => {
                self.shows_hint = had_hint;
                self.draft(draft);
            }
            Event::Restart(setup, seed) => *self = Self::new(setup, seed),
        }
    }

    fn draft(&mut self, draft: Draft) {
        self.drafts.retain(|other| !other.is_of(&draft.name, draft.arguments.len()));
        self.drafts.push(draft);
    }

    /// What the controls of that family show.
    pub fn arguments<'a>(&'a self, family: &'a ActionFamily) -> &'a [String] {
        let draft = self.drafts.iter().find(|draft| draft.is_of(&family.name, family.domains.len()));
        draft.map_or(&family.plainest, |draft| &draft.arguments)
    }

    /// The play that this tab had for that game and set-up before a reload.
    pub fn recall(fingerprint: &str, setup: Setup, against_shortened: bool) -> Option<Self> {
        let record =
            memory::recall(key(against_shortened), fingerprint).filter(|record: &Record| record.setup == setup)?;
        Some(Self { record, ..Self::new(setup, 0) })
    }

    pub fn keep(&self, fingerprint: &str, against_shortened: bool) {
        let fresh = (self.record.moves.len() > MOST_KEPT).then(|| Self::new(self.record.setup, self.record.seed));
        memory::keep(key(against_shortened), fingerprint, &fresh.as_ref().unwrap_or(self).record);
    }
}

#[cfg(test)]
mod tests {
    use alpaga::Role;
    use alpaga::unstable::Domain;

    use super::*;

    fn after(events: impl IntoIterator<Item = Event>) -> Playing {
        let mut playing = Playing::new(Setup { role: Role::Player2, start: None }, 7);
        events.into_iter().for_each(|event| playing.update(event));
        playing
    }

    #[test]
    fn auto_play_ends_when_a_move_is_taken_back() {
        let playing = after([Event::ToggleAuto, Event::AutoMove, Event::Move(Move::Undo), Event::AutoMove]);
        assert!(!playing.is_auto && playing.record.moves == [Move::Random, Move::Undo]);
    }

    #[test]
    fn a_hint_fills_in_its_family_and_the_controls_outlast_a_move() {
        let plainest = vec!["1".to_owned(); 2];
        let go = ActionFamily { name: "go".into(), domains: vec![Domain::Between(1, 200); 2], plainest, size: 400 };
        let hinted = |action: &str| [Event::Hint, Event::Hinted(action.into())];
        assert_eq!(after(hinted("go(3)").into_iter().chain(hinted("wait"))).arguments(&go), ["1", "1"]);
        let mut playing = after(hinted("go(3,4)"));
        assert!(playing.arguments(&go) == ["3", "4"] && !playing.awaits_hint);
        playing.update(Event::Draft(Draft { name: "go".into(), arguments: vec!["5".into(), "4".into()] }));
        assert!(playing.shows_hint);
        playing.update(Event::Move(Move::Random));
        assert_eq!(playing.arguments(&go), ["5", "4"]);
    }

    #[test]
    fn a_hint_counts_once_for_each_round_and_goes_with_the_next_move() {
        let playing =
            after([Event::Hint, Event::Hint, Event::Move(Move::Random), Event::Hint, Event::Move(Move::Random)]);
        assert_eq!((playing.hints, playing.shows_hint), (2, false));
    }
}
