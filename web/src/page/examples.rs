//! The gallery, as the Examples dialog lists it.

use yew::prelude::*;

use crate::gallery::{CHANCE, Example, PUZZLES, REQUIREMENTS, Topic, VALUES};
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
    let cards = |topics: &'static [Topic]| {
        html! {
            <ul class="cards gallery">
                for topic in topics {
                    <li>
                        <button onclick={props.on_pick.reform(move |_| &topic.examples[0])}>
                            <Thumbnail text={topic.examples[0].text()} />
                            <strong>{topic.title}</strong>
                            <span>{topic.story.split_inclusive(['.', '?']).next()}</span>
                        </button>
                    </li>
                }
            </ul>
        }
    };
    html! {<>
        <p>{"Each is a short model that you can change. Or read "}<a href="course.html">{"a short lesson"}</a>{" first. Your own work stays under Drafts."}</p>
        <h3>{"Can she win for sure?"}</h3>
        {cards(PUZZLES)}
        <h3>{"With requirements in temporal logic"}</h3>
        {cards(REQUIREMENTS)}
        <h3>{"With chance and coin tosses"}</h3>
        {cards(CHANCE)}
        <h3>{"How well can she do?"}</h3>
        {cards(VALUES)}
    </>}
}
