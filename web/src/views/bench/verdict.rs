//! The line that is always in view: who wins, or what is happening instead.

use alpaga::driver::{Advice, Finding};
use alpaga::model::Outline;
use alpaga::write::count;
use alpaga::{Progress, Variant, Winning};
use yew::prelude::*;

use crate::settings::{self, Settings};
use crate::views::parts::words::{milliseconds, sentence, with_code};
use crate::views::state::jobs::Run;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;
use crate::views::state::solving::{Answered, Check, Phase};
use crate::work::Failure;

/// After this long, a way round is suggested.
const LONG_SECONDS: f64 = 2.0;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub phase: Phase,
    pub answered: Option<Answered<Run>>,
    pub outline: Option<Same<Outline>>,
    pub is_stale: bool,

    /// Asks the question in place of answering it.
    pub is_hidden: bool,
    /// Without an editor, Solve and Cancel stand here.
    pub has_editor: bool,
    pub settings: Settings,
    pub on_settings: Callback<Settings>,
    pub on_ask: Callback<Winning>,
    pub on_solve: Callback<()>,
    pub on_cancel: Callback<()>,
}

struct Line {
    class: &'static str,
    icon: &'static str,
    headline: String,
    detail: String,
}

fn line(class: &'static str, icon: &'static str, headline: impl Into<String>, detail: impl Into<String>) -> Line {
    Line { class, icon, headline: headline.into(), detail: detail.into() }
}

fn check_badge(check: Check, wins: bool) -> Html {
    let (class, text) = match check {
        Check::Done(Finding::Holds) => ("good", if wins { "strategy checked" } else { "checked" }),
        Check::Done(Finding::Fails) => ("bad", "the check failed"),
        Check::Done(Finding::TooLarge) => ("", "too large to check"),
        Check::UnderWay => ("", "checking…"),
        _ => ("", "not checked"),
    };
    let title = match wins {
        true => "Independent code follows the table from INIT, under every tie",
        false => "Independent code confirms that nothing she does wins",
    };
    html! { <span class={classes!("badge", class)} {title}>{text}</span> }
}

fn answer(shown: &Shown, is_hidden: bool) -> Line {
    let question = shown.question;
    let mut facts = vec![count(shown.states, "state"), count(shown.observations, "observation")];
    let is_almost = question.winning == Winning::Almost;
    if is_hidden {
        let headline = if is_almost { "Can Player 1 win with probability 1?" } else { "Can Player 1 force a win?" };
        return line("", "?", headline, facts.join(" · "));
    }
    let cpre = match shown.cpre {
        Some(Variant::Enumerative) => "enumerative CPre",
        Some(Variant::Bdd) => "BDD CPre",
        None => "no CPre",
    };
    facts.push(format!("{} engine", shown.engine));
    facts.push(cpre.into());
    facts.push(milliseconds(shown.times.total()));
    facts.extend(shown.start_vertex.as_ref().map(|start| {
        format!(
            "from vertex {start}, read as {}-parity, Player 1 is Even",
            if shown.is_max_parity { "max" } else { "min" }
        )
    }));
    let notes = [
        (
            question.options.from_init
                && (!alpaga::unstable::has_formula(shown.kind.format) || shown.asked.settings.all_cells),
            "from INIT only",
        ),
        (!shown.is_totalized, "not totalized"),
        (is_almost && question.random_opponent, "against a random opponent"),
    ];
    facts.extend(notes.into_iter().filter(|note| note.0).map(|note| note.1.into()));
    let (class, icon) = if shown.wins { ("won", "✓") } else { ("lost", "✗") };
    line(class, icon, &shown.verdict, facts.join(" · "))
}

fn progress(seconds: f64, Progress { steps, rows, bytes }: Progress, is_reading: bool) -> String {
    let work =
        if is_reading { String::new() } else { format!(" · {} · {}", count(steps, "step"), count(rows, "row")) };
    format!("{seconds:.1} s{work} · {} MiB", bytes >> 20)
}

fn advice(failure: &Failure, has_editor: bool) -> String {
    let words = |advice: &Advice| match advice {
        Advice::FromInit => Some("solving from INIT only"),
        Advice::Enumerative => Some("the enumerative variant"),
        Advice::AnyEngine if has_editor => Some("the automatic engine and variant"),
        Advice::MoreTime if has_editor => Some("a longer time limit under Options"),
        Advice::MoreMemory if has_editor => Some("a larger memory budget under Options"),
        Advice::SmallerConstants => Some("smaller constants"),
        Advice::SmallerObservations => Some("smaller observations"),
        _ => None,
    };
    match failure {
        Failure::Stopped(_, advice) => {
            let ways: String = advice.iter().filter_map(words).flat_map(|way| [way, ", "]).collect();
            format!("Try {ways}{}the alpaga command.", if ways.is_empty() { "" } else { "or " })
        }
        Failure::Died(_) => "Solving again starts a new one.".into(),
        _ => String::new(),
    }
}

/// What a model lacks that the fields can give it.
fn wanted(outline: &Outline) -> Option<String> {
    let missing = outline.constants.iter().filter(|constant| constant.missing);
    let mut parts: Vec<_> = missing.map(|constant| format!("`{}`", constant.name)).collect();
    if parts.len() > 4 {
        parts = vec![count(parts.len(), "constant")];
    }
    parts.extend(outline.objective.is_none().then(|| "an objective".into()));
    let last = parts.pop().filter(|_| outline.is_well_formed)?;
    Some(if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) })
}

fn present(props: &Props) -> Line {
    match (&props.phase, &props.answered) {
        (Phase::Running { .. } | Phase::Failed(Failure::Stopped(..)), Some(answered))
            if answered.is_early && !props.is_stale =>
        {
            answer(&answered.run, props.is_hidden)
        }
        (&Phase::Running { seconds, progress: so_far, is_reading }, _) => {
            let is_building = is_reading && so_far != Progress::default();
            line(
                "busy",
                "",
                if is_building { "Building the game…" } else { "Solving…" },
                progress(seconds, so_far, is_reading),
            )
        }
        (Phase::Failed(Failure::Invalid(error)), _) => {
            if let Some(wanted) =
                props.outline.as_deref().filter(|_| props.has_editor && !error.over_limit).and_then(wanted)
            {
                return line(
                    "",
                    "?",
                    format!("The model needs {wanted}"),
                    "Fill in the marked fields, which write into its text.",
                );
            }
            let first = error.errors().next().map(|first| format!("Line {}: {}", first.line, first.message));
            let headline = format!("The game has {}", count(error.errors().count(), "error"));
            line(
                "bad",
                "!",
                if error.over_limit { "The game is too large".into() } else { headline },
                first.unwrap_or_default(),
            )
        }
        (Phase::Failed(failure), _) => {
            let (message, advice) = (sentence(&failure.message()), advice(failure, props.has_editor));
            let (first, rest) = message.split_at(message.find(". Here ").map_or(message.len(), |end| end + 2));
            line("bad", "!", first.trim_end(), rest.to_owned() + &advice)
        }
        (Phase::Cancelled, _) => line("", "–", "Cancelled", "There is no result for this game."),
        (Phase::Idle, None) => line("", "–", "Not solved yet", "Press Solve, or Ctrl+Enter."),
        (Phase::Idle, Some(answered)) => answer(&answered.run, props.is_hidden),
    }
}

/// What more is known than the verdict says: how all cells are getting on, and the other way of winning.
fn remarks(props: &Props, answered: &Answered<Run>) -> Html {
    let ask = |winning: Winning, label: &'static str| html! { <button class="link" onclick={props.on_ask.reform(move |_| winning)}>{label}</button> };
    let rest = match &props.phase {
        &Phase::Running { seconds, progress: so_far, .. } => {
            format!("Still solving for all cells: {}.", progress(seconds, so_far, false))
        }
        Phase::Failed(failure) => format!("For all cells, {}.", failure.message()),
        _ => "The solve for all cells was cancelled.".into(),
    };
    let asks_pmax = answered.run.asks_pmax;
    let other = match (answered.run.question.winning, answered.other_way) {
        (Winning::Sure, Some(true)) if answered.run.has_chance => {
            html! { <>{"Only the worst of luck beats her: she wins with probability 1. "}{ask(Winning::Almost, "Solve for probability 1")}</> }
        }
        (Winning::Sure, Some(true)) => {
            html! { <>{"But by tossing coins she wins with probability 1. "}{ask(Winning::Almost, "Solve for probability 1")}</> }
        }
        (Winning::Almost, Some(true)) => {
            html! { <>{"She can also win surely, with no luck at all. "}{ask(Winning::Sure, "Solve for a sure win")}</> }
        }
        (Winning::Almost, Some(false)) if answered.run.has_chance || answered.run.question.random_opponent => {
            html! { {"She cannot win surely: the worst of luck beats her."} }
        }
        (Winning::Almost, Some(false)) => {
            html! { {"She cannot win surely: unless she tosses coins, Player 2 beats her."} }
        }
        (Winning::Almost, _) if asks_pmax && !answered.run.wins => {
            html! { {"No strategy achieves probability 1. That does not show that Pmax, the supremum, is below 1."} }
        }
        _ => Html::default(),
    };
    html! {<>
        for remark in &answered.run.remarks { <p class="note warn">{"But "}{with_code(remark)}{"."}</p> }
        if answered.is_early { <p class="faint">{rest}</p> }
        if let Some(cutoff) = &answered.cutoff { <p class="faint">{cutoff.unchecked(answered.run.wins)}</p> }
        <p class="other" aria-live="polite">{other}</p>
    </>}
}

#[component]
pub fn Verdict(props: &Props) -> Html {
    let Line { class, icon, headline, detail } = present(props);
    let present_answer = props.answered.as_ref().filter(|_| ["won", "lost"].contains(&class) && !props.is_stale);
    let (advice, is_over) = match &props.phase {
        Phase::Running { seconds, .. } if *seconds > LONG_SECONDS && props.settings.cpre == Some(Variant::Bdd) => {
            (&[Advice::Enumerative][..], false)
        }
        Phase::Failed(Failure::Stopped(_, advice)) => (&advice[..], true),
        Phase::Failed(failure) => (&[][..], !matches!(failure, Failure::Invalid(_))),
        phase => (&[][..], *phase == Phase::Cancelled),
    };
    let change = |change: fn(&mut Settings)| {
        let settings = settings::changed(&props.settings, change);
        props.on_settings.reform(move |_| settings.clone())
    };
    html! {
        <div class={classes!("verdict", class)}>
            <span class="icon" aria-hidden="true">{icon}</span>
            <div class="words">
                <div role="status">
                    <strong>{with_code(&headline)}</strong>
                    if props.is_stale {
                        {" "}<span class="badge warn">{if props.phase == Phase::Idle { "stale: the game has changed" } else { "the result below is stale" }}</span>
                    } else if let Some(answered) = present_answer {
                        {" "}{check_badge(answered.check, class == "won")}
                    }
                </div>
                <p class="faint">{with_code(&detail)}</p>
                if let Some(answered) = present_answer { {remarks(props, answered)} }
            </div>
            if advice.contains(&Advice::Enumerative) {
                <button onclick={change(|settings| settings.cpre = None)}>{"Try enumerative"}</button>
            }
            if advice.contains(&Advice::FromInit) {
                <button title="Skips knowledge that cannot arise. The verdict is the same."
                    onclick={change(|settings| (settings.from_init, settings.all_cells) = (true, false))}>{"Try from INIT only"}</button>
            }
            if !props.has_editor && matches!(props.phase, Phase::Running { .. }) {
                <button onclick={props.on_cancel.reform(|_| ())}>{"Cancel"}</button>
            } else if !props.has_editor && is_over {
                <button onclick={props.on_solve.reform(|_| ())}>{"Solve"}</button>
            }
        </div>
    }
}
