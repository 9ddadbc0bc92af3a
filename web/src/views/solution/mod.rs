//! The Solution tab: the answer, then the cells and the table, with the further questions folded away.

mod algorithm;
mod answer;
mod automaton;
mod check_strategy;
mod controller;
mod curve;
mod export;
mod lost;
mod playback;
mod table;
mod tree;

use alpaga::Role;
use alpaga::write::count;
use yew::prelude::*;

pub use algorithm::Algorithm;
pub use answer::{Aim, Answer};
use automaton::Automaton;
pub use check_strategy::CheckStrategy;
pub use controller::Machine;
use export::Export;
use table::{Cells, Table};

use crate::content::record::Setup;
use crate::content::tables::MissingMoves;
use crate::content::value::Valued;
use crate::views::parts::words::milliseconds;
use crate::views::state::hooks::use_query;
use crate::views::state::same::Same;
use crate::views::state::shown::{Shown, ShownProps};
use crate::views::state::solving::Check;
use crate::views::state::typed::use_typed;
use crate::views::state::view::View;
use crate::widgets::{Fold, typed};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    pub check: Check,
    /// Whether the board or the graph stands beside the cells.
    pub draws: bool,
    /// Opens Play.
    #[prop_or_default]
    pub on_play: Option<Callback<Setup>>,
}

#[component]
pub fn Solution(Props { shown, check, draws, on_play }: &Props) -> Html {
    let (filter, on_filter) = use_typed();
    let (filter, oninput) = (filter.unwrap_or_default(), on_filter.reform(|event: InputEvent| typed(&event)));
    let serves = |view: View| view.refusal(&shown.kind).is_none();
    // Winning cells and tables are about probability 1, which is then not the answer.
    let has_table = shown.kind.has_table && !shown.kind.policy.optimises;
    let placeholder = if shown.has_variables { "Filter by name=value" } else { "Filter by state" };
    let search = |hidden: bool| html! { <input type="search" {hidden} aria-label="Filter by state" {placeholder} value={filter.clone()} oninput={&oninput} /> };
    html! {<>
        <Answer {shown} check={*check} {draws} on_try={on_play.as_ref().map(|on_play| on_play.reform(|()| Setup { role: Role::Player1, start: None }))}>
            if has_table && !shown.kind.has_memory {
                <div class="heading">
                    <h2>{"Winning cells "}<span class="faint">{format!("({})", shown.winning_cells)}</span></h2>
                    {search(shown.winning_cells == 0)}
                </div>
                <Cells {shown} filter={filter.clone()} on_play={on_play.as_ref().map(|on_play| on_play.reform(|start| Setup { role: Role::Player2, start }))} />
                <div class="heading">
                    <h2>{"Strategy"}</h2>
                    if let Some(on_play) = on_play.as_ref().filter(|_| shown.wins) {
                        <button class="link" onclick={on_play.reform(|_| Setup { role: Role::Player2, start: None })}>{"Play against it"}</button>
                    }
                </div>
                <Table {shown} filter={filter.clone()} />
            } else if has_table && shown.wins {
                // Under a formula no knowledge is winning in itself: it depends on what is still owed.
                <div class="heading"><h2>{"Strategy"}</h2>{search(false)}</div>
                <Table {shown} filter={filter.clone()} />
            }
            <Export {shown} />
        </Answer>
        if serves(View::Controller) && !shown.lacks_controller() { <Fold title="The strategy as a machine"><Machine {shown} check={*check} /></Fold> }
        if shown.formula.is_some() && shown.value.as_ref().is_none_or(Valued::is_probability) { <Fold title="The objective as an automaton"><Automaton {shown} /></Fold> }
        if serves(View::Check) && !shown.kind.policy.optimises { <details class="fold"><summary>{"Check your own table"}</summary><CheckStrategy {shown} /></details> }
        if serves(View::Algorithm) { <Fold title="Watch the algorithm"><Algorithm {shown} /></Fold> }
        <Facts {shown} />
    </>}
}

/// The times, and the moves that totalization added.
#[component]
fn Facts(ShownProps { shown }: &ShownProps) -> Html {
    let times = shown.times;
    let stages =
        [("Parsing", times.parse), ("set-up", times.setup), ("solving", times.solve), ("simplifying", times.simplify)];
    let tightening = shown.value.as_ref().and_then(|value| Some(("tightening the bounds", value.history.last()?.ms)));
    html! {<>
        if shown.missing_moves > 0 && shown.start_vertex.is_none() && !shown.has_variables {
            <Fold title={format!("{} added to SINK", count(shown.missing_moves, "missing move"))}><Added {shown} /></Fold>
        }
        <p class="faint times">{Vec::from_iter(stages.into_iter().chain(tightening).map(|(stage, ms)| format!("{stage} {}", milliseconds(ms)))).join(", ")}{"."}if shown.has_variables && shown.value.is_none() { {format!(" Method: {}.", shown.method())} }</p>
    </>}
}

#[component]
fn Added(ShownProps { shown }: &ShownProps) -> Html {
    let lines = use_query(shown, Some(MissingMoves));
    html! { <pre tabindex="0">{lines.as_deref().cloned()}</pre> }
}
