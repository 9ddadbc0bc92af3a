//! The board of a model with no `draw`.

use alpaga::report::board::{Possibility, Spread};
use yew::prelude::*;

use super::picture::short_percent;
use crate::views::parts::grid;

fn value(spread: &Spread, value: &Possibility) -> Html {
    let (class, said) = match value {
        Possibility { is_true: true, .. } => ("maybe true", " (possible, and true) "),
        Possibility { is_possible: false, .. } => ("out", ""),
        _ if spread.count > 1 => ("maybe", " (possible) "),
        _ => ("solid", " (sure) "),
    };
    html! {
        <code class={classes!("value", class, value.percent.map(|percent| format!("shade-{}", percent.div_ceil(25))))} aria-hidden={said.is_empty().then_some("true")}>
            {&value.text}<span class="said">{said}</span>
            if let Some(percent) = value.percent { <span class="percent">{short_percent(percent)}</span> }
        </code>
    }
}

pub fn table(spreads: &[Spread]) -> Html {
    let (seen, unseen): (Vec<_>, Vec<_>) = spreads.iter().partition(|spread| spread.seen);
    let row = |spread: &Spread| {
        let rest = spread.count - spread.values.iter().filter(|value| value.is_possible).count();
        html! {
            <tr>
                <th scope="row"><code>{&spread.name}</code></th>
                <td>
                    if let Some(entries) = &spread.grid { {grid::tables(entries, &spread.name)} }
                    {for spread.values.iter().map(|one| value(spread, one))}
                    if rest > 0 { <span class="faint">{format!("and {rest} more")}</span> }
                </td>
            </tr>
        }
    };
    html! {
        <table class="variables" aria-label="Possible values">
            for (title, group) in [("She sees", seen), ("She does not see", unseen)].into_iter().filter(|group| !group.1.is_empty()) {
                <tbody><tr><th scope="rowgroup" colspan="2">{title}</th></tr>{for group.into_iter().map(row)}</tbody>
            }
        </table>
    }
}
