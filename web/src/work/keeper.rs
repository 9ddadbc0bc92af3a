//! The keeper's side: the runs that a worker holds, and its errands on them.

use std::cell::RefCell;
use std::collections::HashMap;

use super::failure::Failure;
use super::protocol::{Answer, Ending, Errand, decode};
use crate::content::overview::Overview;
use crate::content::{Scene, encode, opening};

thread_local! {
    static SCENES: RefCell<HashMap<u32, Scene>> = RefCell::default();
}

pub fn run_errand(run: u32, errand: Errand, body: Vec<u8>) -> Ending {
    SCENES.with_borrow_mut(|scenes| {
        let scene = scenes.get_mut(&run).ok_or_else(|| Failure::Died("it no longer has this result".into()));
        Ok(match errand {
            Errand::Keep => {
                let scene = Scene::new(decode(&body)?, run)?;
                drop(body);
                let answers = opening().iter().map(|query| (encode(query), query.answer(&scene))).collect();
                let overview = Box::new(Overview::of(&scene));
                scenes.insert(run, scene);
                (Answer::Kept(overview, answers), None)
            }
            Errand::Attach => {
                scene?.attach(decode(&body)?);
                (Answer::Nothing, None)
            }
            Errand::Ask(query) => (Answer::Content(query.answer(scene?)), None),
            Errand::Download(download) => (Answer::Nothing, download.write(scene?).map(String::into_bytes)),
            Errand::Copy => (Answer::Nothing, Some(encode(&scene?.run))),
            Errand::Forget => {
                scenes.remove(&run);
                (Answer::Nothing, None)
            }
        })
    })
}
