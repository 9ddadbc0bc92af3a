//! The library's and the command's tests, as one program so that they link once.

mod almost;
mod answers;
#[cfg(feature = "unstable")]
mod beliefs;
mod boards;
mod building;
#[cfg(feature = "cli")]
mod command;
mod controllers;
mod designing;
mod engines;
#[cfg(feature = "cli")]
mod escapes;
mod explaining;
#[cfg(feature = "unstable")]
mod explicit;
mod families;
mod fixes;
mod growth;
mod invariants;
mod layers;
mod limits;
mod models;
mod oracle;
mod other_files;
mod pgsolver;
mod playing;
#[cfg(feature = "unstable")]
mod policies;
mod reading;
#[cfg(feature = "cli")]
mod released;
mod robustness;
mod round_trips;
#[cfg(feature = "unstable")]
mod search;
mod solving;
#[cfg(all(feature = "cli", unix))]
mod summaries;
mod support;
#[cfg(feature = "unstable")]
mod temporal;
#[cfg(all(feature = "cli", unix))]
mod terminal;
#[cfg(feature = "unstable")]
mod trees;
#[cfg(feature = "unstable")]
mod values;
#[cfg(feature = "unstable")]
mod worth;
mod writing;
