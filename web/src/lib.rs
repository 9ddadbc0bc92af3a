//! The playground, the embeddable element and the JavaScript API, in one WebAssembly module that the page and its
//! workers share. The TypeScript in `web/ts` only loads it and binds the editor and Graphviz.

mod address;
pub mod api;
pub mod content;
mod element;
mod files;
pub mod gallery;
mod host;
mod page;
pub mod settings;
pub mod utf16;
mod views;
mod widgets;
pub mod work;
