//! A picture in sentences.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::sheet::{Placed, is_word};
use crate::report::phrases::count;
use crate::report::tell::figures::percent_words;

/// A sentence names this many places, and a description has this many sentences on what moves or on the scenery.
const MOST_PLACES: usize = 8;
const MOST_SENTENCES: usize = 12;

/// What she is sure of, what may be, and what is really so; then the scenery.
pub(super) fn describe(placed: &[Placed]) -> String {
    let fixed = placed.iter().filter(|one| one.is_scenery && one.mark.text != "·");
    let scenery: FxHashMap<_, _> = fixed.map(|one| ((one.mark.x, one.mark.y), &one.mark.text)).collect();
    let place = |one: &&Placed| {
        let (x, y) = (one.mark.x, one.mark.y);
        let on = scenery.get(&(x, y)).map(|text| format!(" on {text}"));
        let beside = scenery.get(&(x.wrapping_add(1), y)).filter(|text| is_word(text));
        let near = on.or(beside.map(|text| format!(" beside “{text}”"))).filter(|_| !one.is_scenery);
        format!("({x}, {y}){}", near.unwrap_or_default())
    };
    let places = |group: &[&Placed], are_sure: bool| {
        let rest = group.len().saturating_sub(MOST_PLACES);
        let told = |one: &&Placed| match one.percent.filter(|_| !are_sure) {
            Some(percent) => format!("{} with probability {}", place(one), percent_words(percent)),
            None => place(one),
        };
        let named = group.iter().take(MOST_PLACES).map(told).chain((rest > 0).then(|| count(rest, "more place")));
        named.collect::<Vec<_>>().join(if are_sure { " and " } else { " or " })
    };
    let mut sorted: Vec<_> = placed.iter().filter(|one| one.mark.text != "·").collect();
    sorted.sort_by_key(|one| (one.is_scenery, !one.mark.solid, &one.mark.text, Reverse(one.percent)));
    let groups = sorted
        .chunk_by(|a, b| a.mark.text == b.mark.text && a.mark.solid == b.mark.solid && a.is_scenery == b.is_scenery);
    let (fixed, changing): (Vec<_>, Vec<_>) = groups.partition(|group| group[0].is_scenery);
    let sentence = |group: &&[&Placed]| {
        let (text, real) = (&group[0].mark.text, group.iter().copied().filter(|one| one.is_true).collect::<Vec<_>>());
        match group[0].mark.solid {
            true if group[0].is_scenery => format!("{text} stands at {}.", places(group, true)),
            true => format!("{text} is surely at {}.", places(group, true)),
            false if real.is_empty() => format!("{text} may be at {}.", places(group, false)),
            false => {
                format!("{text} may be at {}, and is really at {}.", places(group, false), places(&real, true))
            }
        }
    };
    let told = |groups: Vec<&[&Placed]>| {
        let rest = groups.len().saturating_sub(MOST_SENTENCES);
        let rest = (rest > 0).then(|| format!("And {}.", count(rest, "more mark")));
        groups.iter().take(MOST_SENTENCES).map(sentence).chain(rest).collect::<Vec<_>>()
    };
    if sorted.is_empty() { "The board is empty.".to_owned() } else { [told(changing), told(fixed)].concat().join(" ") }
}
