//! Where a controller goes next, told by as few of the values that she sees as settle it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::names::observation;
use crate::game::{Game, Observation};
use crate::language::vocabulary;
use crate::solution::machine::Draw;

/// The case that takes all that no other case does.
pub const OTHERWISE: &str = "otherwise";

/// Each state that some edges lead to, with the cases in which they do. There is no case if nothing that she sees
/// matters, and the state with the most cases comes last and has just "otherwise".
pub fn cases(game: &Game, edges: &[(Observation, usize)]) -> Vec<(usize, Vec<String>)> {
    if let [(_, to), ..] = edges
        && edges.iter().all(|edge| edge.1 == *to)
    {
        return vec![(*to, Vec::new())];
    }
    let model = vocabulary(game);
    let mut observer = model.map(|model| model.observer());
    let mut values =
        |seen: Observation| observer.as_mut()?(Some(game.members(seen)[0]).filter(|&state| game.is_open(state))?);
    let seen: Vec<_> = edges.iter().map(|edge| values(edge.0)).collect();
    let observables = model.map_or(&[][..], |model| model.observables());
    let settles = |kept: &[usize]| {
        let mut targets = FxHashMap::default();
        seen.iter().zip(edges).all(|(values, edge)| {
            let key = values.as_ref().map(|values| Vec::from_iter(kept.iter().map(|&at| &values[at])));
            key.is_none_or(|key| *targets.entry(key).or_insert(edge.1) == edge.1)
        })
    };
    let mut kept: Vec<_> = (0..observables.len()).collect();
    for dropped in 0..observables.len() {
        let rest: Vec<_> = kept.iter().copied().filter(|&at| at != dropped).collect();
        kept = if settles(&rest) { rest } else { kept };
    }
    let mut groups = BTreeMap::<usize, Vec<String>>::new();
    for (values, &(seen, to)) in seen.iter().zip(edges) {
        let facts = |values: &Vec<String>| {
            Vec::from_iter(kept.iter().map(|&at| format!("{} = {}", observables[at].name, values[at])))
        };
        let case = values.as_ref().map_or_else(|| observation(game, seen, 3), |values| facts(values).join(", "));
        let own = groups.entry(to).or_default();
        if !own.contains(&case) {
            own.push(case);
        }
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, own)| (own[0].is_empty(), own.len()));
    if let Some((_, own)) = groups.last_mut().filter(|(_, own)| own.len() > 1 || own[0].is_empty()) {
        *own = vec![OTHERWISE.to_owned()];
    }
    groups
}

/// The same in one line, with the memories counted from 1: `heard = zero → 2; otherwise → 1`.
pub fn next_memory(game: &Game, edges: &[(Observation, usize)]) -> String {
    // The memory that follows the target has no row.
    let ends = |to| edges.iter().all(|edge| edge.1 != to || game.inside_target(game.members(edge.0)));
    let name = |to: usize| if ends(to) { "won".to_owned() } else { (to + 1).to_string() };
    routes(game, edges, &name)
}

/// The [`cases`] in one line, where `name` says what a state is called.
pub fn routes(game: &Game, edges: &[(Observation, usize)], name: &dyn Fn(usize) -> String) -> String {
    let line = |(to, own): (usize, Vec<String>)| match own.is_empty() {
        true => name(to),
        false => format!("{} → {}", own.join(" or "), name(to)),
    };
    cases(game, edges).into_iter().map(line).collect::<Vec<_>>().join("; ")
}

/// What a machine does with an action: `play knock, then heard = zero → 2; otherwise → 1`.
pub fn rule(game: &Game, draw: &Draw, name: &dyn Fn(usize) -> String) -> String {
    let then = if draw.next.is_empty() { String::new() } else { format!(", then {}", routes(game, &draw.next, name)) };
    format!("play {}{then}", game.action_name(draw.action))
}
