//! What a play shows of its present round and of its past.

use alpaga::write::count;
use yew::prelude::*;

use crate::content::play::{Note, Odds, PastRound, PresentRound, Tone};
use crate::views::parts::sets::{Set, actions, short_set};
use crate::views::parts::words::{action_code, statements, with_code};
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;

fn odds(Odds { belief, reward, worths, quantity }: &Odds) -> Html {
    html! {<>
        if belief.total > 0 {
            <dt>{"Belief"}</dt>
            <dd class="wide">
                <ul class="belief" aria-label="Belief">
                    for (state, weight, words) in &belief.items {
                        <li>
                            <code>{state}</code>{" "}
                            <svg viewBox="0 0 100 1" preserveAspectRatio="none" aria-hidden="true"><rect width={format!("{:.1}", weight * 100.0)} height="1" /></svg>
                            <span>{words}</span>
                        </li>
                    }
                </ul>
                if belief.rest() > 0 { <small>{format!("and {}, none of them likelier", count(belief.rest(), "more state"))}</small> }
            </dd>
        }
        if let Some((label, figure)) = reward { <dt>{label}</dt><dd class="gathered">{figure}</dd> }
        if worths.total > 0 {
            <dt>{"Worth"}</dt>
            <dd>
                <ul aria-label="What each action is worth">
                    for (action, worth) in &worths.items { <li>{action_code(action)}{" "}{worth}</li> }
                    if worths.rest() > 0 { <li class="faint">{format!("and {}", count(worths.rest(), "more action"))}</li> }
                </ul>
                <small>{format!("The {quantity} from here on, after each action")}</small>
            </dd>
        }
    </>}
}

pub fn summary(shown: &Same<Shown>, round: Option<&PresentRound>) -> Html {
    let Some(round) = round else {
        return html! { <div class="round" aria-live="polite"><p>{"The play can start in several observations. Pick the first."}</p></div> };
    };
    html! {
        <div class="round" aria-live="polite">
            <h2>{format!("Round {}", round.number)}</h2>
            <p class="narration">{with_code(&round.narration)}</p>
            <dl>
                <dt>{"Knowledge"}</dt>
                <dd class={classes!(shown.has_variables.then_some("wide"))}>
                    <Set {shown} set={round.knowledge.clone()} />
                    if let Some(priority) = &round.priority { {" "}<span class="badge">{priority}</span> }
                </dd>
                {round.odds.as_ref().map(odds)}
                if let Some((truth, may_change)) = &round.truth {
                    <dt>{"True state"}</dt>
                    <dd>
                        <code>{truth}</code>
                        if *may_change { <small>{"You may still change it, by what you show her."}</small> }
                    </dd>
                }
                if let Some((rank, states, elsewhere)) = &round.row {
                    <dt>{"Row that fires"}</dt>
                    <dd>
                        {format!("Rank {rank}, for ")}{short_set(states)}
                        if *elsewhere > 0 { <small>{format!("and {} in other observations", count(*elsewhere, "state"))}</small> }
                    </dd>
                }
                if let Some(owed) = &round.owed {
                    <dt>{"Still to do"}</dt>
                    <dd class={classes!((owed.total > 0).then_some("wide"))}>if owed.total == 0 { {"Only what the guarantees ask in every round."} } else { {statements("What is still owed", owed)} }</dd>
                }
                if let Some(allowed) = &round.drawn_from { <dt>{"She draws from"}</dt><dd>{actions(allowed)}</dd> }
                if let Some(action) = &round.action { <dt>{"Her move"}</dt><dd>{action_code(action)}</dd> }
            </dl>
        </div>
    }
}

pub fn notes(notes: &[Note]) -> Html {
    let class = |tone| match tone {
        Tone::Good => "note good",
        Tone::Bad => "note bad",
        Tone::Plain => "note",
    };
    html! { <div aria-live="polite">for note in notes { <p class={class(note.tone)}>{with_code(&note.text)}</p> }</div> }
}

pub fn history(rounds: &[PastRound], on_rewind: &Callback<usize>) -> Html {
    let item = |(place, round): (usize, &PastRound)| {
        let (index, line) = match round {
            PastRound::Told { index, narration } => (*index, with_code(narration)),
            PastRound::Listed { index, knowledge, priority, action } => {
                let line = html! {<>
                    {short_set(knowledge)}
                    if let Some(priority) = priority { <span class="faint">{" "}{priority}</span> }
                    if let Some(action) = action { {" → "}{action_code(action)} }
                </>};
                (*index, line)
            }
        };
        html! {
            <li key={index}>
                <button class="plain" title="Go back to this round" aria-current={(place + 1 == rounds.len()).then_some("step")}
                    onclick={on_rewind.reform(move |_| index)}>
                    <span class="faint number">{index + 1}</span>
                    <span>{line}</span>
                </button>
            </li>
        }
    };
    html! { <ol class="rounds history" aria-label="History">{for rounds.iter().enumerate().map(item)}</ol> }
}
