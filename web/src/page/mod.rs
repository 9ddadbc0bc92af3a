//! The playground: a workbench, and the ways in which a game gets into it and out of it.

mod document;
mod draft_list;
mod drafts;
mod embed;
mod examples;
mod frame_height;
mod guide;
mod opening;
mod playground;
mod snippets;
mod starters;
mod story;
