//! The types of model.

use serde::{Deserialize, Serialize};

/// Who resolves what.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ModelType {
    /// She picks among the enabled commands, and sees every variable.
    #[default]
    Mdp,
    /// She picks among the enabled commands, and sees the observables.
    Pomdp,
    /// She picks an action label, and Player 2 a command with that label. She sees the observables.
    Game,
}
