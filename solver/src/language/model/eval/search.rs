//! Finds the valuations in which a condition may hold, by bisecting the variables' ranges. A half in which it cannot hold
//! is dropped.

use super::bounds::Bounds;
use super::term::{Term, Terms};

type Range = (i64, i64);

/// A variable with more than one value.
#[derive(Clone, Copy)]
struct Open {
    variable: usize,
    start: Range,
    /// Its place among the terms of the condition, if that tests it.
    place: Option<usize>,
}

pub struct Search {
    /// Those that the condition tests come first, and are settled first.
    open: Vec<Open>,
    /// There are none if no open variable is tested.
    bounds: Option<Bounds>,
    values: Vec<i64>,
    /// Each is a place in `open`, with the range for that variable. Those before it have one value each.
    tasks: Vec<(usize, Range)>,
    /// How many of `open` may be narrower than at the start.
    narrowed: usize,
}

impl Search {
    /// `condition` is ascending, and ends with the condition itself. Each variable comes with its range.
    pub fn new(terms: &Terms, condition: &[Term], variables: impl Iterator<Item = (Term, Range)>) -> Self {
        let each = variables.enumerate().map(|(variable, (term, start))| Open {
            variable,
            start,
            place: condition.binary_search_by_key(&term.0, |other| other.0).ok(),
        });
        let all: Vec<_> = each.collect();
        let mut open: Vec<_> = all.iter().copied().filter(|one| one.start.0 < one.start.1).collect();
        open.sort_by_key(|one| one.place.is_none());
        let bounds = open.first().and_then(|first| first.place).map(|_| {
            let mut bounds = Bounds::new(terms, condition);
            all.iter()
                .filter_map(|one| one.place.zip(Some(one.start)))
                .for_each(|(at, start)| bounds.narrow(at, start));
            bounds
        });
        let tasks = vec![(0, open.first().map(|first| first.start).unwrap_or_default())];
        Self { values: all.iter().map(|one| one.start.0).collect(), open, bounds, tasks, narrowed: 0 }
    }

    /// Moves on to the next valuation that is not ruled out, and says whether there is one. `step` is told of the work,
    /// and can stop it.
    pub fn advance<E>(&mut self, mut step: impl FnMut(usize) -> Result<(), E>) -> Result<bool, E> {
        while let Some((at, (low, high))) = self.tasks.pop() {
            let Some(&Open { variable, place, .. }) = self.open.get(at) else { return Ok(true) };
            self.values[variable] = low;
            if let (Some(place), Some(bounds)) = (place, &mut self.bounds) {
                for later in self.open.get(at + 1..self.narrowed).unwrap_or_default() {
                    later.place.into_iter().for_each(|place| bounds.narrow(place, later.start));
                }
                self.narrowed = at + 1;
                bounds.narrow(place, (low, high));
                step(4 + bounds.update())?;
                if !bounds.may_hold() {
                    continue;
                }
            }
            let middle = low + (high - low) / 2;
            match low < high {
                true => self.tasks.extend([(at, (middle + 1, high)), (at, (low, middle))]),
                false => self.tasks.push((at + 1, self.open.get(at + 1).map(|next| next.start).unwrap_or_default())),
            }
        }
        Ok(false)
    }

    /// The value of each variable in the valuation at hand.
    pub fn values(&self) -> &[i64] {
        &self.values
    }

    /// Whether the condition is known to hold there, unless it faults.
    pub fn must_hold(&self) -> bool {
        self.bounds.as_ref().is_some_and(Bounds::must_hold)
    }
}
