//! Menus that put a model's objective together from its labels.

use alpaga::model::{Array, Outline, Type};
use yew::prelude::*;

use super::choice::{Aim, Choice};
use crate::views::state::same::Same;
use crate::widgets::{Select, SelectProps};

/// The last two are listed only where the text has them.
const AIMS: [(Aim, &str); 9] = [
    (Aim::Reach, "reach it"),
    (Aim::Repeat, "reach it again and again"),
    (Aim::Settle, "come to stay in it"),
    (Aim::Keep, "never leave it"),
    (Aim::Avoid, "never enter it"),
    (Aim::Respond, "reach it on each request"),
    (Aim::Fair, "repeat it, given fairness"),
    (Aim::Await, "reach it, or wait for ever"),
    (Aim::Parity, "as a priority"),
];

/// The labels, and then the single variables that are truths.
fn conditions(outline: &Outline) -> Vec<String> {
    let singles =
        outline.variables.iter().enumerate().filter(|pair| Array::containing(&outline.arrays, pair.0).is_none());
    let truths = singles.map(|pair| pair.1).filter(|variable| variable.kind == Type::Bool);
    outline
        .labels
        .iter()
        .map(|label| format!("\"{label}\""))
        .chain(truths.map(|variable| variable.name.clone()))
        .collect()
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub outline: Same<Outline>,
    pub on_change: Callback<String>,
}

#[component]
pub fn ObjectiveMenus(Props { outline, on_change }: &Props) -> Html {
    let conditions = conditions(outline);
    let written = Choice::of(outline.objective.as_ref());
    // What was picked holds until the text says something else. Without a subject it has not reached the text at all.
    let picked = use_state(|| None::<(Choice, Choice)>);
    let choice = picked.as_ref().filter(|pair| pair.0 == written).map_or(written.clone(), |pair| pair.1.clone());
    use_effect_with(written.clone(), {
        let picked = picked.setter();
        move |_| picked.set(None)
    });
    if conditions.is_empty() && choice.subject.is_none() {
        return html! { <p>{"The model has no label to choose. Add a line such as "}<code>{"objective F x = 3;"}</code></p> };
    }
    let pick = {
        let on_change = on_change.clone();
        Callback::from(move |choice: Choice| {
            choice.text().into_iter().for_each(|text| on_change.emit(text));
            picked.set(Some((written.clone(), choice)));
        })
    };
    // Each entry is what its condition would be, and its words. The text's own condition may be none of them.
    let menu = |label: &'static str,
                mut entries: Vec<(Option<String>, String)>,
                field: fn(&mut Choice) -> &mut Option<String>| {
        let present = field(&mut choice.clone()).clone();
        if !entries.iter().any(|entry| entry.0 == present) {
            entries.insert(0, (present.clone(), present.clone().unwrap_or("Choose…".into())));
        }
        let (selected, choice) = (entries.iter().position(|entry| entry.0 == present).unwrap_or(0), choice.clone());
        let options = SelectProps::plain(entries.iter().map(|entry| &entry.1));
        let on_pick = pick.reform(move |index: usize| {
            let mut choice = choice.clone();
            *field(&mut choice) = entries[index].0.clone();
            choice
        });
        html! { <Select {label} {options} {selected} {on_pick} /> }
    };
    let entries = |sign: &'static str, verb: &'static str| {
        conditions.iter().map(move |condition| {
            (Some(format!("{sign}{condition}")), format!("{verb}{}", condition.trim_matches('"')))
        })
    };
    let guards = [(None, "anything".to_owned())].into_iter().chain(entries("", "keep ")).chain(entries("!", "avoid "));
    let aims: Vec<_> =
        AIMS.into_iter().filter(|aim| aim.0 == choice.aim || ![Aim::Await, Aim::Parity].contains(&aim.0)).collect();
    let (selected, now) = (aims.iter().position(|aim| aim.0 == choice.aim).unwrap_or(0), choice.clone());
    let options = SelectProps::plain(aims.iter().map(|aim| aim.1));
    let premise = match choice.aim {
        Aim::Respond => Some("The request"),
        Aim::Fair => Some("If again and again"),
        _ => None,
    };
    html! {<>
        if outline.objective.is_some() && choice.subject.is_none() {
            <p class="faint">{"A choice here takes the place of the formula in the text."}</p>
        }
        <span class={classes!(outline.objective.is_none().then_some("missing"))}>{menu("Objective", entries("", "").collect(), |choice| &mut choice.subject)}</span>
        <Select label="She must" {options} {selected} on_pick={pick.reform(move |index: usize| Choice { aim: aims[index].0, ..now.clone() })} />
        if let Some(label) = premise {
            <span class={classes!(choice.premise.is_none().then_some("missing"))}>
                {menu(label, entries("", "").chain(entries("!", "not ")).collect(), |choice| &mut choice.premise)}
            </span>
        } else if ![Aim::Keep, Aim::Avoid].contains(&choice.aim) { {menu("On the way", guards.collect(), |choice| &mut choice.guard)} }
    </>}
}
