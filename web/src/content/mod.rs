//! What the views show, as plain data of a bounded size.
//!
//! The main thread never holds a game. A worker keeps each solved run as a [`Scene`], and a view asks it a [`Query`].
//! Nothing here knows of the DOM. Sentences have the game's own names between backticks.

pub mod board;
pub mod curve;
pub mod download;
pub mod graph;
pub mod length;
pub mod machine;
pub mod overview;
pub mod page;
pub mod play;
pub mod playback;
pub mod properties;
pub mod reason;
pub mod record;
pub mod recording;
pub mod requirements;
mod scene;
pub mod sets;
pub mod tables;
pub mod tree;
mod typed;
pub mod value;

use serde::{Deserialize, Serialize};

pub use scene::{Attachment, Query, Scene};

macro_rules! queries {
    ($($module:ident::$query:ident),*) => {
        /// Any query, as it is sent.
        #[derive(Serialize, Deserialize)]
        pub enum AnyQuery {
            $($query($module::$query)),*
        }

        $(impl From<$module::$query> for AnyQuery {
            fn from(query: $module::$query) -> Self {
                Self::$query(query)
            }
        })*

        impl AnyQuery {
            /// The answer, as it is sent.
            pub fn answer(&self, scene: &Scene) -> Vec<u8> {
                match self {
                    $(Self::$query(query) => encode(&query.answer(scene))),*
                }
            }
        }
    };
}

queries! {
    board::BoardOf, curve::CurveOf, graph::GraphOf, machine::HowSheWins, machine::MachineOf, machine::RulesOf, play::PlayOf,
    play::ActionNamed, play::ComposedOf,
    play::StartsOf, playback::FrameOf, reason::WhySheLoses, recording::StepOf, requirements::AutomatonOf,
    sets::ExactStates, sets::MoreNames, tables::CellsOf, tables::MissingMoves, tables::RowsOf, tree::BranchesOf
}

/// The queries that are answered with the verdict, so that the first page of the result appears together with it.
pub fn opening() -> [AnyQuery; 2] {
    [tables::CellsOf::default().into(), tables::RowsOf::default().into()]
}

pub fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("only plain data crosses between threads")
}
