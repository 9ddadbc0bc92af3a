//! The verdicts of a comparison: a row for one constant, and a grid for two.

use std::rc::Rc;

use alpaga::Shortfall;
use alpaga::driver::Sweep;
use alpaga::driver::compare::{self, Entry};
use yew::prelude::*;

use crate::gallery::Comparison;
use crate::views::parts::words::{sentence, with_code};

/// So many different reasons for a loss are listed side by side.
const MOST_REASONS: usize = 3;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub sweep: Rc<Sweep>,
    /// In the order of the sweep, as far as they are known.
    pub entries: Rc<Vec<Option<Entry>>>,
    /// The instance that the text is.
    pub current: Option<usize>,
    pub preset: Option<Comparison>,
    pub on_open: Callback<usize>,
}

fn mark(entry: Option<&Entry>) -> (&'static str, &'static str) {
    match entry {
        None => ("open", "·"),
        Some(Ok(summary)) if summary.wins => ("won", "✓"),
        Some(Ok(_)) => ("lost", "✗"),
        Some(Err(_)) => ("failed", "!"),
    }
}

fn word(entry: Option<&Entry>) -> &'static str {
    match entry.and_then(|entry| entry.as_ref().ok()?.shortfall) {
        Some(Shortfall::Unsafe) => "unsafe",
        Some(Shortfall::NoProgress) => "no progress",
        Some(Shortfall::Stuck) => "stuck",
        _ => entry.map_or("not solved", compare::verdict),
    }
}

/// Each reason for a loss, with the instances that it holds for. There is none while some instance is not solved.
fn losses(entries: &[Option<Entry>]) -> Option<Vec<Vec<usize>>> {
    let mut groups = Vec::<(&str, Vec<usize>)>::new();
    for (index, entry) in entries.iter().enumerate() {
        let Some(lost) = entry.as_ref()?.as_ref().ok().filter(|summary| !summary.wins) else { continue };
        match groups.iter_mut().find(|group| group.0 == lost.reason) {
            Some(group) => group.1.push(index),
            None => groups.push((&lost.reason, vec![index])),
        }
    }
    Some(groups.into_iter().map(|group| group.1).collect())
}

#[component]
pub fn Verdicts(Props { sweep, entries, current, preset, on_open }: &Props) -> Html {
    let pointed = use_state_eq(|| None::<usize>);
    let name = |index: usize| {
        let pairs = sweep.axes().iter().zip(sweep.values(index));
        pairs.map(|(axis, value)| format!("{} = {value}", axis.name)).collect::<Vec<_>>().join(", ")
    };
    let reason = |index: usize| match &entries[index] {
        Some(entry) => sentence(compare::reason(entry).trim_end_matches('.')),
        None => "Not solved.".into(),
    };
    let cell = |index: usize, label: Option<String>| {
        let entry = entries[index].as_ref();
        let ((class, sign), how) = (mark(entry), word(entry));
        let verdict = if class == "lost" && how != "loses" { format!("loses, {how}") } else { how.into() };
        // Not on `mouseenter`: that also comes when the keyboard scrolls another cell under a resting pointer.
        let point = pointed.setter();
        let point = Callback::from(move |()| point.set(Some(index)));
        html! {
            <button {class} aria-label={format!("{}: {verdict}", name(index))} title={reason(index).replace('`', "")}
                aria-current={(*current == Some(index)).then_some("true")}
                onclick={on_open.reform(move |_| index)} onmousemove={point.reform(|_| ())} onfocus={point.reform(|_| ())}>
                if let Some(label) = label { <span><strong>{label}</strong>{" "}{sign}</span><span class="how">{how}</span> } else { {sign} }
            </button>
        }
    };
    let label = |index| format!("{}{}", preset.map_or("", |preset| preset.prefix), sweep.values(index).join(", "));
    let losses = losses(entries).filter(|groups| sweep.axes().len() == 1 && (1..=MOST_REASONS).contains(&groups.len()));
    let verdicts = match sweep.axes() {
        [rows, columns] => html! {
            <div class="grid" tabindex="0" role="group" aria-label="The grid">
                <table aria-label="Verdicts">
                    <thead>
                        <tr><td></td><th scope="colgroup" colspan={columns.values.len().to_string()}>{&columns.name}</th></tr>
                        <tr><th scope="col">{&rows.name}</th>for value in &columns.values { <th scope="col">{value}</th> }</tr>
                    </thead>
                    <tbody>
                        for (row, value) in rows.values.iter().enumerate() {
                            <tr>
                                <th scope="row">{value}</th>
                                for column in 0..columns.values.len() { <td>{cell(row * columns.values.len() + column, None)}</td> }
                            </tr>
                        }
                    </tbody>
                </table>
            </div>
        },
        _ => {
            html! { <ul class="row" aria-label="Verdicts">for index in 0..entries.len() { <li>{cell(index, Some(label(index)))}</li> }</ul> }
        }
    };
    html! {<>
        <div onmouseleave={let pointed = pointed.setter(); move |_| pointed.set(None)}>{verdicts}</div>
        <p class="because" tabindex="0">
            if let Some(index) = pointed.filter(|&index| index < entries.len()).or(*current) {
                <code>{name(index)}</code>{": "}{with_code(&reason(index))}
            } else if let Some(losses) = losses {
                for group in losses {
                    <span class="loss"><strong>{Vec::from_iter(group.iter().map(|&index| label(index))).join(", ")}</strong>{" ✗ "}{with_code(&reason(group[0]))}</span>
                }
            } else {
                <span class="faint">{"✓ she wins, ✗ she loses. Pick one to open it, with its reason."}</span>
            }
        </p>
    </>}
}
