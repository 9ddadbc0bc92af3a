//! Winning with probability 1.

#[cfg(feature = "cli")]
mod command;
mod evidence;
pub mod games;
mod hints;
mod oracle;
mod playing;
mod solving;
