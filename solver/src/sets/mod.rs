//! Cells as bit sets or lists, and the containers of cells that the engines use. Their low-level tuning stays inside this
//! module.

pub mod antichain;
pub mod cell;
pub mod compact;
pub mod numbering;
pub mod region;
pub mod sparse;
