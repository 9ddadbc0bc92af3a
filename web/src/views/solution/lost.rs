//! Why a game is lost, and a lost play to step through.

use alpaga::write::count;
use yew::prelude::*;

use super::playback::{Playback, use_playback};
use crate::content::playback::{RoundLine, Source};
use crate::content::reason::WhySheLoses;
use crate::views::parts::beside::{Beside, use_highlighter};
use crate::views::parts::sets::{risks, short_set};
use crate::views::parts::words::{action_code, with_code};
use crate::views::state::hooks::use_query;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;
use crate::views::state::solving::Check;

#[derive(PartialEq, Properties)]
pub struct ReasonProps {
    pub shown: Same<Shown>,
    pub check: Check,
    pub playback: Option<Playback>,
    pub on_try: Option<Callback<()>>,
}

#[component]
pub fn Reason(ReasonProps { shown, check, playback, on_try }: &ReasonProps) -> Html {
    let answer = use_query(shown, Some(WhySheLoses { is_checked: check.is_done() }));
    let Some(reason) = answer.as_deref().and_then(Option::as_ref) else {
        return html! { if *check == Check::UnderWay { <p class="placeholder">{"Looking for the reason…"}</p> } };
    };
    html! {
        <div class="reason">
            <div class="heading">
                <h2>{if shown.kind.policy.is_sure() { "Why she loses" } else { "Why she may lose" }}</h2>
                if let Some(on_try) = on_try { <button onclick={on_try.reform(|_| ())}>{"Try it as Player 1"}</button> }
            </div>
            for sentence in &reason.sentences { <p>{with_code(sentence)}</p> }
            if let Some(playback) = playback { <Rounds is_told={shown.has_variables} playback={playback.clone()} /> }
            if let Some((situation, each)) = &reason.stuck {
                <p>{with_code(situation)}</p>
                {risks("What each action risks", each)}
            } else if let Some(playback) = playback.as_ref().filter(|_| !reason.is_impasse) {
                <p class="note bad">{with_code(&playback.frame().ending)}</p>
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct RoundsProps {
    playback: Playback,
    /// Whether each round is a sentence, and only the present one has its facts.
    is_told: bool,
}

#[component]
fn Rounds(RoundsProps { playback, is_told }: &RoundsProps) -> Html {
    let (frame, pointer) = (playback.frame(), use_highlighter());
    let facts = |round: &RoundLine| {
        html! {<>
            {short_set(&round.knowledge)}
            if let Some(priority) = &round.priority { <span class="faint">{" "}{priority}</span> }
            if let Some(truth) = &round.truth { <span class="faint">{" really "}</span><code>{truth}</code> }
            if let Some(action) = round.action.as_ref().filter(|_| !is_told) { {" → "}{action_code(action)} }
        </>}
    };
    let item = |round: &RoundLine| {
        let index = round.index;
        html! {
            <li key={index}>
                <button class="plain" aria-current={(index == frame.index).then_some("step")} onclick={playback.go.reform(move |_| index)}
                    onmousemove={pointer.on(&round.highlight)} onmouseleave={pointer.off(&round.highlight)}>
                    <span class="faint number">{index + 1}</span>
                    <span>
                        if *is_told { {with_code(&round.told)} } else { {facts(round)} }
                        if *is_told && index == frame.index { <span class="detail">{facts(round)}</span> }
                    </span>
                </button>
            </li>
        }
    };
    let rest = frame.rounds.last().map_or(0, |round| frame.last - round.index);
    html! {<>
        <ol class="rounds" aria-label="A lost play">{for frame.rounds.iter().map(item)}</ol>
        if rest > 0 { <button class="link" onclick={playback.go.reform(|_| usize::MAX)}>{format!("{}: go to the end", count(rest, "more round"))}</button> }
    </>}
}

#[derive(PartialEq, Properties)]
pub struct BeatenProps {
    pub shown: Same<Shown>,
    pub source: Source,
}

/// A play that beats a table, with a board of its own.
#[component]
pub fn Beaten(BeatenProps { shown, source }: &BeatenProps) -> Html {
    let Some(playback) = use_playback(shown, Some(*source), true, None) else { return Html::default() };
    let (frame, is_told) = (playback.frame(), shown.has_variables);
    let lead =
        html! {<><Rounds {is_told} playback={playback.clone()} /><p class="note bad">{with_code(&frame.ending)}</p></>};
    html! { <Beside {shown} draws={is_told} highlight={frame.highlight.clone()} {lead} more={playback.controls.clone()} /> }
}
