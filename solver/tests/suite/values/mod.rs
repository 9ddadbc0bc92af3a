//! Best probabilities and expected rewards.

#[cfg(feature = "cli")]
mod command;
mod exact;
mod known;
mod language;
mod laws;
mod oracle;
mod support;
mod words;
