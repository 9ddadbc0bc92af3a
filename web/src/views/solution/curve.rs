//! The value over her belief between two states, with the best action on each stretch.

use alpaga::unstable::figure;
use alpaga::write::count;
use yew::prelude::*;

use crate::content::curve::{Curve, CurveOf, Stretch};
use crate::views::parts::words::with_code;
use crate::views::state::hooks::use_query;
use crate::views::state::shown::ShownProps;

const SIZE: (f64, f64) = (360.0, 180.0);
/// The edges of the plot, which leave room for the figures on its axes.
const LEFT: f64 = 46.0;
const RIGHT: f64 = SIZE.0 - 16.0;
const TOP: f64 = 8.0;
const BOTTOM: f64 = SIZE.1 - 26.0;
/// The style sheet has this many colours, and the key lists this many stretches.
const COLOURS: usize = 5;
const MOST_LISTED: usize = 12;
/// The axis covers at least this much, times the value if that is above 1.
const LEAST_SPAN: f64 = 0.05;

fn number(value: f64) -> String {
    format!("{value:.1}")
}

/// The same action has the same colour on each of its stretches.
fn colour(curve: &Curve, stretch: &Stretch) -> String {
    let first = curve.stretches.iter().position(|other| other.action == stretch.action);
    format!("colour-{}", first.unwrap_or(0) % COLOURS)
}

/// The least and the greatest value that is drawn.
fn scale(curve: &Curve) -> (f64, f64) {
    let all = || curve.bounds.iter().flat_map(|pair| [pair.0, pair.1]);
    let (least, most) = (all().fold(f64::INFINITY, f64::min), all().fold(f64::NEG_INFINITY, f64::max));
    // A difference within the precision must not look like a cliff.
    let span = LEAST_SPAN * most.abs().max(1.0);
    if (0.0..span).contains(&most) && least >= 0.0 { (0.0, span) } else { (least.min(most - span), most) }
}

fn plot(curve: &Curve, said: String) -> Html {
    let ((least, most), steps) = (scale(curve), curve.bounds.len() - 1);
    let x = |step: usize| LEFT + (RIGHT - LEFT) * step as f64 / steps as f64;
    let y = |value: f64| BOTTOM - 12.0 - (BOTTOM - 12.0 - TOP) * (value - least) / (most - least);
    let line = |from: usize, to: usize, bound: fn(&(f64, f64)) -> f64| {
        Vec::from_iter((from..=to).map(|step| format!("{:.1},{:.1}", x(step), y(bound(&curve.bounds[step]))))).join(" ")
    };
    html! {
        <svg viewBox={format!("0 0 {} {}", SIZE.0, SIZE.1)} role="img" aria-label={said}>
            for value in [least, (least + most) / 2.0, most] {
                <path class="rule" d={format!("M{LEFT} {:.1}H{RIGHT}", y(value))} />
                <text x={number(LEFT - 5.0)} y={number(y(value) + 3.5)} text-anchor="end">{figure(value)}</text>
            }
            for quarter in 0..=4 {
                <text x={number(x(steps * quarter / 4))} y={number(BOTTOM + 20.0)} text-anchor="middle">{format!("{}%", 25 * quarter)}</text>
            }
            <polyline class="limit" points={line(0, steps, |pair| pair.1)} />
            for stretch in &curve.stretches {
                <g class={colour(curve, stretch)}>
                    <title>{&stretch.action}</title>
                    <polyline points={line(stretch.from, stretch.to, |pair| pair.0)} />
                    <rect x={number(x(stretch.from))} y={number(BOTTOM)} width={number(x(stretch.to) - x(stretch.from))} height="7" />
                </g>
            }
        </svg>
    }
}

#[component]
pub fn ValueOverBelief(ShownProps { shown }: &ShownProps) -> Html {
    let answer = use_query(shown, Some(CurveOf));
    let (Some(Some(curve)), Some(value)) = (answer.as_deref(), &shown.value) else { return Html::default() };
    let ([left, right], steps) = (&curve.ends, curve.bounds.len() - 1);
    // The action changes somewhere in the step that leads to the first belief of a stretch.
    let share = |step: usize| format!("{:.0}%", 100.0 * (step as f64 - 0.5).max(0.0) / steps as f64);
    let (least, most) = scale(curve);
    let limit = match curve.bounds.iter().any(|pair| (pair.0 - pair.1).abs() > (most - least) / 100.0) {
        true => "No strategy does better than the dashed one.",
        false => "No strategy does visibly better.",
    };
    let [start, middle, end] = [0, steps / 2, steps].map(|step| figure(curve.bounds[step].0));
    let said = format!("What she can achieve: about {start} at 0%, {middle} at 50% and {end} at 100%.");
    let when = match curve.moves {
        0 => "At the start".to_owned(),
        moves if curve.seen == "nothing" => format!("After {}", count(moves, "move")),
        moves => format!("After {}, when she sees `{}`,", count(moves, "move"), curve.seen),
    };
    html! {
        <figure class="curve" aria-label="The value over her belief">
            <h3>{format!("The {}, by what she believes", value.quantity)}</h3>
            {plot(curve, said)}
            <p class="axis">{with_code(&format!("Her belief in `{right}`, against `{left}`"))}</p>
            <ul aria-label="The best action on each stretch">
                for stretch in curve.stretches.iter().take(MOST_LISTED).filter(|one| share(one.from) != share(one.to)) {
                    <li class={colour(curve, stretch)}><code>{&stretch.action}</code>{format!(" from about {} to {}", share(stretch.from), share(stretch.to))}</li>
                }
                if curve.stretches.len() > MOST_LISTED { <li>{format!("and {} more", curve.stretches.len() - MOST_LISTED)}</li> }
            </ul>
            <p class="faint">{with_code(&format!("{when} she can achieve the coloured line, by playing the action of that colour. {limit}"))}</p>
        </figure>
    }
}
