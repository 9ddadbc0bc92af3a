//! Solves parity games with imperfect information.
//!
//! Player 1 picks actions and sees only observations; Player 2 resolves the nondeterminism. The solver finds the
//! knowledge with which she wins, as antichains of cells, and a strategy as a short table. The problem, the file
//! format and the controllable predecessor operators are those of Berwanger, Chatterjee, De Wulf, Doyen and Henzinger,
//! *Alpaga: A Tool for Solving Parity Games with Imperfect Information*, TACAS 2009.
//!
//! Everything starts from a [`Run`]: a game, with the question that is asked of it.
//!
//! ```
//! use alpaga::{Run, Seen, Settings, Verdict};
//!
//! let text = "
//!     game
//!     observables lamp endobservables
//!     module table
//!       coin : {heads, tails} init any;
//!       lamp : {off, red, green} init off;
//!       called : bool;
//!       right : bool;
//!       [look] true -> (lamp' = coin = heads ? red : green);
//!       for side in {heads, tails} [call(side)] true -> (called' = true) & (right' = coin = side);
//!     endmodule
//!     objective !called U right;";
//! let mut run = Run::read(text, &Settings::default(), &mut ())?;
//! assert_eq!(run.verdict(&mut ())?, Verdict::Won);
//! assert!(run.export("json", &mut ())?.contains(r#""initialWinning":true"#));
//!
//! // Her strategy: look, and then call what the lamp says.
//! let mut agent = run.agent(&mut ())?;
//! let look = agent.allowed()[0];
//! let call = agent.step(look, Seen::Values(&[("lamp", "green")]))?[0];
//! assert_eq!([look, call].map(|action| run.game.action_name(action)), ["look", "call(tails)"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Read a model, a `.gii` file or a PGSolver game | [`Run::read`] |
//! | Make a game without a text | [`GameBuilder`] and [`Run::new`] |
//! | Give constants, an objective or the way of winning | [`Settings`], which has the command's options |
//! | Learn who wins, and why | [`Run::verdict`] and [`Run::evidence`] |
//! | Play her strategy | [`Run::agent`] |
//! | Write the result, a controller or a graph | [`Run::export`] |
//! | Set a time limit, hear of progress or cancel | A [`Monitor`], such as [`Timer`]. With `&mut ()` there is none |
//!
//! The library has no clock and does no I/O.

#![warn(missing_docs)]
// Some items are reached only through `unstable`. The default build has that module, and finds what is really unused.
#![cfg_attr(not(feature = "unstable"), allow(dead_code, unused_imports))]

pub mod driver;
mod engine;
mod evidence;
pub mod families;
mod game;
pub mod language;
mod objective;
mod policy;
pub mod released;
pub mod report;
mod sets;
mod simulation;
mod solution;
mod support;
#[cfg(feature = "unstable")]
#[doc(hidden)]
pub mod unstable;

#[doc(inline)]
pub use driver::{Failure, Run, Settings};
pub use game::Game;
#[doc(no_inline)]
pub use released::*;
pub use simulation::agent::{Agent, Seen};
pub use solution::{Length, Verdict};
pub use support::budget::Monitor;
