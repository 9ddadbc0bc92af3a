//! The strategy as a minimised machine: drawn where that can be read, and otherwise as numbered steps.

use std::rc::Rc;

use alpaga::driver::Finding;
use alpaga::unstable::OTHERWISE;
use alpaga::write::count;
use yew::prelude::*;

use super::lost::Beaten;
use crate::content::download::Download;
use crate::content::machine::{self, MOST_DRAWN, MachineOf, Next, Rule, RulesOf};
use crate::content::playback::Source;
use crate::files::download_bytes;
use crate::host::decoded;
use crate::views::graph::Drawing;
use crate::views::parts::paging::{pages, use_turning};
use crate::views::parts::words::failure;
use crate::views::state::hooks::{use_job, use_query};
use crate::views::state::same::Same;
use crate::views::state::shown::{Shown, ShownProps};
use crate::views::state::solving::Check;
use crate::work::RunJob;

/// The DOT of a machine that can be drawn is shorter than this.
const MOST_DRAWN_BYTES: u32 = 1 << 16;

fn next(next: &Next) -> Html {
    match next {
        Next::Always(step) => step.into(),
        Next::On(branches) => html! {<>
            for (cue, step) in &branches.items {
                <div>if cue == OTHERWISE { {cue} } else { {"on "}<code>{cue}</code> }{" "}<span class="to">{"→ "}{step}</span></div>
            }
            if branches.rest() > 0 { <div class="faint">{format!("and {} more", branches.rest())}</div> }
        </>},
    }
}

#[derive(PartialEq, Properties)]
pub struct RulesProps {
    pub shown: Same<Shown>,
    /// The machine's present state.
    pub lit: Option<usize>,
}

/// The machine as a table of steps.
#[component]
pub fn Rules(RulesProps { shown, lit }: &RulesProps) -> Html {
    let (turned, on_turn) = use_turning();
    let answer = use_query(shown, Some(RulesOf { lit: *lit, turned }));
    let Some(rules) = answer.as_deref().and_then(Option::as_ref) else { return Html::default() };
    let row = |(rule, index): (&Rule, usize)| {
        html! {
            <tr key={index} class={classes!(rule.is_lit.then_some("fires"))} aria-current={rule.is_lit.then_some("step")}>
                <td>{index + 1}</td>
                <td>if let Some(action) = &rule.action { <code class="action">{action}</code> } else { {"won"} }</td>
                <td>{next(&rule.next)}</td>
            </tr>
        }
    };
    html! {<>
        <table class="rules" aria-label="The controller's steps">
            <thead><tr><th scope="col">{"Step"}</th><th scope="col">{"She plays"}</th><th scope="col">{"Then"}</th></tr></thead>
            <tbody>
                if let Some(start) = &rules.start { <tr><td>{"Start"}</td><td></td><td>{next(start)}</td></tr> }
                <>{for rules.page.items.iter().zip(rules.page.place.first()..).map(row)}</>
            </tbody>
        </table>
        {pages(&rules.page, "step", &on_turn)}
    </>}
}

/// A machine that faces chance is not part of the evidence, so it is made when it is asked for.
#[component]
fn AgainstChance(ShownProps { shown }: &ShownProps) -> Html {
    match use_job(shown, Some(RunJob::Export("controller-dot".into()))).as_deref() {
        Some(Ok((_, Some(file)))) => {
            let dot = (file.length() < MOST_DRAWN_BYTES).then(|| Rc::<str>::from(String::from(decoded(file))));
            let file = file.clone();
            html! {<>
                if shown.kind.policy.optimises {
                    <p>{"In each state the machine plays its action, or draws one if it has several. The next observation leads on."}</p>
                } else if shown.kind.policy.draws {
                    <p>{"In each state the machine draws one of its actions. That action and the next observation lead on."}</p>
                }
                if let Some(dot) = dot.filter(|dot| dot.lines().count() <= MOST_DRAWN) {
                    <Drawing {dot} label="The controller" file="controller" />
                } else {
                    <div class="toolbar">
                        <span class="faint">{"It is too large to draw."}if shown.kind.has_table && !shown.kind.policy.optimises { {" The table says the same."} }</span>
                        <button class="quiet" onclick={move |_| download_bytes("controller.dot", &file)}>{"Download DOT"}</button>
                    </div>
                }
            </>}
        }
        Some(Err(cause)) => html! { <p class="placeholder">{"There is no machine. "}{failure(cause)}</p> },
        _ => html! { <p class="placeholder">{"Building the machine…"}</p> },
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    pub check: Check,
    #[prop_or_default]
    pub lit: Option<usize>,
}

#[component]
pub fn Machine(Props { shown, check, lit }: &Props) -> Html {
    let answer = use_query(shown, Some(MachineOf { is_checked: check.is_done() }));
    let size = shown.value.as_ref().filter(|_| shown.kind.policy.optimises).map_or(0, |value| value.controller_states);
    let (states, dot) = match answer.as_deref() {
        None => return Html::default(),
        Some(machine::Machine::Checked { states, dot }) => (*states, dot.clone()),
        Some(machine::Machine::Beaten) => return html! { <Beaten {shown} source={Source::Evidence} /> },
        Some(machine::Machine::Absent) if size > MOST_DRAWN => {
            return html! { <p>{format!("Her controller has {}, so it is too large to draw.", count(size, "state"))}</p> };
        }
        Some(machine::Machine::Absent) if !shown.kind.policy.is_sure() => return html! { <AgainstChance {shown} /> },
        Some(machine::Machine::Absent) => {
            let text = match check {
                Check::UnderWay | Check::Done(Finding::Holds) => "Checking the strategy…",
                Check::Skipped => "The strategy is not checked, so there is no machine here. ",
                Check::Done(_) => {
                    "The strategy allows too much knowledge to check here, so there is no machine. The alpaga command has a larger budget."
                }
            };
            return html! { <p class="placeholder">{text}</p> };
        }
    };
    let export = |label: &'static str, download: Download| {
        let shown = shown.clone();
        html! { <button class="quiet" onclick={move |_| shown.download(download.clone())}>{label}</button> }
    };
    let json = export("Download JSON", Download::ControllerJson);
    html! {<>
        <p>{format!("Every play from INIT is won, by a machine with {}. Each state gives an action, and each observation leads to the next.",
            count(states, "state"))}</p>
        if let Some(dot) = dot {
            <Drawing {dot} lit={Vec::from_iter(*lit)} home={vec![0]} label="The controller" file="controller">{json}</Drawing>
        } else {
            <div class="scroller" tabindex="0" role="group" aria-label="Steps"><Rules {shown} {lit} /></div>
            <div class="toolbar">{export("Download DOT", Download::ControllerDot)}{json}</div>
        }
    </>}
}
