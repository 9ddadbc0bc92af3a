//! The fixpoints step by step, beside the knowledge game that they avoid building.

use yew::prelude::*;

use crate::content::board::Highlight;
use crate::content::page::Few;
use crate::content::recording::{CellLine, Fate, StepOf};
use crate::views::graph::Drawing;
use crate::views::parts::beside::{Beside, use_highlighter};
use crate::views::parts::sets::short_set;
use crate::views::parts::words::{failure, with_code};
use crate::views::state::hooks::{use_job, use_query};
use crate::views::state::shown::ShownProps;
use crate::widgets::use_stepper;
use crate::work::{Answer, RunJob};

#[component]
pub fn Algorithm(ShownProps { shown }: &ShownProps) -> Html {
    let finished = use_job(shown, Some(RunJob::Record));
    let recording = match finished.as_deref() {
        Some(Ok((Answer::Recorded(recording), _))) => Some(recording),
        _ => None,
    };
    let (index, controls) = use_stepper(shown.handle.number, recording.map_or(0, |recording| recording.steps));
    let step = use_query(shown, recording.map(|_| StepOf(index)));
    let Some((recording, step)) = recording.zip(step.as_deref().and_then(Option::as_ref)) else {
        let text = match finished.as_deref() {
            Some(Err(cause)) => failure(cause),
            _ if recording.is_some_and(|recording| recording.steps == 0) => "This game is too large to record.".into(),
            _ => "Recording…".into(),
        };
        return html! { <p class="placeholder">{text}</p> };
    };
    let more = html! {<>
        <h3>{"The knowledge game from INIT"}</h3>
        <p>{&recording.comparison}</p>
        if let Some(dot) = &recording.knowledge_dot {
            <Drawing dot={dot.clone()} label="The knowledge game" file="knowledge" home={vec![0]} is_narrow=true />
            <p class="faint">{"✓ Player 1 wins, ✗ Player 2 does. Moves to SINK are left out."}</p>
        }
    </>};
    html! {
        <Beside {shown} draws=true highlight={step.highlight.clone()} {more} lead={controls}>
            <div aria-live="polite">
                <h3>{with_code(&step.title)}if step.depth > 0 { {" "}<span class="badge">{format!("recursion depth {}", step.depth)}</span> }</h3>
                <p>{with_code(&step.reason)}</p>
            </div>
            <Antichain title="Won" lines={step.won.clone()} />
            <Antichain title="In play" lines={step.in_play.clone()} />
            if step.is_cut_off { <p class="note">{"The recording ends here; the solve goes on."}</p> }
        </Beside>
    }
}

#[derive(PartialEq, Properties)]
struct AntichainProps {
    title: &'static str,
    lines: Few<CellLine>,
}

#[component]
fn Antichain(AntichainProps { title, lines }: &AntichainProps) -> Html {
    let pointer = use_highlighter();
    let item = |line: &CellLine| {
        let (highlight, is_gone) =
            (Highlight::of("This cell", line.set), matches!(line.fate, Fate::Absorbed | Fate::Dropped));
        let badge = match line.fate {
            Fate::New => Some(("good", "new")),
            Fate::Absorbed => Some(("", "inside a new cell")),
            Fate::Dropped => Some(("bad", "dropped")),
            Fate::Kept => None,
        };
        html! {
            <li class={classes!(is_gone.then_some("gone"))} onmousemove={pointer.on(&highlight)} onmouseleave={pointer.off(&highlight)}>
                {short_set(&line.text)}
                if let Some((class, words)) = badge { {" "}<span class={classes!("badge", class)}>{words}</span> }
                if let Some((action, successors)) = &line.action {
                    {" by "}<code class="action">{action}</code>
                    <small>{"which leads to "}{successors}</small>
                }
            </li>
        }
    };
    html! {<>
        <h4>{*title}</h4>
        <ul class="antichain" aria-label={*title}>
            {for lines.items.iter().map(item)}
            if lines.total == 0 { <li class="faint">{"nothing"}</li> }
            if lines.rest() > 0 { <li class="faint">{"and more"}</li> }
        </ul>
    </>}
}
