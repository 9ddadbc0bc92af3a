//! The two bounds of a value over time, as they close in.

use alpaga::unstable::{figure, shown_interval};
use yew::prelude::*;

use crate::content::value::Point;
use crate::views::parts::words::milliseconds;

const SIZE: (f64, f64) = (170.0, 44.0);
/// Keeps the lines inside the frame.
const INSET: f64 = 3.0;

/// The values at the bottom and at the top. The first bounds are often so wide that all later ones would look alike.
fn scale(points: &[Point], last: Point) -> Option<(f64, f64)> {
    let early = points.iter().rposition(|point| point.ms <= last.ms / 20.0).unwrap_or(0);
    let finite = || points[early..].iter().flat_map(|point| [point.lower, point.upper]).filter(|one| one.is_finite());
    let (bottom, top) = (finite().reduce(f64::min)?, finite().reduce(f64::max)?);
    // An infinite bound runs along the edge, so the other must stay clear of it.
    let room = if top > bottom { (top - bottom) / 2.0 } else { 1.0 };
    let beyond = |bound: f64| if bound.is_finite() && top > bottom { 0.0 } else { room };
    Some((bottom - beyond(last.lower), top + beyond(last.upper)))
}

/// The corners of one bound's line. A bound holds until the next replaces it.
fn corners(points: &[Point], bound: fn(&Point) -> f64, (bottom, top): (f64, f64)) -> Vec<String> {
    let end = points.last().map_or(0.0, |last| last.ms).max(f64::MIN_POSITIVE);
    let y = |point: &Point| INSET + (SIZE.1 - 2.0 * INSET) * ((top - bound(point)) / (top - bottom)).clamp(0.0, 1.0);
    let corner = |ms: f64, point| format!("{:.1},{:.1}", SIZE.0 * ms / end, y(point));
    let steps = points.windows(2).flat_map(|pair| [corner(pair[1].ms, &pair[0]), corner(pair[1].ms, &pair[1])]);
    [corner(0.0, &points[0])].into_iter().chain(steps).chain(points.last().map(|last| corner(end, last))).collect()
}

/// While it is ahead of the verdict it names no bounds, so that the page never has two figures for one value.
pub fn plot(points: &[Point], precision: f64, is_ahead: bool) -> Html {
    let Some((last, scale)) = points.last().and_then(|&last| Some((last, scale(points, last)?))) else {
        return Html::default();
    };
    let (lower, upper) = (corners(points, |point| point.lower, scale), corners(points, |point| point.upper, scale));
    let band: Vec<_> = upper.iter().chain(lower.iter().rev()).map(String::as_str).collect();
    let bounds = if is_ahead { "still closing in".into() } else { shown_interval(last.bounds(), precision) };
    let now = format!("After {}: {bounds}", milliseconds(last.ms));
    let said = format!("The two bounds over time, on a scale from {} to {}", figure(scale.0), figure(scale.1));
    html! {
        <figure class="closing" aria-label="The bounds over time">
            <svg viewBox={format!("0 0 {} {}", SIZE.0, SIZE.1)} role="img" aria-label={said.clone()}>
                <title>{said}</title>
                <polygon points={band.join(" ")} />
                <polyline points={upper.join(" ")} />
                <polyline points={lower.join(" ")} />
            </svg>
            <figcaption>{"Both bounds over time"}<br />{now}</figcaption>
        </figure>
    }
}
