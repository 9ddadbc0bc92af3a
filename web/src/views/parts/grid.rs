//! An array as a row or a grid of what is certain and what is not.

use alpaga::model::{Entry, Grid};
use yew::prelude::*;

fn rest(grid: &Grid) -> Html {
    html! { if grid.left_out > 0 { <span class="faint">{format!(" and {} more", grid.left_out)}</span> } }
}

/// For a line of facts. Readers and the clipboard get `text`, which says the same.
pub fn inline(grid: &Grid, text: &str) -> Html {
    let entries = grid.rows.iter().flat_map(|row| &row.entries);
    html! {<>
        <span class="said">{text}</span>
        <span class={classes!("entries", (grid.rows.len() == 1).then_some("single"))} aria-hidden="true" style={format!("--columns: {}", grid.columns.len())}>
            for entry in entries { <span class={classes!((!entry.is_certain).then_some("unsure"))} data-text={entry.text.clone()}></span> }
        </span>
        {rest(grid)}
    </>}
}

fn known(entry: &Entry) -> Html {
    let (class, said) = if entry.is_certain { ("solid", " (sure)") } else { ("maybe", " (not sure)") };
    html! { <code class={classes!("value", class)}>{&entry.text}<span class="said">{said}</span></code> }
}

fn real(entry: &Entry) -> Html {
    match &entry.truth {
        Some(truth) => html! { <code class="value maybe true">{truth}</code> },
        None => html! { <code class="value plain">{&entry.text}</code> },
    }
}

fn table(grid: &Grid, caption: Option<&'static str>, cell: fn(&Entry) -> Html) -> Html {
    let has_rows = grid.rows.iter().any(|row| !row.indices.is_empty());
    html! {
        <table>
            if let Some(caption) = caption { <caption>{caption}</caption> }
            <tr>
                if has_rows { <td></td> }
                for index in &grid.columns { <th scope="col">{if has_rows { format!("…,{index}") } else { index.to_string() }}</th> }
            </tr>
            for row in &grid.rows {
                <tr>
                    if has_rows { <th scope="row">{&row.indices}{",…"}</th> }
                    for entry in &row.entries { <td>{cell(entry)}</td> }
                </tr>
            }
        </table>
    }
}

/// For the board, with the indices along its sides. The true entries, if they are given, stand in a grid of their own.
pub fn tables(grid: &Grid, name: &str) -> Html {
    let has_truth = grid.rows.iter().flat_map(|row| &row.entries).any(|entry| entry.truth.is_some());
    html! {
        <div class="array" tabindex="0" role="group" aria-label={format!("The entries of {name}")}>
            {table(grid, has_truth.then_some("as she knows it"), known)}
            if has_truth { {table(grid, Some("as it really is"), real)} }
            {rest(grid)}
        </div>
    }
}
