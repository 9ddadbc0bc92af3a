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
        <span class="entries" aria-hidden="true" style={format!("--columns: {}", grid.columns.len())}>
            for entry in entries { <span class={classes!((!entry.is_certain).then_some("unsure"))} data-text={entry.text.clone()}></span> }
        </span>
        {rest(grid)}
    </>}
}

fn cell(entry: &Entry) -> Html {
    let (class, said) = if entry.is_certain { ("solid", " (sure)") } else { ("maybe", " (not sure)") };
    html! {
        <td>
            <code class={classes!("value", class)}>{&entry.text}<span class="said">{said}</span></code>
            if let Some(truth) = &entry.truth { <code class="value maybe true">{truth}<span class="said">{" (true)"}</span></code> }
        </td>
    }
}

/// For the board, with the indices along its sides.
pub fn table(grid: &Grid, name: &str) -> Html {
    let has_rows = grid.rows.iter().any(|row| !row.indices.is_empty());
    html! {
        <div class="array" tabindex="0" role="group" aria-label={format!("The entries of {name}")}>
            <table>
                <tr>
                    if has_rows { <td></td> }
                    for index in &grid.columns { <th scope="col">{if has_rows { format!("…,{index}") } else { index.to_string() }}</th> }
                </tr>
                for row in &grid.rows {
                    <tr>
                        if has_rows { <th scope="row">{&row.indices}{",…"}</th> }
                        {for row.entries.iter().map(cell)}
                    </tr>
                }
            </table>
            {rest(grid)}
        </div>
    }
}
