//! Her strategy as a decision tree that folds.

use alpaga::unstable::Cue;
use alpaga::write::count;
use yew::prelude::*;

use crate::content::board::Highlight;
use crate::content::sets::SetId;
use crate::content::tree::{BranchesOf, Row};
use crate::views::board::drawn;
use crate::views::parts::beside::use_highlighter;
use crate::views::parts::paging::{pages, use_turning};
use crate::views::parts::sets::short_set;
use crate::views::parts::words::action_code;
use crate::views::state::hooks::use_query;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    /// Her knowledge in the play that is being watched.
    pub lit: Option<SetId>,
}

#[component]
pub fn Tree(Props { shown, lit }: &Props) -> Html {
    html! {
        <div class="tree" tabindex="0" role="group" aria-label="Decision tree">
            <Branches key={shown.handle.number} {shown} lit={*lit} node={None::<usize>} />
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct BranchesProps {
    shown: Same<Shown>,
    lit: Option<SetId>,
    node: Option<usize>,
}

/// What unfolds under a node.
#[component]
fn Branches(BranchesProps { shown, lit, node }: &BranchesProps) -> Html {
    let (turned, on_turn) = use_turning();
    let answer = use_query(shown, Some(BranchesOf { node: *node, turned }));
    let Some(page) = answer.as_deref().and_then(Option::as_ref) else { return html! { <div aria-busy="true" /> } };
    html! {<>
        <ul>
            for (row, index) in page.items.iter().zip(page.place.first()..) {
                <Branch key={index} {shown} lit={*lit} row={row.clone()} is_start={node.is_none() && index == 0} />
            }
        </ul>
        {pages(page, "row", &on_turn)}
    </>}
}

#[derive(PartialEq, Properties)]
struct BranchProps {
    shown: Same<Shown>,
    lit: Option<SetId>,
    row: Row,
    is_start: bool,
}

#[component]
fn Branch(BranchProps { shown, lit, row, is_start }: &BranchProps) -> Html {
    let (pointer, is_open) = (use_highlighter(), use_state(|| false));
    let title = row.action.as_ref().map_or("Where she has won".into(), |action| format!("Where she plays {action}"));
    let highlight = Highlight::of(title, row.set);
    let line = html! { <><span class="cue">{cue(row, *is_start)}</span>{" "}{outcome(row)}</> };
    let folds = row.action.is_some() && !row.is_sequel && !row.leads_nowhere;
    let toggle = {
        let is_open = is_open.clone();
        move |_| is_open.set(!*is_open)
    };
    html! {
        <li class={if row.is_sequel { "sequel" } else { "branch" }}>
            <div class="node" aria-current={(*lit == Some(row.set)).then_some("step")}
                onmousemove={pointer.on(&highlight)} onmouseleave={pointer.off(&highlight)}
                onfocusin={pointer.on(&highlight)} onfocusout={pointer.off(&highlight)}>
                if folds {
                    <button class="plain move" aria-expanded={is_open.to_string()} onclick={toggle}>{line}</button>
                } else {
                    <div class="move">{line}</div>
                }
                if let Some(picture) = &row.picture { {drawn(picture, false)} }
                if let Some(text) = &row.known { <div class="known"><span class="faint">{"knows "}</span>{short_set(text)}</div> }
            </div>
            if *is_open { <Branches {shown} lit={*lit} node={Some(row.node)} /> }
        </li>
    }
}

fn cue(row: &Row, is_start: bool) -> Html {
    match &row.cue {
        Cue::Always => if is_start { "First" } else { "Then" }.into(),
        Cue::Target => "If she is at the target:".into(),
        Cue::Otherwise => "Otherwise".into(),
        Cue::Values(seen) | Cue::Sight(seen) if row.is_sequel => {
            html! { <>{"Otherwise she sees "}<code>{seen}</code>{":"}</> }
        }
        Cue::Values(values) => html! { <>{"If "}<code>{values}</code>{":"}</> },
        Cue::Sight(seen) => html! { <>{"If she sees "}<code>{seen}</code>{":"}</> },
    }
}

fn outcome(row: &Row) -> Html {
    let Some(action) = &row.action else { return html! { <strong class="won">{"she has won"}</strong> } };
    let left = match row.moves_left {
        _ if row.leads_nowhere => "It has no successor, which wins".to_owned(),
        1 => "Her last move".to_owned(),
        moves => format!("At most {} left", count(moves, "move")),
    };
    html! { <>{action_code(action)}{" "}<small>{left}</small></> }
}
