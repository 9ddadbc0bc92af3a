//! The answer before the data: what she must do, how she does it or why she cannot, and a play that shows it.

use alpaga::write::count;
use yew::prelude::*;

use super::controller::Rules;
use super::curve::ValueOverBelief;
use super::lost::Reason;
use super::playback::use_playback;
use super::tree::Tree;
use crate::content::machine::{Form, HowSheWins};
use crate::content::page::Few;
use crate::content::playback::{Frame, Source};
use crate::content::value::Valued;
use crate::host::random_seed;
use crate::views::parts::beside::Beside;
use crate::views::parts::sets::actions;
use crate::views::parts::words::{statements, with_code};
use crate::views::state::hooks::use_query;
use crate::views::state::same::Same;
use crate::views::state::shown::{Shown, ShownProps};
use crate::views::state::solving::Check;
use crate::widgets::Fold;

/// The objective, and who is who.
#[component]
pub fn Aim(ShownProps { shown }: &ShownProps) -> Html {
    html! {
        <div class="aim">
            <p>{with_code(&shown.aim)}</p>
            if let Some(formula) = shown.formula.as_ref().filter(|_| shown.statements.total > 0) {
                {statements("The requirements", &shown.statements)}
                <details class="formula"><summary>{"As one formula"}</summary><code>{formula}</code></details>
            }
            <p class="faint">{with_code(&shown.sides)}</p>
        </div>
    }
}

/// The moves of a word, with the one marked that is played in the round at that index.
fn word(prefix: &Few<String>, cycle: &Few<String>, round: Option<usize>, plays_differ: bool) -> Html {
    let place = round.map(|round| match round.checked_sub(prefix.total) {
        Some(beyond) if cycle.total > 0 => prefix.total + beyond % cycle.total,
        _ => round,
    });
    let moves = |actions: &Few<String>, first: usize| {
        html! {
            <p class="word" tabindex={(actions.total > 8).then_some("0")}>
                for (name, index) in actions.items.iter().zip(first..) {
                    if index > first { {" "} }
                    <code class="action" aria-current={(place == Some(index)).then_some("step")}>{name}</code>
                }
                if actions.rest() > 0 { {format!(" and {}", count(actions.rest(), "more move"))} }
            </p>
        }
    };
    let may_end_early = plays_differ && cycle.total == 0 && prefix.total > 1;
    let these =
        |moves: usize| if moves == 1 { "this move".to_owned() } else { format!("these {}", count(moves, "move")) };
    html! {<>
        if prefix.total > 0 { <p>{format!("Whatever happens, she plays {}{}:", these(prefix.total), if may_end_early { ", unless she wins sooner" } else { "" })}</p>{moves(prefix, 0)} }
        if cycle.total > 0 {
            <p>{if prefix.total == 0 { "Whatever happens, she repeats this for ever:" } else { "Then she repeats this for ever:" }}</p>
            {moves(cycle, prefix.total)}
        }
    </>}
}

fn shield(allowed: &Few<String>, has_one_start: bool) -> Html {
    html! {<>
        <p>
            {"In each round she draws at random among the actions that keep the win. These are the "}<em>{"shield"}</em>
            {": keeping to it never loses, and trying all of it wins with probability 1."}
        </p>
        if allowed.total > 0 {
            <p>{if has_one_start { "At the start it allows " } else { "In one of the starts it allows " }}{actions(allowed)}{"."}</p>
        }
    </>}
}

/// Her strategy, with the place marked that a play of it has come to.
fn how(shown: &Same<Shown>, form: Option<&Form>, check: Check, frame: Option<&Frame>) -> Html {
    // Under a formula her knowledge alone does not tell the node.
    let tree =
        || html! { <Tree {shown} lit={frame.filter(|_| !shown.kind.has_memory).map(|frame| frame.highlight.set)} /> };
    let body = match form {
        None => Html::default(),
        Some(Form::Shield { allowed, has_one_start }) => shield(allowed, *has_one_start),
        Some(Form::Word { prefix, cycle, .. }) if prefix.total + cycle.total == 0 => {
            html! { <p>{"She has won before her first move."}</p> }
        }
        Some(Form::Word { prefix, cycle, has_tree }) => html! {<>
            {word(prefix, cycle, frame.filter(|frame| frame.index < frame.last).map(|frame| frame.index), *has_tree)}
            if *has_tree { <Fold title="What she learns, as a decision tree">{tree()}</Fold> }
        </>},
        Some(Form::Tree) => html! { <><p>{"She follows this decision tree, by what she sees:"}</p>{tree()}</> },
        Some(Form::SmallMachine) => {
            let lit = frame.and_then(|frame| frame.machine_state);
            html! {<><p>{"She follows these steps, by what she sees:"}</p><Rules {shown} {lit} /></>}
        }
        Some(Form::LargeMachine(states)) if shown.kind.has_memory => html! {
            <p>{format!("She follows a controller with {}. The table below lists them as her memory.", count(*states, "state"))}</p>
        },
        Some(Form::LargeMachine(states)) => html! {
            <p>{format!("She keeps track of what she knows, and looks it up in her table. As a machine, that takes {}.", count(*states, "state"))}</p>
        },
        Some(Form::Table) if check == Check::UnderWay => {
            html! { <p class="placeholder">{"Checking the strategy…"}</p> }
        }
        Some(Form::Table) if shown.kind.has_memory => {
            html! { <p>{"She follows a controller, which remembers what she has seen and what is still owed."}</p> }
        }
        Some(Form::Table) if !shown.kind.policy.draws && !shown.kind.policy.is_sure() => {
            html! { <p>{"She keeps track of what she knows, and looks it up in her table. That wins every play, however chance falls."}</p> }
        }
        Some(Form::Table) => {
            html! { <p>{"She keeps track of what she knows, and looks it up in her table."}</p> }
        }
    };
    html! { <div class="how"><h2>{"How she wins"}</h2>{body}</div> }
}

/// Her strategy where it only does its best, and what is known of the value.
fn best(shown: &Same<Shown>, value: &Valued) -> Html {
    html! {
        <div class="how" hidden={shown.lacks_controller() && value.notes.is_empty()}>
            <h2>{if shown.lacks_controller() { "Why" } else { "How she plays" }}</h2>
            if let Some(achieved) = &value.achieved {
                <p>{format!("She follows a controller with {}. Its {} is {achieved}.", count(value.controller_states, "state"), value.quantity)}</p>
            }
            for note in &value.notes { <p class="faint">{with_code(note)}</p> }
            <ValueOverBelief {shown} />
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    pub check: Check,
    /// Whether the board or the graph stands beside it.
    pub draws: bool,
    /// Opens Play as Player 1.
    #[prop_or_default]
    pub on_try: Option<Callback<()>>,
    /// Leaves out all but the board and its play.
    #[prop_or_default]
    pub is_bare: bool,
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub fn Answer(Props { shown, check, draws, on_try, is_bare, children }: &Props) -> Html {
    let optimised = shown.value.as_ref().filter(|_| shown.kind.policy.optimises);
    let (wins, is_checked) = (shown.wins && optimised.is_none(), check.is_done());
    // The first play is the same for everyone, so that a lesson can speak of it.
    let seed = use_state(|| 0);
    let strategy = use_query(shown, wins.then_some(HowSheWins { is_checked }));
    let source = if *draws && (wins || optimised.is_some() && !shown.lacks_controller()) {
        Source::Strategy(*seed)
    } else {
        Source::Evidence
    };
    let plays_differ = optimised.is_some() || strategy.as_ref().is_some_and(|strategy| strategy.plays_differ);
    let on_another = plays_differ.then(|| Callback::from(move |()| seed.set(random_seed())));
    let playback = use_playback(shown, Some(source), is_checked, on_another);
    let frame = playback.as_ref().map(|playback| playback.frame());
    let (highlight, more) =
        (frame.map(|frame| frame.highlight.clone()), playback.as_ref().map(|playback| playback.controls.clone()));
    let how = wins.then(|| how(shown, strategy.as_deref().map(|strategy| &strategy.form), *check, frame));
    // A list of states starts with its cells and its table, as in the paper.
    let (how, after) = if shown.has_variables || children == &Html::default() { (how, None) } else { (None, how) };
    let lead = html! {
        if !is_bare {
            <Aim {shown} />
            if let Some(value) = optimised {
                {best(shown, value)}
            } else if wins {
                {how}
            } else {
                <Reason {shown} check={*check} playback={playback.clone()} {on_try} />
            }
        }
    };
    let class = classes!(if *is_bare { Some("bare") } else { shown.has_variables.then_some("board-early") });
    html! { <div {class}><Beside {shown} {draws} {highlight} {lead} {more}>{children.clone()}if let Some(how) = after { {how} }</Beside></div> }
}
