//! What is being solved and shown, and how a component asks for more of it.

pub mod change;
pub mod hooks;
pub mod jobs;
pub mod memory;
pub mod play;
pub mod same;
pub mod shown;
pub mod solving;
pub mod typed;
pub mod view;
