//! A cell as a bit set over the states of one observation: mostly a single word.

use crate::game::{Game, Observation, State};

/// Bit `i` stands for the state at position `i` of the observation.
pub type Cell = [u64];

/// The words that a cell over that many states takes.
pub fn width(states: usize) -> usize {
    states.div_ceil(64).max(1)
}

/// Whether cells over that many states are so wide that it pays not to copy or scan them for the sake of a few states.
#[inline]
pub fn is_wide(states: usize) -> bool {
    states > 1024
}

/// Makes `cell` the empty cell over that many states.
#[inline]
pub fn reset(cell: &mut Vec<u64>, states: usize) {
    cell.clear();
    cell.resize(width(states), 0);
}

/// Makes `cell` the whole of that many states.
pub fn fill(cell: &mut Vec<u64>, states: usize) {
    cell.clear();
    cell.extend((0..width(states)).map(|word| last_bits(states - word * 64)));
}

/// A word with its lowest `count` bits set.
#[inline]
pub fn last_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

#[inline]
pub fn insert(cell: &mut Cell, position: usize) {
    cell[position / 64] |= 1 << (position % 64);
}

#[inline]
pub fn remove(cell: &mut Cell, position: usize) {
    cell[position / 64] &= !(1 << (position % 64));
}

#[inline]
pub fn contains(cell: &Cell, position: usize) -> bool {
    cell[position / 64] >> (position % 64) & 1 == 1
}

#[inline]
pub fn is_empty(cell: &Cell) -> bool {
    cell.iter().all(|&word| word == 0)
}

pub fn len(cell: &Cell) -> usize {
    cell.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline]
pub fn is_subset(small: &Cell, large: &Cell) -> bool {
    small.iter().zip(large).all(|(small, large)| small & !large == 0)
}

/// Compares word by word: for so few of them, calling `memcmp` costs more.
#[inline]
pub fn same(a: &Cell, b: &Cell) -> bool {
    a.iter().zip(b).all(|(a, b)| a == b)
}

#[inline]
pub fn intersects(a: &Cell, b: &Cell) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

/// Makes `out` the intersection of `a` and `b`.
#[inline]
pub fn meet(out: &mut Vec<u64>, a: &Cell, b: &Cell) {
    out.clear();
    out.extend(a.iter().zip(b).map(|(a, b)| a & b));
}

/// The positions in a cell, in rising order.
#[inline(always)]
pub fn positions(cell: &Cell) -> Positions<'_> {
    Positions { rest: cell, word: 0, end: 0 }
}

/// The iterator of [`positions`].
pub struct Positions<'a> {
    rest: &'a Cell,
    word: u64,
    /// The position after `word`'s last.
    end: usize,
}

impl Iterator for Positions<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            (self.word, self.rest) = self.rest.split_first().map(|(&word, rest)| (word, rest))?;
            self.end += 64;
        }
        let position = self.end - 64 + self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(position)
    }
}

/// The states of `domain` that the cell holds.
pub fn states(cell: &Cell, domain: &[State]) -> impl Iterator<Item = State> {
    positions(cell).map(|position| domain[position])
}

/// The cell of some states, which must share an observation other than SINK's.
pub fn of(game: &Game, states: &[State]) -> (Observation, Vec<u64>) {
    let observation = game.observation(states[0]);
    let mut cell = vec![0; width(game.members(observation).len())];
    states.iter().for_each(|&state| insert(&mut cell, game.position(state)));
    (observation, cell)
}

/// Makes `cell` the states of `domain` that pass the test.
pub fn select(cell: &mut Vec<u64>, domain: &[State], test: impl Fn(State) -> bool) {
    reset(cell, domain.len());
    for (position, _) in domain.iter().enumerate().filter(|&(_, &state)| test(state)) {
        insert(cell, position);
    }
}

/// A stack of cells of any widths, each with a label, in two allocations.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Log<T> {
    entries: Vec<(T, u32)>,
    words: Vec<u64>,
}

impl<T> Default for Log<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), words: Vec::new() }
    }
}

impl<T: Copy> Log<T> {
    pub fn with_capacity(cells: usize, words: usize) -> Self {
        Self { entries: Vec::with_capacity(cells), words: Vec::with_capacity(words) }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    #[inline]
    pub fn push(&mut self, label: T, cell: &Cell) {
        self.words.extend(cell.iter().copied());
        self.entries.push((label, self.words.len() as u32));
    }

    /// How many words the cells before that index take.
    #[inline]
    pub fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.entries[before].1 as usize)
    }

    #[inline]
    pub fn get(&self, index: usize) -> (T, &Cell) {
        let (label, end) = self.entries[index];
        (label, &self.words[self.start(index)..end as usize])
    }

    /// The entries from that index on.
    #[inline]
    pub fn since(&self, index: usize) -> impl DoubleEndedIterator<Item = (T, &Cell)> + Clone {
        (index..self.len()).map(|index| self.get(index))
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.words.truncate(self.start(len));
        self.entries.truncate(len);
    }

    pub fn bytes(&self) -> usize {
        self.entries.capacity() * size_of::<(T, u32)>() + self.words.capacity() * 8
    }
}
