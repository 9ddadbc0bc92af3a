//! A sort that a time limit can interrupt, and the inclusion of sorted lists.

use std::cmp::Ordering;

use super::budget::{Budget, Stop};

/// The most work that is sorted in one uninterrupted piece: some tens of milliseconds.
const PIECE: usize = 1 << 20;

/// Sorts items that take `cost` word operations to compare. Equal items may change places.
pub fn sort<T>(
    items: &mut [T],
    cost: usize,
    order: impl Fn(&T, &T) -> Ordering + Copy,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let work = items.len().saturating_mul(cost + 4);
    if work <= PIECE || items.len() < 4 {
        items.sort_unstable_by(order);
        return budget.work(work);
    } else if !items.is_sorted_by(|a, b| order(a, b).is_le()) {
        let (low, _, high) = items.select_nth_unstable_by(items.len() / 2, order);
        budget.work(work.min(1 << 30))?;
        sort(low, cost, order, budget)?;
        sort(high, cost, order, budget)?;
    }
    Ok(())
}

/// Whether each item of one strictly rising list is in another.
#[inline]
pub fn is_sorted_subset<T: Ord>(small: &[T], large: &[T]) -> bool {
    if small.len() > large.len() {
        return false;
    } else if 16 * small.len() < large.len() {
        return small.iter().all(|item| large.binary_search(item).is_ok());
    }
    let mut rest = large.iter();
    small.iter().all(|item| rest.find(|other| *other >= item) == Some(item))
}
