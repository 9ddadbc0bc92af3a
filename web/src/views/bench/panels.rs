//! The three tabs, or the one view that an embedded game asks for.

use alpaga::Role;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use crate::content::record::{PlayOutcome, Setup};
use crate::views::board::Appender;
use crate::views::graph::Graph;
use crate::views::parts::beside::Beside;
use crate::views::parts::words::failure;
use crate::views::play::Play;
use crate::views::solution::{Aim, Algorithm, Answer, CheckStrategy, Machine, Solution};
use crate::views::state::hooks::use_visited;
use crate::views::state::memory;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;
use crate::views::state::solving::Check;
use crate::views::state::view::View;

const KEY: &str = "alpaga.tab";
const TABS: [&str; 3] = ["Solution", "Play", "Graph"];

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    pub check: Check,
    pub view: View,
    pub hides_verdict: bool,
    /// Whether the tab and the play outlast a reload.
    pub remembers: bool,
    /// Adds lines to the text, if it can be edited.
    pub on_append: Option<Callback<String>>,
    pub on_outcome: Callback<PlayOutcome>,
}

#[component]
pub fn Panels(props: &Props) -> Html {
    let Props { shown, check, view, hides_verdict, remembers, on_append, on_outcome } = props;
    let (check, solve) = (*check, (shown.game_hash, shown.question, shown.worst_case()));
    let kept = use_memo((), |()| {
        let kept = remembers.then(|| memory::recall::<(usize, Setup)>(KEY, shown.fingerprint()))?;
        kept.filter(|(tab, setup)| *tab < TABS.len() && setup.start.is_none_or(|index| index < shown.winning_cells))
    });
    let (tab, tabs) = (use_state(|| kept.map_or(0, |kept| kept.0)), use_node_ref());
    // A start belongs to one solve of one game. The side is kept, as long as there is a strategy to play against.
    let chosen = use_state(|| kept.map(|kept| (solve, kept.1)));
    let is_exercise = *view == View::Exercise || *hides_verdict;
    let optimises = shown.kind.policy.optimises;
    let has_strategy = if optimises { !shown.lacks_controller() } else { shown.wins };
    let setup = match *chosen {
        _ if is_exercise => Setup { role: Role::Player1, start: None },
        Some((then, setup)) if then == solve => setup,
        Some((_, setup)) if has_strategy => Setup { role: setup.role, start: None },
        _ => Setup { role: if shown.wins && !optimises { Role::Player2 } else { Role::Player1 }, start: None },
    };
    use_effect_with((shown.clone(), *tab, setup, *remembers), |(shown, tab, setup, remembers)| {
        remembers.then(|| memory::keep(KEY, shown.fingerprint(), &(tab, setup)));
    });
    // Another game is read from its top.
    use_effect_with((shown.game_hash, tabs.clone()), |(_, tabs)| {
        let panels = std::iter::successors(tabs.cast::<Element>(), Element::next_element_sibling);
        panels.for_each(|panel| panel.set_scroll_top(0));
    });
    let on_setup =
        use_callback((solve, chosen.setter()), |setup: Setup, (solve, chosen)| chosen.set(Some((*solve, setup))));
    let show = use_callback((tab.setter(), tabs.clone()), |index: usize, (tab, tabs)| {
        tab.set(index);
        let button = tabs.cast::<HtmlElement>().and_then(|list| list.query_selector(&format!("#tab-{index}")).ok()?);
        _ = button.map(|button| button.unchecked_into::<HtmlElement>().focus());
    });
    let on_play = use_callback((on_setup.clone(), show.clone()), |setup: Setup, (on_setup, show)| {
        on_setup.emit(setup);
        show.emit(1);
    });
    // Solution, the first tab, is left out if it would tell the verdict.
    let first = usize::from(*hides_verdict);
    let current = first.max(*tab);
    let has_visited_solution = use_visited(shown, current == 0);

    let play = |is_open: bool| {
        html! { <Play {shown} {check} {setup} on_setup={&on_setup} {on_outcome} {is_open} {is_exercise} {hides_verdict} {remembers}
        is_alone={*hides_verdict || !matches!(view, View::Tabs | View::All | View::Compare)} /> }
    };
    if *hides_verdict && view.tells_verdict() {
        let lead = html! { <><Aim {shown} /><p class="placeholder">{"The answer is hidden."}</p></> };
        return html! { <div class="panel"><Beside {shown} draws={shown.has_variables} {lead} /></div> };
    } else if let Some(refusal) = view.refusal(&shown.kind) {
        return html! { <div class="panel"><p class="placeholder">{failure(&refusal)}</p></div> };
    }
    // A board is cheap, but a graph loads Graphviz.
    let has_board = shown.has_variables;
    let single = match view {
        View::Tabs | View::All | View::Compare => None,
        View::Solution => Some(html! { <Solution {shown} {check} draws={has_board} /> }),
        View::Play | View::Exercise => Some(play(true)),
        View::Board if *hides_verdict => Some(html! { <div class="bare"><Beside {shown} draws=true /></div> }),
        View::Board => Some(html! { <Answer {shown} {check} draws=true is_bare=true /> }),
        View::Graph => Some(html! { <Graph {shown} /> }),
        View::Why => Some(html! { <Answer {shown} {check} draws={has_board} /> }),
        View::Controller => Some(html! { <Machine {shown} {check} /> }),
        View::Check => Some(html! { <CheckStrategy {shown} /> }),
        View::Algorithm => Some(html! { <Algorithm {shown} /> }),
    };
    if let Some(single) = single {
        return html! { <div class="panel">{single}</div> };
    }
    let turn = show.filter_reform(move |event: KeyboardEvent| {
        let (place, count) = (current - first, TABS.len() - first);
        let keys = [("ArrowRight", place + 1), ("ArrowLeft", place + count - 1), ("Home", 0), ("End", count - 1)];
        let place = keys.into_iter().find(|key| key.0 == event.key())?.1;
        event.prevent_default();
        Some(first + place % count)
    });
    // Hidden panels keep their state and their board, but no graph, which is fitted to the room that it has.
    let draws = if has_board { has_visited_solution } else { *view == View::All && current == 0 };
    let panels = [
        html! { <Solution {shown} {check} {draws} {on_play} /> },
        play(current == 1),
        html! { if current == 2 { <Graph {shown} /> } },
    ];
    html! {<ContextProvider<Appender> context={Appender(on_append.clone())}>
        <div class="tabs" role="tablist" aria-label="Result" ref={tabs} onkeydown={move |event| _ = turn.emit(event)}>
            for (index, name) in TABS.into_iter().enumerate().skip(first) {
                <button role="tab" id={format!("tab-{index}")} aria-controls={format!("panel-{index}")} aria-selected={(index == current).to_string()}
                    tabindex={if index == current { "0" } else { "-1" }} onclick={show.reform(move |_| index)}>{name}</button>
            }
        </div>
        for (index, panel) in panels.into_iter().enumerate().skip(first) {
            <div class="panel" role="tabpanel" id={format!("panel-{index}")} aria-labelledby={format!("tab-{index}")} hidden={index != current}>{panel}</div>
        }
    </ContextProvider<Appender>>}
}
