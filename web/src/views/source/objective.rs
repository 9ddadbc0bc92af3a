//! Menus that put a model's objective together from its labels and its rewards.

use std::mem::discriminant;

use alpaga::Winning;
use alpaga::model::{Array, Outline, Type};
use yew::prelude::*;

use super::choice::{Aim, Choice};
use super::question::{Asking, Horizon, Question};
use crate::views::state::change::Change;
use crate::views::state::same::Same;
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

#[derive(PartialEq, Properties)]
pub struct Props {
    pub outline: Same<Outline>,
    /// The way of winning that an option has set.
    pub win: Option<Winning>,
    pub on_change: Callback<Change>,
}

#[component]
pub fn ObjectiveMenus(Props { outline, win, on_change }: &Props) -> Html {
    let conditions = conditions(outline);
    let formula = outline.query.as_ref().map_or(outline.objective.as_ref(), |query| query.formula.as_ref());
    let written = (Choice::of(formula), Asking::of(outline, *win));
    // What was picked holds until the text says something else. Without a subject it has not reached the text at all.
    let picked = use_state(|| None::<[(Choice, Asking); 2]>);
    let (choice, asking) = picked.as_ref().filter(|pair| pair[0] == written).map_or(&written, |pair| &pair[1]).clone();
    use_effect_with(written.clone(), {
        let picked = picked.setter();
        move |_| picked.set(None)
    });
    let pick_both = {
        let (on_change, has_objective) = (on_change.clone(), outline.objective.is_some());
        // The lines of a `for` are not joined into one formula.
        let kept = formula.map(|formula| formula.text.clone()).filter(|text| !text.contains(';'));
        Callback::from(move |(choice, asking): (Choice, Asking)| {
            let formula = if choice == written.0 { kept.clone() } else { choice.text() };
            let change = match (&written.1.question, &asking.question) {
                // Assumptions and guarantees stay as they are.
                (Question::Win(old), &Question::Win(new)) if *old != new && has_objective && choice == written.0 => {
                    Some(Change::Winning(new))
                }
                (Question::Win(_), _) if asking == written.1 => formula.map(Change::Objective),
                _ => asking.text(formula.as_deref()).map(Change::Question),
            };
            change.into_iter().for_each(|change| on_change.emit(change));
            picked.set(Some([written.clone(), (choice, asking)]));
        })
    };
    let pick = {
        let asking = asking.clone();
        pick_both.reform(move |choice| (choice, asking.clone()))
    };
    // The model's own discount or number of moves comes back after a look at another horizon.
    let horizons = use_mut_ref(Vec::<Horizon>::new);
    horizons.borrow_mut().retain(|earlier| discriminant(earlier) != discriminant(&asking.horizon));
    horizons.borrow_mut().push(asking.horizon.clone());
    let ask = {
        let present = discriminant(&asking.horizon);
        let (choice, did_count) = (choice.clone(), asking.question.counts_rewards());
        pick_both.reform(move |mut asking: Asking| {
            let wanted = Some(discriminant(&asking.horizon)).filter(|&wanted| wanted != present);
            let earlier = horizons.borrow().iter().find(|earlier| Some(discriminant(*earlier)) == wanted).cloned();
            asking.horizon = earlier.unwrap_or(asking.horizon);
            // A reward is counted until something is reached, whatever happens on the way.
            let counts = !did_count && asking.question.counts_rewards() && choice.subject.is_some();
            (if counts { Choice { aim: Aim::Reach, guard: None, ..choice.clone() } } else { choice.clone() }, asking)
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
    let (counts, is_open) = (asking.question.counts_rewards(), formula.is_none() && choice.subject.is_none());
    let needs_formula = !counts || asking.horizon == Horizon::Objective;
    html! {<>
        {question_menus(outline, &asking, &ask)}
        if needs_formula && conditions.is_empty() && choice.subject.is_none() {
            <p>
                {"This question needs a goal, and the model has no label to choose. Add a line such as "}
                <code>{"label \"goal\" = …;"}</code>
            </p>
        } else if needs_formula {
            if formula.is_some() && choice.subject.is_none() {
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
                } else if ![Aim::Keep, Aim::Avoid].contains(&choice.aim) { {menu("On the way", guards.collect(), |choice| &mut choice.guard)} }
            }
        }
    </>}
}

/// What is asked and, for a reward, how long it is counted.
fn question_menus(outline: &Outline, asking: &Asking, ask: &Callback<Asking>) -> Html {
    let (questions, horizons) = (Question::offered(outline, &asking.question), asking.horizon.offered());
    let question = asking.question.clone();
    let count = ask.reform(move |horizon| Asking { question: question.clone(), horizon });
    let selected = questions.iter().position(|question| question.0 == asking.question).unwrap_or(0);
    let counted = horizons.iter().position(|horizon| horizon.0 == asking.horizon).unwrap_or(0);
    let options = SelectProps::plain(questions.iter().map(|question| &question.1));
    let (counts, horizon) = (SelectProps::plain(horizons.iter().map(|horizon| horizon.1)), asking.horizon.clone());
    html! {<>
        <Select label="Find" {options} {selected} on_pick={ask.reform(move |index: usize| Asking { question: questions[index].0.clone(), horizon: horizon.clone() })} />
        if asking.question.counts_rewards() {
            <Select label="Counted" options={counts} selected={counted} on_pick={count.reform(move |index: usize| horizons[index].0.clone())} />
            if let Horizon::Moves(moves) = &asking.horizon {
                <TextField label="Moves" value={moves.clone()} placeholder="10" on_change={count.reform(Horizon::Moves)} />
            } else if let Horizon::Discount(discount) = &asking.horizon {
                <TextField label="Discount" value={discount.clone()} placeholder="0.95" on_change={count.reform(Horizon::Discount)} />
            }
        }
    </>}
}
