//! The files that a scene writes at once. They may be large, so the main thread only passes their bytes on.

use alpaga::report::board::strip;
use alpaga::unstable::Playback;
use alpaga::write::{self, dot};
use alpaga::{Game, Role, Turn};
use serde::{Deserialize, Serialize};

use super::playback::Source;
use super::record::Record;
use super::scene::Scene;

/// A strip has this many of the latest rounds.
const MOST_SAVED: usize = 200;

#[derive(Clone, Serialize, Deserialize)]
pub enum Download {
    GameDot {
        shows_sink: bool,
    },
    ControllerDot,
    ControllerJson,
    /// A play to watch, as a row of pictures.
    PlaybackStrip(Source),
    /// The same for the user's play.
    PlayStrip(Record),
}

impl Download {
    pub fn file_name(&self) -> &'static str {
        match self {
            Self::GameDot { .. } => "game.dot",
            Self::ControllerDot => "controller.dot",
            Self::ControllerJson => "controller.json",
            Self::PlaybackStrip(_) | Self::PlayStrip(_) => "play.svg",
        }
    }

    pub fn write(&self, scene: &Scene) -> Option<String> {
        let game = &*scene.game;
        Some(match self {
            Self::GameDot { shows_sink } => dot::game(game, None, *shows_sink),
            Self::ControllerDot => dot::controller(game, scene.controller()?),
            Self::ControllerJson => write::controller_json(game, scene.controller()?),
            Self::PlaybackStrip(source) => latest(game, &source.playback(scene)?.turns, true),
            Self::PlayStrip(record) => {
                let replay = record.replay(scene);
                let simulator = &replay.borrow().simulator;
                let shows_truth = simulator.role() == Role::Player2 || simulator.is_over();
                latest(game, &Playback::of_play(simulator).turns, shows_truth)
            }
        })
    }
}

fn latest(game: &Game, turns: &[Turn], shows_truth: bool) -> String {
    let first = turns.len().saturating_sub(MOST_SAVED);
    strip(game, &turns[first..], first + 1, shows_truth)
}
