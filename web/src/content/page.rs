//! One page of a long list.

use serde::{Deserialize, Serialize};

/// A list shows this many items at a time, unless they are large.
const ITEMS: usize = 100;

/// The page that the user has turned to. It holds until the list has another length, or another item to reveal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Turned {
    total: usize,
    size: usize,
    revealed: Option<usize>,
    pub number: usize,
}

impl Turned {
    /// How many items the whole list has.
    pub fn total(self) -> usize {
        self.total
    }

    /// The index of the page's first item.
    pub fn first(self) -> usize {
        self.number * self.size
    }

    pub fn last_number(self) -> usize {
        self.total.saturating_sub(1) / self.size
    }

    #[must_use]
    pub fn to(self, number: usize) -> Self {
        Self { number: number.min(self.last_number()), ..self }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Page<T> {
    pub items: Vec<T>,
    pub place: Turned,
}

impl<T> Page<T> {
    /// The page that was turned to, or else that of the `revealed` item. `item` makes one from its index in the list.
    pub fn of(total: usize, revealed: Option<usize>, turned: Option<Turned>, item: impl FnMut(usize) -> T) -> Self {
        Self::sized(ITEMS, total, revealed, turned, item)
    }

    /// The same with `size` items on a page.
    pub fn sized(
        size: usize,
        total: usize,
        revealed: Option<usize>,
        turned: Option<Turned>,
        item: impl FnMut(usize) -> T,
    ) -> Self {
        let turned = turned.filter(|turned| (turned.total, turned.revealed) == (total, revealed));
        let place = turned.unwrap_or(Turned { total, size, revealed, number: revealed.unwrap_or(0) / size });
        Self { items: (place.first()..total.min(place.first() + size)).map(item).collect(), place }
    }
}

/// The first few of some items, and how many there are.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Few<T> {
    pub items: Vec<T>,
    pub total: usize,
}

impl<T> Few<T> {
    pub fn of(items: impl ExactSizeIterator<Item = T>, most: usize) -> Self {
        Self { total: items.len(), items: items.take(most).collect() }
    }

    /// How many are left out.
    pub fn rest(&self) -> usize {
        self.total - self.items.len()
    }
}
