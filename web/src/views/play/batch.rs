//! Many plays of the strategy against chance: how they ended, and how long they were.

use alpaga::driver::{Headway, Stage};
use alpaga::{Bar, Batch};
use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};
use yew::prelude::*;

use crate::views::parts::words::failure;
use crate::views::state::hooks::use_watched_job;
use crate::views::state::same::Same;
use crate::views::state::shown::Shown;
use crate::work::{Answer, RunJob};

const PLAYS: usize = 1000;
const MOST_BARS: usize = 12;
/// The size of the chart, and of the lines of text over and under its bars.
const CHART: (f64, f64) = (360.0, 150.0);
const LINE: f64 = 16.0;

fn histogram(batch: &Batch) -> Html {
    let (title, histogram) = batch.chart();
    let bars = histogram.bars(MOST_BARS);
    let Some(tallest) = bars.iter().map(|bar| bar.count).max() else { return Html::default() };
    let (width, floor) = (CHART.0 / (bars.len() + 1).max(6) as f64, CHART.1 - LINE);
    let number = |value: f64| format!("{value:.1}");
    let bar = |(index, bar): (usize, &Bar)| {
        let (x, height) = (width * (index as f64 + 0.5), (floor - LINE) * bar.count as f64 / tallest as f64);
        // A bar for one number is labelled in its middle, and one for a range at the edge where that begins.
        let label = if bar.from == bar.to { x + width / 2.0 } else { x };
        html! {<>
            <rect x={number(x + 1.0)} y={number(floor - height)} width={number(width - 2.0)} height={number(height)} />
            if bar.count > 0 { <text x={number(x + width / 2.0)} y={number(floor - height - 4.0)}>{bar.count}</text> }
            <text class="axis" x={number(label)} y={number(CHART.1 - 3.0)}>{bar.from}</text>
        </>}
    };
    let said: Vec<_> = bars.iter().map(|bar| format!("{}: {}", bar.label(), bar.count)).collect();
    html! {
        <figure class="histogram" aria-label="Histogram">
            <svg viewBox={format!("0 0 {} {}", CHART.0, CHART.1)} role="img" aria-label={format!("{title}, and how often. {}.", said.join("; "))}>
                <path d={format!("M0 {floor}H{}", CHART.0)} />
                <>{for bars.iter().enumerate().map(bar)}</>
            </svg>
            <figcaption class="faint">{title}</figcaption>
        </figure>
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub shown: Same<Shown>,
    pub start: Option<usize>,
    pub seed: u32,
    /// Stands beside the button.
    pub children: Html,
}

#[component]
pub fn Many(Props { shown, start, seed, children }: &Props) -> Html {
    let (asked, present) = (use_state(|| None), (shown.handle.number, *start, *seed));
    let is_asked = *asked == Some(present);
    let job = is_asked.then(|| RunJob::Batch { start: *start, plays: PLAYS, seed: (*seed).into() });
    let headway = use_state_eq(|| None::<Headway>);
    let answer = use_watched_job(shown, job, headway.setter().into());
    let ended = headway.filter(|headway| headway.stage == Stage::Playing).map_or(0, |headway| headway.steps);
    let result = match answer.as_deref() {
        Some(Ok((Answer::Batch(batch), _))) => {
            html! {<>for line in batch.sentences() { <p>{line}</p> }{histogram(batch)}</>}
        }
        Some(Ok((Answer::Estimate(sentences, batch), _))) => {
            html! {<>for line in sentences { <p>{line}</p> }if !batch.endings.is_empty() { {histogram(batch)} }</>}
        }
        Some(Err(cause)) => {
            html! { <p class="note bad">{"The plays were stopped. "}{failure(cause)}</p> }
        }
        _ if is_asked => html! {
            <p class="placeholder">{"Playing… "}<progress aria-label="Plays that have ended" max={PLAYS.to_string()} value={ended.to_string()} /></p>
        },
        _ => Html::default(),
    };
    // The answer comes under the button, which is often at the bottom of the screen.
    let place = use_node_ref();
    use_effect_with((place.clone(), answer.is_some()), |(place, is_answered)| {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        if let Some(place) = place.cast::<Element>().filter(|_| *is_answered) {
            place.scroll_into_view_with_scroll_into_view_options(&options);
        }
    });
    html! {
        <div class="many">
            <div class="toolbar">
                <button onclick={move |_| asked.set(Some(present))}>{"Run 1,000 plays"}</button>
                {children.clone()}
            </div>
            <p class="faint">
                {if shown.kind.policy.is_shield { "She draws among all that the shield allows, which is safe but not quick." } else { "These follow the strategy." }}
                if shown.has_opponent { {" Where Player 2 has a choice, it is made at random."} }
            </p>
            <div ref={place} aria-live="polite">{result}</div>
        </div>
    }
}
