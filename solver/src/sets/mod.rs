//! Cells as bit sets, and the containers of cells that the engines use. Their low-level tuning stays inside this
//! module.

pub mod antichain;
pub mod cell;
pub mod numbering;
pub mod region;
