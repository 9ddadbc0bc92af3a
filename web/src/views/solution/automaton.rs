//! The Büchi automaton of each assumption and guarantee.

use yew::prelude::*;

use crate::content::requirements::AutomatonOf;
use crate::views::graph::Drawing;
use crate::views::state::hooks::use_query;
use crate::views::state::shown::ShownProps;
use crate::widgets::{Select, SelectProps};

#[component]
pub fn Automaton(ShownProps { shown }: &ShownProps) -> Html {
    let picked = use_state(|| 0);
    let Some(automaton) = use_query(shown, Some(AutomatonOf(*picked))) else { return Html::default() };
    let (options, on_pick) = (SelectProps::plain(&automaton.lines), move |line| picked.set(line));
    html! {<>
        if automaton.lines.len() > 1 {
            <div class="toolbar formulas"><Select label="Of" {options} selected={automaton.line} {on_pick} /></div>
        } else {
            <p>{"The objective is read as "}<code>{shown.formula.clone()}</code></p>
        }
        <p>
            {"The automaton reads the states of a play, an edge for each. The formula holds if some way through it takes edges \
              with a ● again and again. Export has the automaton of the whole objective as HOA, which Spot reads."}
        </p>
        if let Some(dot) = automaton.dot.clone() {
            <Drawing {dot} home={vec![0]} label="The Büchi automaton" file="automaton" />
        } else {
            <p class="placeholder">{"It is too large to draw."}</p>
        }
    </>}
}
