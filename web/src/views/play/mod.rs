//! The Play tab: the simulator, with the user on either side.

mod batch;
mod choices;
mod composer;
mod round;
mod setup;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use alpaga::Role;
use alpaga::unstable::ActionFamily;
use gloo::timers::callback::Interval;
use wasm_bindgen::JsCast;
use web_sys::{FocusOptions, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use batch::Many;
use composer::Composer;
use setup::SetupBar;

use crate::content::download::Download;
use crate::content::play::{self, PlayOf};
use crate::content::record::{Move, PlayOutcome, Setup};
use crate::host::random_seed;
use crate::views::parts::beside::Beside;
use crate::views::parts::paging::use_turning;
use crate::views::parts::words::with_code;
use crate::views::solution::{Aim, Machine};
use crate::views::state::hooks::{use_query, use_visited};
use crate::views::state::play::{Event, Playing, SEEDS};
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;
use crate::views::state::solving::Check;
use crate::widgets::Fold;

const AUTO_PLAY_MS: u32 = 700;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    pub check: Check,
    pub setup: Setup,
    /// Whether it is in view. Out of view it keeps the play, and asks nothing about a new run.
    pub is_open: bool,
    /// Whether no other tab states the objective.
    pub is_alone: bool,
    /// Keeps the user to Player 1 from INIT, so that nothing gives the solution away.
    pub is_exercise: bool,
    /// Does not say that the game is lost, or was won.
    pub hides_verdict: bool,
    /// Whether the play outlasts a reload.
    pub remembers: bool,
    pub on_setup: Callback<Setup>,
    pub on_outcome: Callback<PlayOutcome>,
}

fn new_seed() -> u32 {
    // The lowest bits of a random fraction are often 0.
    ((random_seed() >> 16) % u64::from(SEEDS)) as u32
}

/// The play so far, and what changes it. Solving the same game again, say after a new comment, does not end it.
#[hook]
fn use_playing(props: &Props) -> (Playing, Callback<Event>) {
    let Props { shown, setup, remembers, .. } = props;
    // Player 2's moves answer one strategy, so his play ends with it. Those of Player 1 are her own.
    let against_shortened = shown.is_shortened && setup.role == Role::Player2;
    let playing = use_memo((shown.game_hash, shown.question, *setup, against_shortened), |_| {
        let kept = remembers.then(|| Playing::recall(shown.fingerprint(), *setup, against_shortened)).flatten();
        RefCell::new(kept.unwrap_or_else(|| Playing::new(*setup, new_seed())))
    });
    let (present, redraw) = (playing.borrow().clone(), use_force_update());
    let update = Callback::from(move |event| {
        playing.borrow_mut().update(event);
        redraw.force_update();
    });
    use_effect_with((present.clone(), shown.clone(), *remembers), move |(present, shown, remembers)| {
        remembers.then(|| present.keep(shown.fingerprint(), against_shortened));
    });
    use_effect_with((present.is_auto, props.is_open, present.record.seed), {
        let update = update.clone();
        move |&(is_auto, is_open, _)| {
            if is_auto && !is_open {
                update.emit(Event::StopAuto);
            }
            let moves = (is_auto && is_open).then(|| Interval::new(AUTO_PLAY_MS, move || update.emit(Event::AutoMove)));
            move || drop(moves)
        }
    });
    (present, update)
}

/// Keeps the end of the history in view. If the user has just acted and his button is gone, gives the focus to another.
fn settle(root: &NodeRef, has_acted: bool) {
    let Some(root) = root.cast::<HtmlElement>() else { return };
    let find = |selector: &str| root.query_selector(selector).ok().flatten().map(JsCast::unchecked_into::<HtmlElement>);
    find(".history").iter().for_each(|history| history.set_scroll_top(history.scroll_height()));
    // An answer comes later than the click, so he may have put the focus elsewhere since.
    let is_nowhere = gloo::utils::document().active_element().is_none_or(|element| element.tag_name() == "BODY");
    if has_acted && (is_nowhere || find(":focus:disabled").is_some()) {
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        let next = find(".composer button, .choices button").or_else(|| find(".controls button:enabled"));
        _ = next.map(|button| button.focus_with_options(&options));
    }
}

/// What an exercise asks beyond the objective.
fn task(shown: &Shown) -> Option<&'static str> {
    match &shown.value {
        Some(value) if value.is_probability() && value.measure.maximises => Some("make a win as likely as you can."),
        None if shown.asked.settings.shortest && shown.kind.policy.is_sure() => Some("win in as few moves as you can."),
        _ => None,
    }
}

#[component]
pub fn Play(props: &Props) -> Html {
    let Props { shown, check, setup, .. } = props;
    let ((playing, update), (turned, on_turn), root) = (use_playing(props), use_turning(), use_node_ref());
    let query = PlayOf {
        record: playing.record.clone(),
        turned,
        shows_hint: playing.shows_hint,
        shows_shield: !props.is_exercise || playing.shows_hint,
        hides_verdict: props.hides_verdict,
        is_checked: check.is_done(),
        asks_fewest: shown.asked.settings.shortest,
    };
    let is_visited = use_visited(shown, props.is_open);
    let answer = use_query(shown, is_visited.then(|| query.clone()));
    // The moves whose outcomes have been told, in this play. Those from before a reload were told then.
    let told = use_memo((playing.record.seed, *setup), |_| Cell::new(playing.record.moves.len()));
    let has_acted = use_memo((), |()| Cell::new(false));
    use_effect_with(answer.clone(), {
        let (playing, update, root) = (playing.clone(), update.clone(), root.clone());
        let (has_acted, on_outcome) = (Rc::clone(&has_acted), props.on_outcome.clone());
        move |answer| {
            let Some(play) = answer.as_deref().filter(|play| play.seed == playing.record.seed) else { return };
            let first = told.replace(play.moves);
            for (_, outcome) in play.outcomes.iter().filter(|entry| entry.0 >= first) {
                on_outcome.emit(outcome.after_hints(playing.hints));
            }
            if play.is_over && playing.is_auto {
                update.emit(Event::StopAuto);
            }
            settle(&root, play.moves == playing.record.moves.len() && has_acted.take());
        }
    });
    // An earlier round's hint may still stand in the answer.
    let present =
        answer.as_deref().filter(|play| (play.seed, play.moves) == (playing.record.seed, playing.record.moves.len()));
    use_effect_with(present.filter(|_| playing.awaits_hint).and_then(|play| play.hinted.clone()), {
        let update = update.clone();
        move |hinted| hinted.iter().for_each(|action| update.emit(Event::Hinted(action.clone())))
    });
    let act = update.reform(move |event| {
        has_acted.set(true);
        event
    });
    let Some(play) = answer else { return html! { <div class="play" ref={root}></div> } };
    let on_move = act.reform(Event::Move);
    let composer = |family: &ActionFamily| {
        html! {
            <Composer key={family.to_string()} {shown} family={family.clone()} arguments={playing.arguments(family).to_vec()} round={query.clone()}
                on_draft={update.reform(Event::Draft)} on_move={&on_move} />
        }
    };
    let lead = html! {<>
        if props.is_alone { <Aim {shown} /> }
        if !props.is_exercise {
            <SetupBar {shown} setup={*setup} is_alone={props.is_alone} on_setup={&props.on_setup} />
        } else if let Some(task) = task(shown) {
            <p class="task"><strong>{"Your task: "}</strong>{task}</p>
        }
        // Before all that changes in height from round to round, so that the buttons stay under the pointer.
        {controls(props, &play, &playing, &act)}
        {round::summary(shown, play.present.as_ref())}
    </>};
    let save = {
        let (shown, record) = (shown.clone(), playing.record.clone());
        move |_| shown.download(Download::PlayStrip(record.clone()))
    };
    html! {
        <div class="play" ref={root}>
            <Beside {shown} draws={props.is_open || shown.has_variables} highlight={play.highlight.clone()} {lead}>
                {choices::choices(&play.choices, shown.value.as_ref().map(|value| &*value.quantity), composer, &on_move, &on_turn)}
                {round::notes(&play.notes)}
                <div class="past">
                    <div class="heading">
                        <h3>{"History"}</h3>
                        <button class="link" hidden={play.present.is_none()} onclick={save}>{"Save as SVG strip"}</button>
                    </div>
                    {round::history(&play.history, &on_move.reform(Move::Rewind))}
                    if (!shown.kind.policy.is_sure() || shown.has_chance) && !props.is_exercise && !shown.lacks_controller() { {chance(props, playing.record.seed, &update)} }
                    // The machine knows only plays from INIT that follow the strategy.
                    if let Some(lit) = play.machine.filter(|_| *setup == Setup { role: Role::Player2, start: None }) {
                        <Fold title="The strategy as a machine"><Machine {shown} check={*check} {lit} /></Fold>
                    }
                </div>
            </Beside>
        </div>
    }
}

fn controls(props: &Props, play: &play::Play, playing: &Playing, act: &Callback<Event>) -> Html {
    let setup = props.setup;
    html! {
        <div class="toolbar controls">
            if setup.role == Role::Player2 {
                <button disabled={play.is_over} onclick={act.reform(|_| Event::Move(Move::Random))}>{"Random"}</button>
                <button disabled={play.is_over} aria-pressed={playing.is_auto.to_string()} onclick={act.reform(|_| Event::ToggleAuto)}>{"Auto-play"}</button>
            } else if !props.hides_verdict {
                <button disabled={play.is_over} onclick={act.reform(|_| Event::Hint)}>{"Hint"}</button>
            }
            <button disabled={!play.can_undo} onclick={act.reform(|_| Event::Move(Move::Undo))}>{"Undo"}</button>
            <button onclick={act.reform(move |_| Event::Restart(setup, new_seed()))}>{"Restart"}</button>
            <p class={classes!("hint", play.hint.is_some().then_some("note"))} aria-live="polite">{play.hint.as_deref().map(with_code)}</p>
        </div>
    }
}

/// The seed, and the many plays that it fixes too.
fn chance(props: &Props, seed: u32, update: &Callback<Event>) -> Html {
    let setup = props.setup;
    let onchange = update.reform(move |event: web_sys::Event| {
        let typed = event.target_unchecked_into::<HtmlInputElement>().value_as_number();
        Event::Restart(setup, if typed.is_nan() { seed } else { (typed as u32).min(SEEDS - 1) })
    });
    html! {<>
        <h3>{"Chance"}</h3>
        <Many shown={&props.shown} start={setup.start} {seed}>
            <label class="inline seed" title="The same seed and the same moves give the same play">
                {"Seed"}<input type="number" min="0" max={(SEEDS - 1).to_string()} value={seed.to_string()} {onchange} />
            </label>
        </Many>
    </>}
}
