//! The verdicts of a comparison: a row for one constant, and a grid for two. Values are plotted, or shade the grid.

use std::rc::Rc;

use alpaga::driver::Sweep;
use alpaga::driver::compare::{self, Entry};
use alpaga::write::count;
use alpaga::{Length, Shortfall};
use yew::prelude::*;

use super::plot::Plot;
use super::scale::Scale;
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
    /// Its fewest moves, if the verdict has found them.
    pub least: Option<Length>,
    pub preset: Option<Comparison>,
    pub on_open: Callback<usize>,
}

fn mark(entry: Option<&Entry>) -> (&'static str, &'static str) {
    match entry {
        None => ("open", "·"),
        Some(Ok(summary)) if summary.value.is_some() => match summary.holds {
            None => ("valued", ""),
            Some(None) => ("undecided", "?"),
            Some(Some(true)) => ("won", "✓"),
            Some(Some(false)) => ("lost", "✗"),
        },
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

/// The sign that a length has unless it is the least.
fn at_most(length: Length) -> &'static str {
    if length.is_shortest() { "" } else { "≤\u{a0}" }
}

/// Each reason for a loss, with the instances that it holds for. There is none while some instance is not solved.
fn losses(entries: &[Option<Entry>]) -> Option<Vec<Vec<usize>>> {
    let mut groups = Vec::<(&str, Vec<usize>)>::new();
    for (index, entry) in entries.iter().enumerate() {
        let Some(lost) = entry.as_ref()?.as_ref().ok().filter(|summary| !summary.wins && summary.value.is_none())
        else {
            continue;
        };
        match groups.iter_mut().find(|group| group.0 == lost.reason) {
            Some(group) => group.1.push(index),
            None => groups.push((&lost.reason, vec![index])),
        }
    }
    Some(groups.into_iter().map(|group| group.1).collect())
}

#[component]
pub fn Verdicts(Props { sweep, entries, current, least, preset, on_open }: &Props) -> Html {
    let pointed = use_state_eq(|| None::<usize>);
    let name = |index: usize| {
        let pairs = sweep.axes().iter().zip(sweep.values(index));
        pairs.map(|(axis, value)| format!("{} = {value}", axis.name)).collect::<Vec<_>>().join(", ")
    };
    let reason = |index: usize| match &entries[index] {
        Some(entry) => sentence(compare::reason(entry).trim_end_matches('.')),
        None => "Not solved.".into(),
    };
    let summary = |index: usize| entries[index].as_ref()?.as_ref().ok();
    let values: Vec<_> = (0..entries.len()).map(|index| summary(index)?.value).collect();
    let (scale, is_grid) = (Scale::of(values.iter().flatten()), sweep.axes().len() == 2);
    // A constant may also set the horizon, which is a part of the heading.
    let mut headings: Vec<_> = (0..entries.len()).filter_map(|index| summary(index)?.heading()).collect();
    headings.dedup();
    let heading = headings.first().map(|&first| if headings.len() == 1 { first } else { "The value" });
    let is_threshold = (0..entries.len()).filter_map(summary).any(|summary| summary.holds.is_some());
    let cell = |index: usize, label: Option<String>| {
        let entry = entries[index].as_ref();
        let ((class, sign), how) = (mark(entry), word(entry));
        let figure = summary(index).and_then(|summary| summary.figure());
        let length = summary(index).and_then(|summary| summary.length);
        let length = length.map(|own| least.filter(|_| *current == Some(index)).unwrap_or(own));
        let verdict = match figure {
            Some(figure) if sign.is_empty() => figure.into(),
            Some(figure) => format!("{how}, {figure}"),
            None if class == "lost" && how != "loses" => format!("loses, {how}"),
            None => length.map_or(how.into(), |length| {
                format!(
                    "{how} in {}{}",
                    if length.is_shortest() { "" } else { "at most " },
                    count(length.worst_case, "move")
                )
            }),
        };
        let moves = length.map(|length| match label {
            Some(_) => format!("{}{}", at_most(length), count(length.worst_case, "move")),
            None => format!("{}{}", at_most(length), length.worst_case),
        });
        let figure = figure.or(moves.as_deref());
        let shade =
            values[index].filter(|_| is_grid && sign.is_empty()).map(|value| format!("shade-{}", scale.shade(value)));
        // Not on `mouseenter`: that also comes when the keyboard scrolls another cell under a resting pointer.
        let point = pointed.setter();
        let point = Callback::from(move |()| point.set(Some(index)));
        html! {
            <button class={classes!(class, shade)} aria-label={format!("{}: {verdict}", name(index))} title={reason(index).replace('`', "")}
                aria-current={(*current == Some(index)).then_some("true")}
                onclick={on_open.reform(move |_| index)} onmousemove={point.reform(|_| ())} onfocus={point.reform(|_| ())}>
                if let Some(label) = label {
                    <span><strong>{label}</strong>{" "}{sign}</span><span class="how">{figure.unwrap_or(how)}</span>
                } else {
                    {sign}if let Some(figure) = figure { <span class="how">{figure}</span> }
                }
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
    let legend = match heading {
        None if (0..entries.len()).filter_map(summary).any(|summary| summary.length.is_some()) => {
            "✓ she wins, in that many moves at worst, ✗ she loses. Pick one to open it, with its reason."
        }
        None => "✓ she wins, ✗ she loses. Pick one to open it, with its reason.",
        Some(_) if is_threshold => {
            "✓ the property is true, ✗ it is false, ? its bounds leave that open. Pick one to open it."
        }
        Some(_) if is_grid => "The stronger the colour, the greater the value. Pick one to open it.",
        Some(_) => "Pick one to open it.",
    };
    html! {<>
        if let Some(heading) = heading {
            <p class="measured">{with_code(heading)}</p>
            if let [axis] = sweep.axes() { <Plot axis={axis.clone()} values={values.clone()} marked={pointed.or(*current)} /> }
        }
        <div onmouseleave={let pointed = pointed.setter(); move |_| pointed.set(None)}>{verdicts}</div>
        <p class="because" tabindex="0">
            if let Some(index) = pointed.filter(|&index| index < entries.len()).or(*current) {
                <code>{name(index)}</code>{": "}{with_code(&reason(index))}
            } else if let Some(losses) = losses {
                for group in losses {
                    <span class="loss"><strong>{Vec::from_iter(group.iter().map(|&index| label(index))).join(", ")}</strong>{" ✗ "}{with_code(&reason(group[0]))}</span>
                }
            } else {
                <span class="faint">{legend}</span>
            }
        </p>
    </>}
}
