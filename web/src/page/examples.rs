//! The gallery, as the Examples dialog lists it.

use yew::prelude::*;

use crate::gallery::{self, COURSE, Chapter, Example};
use crate::settings;
use crate::views::drawn;
use crate::work::{Answer, Reply, Request, TextJob, submit};

#[derive(PartialEq, Properties)]
struct ThumbnailProps {
    text: AttrValue,
}

/// The board as she knows it at the start.
#[component]
fn Thumbnail(ThumbnailProps { text }: &ThumbnailProps) -> Html {
    let picture = use_state(|| None);
    use_effect_with(text.clone(), {
        let picture = picture.setter();
        move |text| {
            let request = Request::Text { text, settings: settings::defaults(), job: TextJob::Thumbnail };
            let ticket = submit(&request, None, move |reply, _| {
                if let Reply::Done(answer) = reply
                    && let Ok(Answer::Thumbnail(drawn)) = *answer
                {
                    picture.set(drawn);
                }
            });
            move || drop(ticket)
        }
    });
    html! { <span class="thumbnail">{picture.as_ref().map(|picture| drawn(picture, true))}</span> }
}

#[derive(PartialEq, Properties)]
pub struct GalleryProps {
    pub on_pick: Callback<&'static Example>,
}

#[component]
pub fn Gallery(props: &GalleryProps) -> Html {
    let cards = |chapter: &Chapter| {
        html! {
            <ul class="cards gallery">
                for (topic, example) in chapter.examples.iter().filter_map(|name| gallery::find(name).ok()) {
                    <li>
                        <button onclick={props.on_pick.reform(move |_| example)}>
                            <Thumbnail text={example.text()} />
                            <strong>{topic.title}</strong>
                            <span>{topic.story.split_inclusive(['.', '?']).next()}</span>
                            <span class="badge">{chapter.question}</span>
                        </button>
                    </li>
                }
            </ul>
        }
    };
    html! {<>
        <p>{"A course, from the first idea to the hardest. Each game is a short model that you can change, and "}<a href="course.html">{"a short lesson"}</a>{" has an exercise for each question. Your own work stays under Drafts."}</p>
        for (chapter, number) in COURSE.iter().zip(1..) {
            <h3>{format!("{number}. {}", chapter.title)}</h3>
            <p class="faint">{chapter.idea}</p>
            {cards(chapter)}
        }
    </>}
}
