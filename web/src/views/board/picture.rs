//! A picture as SVG. Only attributes place things, since a course page may forbid inline styles.

use std::collections::BTreeMap;

use alpaga::report::board::{Area, Picture, Shape};
use alpaga::unstable::percent_words;
use yew::prelude::*;

/// A small board is enlarged up to this many times, and towards this size.
const MOST_SCALE: f64 = 1.8;
const ROOM: (f64, f64) = (520.0, 340.0);

/// A mark smaller than this has no room for its probability.
const LEAST_LABELLED: f64 = 30.0;

fn number(value: f64) -> String {
    format!("{value:.1}")
}

fn rectangle(Area { x, y, width, height }: Area, inset: f64) -> Html {
    let [x, y, width, height] = [x + inset, y + inset, width - 2.0 * inset, height - 2.0 * inset].map(number);
    html! { <rect {x} {y} {width} {height} rx="4" /> }
}

/// How strongly a probability is shaded. Small ones are set further apart, since a wide belief has only those.
fn shade(percent: u8) -> f64 {
    0.6 * (f64::from(percent) / 100.0).sqrt()
}

pub(super) fn short_percent(percent: u8) -> String {
    percent_words(percent).replace("under ", "<").replace("over ", ">")
}

fn mark(key: String, shape: &Shape) -> Html {
    let (x, y) = shape.anchor();
    let class = classes!(
        "mark",
        if shape.solid { "solid" } else { "maybe" },
        shape.is_true.then_some("true"),
        shape.is_scenery.then_some("scenery"),
        shape.is_word.then_some("long")
    );
    let area = Area { x: shape.area.x - x, y: shape.area.y - y, ..shape.area };
    html! {
        <g {key} {class} transform={format!("translate({x:.1} {y:.1})")}>
            if let Some(percent) = shape.percent {
                <title>{format!("Probability {}", percent_words(percent))}</title>
                <g class="shade" fill-opacity={format!("{:.2}", shade(percent))}>{rectangle(area, 2.0)}</g>
            }
            if !shape.solid { {rectangle(area, 2.0)} }
            <text y={number(shape.size * 0.35)} font-size={number(shape.size)} text-anchor={if shape.is_word { "start" } else { "middle" }}>
                {shape.text.clone()}
            </text>
            if let Some(percent) = shape.percent.filter(|_| area.width.min(area.height) >= LEAST_LABELLED) {
                <text class="percent" x={number(area.x + area.width - 3.0)} y={number(area.y + area.height - 4.0)}>{short_percent(percent)}</text>
            }
        </g>
    }
}

pub fn drawn(picture: &Picture, is_thumbnail: bool) -> Html {
    let Picture { width, height, .. } = *picture;
    let scale = (ROOM.0 / width).min(ROOM.1 / height).clamp(1.0, MOST_SCALE);
    // A mark that she is sure of keeps its element from round to round, and so glides. The others fade in.
    let (mut gliding, mut fixed) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for shape in &picture.shapes {
        if shape.solid && !shape.is_scenery { gliding.entry(&shape.text).or_default() } else { &mut fixed }.push(shape);
    }
    gliding.values_mut().for_each(|same| same.sort_by_key(|shape| shape.area.x as i64));
    let gliding = gliding
        .iter()
        .flat_map(|(text, same)| same.iter().enumerate().map(move |(nth, shape)| mark(format!("{nth} {text}"), shape)));
    let fixed = fixed.iter().map(|shape| mark(format!("{} {} {}", shape.area.x, shape.area.y, shape.text), shape));
    html! {
        <svg class="picture" viewBox={format!("0 0 {width} {height}")} width={number(width * scale)} height={number(height * scale)}
            role={(!is_thumbnail).then_some("img")} aria-label={(!is_thumbnail).then(|| picture.description.clone())} aria-hidden={is_thumbnail.then_some("true")}>
            <g class="tiles">{for picture.tiles.iter().map(|&tile| rectangle(tile, 1.0))}</g>
            <g>{for fixed}</g>
            <g>{for gliding}</g>
        </svg>
    }
}
