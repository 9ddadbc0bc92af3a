//! The minimal sets that pass a test.
//!
//! Where every larger set passes too, this is "dualize and advance" (Gunopulos, Khardon, Mannila and Toivonen, PODS 1997). A minimal set that is still
//! unknown lies inside a largest set that contains none of the known ones, so only those are tried, and one that passes
//! is shrunk. The tests thus favour large sets.

use super::budget::{Budget, Stop};

/// For each item, whether it is in the set.
pub type Set = Vec<bool>;

pub fn is_subset(small: &[bool], large: &[bool]) -> bool {
    small.iter().zip(large).all(|(small, large)| small <= large)
}

/// Shows `found` each minimal set of that many items that passes, once.
pub fn minimal_sets(
    items: usize,
    budget: &mut Budget<'_>,
    mut passes: impl FnMut(&[bool], &mut Budget<'_>) -> Result<bool, Stop>,
    mut found: impl FnMut(&[bool]),
) -> Result<(), Stop> {
    // `untried` and `failed` together are the maximal sets that contain no set found so far.
    let (mut untried, mut failed) = (vec![vec![true; items]], Vec::<Set>::new());
    while let Some(mut set) = untried.last().cloned() {
        if !passes(&set, budget)? {
            failed.extend(untried.pop());
            continue;
        }
        for item in 0..items {
            if std::mem::take(&mut set[item]) {
                set[item] = failed.iter().any(|large| is_subset(&set, large)) || !passes(&set, budget)?;
            }
        }
        found(&set);
        let (spoilt, kept): (Vec<_>, Vec<_>) = untried.into_iter().partition(|large| is_subset(&set, large));
        untried = kept;
        for large in spoilt {
            for item in (0..items).filter(|&item| set[item]) {
                let mut smaller = large.clone();
                smaller[item] = false;
                if !untried.iter().chain(&failed).any(|other| is_subset(&smaller, other)) {
                    untried.push(smaller);
                }
                let bytes = (untried.len() + failed.len()) * (items + 32);
                budget.work(bytes / 8).and_then(|()| budget.hold(bytes))?;
            }
        }
    }
    Ok(())
}

/// The same for any test. It tries every set that has no subset which passes, the smallest first.
pub fn minimal_sets_by_size(
    items: usize,
    budget: &mut Budget<'_>,
    mut passes: impl FnMut(&[bool], &mut Budget<'_>) -> Result<bool, Stop>,
    mut found: impl FnMut(&[bool]),
) -> Result<(), Stop> {
    let (mut untried, mut minimal) = (std::collections::VecDeque::from([vec![false; items]]), Vec::<Set>::new());
    while let Some(set) = untried.pop_front() {
        budget.work(items * (items + minimal.len())).and_then(|()| budget.hold(untried.len() * (items + 32)))?;
        if minimal.iter().any(|small| is_subset(small, &set)) {
            continue;
        } else if passes(&set, budget)? {
            found(&set);
            minimal.push(set);
            continue;
        }
        let later = set.iter().rposition(|&has| has).map_or(0, |last| last + 1)..items;
        untried.extend(later.map(|added| (0..items).map(|item| set[item] || item == added).collect()));
    }
    Ok(())
}
