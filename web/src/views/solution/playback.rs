//! Playing a play through: pause, step and back.

use gloo::timers::callback::Timeout;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::content::download::Download;
use crate::content::playback::{Frame, FrameOf, Source};
use crate::views::parts::words::with_code;
use crate::views::state::hooks::use_query;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;

/// How long a round is shown: in a play that is short enough to read along, and in a longer one.
const ROUND_MS: (u32, u32) = (1200, 600);
const SHORT_PLAY: usize = 24;

/// A place in a play, and what moves it.
#[derive(Clone, PartialEq)]
pub struct Playback {
    frame: Same<Option<Frame>>,
    pub go: Callback<usize>,
    pub controls: Html,
}

impl Playback {
    pub fn frame(&self) -> &Frame {
        (*self.frame).as_ref().expect("a playback is made only of a frame")
    }
}

/// Where a playback stands.
#[derive(Clone, Copy)]
struct Place {
    /// The number of the run, and which of its plays.
    play: (u32, Option<Source>),
    index: usize,
    is_playing: bool,
}

/// Starts again with each play, and never by itself. `on_another` asks for a new play.
#[hook]
pub fn use_playback(
    shown: &Same<Shown>,
    source: Option<Source>,
    is_checked: bool,
    on_another: Option<Callback<()>>,
) -> Option<Playback> {
    let (place, play) = (use_state(|| None::<Place>), (shown.handle.number, source));
    let (index, is_playing) =
        place.filter(|place| place.play == play).map_or((0, false), |place| (place.index, place.is_playing));
    let answer = use_query(shown, source.map(|source| FrameOf { source, index, is_checked }));
    let last = answer.as_deref().and_then(Option::as_ref).map_or(0, |frame| frame.last);
    let set = {
        let place = place.setter();
        Callback::from(move |(index, plays): (usize, bool)| {
            place.set(Some(Place { play, index: index.min(last), is_playing: plays && index < last }))
        })
    };
    use_effect_with((play, index, is_playing), {
        let (set, pause) = (set.clone(), if last < SHORT_PLAY { ROUND_MS.0 } else { ROUND_MS.1 });
        move |_| {
            let timeout = is_playing.then(|| Timeout::new(pause, move || set.emit((index + 1, true))));
            move || drop(timeout)
        }
    });
    let (answer, source, go) = (answer?, source?, set.reform(|index| (index, false)));
    let frame = (*answer).as_ref()?;
    let toggled = if is_playing {
        (index, false)
    } else if index == last {
        (0, true)
    } else {
        (index + 1, true)
    };
    let slide =
        go.reform(|event: InputEvent| event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize);
    let shown = shown.clone();
    // At either end the buttons stay enabled for the keyboard, which would lose its place otherwise.
    let controls = html! {
        <div class="playback" role="group" aria-label="Play-through">
            <div class="toolbar" hidden={last == 0}>
                <button class="primary" onclick={set.reform(move |_| toggled)}>{if is_playing { "Pause" } else { "Play through" }}</button>
                <button aria-disabled={(index == 0).to_string()} onclick={go.reform(move |_| index.saturating_sub(1))}>{"Back"}</button>
                <button aria-disabled={(index == last).to_string()} onclick={go.reform(move |_| index + 1)}>{"Step"}</button>
                <input type="range" aria-label="Round" aria-valuetext={format!("{} of {}", index + 1, last + 1)}
                    min="0" max={last.to_string()} value={index.to_string()} oninput={slide} />
            </div>
            <p class="narration" aria-live="polite">{with_code(&frame.narration)}</p>
            <div class="toolbar faint">
                <span>{format!("Round {} of {}", frame.index + 1, last + 1)}if frame.is_lucky { {if shown.kind.policy.draws { ", in a play with lucky draws" } else { ", in a lucky play" }} }</span>
                if let Some(on_another) = on_another { <button class="link" onclick={on_another.reform(|_| ())}>{"Another play"}</button> }
                <button class="link" onclick={move |_| shown.download(Download::PlaybackStrip(source))}>{"Save as SVG strip"}</button>
            </div>
        </div>
    };
    Some(Playback { frame: answer, go, controls })
}
