//! What the user can do next: show her an observation, or play an action.

use alpaga::unstable::ActionFamily;
use yew::prelude::*;

use crate::content::page::Turned;
use crate::content::play::{ActionChoice, Choices, ObservationChoice, Standing};
use crate::content::record::Move;
use crate::views::parts::paging::pages;
use crate::views::parts::sets::{line, risks, short_set};

fn observation(choice: &ObservationChoice, on_move: &Callback<Move>) -> Html {
    let seen = choice.observation;
    html! {
        <button onclick={on_move.reform(move |_| Move::Show(seen))}>
            <span><code class="set">{&choice.cue}</code>if let Some(priority) = &choice.priority { {" "}<span class="badge">{priority}</span> }
                if let Some(chance) = &choice.chance { {" "}<span class="badge" title="How likely this is, for all she knows">{chance}</span> }</span>
            if let Some(states) = &choice.states { <small>{"She then knows "}{short_set(states)}</small> }
            if let Some(facts) = &choice.unseen { <small>{"She then knows "}<code>{line(facts)}</code></small> }
        </button>
    }
}

/// The class of an action, and the words for its worth and for how it stands.
pub fn standing(ActionChoice { standing, worth, .. }: &ActionChoice) -> (&'static str, String) {
    let (class, words) = match standing {
        Standing::Open => ("", ""),
        Standing::Doubtful => ("doubtful", "may be impossible"),
        Standing::Impossible => ("impossible", "impossible"),
        Standing::Allowed => ("allowed", "✓ allowed"),
        Standing::Barred => ("barred", "✗ barred"),
    };
    let words = [worth.as_deref().unwrap_or(""), words].into_iter().filter(|part| !part.is_empty());
    (class, words.collect::<Vec<_>>().join(", "))
}

fn action(choice: &ActionChoice, on_move: &Callback<Move>) -> Html {
    let (action, name, (class, words)) = (choice.action, &choice.name, standing(choice));
    html! {
        <button {class} aria-label={name.clone()} aria-description={(!words.is_empty()).then(|| words.clone())} onclick={on_move.reform(move |_| Move::Act(action))}>
            <code class="action">{name}</code>if !words.is_empty() { <small>{words}</small> }
        </button>
    }
}

/// `quantity` is the kind of number that an action's worth is.
pub fn choices(
    choices: &Choices,
    quantity: Option<&str>,
    composer: impl Fn(&ActionFamily) -> Html,
    on_move: &Callback<Move>,
    on_turn: &Callback<Turned>,
) -> Html {
    match choices {
        Choices::Observations(page) => html! {<>
            if !page.items.is_empty() { <h3>{"What does she observe next?"}</h3> }
            <div class="choices" role="group" aria-label="Next observation">{for page.items.iter().map(|one| observation(one, on_move))}</div>
            {pages(page, "observation", on_turn)}
        </>},
        Choices::Actions { composed, page, left_out, has_worths, barred } => html! {<>
            <h3>{"What do you play?"}</h3>
            <div>{for composed.iter().map(composer)}</div>
            if !page.items.is_empty() {
                <div class="choices actions" role="group" aria-label="Your action">{for page.items.iter().map(|one| action(one, on_move))}</div>
            }
            {pages(page, "action", on_turn)}
            if let Some(quantity) = quantity.filter(|_| *has_worths) {
                <p class="faint">{format!("{} each action is its worth: the {quantity} from here on, if you play it and then play as well as you can.", if composed.is_empty() { "Under" } else { "With" })}</p>
            }
            if *left_out > 0 { <p class="faint">{format!("{left_out} more have no move here.")}</p> }
            if let Some(barred) = barred { {risks("Why the shield bars an action", barred)} }
        </>},
        Choices::Nothing => Html::default(),
    }
}
