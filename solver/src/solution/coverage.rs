//! Which knowledge a solve has explored. Knowledge outside that may be winning although the solution does not list it.

use serde::{Deserialize, Serialize};

use crate::sets::numbering::Numbering;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Coverage {
    /// It was solved for all cells.
    Everything,
    /// All knowledge that consists of the marked states.
    States(Vec<bool>),
    /// The subsets of the winning cells, and of the cells that the spoiler has logged.
    Subsets,
    /// The cells that the spoiler has ranked.
    Ranked,
    /// These cells, and all knowledge with a state in which she loses even if she sees everything.
    Cells { cells: Numbering, hopeless: Vec<bool> },
}
