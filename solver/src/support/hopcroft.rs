//! Hopcroft's algorithm, for machines whose transitions are partial.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::budget::{Budget, Stop};

/// The class of each state, given their outputs and the labelled transitions into each.
///
/// Every initial class is used as a splitter. That separates a state that lacks a transition from one that has it.
pub fn classes<O: Hash + Eq>(
    outputs: impl Iterator<Item = O>,
    incoming: &[Vec<(u64, usize)>],
    budget: &mut Budget<'_>,
) -> Result<Vec<usize>, Stop> {
    let (mut members, mut by_output) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
    // Each state's class, and its place among that class's members.
    let mut locations = Vec::new();
    for (index, output) in outputs.enumerate() {
        let class = *by_output.entry(output).or_insert(members.len());
        members.resize(members.len().max(class + 1), Vec::new());
        locations.push((class, members[class].len()));
        members[class].push(index);
    }
    refine(members, locations, incoming, budget)
}

fn refine(
    mut members: Vec<Vec<usize>>,
    mut locations: Vec<(usize, usize)>,
    incoming: &[Vec<(u64, usize)>],
    budget: &mut Budget<'_>,
) -> Result<Vec<usize>, Stop> {
    let (mut splitters, mut waits) = ((0..members.len()).collect::<Vec<_>>(), vec![true; members.len()]);
    while let Some(splitter) = splitters.pop() {
        waits[splitter] = false;
        let mut sources: Vec<_> = members[splitter].iter().flat_map(|&state| &incoming[state]).copied().collect();
        budget.work(16 + 32 * sources.len())?;
        sources.sort_unstable();
        for sources in sources.chunk_by(|a, b| a.0 == b.0) {
            let mut touched: Vec<_> = sources.iter().map(|source| (locations[source.1].0, source.1)).collect();
            touched.sort_unstable();
            for leaving in touched.chunk_by(|a, b| a.0 == b.0) {
                let (old, new) = (leaving[0].0, members.len());
                if leaving.len() == members[old].len() {
                    continue;
                }
                for (place, &(_, state)) in leaving.iter().enumerate() {
                    let gap = std::mem::replace(&mut locations[state], (new, place)).1;
                    members[old].swap_remove(gap);
                    members[old].get(gap).into_iter().for_each(|&moved| locations[moved].1 = gap);
                }
                members.push(leaving.iter().map(|pair| pair.1).collect());
                waits.push(false);
                let next = if waits[old] || leaving.len() <= members[old].len() { new } else { old };
                waits[next] = true;
                splitters.push(next);
            }
        }
    }
    Ok(locations.into_iter().map(|location| location.0).collect())
}
