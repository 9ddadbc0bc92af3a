//! The list of winning cells and the strategy table, a page at a time.

use alpaga::write::count;
use web_sys::Element;
use yew::prelude::*;

use crate::content::board::Highlight;
use crate::content::tables::{CellsOf, Row, RowsOf, WinningCell};
use crate::views::parts::beside::use_highlighter;
use crate::views::parts::paging::{pages, use_turning};
use crate::views::parts::sets::Set;
use crate::views::parts::words::action_code;
use crate::views::state::hooks::use_query;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;
use crate::views::state::typed::use_typed;
use crate::widgets::typed;

#[derive(PartialEq, Properties)]
pub struct CellsProps {
    pub shown: Same<Shown>,
    pub filter: String,
    pub on_play: Option<Callback<Option<usize>>>,
}

#[component]
pub fn Cells(CellsProps { shown, filter, on_play }: &CellsProps) -> Html {
    let (pointer, (turned, on_turn)) = (use_highlighter(), use_turning());
    let Some(page) = use_query(shown, Some(CellsOf { filter: filter.clone(), turned })) else { return Html::default() };
    let item = |&WinningCell { index, ref set, ref priority, opens_group, ref among, is_end }: &WinningCell| {
        let highlight = Highlight::of("This winning cell", set.id);
        html! {
            <li key={index} class={classes!(opens_group.then_some("first"))} onmousemove={pointer.on(&highlight)} onmouseleave={pointer.off(&highlight)}
                onfocusin={pointer.on(&highlight)} onfocusout={pointer.off(&highlight)}>
                <span class="faint observation" hidden={shown.has_variables || priority.is_none()}>
                    if opens_group {
                        {priority.clone()}
                        if let Some((states, names)) = among { <small title={names.clone()}>{format!("among {}", count(*states, "state"))}</small> }
                    }
                </span>
                <div>
                    if is_end { <span class="badge good">{"won"}</span>{" "} }
                    <Set {shown} set={set.clone()} may_draw={pointer.is_wired()} />
                </div>
                if let Some(on_play) = on_play {
                    <button class="link" title="Start a play with this knowledge" onclick={on_play.reform(move |_| Some(index))}>{"Start here"}</button>
                }
            </li>
        }
    };
    let about = match (shown.winning_cells == 0, page.items.is_empty()) {
        (true, _) if shown.question.options.from_init => "No knowledge that she can come to is winning.",
        (true, _) => "There is no knowledge with which she can force a win.",
        (_, true) => "No winning cell has such a state.",
        _ if !shown.kind.policy.is_sure() => {
            "She wins with probability 1 whenever her knowledge lies inside one of these sets of states."
        }
        _ => "She wins whenever her knowledge, the set of states that she may be in, lies inside one of these.",
    };
    html! {<>
        <p class="faint">{about}</p>
        // The key scrolls each page back to its top.
        <ul key={page.place.number} class="cells" aria-label="Winning cells" tabindex="0">{for page.items.iter().map(item)}</ul>
        {pages(&page, "cell", &on_turn)}
    </>}
}

#[derive(PartialEq, Properties)]
pub struct TableProps {
    pub shown: Same<Shown>,
    pub filter: String,
}

/// Scrolls the table's own box, and not the page, in which the user is typing.
fn show_firing_row(scroller: &NodeRef) -> Option<()> {
    let scroller = scroller.cast::<Element>()?;
    let row = scroller.query_selector(".fires").ok()??;
    let offset = row.get_bounding_client_rect().top() - scroller.get_bounding_client_rect().top();
    scroller.scroll_by_with_x_and_y(0.0, offset);
    Some(())
}

#[component]
pub fn Table(TableProps { shown, filter }: &TableProps) -> Html {
    let (pointer, (turned, on_turn), (value, on_type)) = (use_highlighter(), use_turning(), use_typed());
    let (value, scroller) = (value.unwrap_or_default(), use_node_ref());
    let rows = use_query(shown, Some(RowsOf { filter: filter.clone(), typed: value.clone(), turned }));
    use_effect_with((rows.clone(), scroller.clone()), |(_, scroller)| _ = show_firing_row(scroller));
    let Some(rows) = rows else { return Html::default() };
    let row = |&Row { index, rank, ref memory, ref action, ref set, fires }: &Row| {
        let highlight = Highlight::of(format!("Where she may play {action}"), set.id);
        html! {
            <tr key={index} class={classes!(fires.then_some("fires"))} aria-current={fires.then_some("true")} tabindex={pointer.is_wired().then_some("0")}
                onmousemove={pointer.on(&highlight)} onmouseleave={pointer.off(&highlight)} onfocusin={pointer.on(&highlight)} onfocusout={pointer.off(&highlight)}>
                <td>{memory.as_ref().map_or(rank as usize, |memory| memory.0)}</td>
                <td>{action_code(action)}</td>
                <td>
                    <Set {shown} set={set.clone()} may_draw={pointer.is_wired()} />
                    if let Some((_, next)) = memory { <div class="next"><span class="tag">{"next memory "}</span><code>{next}</code></div> }
                </td>
            </tr>
        }
    };
    let has_memory = rows.first_memory.is_some();
    let about = match rows.is_empty {
        true if shown.kind.has_memory && !rows.is_won_at_once => "Her strategy is too large to list.",
        true => "The table has no row.",
        false if has_memory && shown.kind.policy.draws => {
            "She draws among the actions that her memory has a row for. What she then sees gives the next memory."
        }
        false if has_memory => {
            "Her memory is the step that her controller is at, and gives her action. What she then sees gives the next memory."
        }
        false if shown.kind.policy.draws => {
            "Of the rows whose set contains her knowledge, she takes those of least rank, and draws one of their actions at random."
        }
        false => "Of the rows whose set contains her knowledge, she plays one with the least rank.",
    };
    html! {<>
        <p class="faint">{about}</p>
        if let Some(first) = &rows.first_memory {
            <p class="faint">{"Her first memory is "}<code>{first}</code>{"."}</p>
        } else if !rows.is_empty {
            <label class="inline probe">
                {"Try a knowledge"}
                <input spellcheck="false" autocapitalize="off" placeholder={rows.example.clone()} {value}
                    oninput={on_type.reform(|event: InputEvent| typed(&event))} />
            </label>
            <p class="answer" aria-live="polite">{&rows.finding}</p>
        }
        <div key={rows.page.place.number} class="strategy" ref={scroller} tabindex="0" role="group" aria-label="Rows">
            <table aria-label="Strategy">
                <thead><tr>for heading in [if has_memory { "Memory" } else { "Rank" }, "Action", "Set of states"] { <th scope="col">{heading}</th> }</tr></thead>
                <tbody>{for rows.page.items.iter().map(row)}</tbody>
            </table>
        </div>
        {pages(&rows.page, "row", &on_turn)}
    </>}
}
