//! A model's board: where its marks go, how they show knowledge, and a play as a strip of pictures.
//!
//! Lengths are in pixels, for a monospaced font. The page and [`strip`] draw the same [`Picture`].

mod pairs;
mod picture;
pub(crate) mod shading;
mod sheet;
mod speech;
mod strip;
pub(crate) mod text;
mod variables;

pub use pairs::suggested_drawing;
pub(crate) use picture::shortened;
pub use picture::{Picture, Shape};
pub use sheet::{Area, Sheet};
pub use strip::strip;
pub use variables::{Possibility, Spread, spreads};
