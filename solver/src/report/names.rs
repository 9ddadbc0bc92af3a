//! What the JSON formats share.

use serde::{Serialize, Serializer};

use crate::game::{Game, State};

/// The version of the result object and of the controller's JSON. Adding a field does not change it.
pub const FORMAT: u32 = 1;

/// Some states, serialised as their names.
#[derive(Clone, Copy, Debug)]
pub struct Named<'a>(pub &'a Game, pub &'a [State]);

impl Serialize for Named<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.1.iter().map(|&state| self.0.name(state)))
    }
}
