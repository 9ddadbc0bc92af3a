//! The pieces that several views are made of.

pub mod beside;
pub mod grid;
pub mod paging;
pub mod sets;
pub mod words;
