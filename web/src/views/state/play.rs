//! The user's play, as a pure reducer, and how it outlasts a reload.

use super::memory;
use crate::content::record::{Move, Record, Setup};

const KEY: &str = "alpaga.play";
/// A longer play is not kept.
const MOST_KEPT: usize = 2000;
/// A seed is short enough to read out.
pub const SEEDS: u32 = 1_000_000;

pub enum Event {
    Move(Move),
    /// The next move of auto-play.
    AutoMove,
    ToggleAuto,
    StopAuto,
    Hint,
    Restart(Setup, u32),
}

#[derive(Clone, PartialEq)]
pub struct Playing {
    pub record: Record,
    pub is_auto: bool,
    pub shows_hint: bool,
    /// Taken since the play began.
    pub hints: usize,
}

impl Playing {
    pub fn new(setup: Setup, seed: u32) -> Self {
        Self { record: Record { setup, seed, moves: Vec::new() }, is_auto: false, shows_hint: false, hints: 0 }
    }

    pub fn update(&mut self, event: Event) {
        let had_hint = std::mem::take(&mut self.shows_hint);
        match event {
            Event::Move(one) => {
                self.is_auto &= matches!(one, Move::Show(_) | Move::Random);
                self.record.moves.push(one);
            }
            Event::AutoMove => self.record.moves.extend(self.is_auto.then_some(Move::Random)),
            Event::ToggleAuto => self.is_auto = !self.is_auto,
            Event::StopAuto => self.is_auto = false,
            Event::Hint => (self.shows_hint, self.hints) = (true, self.hints + usize::from(!had_hint)),
            Event::Restart(setup, seed) => *self = Self::new(setup, seed),
        }
    }

    /// The play that this tab had for that game and set-up before a reload.
    pub fn recall(fingerprint: &str, setup: Setup) -> Option<Self> {
        let record = memory::recall(KEY, fingerprint).filter(|record: &Record| record.setup == setup)?;
        Some(Self { record, ..Self::new(setup, 0) })
    }

    pub fn keep(&self, fingerprint: &str) {
        let fresh = (self.record.moves.len() > MOST_KEPT).then(|| Self::new(self.record.setup, self.record.seed));
        memory::keep(KEY, fingerprint, &fresh.as_ref().unwrap_or(self).record);
    }
}

#[cfg(test)]
mod tests {
    use alpaga::Role;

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
    fn a_hint_counts_once_for_each_round_and_goes_with_the_next_move() {
        let playing =
            after([Event::Hint, Event::Hint, Event::Move(Move::Random), Event::Hint, Event::Move(Move::Random)]);
        assert_eq!((playing.hints, playing.shows_hint), (2, false));
    }
}
