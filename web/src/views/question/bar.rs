//! The line above the verdict that shows the question, and changes it.

use std::mem::discriminant;

use alpaga::EngineKind;
use alpaga::driver::Setting;
use alpaga::model::Query;
use yew::prelude::*;

use super::asking::{Asking, Horizon, Question};
use super::choice::{Aim, Choice};
use super::goal;
use super::scope::{Scope, as_one_formula};
use crate::settings::{self, Settings};
use crate::views::source::control;
use crate::views::state::change::{Change, Wording};
use crate::widgets::{Select, SelectProps, Switch};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub scope: Scope,
    pub settings: Settings,
    /// Whether the present question has been refused.
    pub is_refused: bool,
    /// Whether the paper's two operators can be chosen here.
    pub offers_cpre: bool,
    /// Whether the goal may be changed too.
    pub is_editable: bool,
    pub root: NodeRef,
    pub on_change: Callback<Change>,
    pub on_settings: Callback<Settings>,
}

type Picked = (Choice, Asking);

/// What turns the question of the text into the picked one, once all that it needs is chosen.
fn change(scope: &Scope, written: &Picked, (choice, asking): &Picked) -> Option<Change> {
    let is_same_goal = *choice == written.0;
    let formula = if is_same_goal { scope.formula().and_then(as_one_formula).map(String::from) } else { choice.text() };
    let has_objective = scope.outline.as_ref().is_none_or(|all| all.objective.is_some() && all.query.is_none());
    let wording = match asking.question.winning() {
        Some(_) if *asking == written.1 => return formula.map(Change::Objective),
        // Assumptions and guarantees stay as they are.
        Some(winning) if has_objective && is_same_goal => Wording::Winning(winning),
        _ => Wording::Property(asking.text(formula.as_deref())?),
    };
    Some(Change::Ask(scope.ask(&asking.question, wording)))
}

/// What the menus show, and what hears of a pick. That holds until the text says something else, as without a subject
/// it has not reached the text at all.
#[hook]
fn use_picked(props: &Props) -> (Picked, Callback<Picked>) {
    let (scope, on_change) = (props.scope.clone(), props.on_change.clone());
    let written = (Choice::of(scope.formula()), Asking::of(scope.outline.as_deref(), &props.settings));
    let (picked, redraw) = (use_mut_ref(|| None::<[Picked; 2]>), use_force_update());
    picked.borrow_mut().take_if(|pair| pair[0] != written);
    let present = picked.borrow().as_ref().map_or(&written, |pair| &pair[1]).clone();
    let pick = Callback::from(move |new: Picked| {
        change(&scope, &written, &new).into_iter().for_each(|change| on_change.emit(change));
        picked.replace(Some([written.clone(), new]));
        redraw.force_update();
    });
    (present, pick)
}

/// Hears of another question about the same goal.
#[hook]
fn use_ask(present: &Picked, pick: &Callback<Picked>) -> Callback<Asking> {
    let (choice, before) = present.clone();
    // The model's own discount or number of moves comes back after a look at another horizon.
    let horizons = use_mut_ref(Vec::<Horizon>::new);
    horizons.borrow_mut().retain(|earlier| discriminant(earlier) != discriminant(&before.horizon));
    horizons.borrow_mut().push(before.horizon.clone());
    pick.reform(move |mut asking: Asking| {
        let wanted = Some(discriminant(&asking.horizon)).filter(|&wanted| wanted != discriminant(&before.horizon));
        let earlier = horizons.borrow().iter().find(|earlier| Some(discriminant(*earlier)) == wanted).cloned();
        asking.horizon = earlier.unwrap_or(asking.horizon);
        // A reward is counted until something is reached.
        let needs_end = asking.question.counts_rewards() && choice.subject.is_some() && choice.aim != Aim::Reach;
        (if needs_end { Choice { aim: Aim::Reach, guard: None, ..choice.clone() } } else { choice.clone() }, asking)
    })
}

fn opponent(Props { scope, settings, is_refused, on_settings, .. }: &Props, question: &Question) -> Html {
    let is_on = settings.random_opponent;
    let other = settings::changed(settings, |all| all.random_opponent = !is_on);
    html! {
        if is_on && question.is_number() && scope.has_choices() {
            <span>{"against a random opponent"}</span>
        } else if is_on || !question.is_sure() && (scope.has_choices() || *is_refused && question.is_number()) {
            <Switch label="Random opponent" checked={is_on} on_change={on_settings.reform(move |_| other.clone())} />
        }
    }
}

#[component]
pub fn QuestionBar(props: &Props) -> Html {
    let Props { scope, settings, .. } = props;
    let ((picked, pick), toggled) = (use_picked(props), use_state(|| None));
    let (ask, (choice, asking)) = (use_ask(&picked, &pick), &picked);
    let outline = scope.outline.as_deref();
    // Once it has had to ask, it stays open for the rest of the answer.
    let has_asked = use_mut_ref(|| false);
    let formula = choice.text().or(scope.formula().and_then(as_one_formula).map(String::from));
    let needs_formula = scope.formula().is_none() || asking.question.is_number();
    let lacks_goal =
        needs_formula && asking.text(formula.as_deref()).is_none() && outline.is_some_and(|all| all.is_well_formed);
    *has_asked.borrow_mut() |= lacks_goal;
    let is_open = lacks_goal || toggled.unwrap_or(*has_asked.borrow());

    let questions = asking.offered(scope);
    let options = SelectProps::plain(questions.iter().map(|question| &question.1));
    let selected = questions.iter().position(|question| question.0 == asking.question).unwrap_or(0);
    let horizon = asking.horizon.clone();
    let on_pick = ask.reform(move |at: usize| Asking { question: questions[at].0.clone(), horizon: horizon.clone() });
    // Another engine would ignore the operator.
    let on_cpre = props.on_settings.reform(|mut settings: Settings| {
        settings.engine.take_if(|engine| *engine != EngineKind::Antichain);
        settings
    });
    // The menu has said what is measured, so a formula that she wants to meet stands alone.
    let is_wanted = |query: &Query| !query.has_threshold && query.maximises != query.counts_rewards;
    let goal = outline.and_then(|all| match &all.query {
        Some(query) => Some(query.formula.as_ref().filter(|_| is_wanted(query)).map_or(&query.text, |own| &own.text)),
        None => all.objective.as_ref().map(|own| &own.text),
    });
    html! {
        <div class="question" ref={&props.root}>
            <Select label="Question" {options} {selected} {on_pick} />
            {opponent(props, &asking.question)}
            if let Some(cpre) = Setting::named("cpre").filter(|_| props.offers_cpre && asking.question.is_sure()) {
                {control(cpre, settings, &on_cpre)}
            }
            if let Some(outline) = outline {
                <button class="plain goal" aria-expanded={is_open.to_string()} onclick={move |_| toggled.set(Some(!is_open))}>
                    {"Her goal is "}
                    {match goal {
                        Some(_) if scope.formula().is_some_and(|own| as_one_formula(own).is_none()) => "a list of requirements".into(),
                        Some(goal) => html! { <code>{goal}</code> },
                        None => "still open".into(),
                    }}
                </button>
                <fieldset aria-label="Her goal" hidden={!is_open} disabled={!props.is_editable}>
                    {goal::horizon_menus(asking, &ask)}
                    {goal::menus(outline, scope.formula().is_some(), choice, asking, &pick.reform({ let asking = asking.clone(); move |choice| (choice, asking.clone()) }))}
                </fieldset>
            }
        </div>
    }
}
