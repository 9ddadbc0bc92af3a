//! Menus that put a model's objective together from its labels and its rewards.

use alpaga::model::{Array, Outline, Type};
use yew::prelude::*;

use super::asking::{Asking, Horizon};
use super::choice::{Aim, Choice};
use crate::widgets::{Select, SelectProps, TextField};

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

/// The states of an explicit file are offered one by one if they are no more than this.
const MOST_STATES: i64 = 64;

/// Its first variable is `state`, and a name may always stand in quotes.
fn states(outline: &Outline) -> Vec<String> {
    let Some(state) = outline.variables.first().filter(|_| outline.is_explicit) else { return Vec::new() };
    let values =
        state.range.filter(|range| range.1 - range.0 < MOST_STATES).into_iter().flat_map(|range| range.0..=range.1);
    let quote = if state.names.is_empty() { "" } else { "\"" };
    values.map(|value| format!("{} = {quote}{}{quote}", state.name, state.show(value))).collect()
}

/// The labels, the single variables that are truths, and the states of an explicit file.
fn conditions(outline: &Outline) -> Vec<String> {
    let singles =
        outline.variables.iter().enumerate().filter(|pair| Array::containing(&outline.arrays, pair.0).is_none());
    let truths = singles.map(|pair| pair.1).filter(|variable| variable.kind == Type::Bool);
    outline
        .labels
        .iter()
        .map(|label| format!("\"{label}\""))
        .chain(truths.map(|variable| variable.name.clone()))
        .chain(states(outline))
        .collect()
}

pub fn menus(outline: &Outline, has_formula: bool, choice: &Choice, asking: &Asking, pick: &Callback<Choice>) -> Html {
    let conditions = conditions(outline);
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
        conditions
            .iter()
            .map(move |condition| (Some(format!("{sign}{condition}")), format!("{verb}{}", condition.replace('"', ""))))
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
    let (counts, is_open) = (asking.question.counts_rewards(), !has_formula && choice.subject.is_none());
    let needs_formula = !counts || asking.horizon == Horizon::Objective;
    html! {<>
        if needs_formula && conditions.is_empty() && choice.subject.is_none() {
            <p>
                {"This question needs a goal, and the model has no label to choose. Add a line such as "}
                <code>{"label \"goal\" = …;"}</code>
            </p>
        } else if needs_formula {
            if has_formula && choice.subject.is_none() {
                <p class="faint">{"A choice here takes the place of the formula in the text."}</p>
            }
            <span class={classes!(is_open.then_some("missing"))}>{menu("Objective", entries("", "").collect(), |choice| &mut choice.subject)}</span>
            if !counts {
                <Select label={if asking.question.is_avoided() { "She must not" } else { "She must" }} {options} {selected}
                    on_pick={pick.reform(move |index: usize| Choice { aim: aims[index].0, ..now.clone() })} />
                if let Some(label) = premise {
                    <span class={classes!(choice.premise.is_none().then_some("missing"))}>
                        {menu(label, entries("", "").chain(entries("!", "not ")).collect(), |choice| &mut choice.premise)}
                    </span>
                }
            }
            if premise.is_none() && ![Aim::Keep, Aim::Avoid].contains(&choice.aim) {
                {menu("On the way", guards.collect(), |choice| &mut choice.guard)}
            }
        }
    </>}
}

/// How long a reward is counted.
pub fn horizon_menus(asking: &Asking, ask: &Callback<Asking>) -> Html {
    let (question, horizons) = (asking.question.clone(), asking.horizon.offered());
    let count = ask.reform(move |horizon| Asking { question: question.clone(), horizon });
    let counted = horizons.iter().position(|horizon| horizon.0 == asking.horizon).unwrap_or(0);
    let counts = SelectProps::plain(horizons.iter().map(|horizon| horizon.1));
    html! {
        if asking.question.counts_rewards() {
            <Select label="Counted" options={counts} selected={counted} on_pick={count.reform(move |index: usize| horizons[index].0.clone())} />
            if let Horizon::Moves(moves) = &asking.horizon {
                <TextField label="Moves" value={moves.clone()} placeholder="10" on_change={count.reform(Horizon::Moves)} />
            } else if let Horizon::Discount(discount) = &asking.horizon {
                <TextField label="Discount" value={discount.clone()} placeholder="0.95" on_change={count.reform(Horizon::Discount)} />
            }
        }
    }
}
