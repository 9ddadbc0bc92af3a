//! The value over one constant. The row of instances below it has the same figures as text.

use alpaga::driver::{Axis, Value};
use yew::prelude::*;

use super::scale::Scale;

/// So many values of the constant are labelled at most.
const MOST_LABELS: usize = 6;
/// Bounds that are closer than this share of the height are drawn as one point.
const LEAST_GAP: f64 = 0.01;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub axis: Axis,
    /// One for each of its values, as far as they are known.
    pub values: Vec<Option<Value>>,
    pub marked: Option<usize>,
}

fn percent(share: f64) -> String {
    format!("{:.2}%", 100.0 * share)
}

#[component]
pub fn Plot(Props { axis, values, marked }: &Props) -> Html {
    let (scale, ticks) = Scale::of(values.iter().flatten()).ticked();
    let x = |index: usize| percent((index as f64 + 0.5) / values.len() as f64);
    let y = |number: f64| percent(1.0 - scale.share(number));
    let is_apart = |value: &Value| {
        scale.share(value.upper) - scale.share(value.lower) > LEAST_GAP
            || value.lower.is_finite() != value.upper.is_finite()
    };
    let line = |bound: fn(Value) -> f64| {
        let ends =
            values.windows(2).enumerate().filter_map(|(index, pair)| Some((index, bound(pair[0]?), bound(pair[1]?))));
        let finite = ends.filter(|(_, from, to)| from.is_finite() && to.is_finite());
        finite.map(|(index, from, to)| html! { <line class="curve" x1={x(index)} y1={y(from)} x2={x(index + 1)} y2={y(to)} /> }).collect::<Html>()
    };
    let point = |index: usize, bound: f64| match bound.is_finite() {
        true => html! { <circle cx={x(index)} cy={y(bound)} r={if values.len() > 40 { "1.5" } else { "3" }} /> },
        false => {
            html! { <text class="endless" x={x(index)} y={y(bound)} dy="4">{if bound > 0.0 { "∞" } else { "−∞" }}</text> }
        }
    };
    let known = || values.iter().enumerate().filter_map(|(index, value)| Some((index, (*value)?)));
    let has_gaps = values.iter().flatten().any(is_apart);
    html! {
        <figure class="over">
            <svg role="img" aria-label={format!("A plot of the value over {}. Its figures follow.", axis.name)}>
                for (tick, label) in &ticks {
                    <line class="rule" x1="0" x2="100%" y1={y(*tick)} y2={y(*tick)} />
                    <text class="tick" x="-6" y={y(*tick)} dy="4">{label}</text>
                }
                if let Some(index) = marked.filter(|&index| index < values.len()) {
                    <line class="marked" x1={x(index)} x2={x(index)} y1="0" y2="100%" />
                }
                for (index, value) in known().filter(|pair| is_apart(&pair.1)) {
                    <line class="gap" x1={x(index)} x2={x(index)} y1={y(value.lower)} y2={y(value.upper)} />
                }
                {line(|value| value.lower)}
                if has_gaps { {line(|value| value.upper)} }
                for (index, value) in known() {
                    {point(index, value.lower)}
                    if is_apart(&value) { {point(index, value.upper)} }
                }
                for (index, label) in axis.values.iter().enumerate().step_by(values.len().div_ceil(MOST_LABELS)) {
                    <text x={x(index)} y="100%" dy="17">{label}</text>
                }
            </svg>
            <figcaption>
                <code>{&axis.name}</code>
                if has_gaps { {" · A bar joins two bounds, and the value lies between them."} }
            </figcaption>
        </figure>
    }
}
