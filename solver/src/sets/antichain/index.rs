//! The index of a large antichain: a binary tree with a [`Block`] of similar cells at each leaf.
//!
//! Each node has three bounds: the union of its cells, their intersection, and the size of the smallest. A query skips
//! the nodes whose bounds rule out an answer, so on a structured antichain it reads few blocks. The bounds are not
//! tightened when a cell is removed.

use multiversion::multiversion;
use smallvec::SmallVec;

use super::block::Block;
use super::column::SLOTS;
use crate::sets::cell::{self, Cell};

/// Marks a link to a block.
const LEAF: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
struct Node {
    /// A leaf's block, or the first of a fork's two children, which are neighbours.
    link: u32,
    least_size: u32,
}

/// One word of each of a node's sets.
#[derive(Clone, Copy, Debug)]
struct Word {
    in_some: u64,
    in_all: u64,
    /// A cell goes to a fork's second child if it differs from `typical` on `tested`.
    typical: u64,
    tested: u64,
}

#[inline(always)]
fn any(words: &[Word], cell: &Cell, test: impl Fn(&Word, u64) -> u64) -> bool {
    words.iter().zip(cell).any(|(word, &own)| test(word, own) != 0)
}

/// Which of a fork's children the cell belongs to.
#[inline(always)]
fn side(words: &[Word], cell: &Cell) -> u32 {
    any(words, cell, |word, own| (own ^ word.typical) & word.tested).into()
}

#[derive(Clone, Debug, Default)]
pub struct Index {
    states: usize,
    nodes: Vec<Node>,
    words: Vec<Word>,
    blocks: Vec<Block>,
    /// For each of the antichain's slots, its block times [`SLOTS`] plus its place there.
    locations: Vec<u32>,
    /// A running mean of the work of a query, times 16.
    work: usize,
}

impl Index {
    /// The index of these cells, which lie back to back.
    pub fn new(states: usize, cells: &[u64]) -> Self {
        let mut index = Self { states, blocks: vec![Block::new(states)], ..Self::default() };
        index.add_leaf(0);
        cells.chunks(cell::width(states)).for_each(|cell| index.push(cell, cells));
        index
    }

    pub fn bytes(&self) -> usize {
        self.blocks.len() * Block::bytes(self.states) + self.words.len() * size_of::<Word>() + self.locations.len() * 4
    }

    /// About how many word operations one query takes.
    #[inline]
    pub fn cost(&self) -> usize {
        24 + self.work / 16 + self.states / 8
    }

    /// Whether so many cells have left that a new index would be much smaller.
    pub fn is_sparse(&self) -> bool {
        self.blocks.len() > 1 + self.locations.len() / (SLOTS / 6)
    }

    fn add_leaf(&mut self, block: usize) {
        self.nodes.push(Node { link: LEAF | block as u32, least_size: u32::MAX });
        let empty = Word { in_some: 0, in_all: u64::MAX, typical: 0, tested: 0 };
        self.words.resize(self.words.len() + cell::width(self.states), empty);
    }

    /// Enters the cell in the next slot of `cells`.
    pub fn push(&mut self, cell: &Cell, cells: &[u64]) {
        self.locations.push(0);
        self.enter(0, self.locations.len() - 1, cell, cells);
    }

    fn enter(&mut self, mut node: usize, slot: usize, cell: &Cell, cells: &[u64]) {
        let block = loop {
            node = if let &[word] = cell { self.descend(node, &[word]) } else { self.descend(node, cell) };
            let block = (self.nodes[node].link - LEAF) as usize;
            if !self.blocks[block].is_full() {
                break block;
            }
            self.split(node, block, cells);
        };
        self.locations[slot] = (block * SLOTS + self.blocks[block].insert(slot, cell)) as u32;
    }

    /// Walks down to the cell's leaf and returns it, widening the bounds of each node on the way.
    #[inline(always)]
    fn descend(&mut self, mut place: usize, cell: &Cell) -> usize {
        let size = cell::len(cell) as u32;
        loop {
            let (node, words) = (&mut self.nodes[place], &mut self.words[place * cell.len()..][..cell.len()]);
            node.least_size = node.least_size.min(size);
            for (word, own) in words.iter_mut().zip(cell) {
                (word.in_some, word.in_all) = (word.in_some | own, word.in_all & own);
            }
            if node.link >= LEAF {
                return place;
            }
            place = (node.link + side(words, cell)) as usize;
        }
    }

    #[cold]
    fn split(&mut self, node: usize, block: usize, cells: &[u64]) {
        let full = std::mem::replace(&mut self.blocks[block], Block::new(self.states));
        let ((typical, tested), width) = (full.divide(), cell::width(self.states));
        for (word, test) in self.words[node * width..].iter_mut().zip(typical.into_iter().zip(tested)) {
            (word.typical, word.tested) = test;
        }
        self.nodes[node].link = self.nodes.len() as u32;
        self.add_leaf(block);
        self.add_leaf(self.blocks.len());
        self.blocks.push(Block::new(self.states));
        // Copying all the cells first lets their cache misses overlap.
        let slots = full.slots.iter().map(|&slot| slot as usize);
        let own: Vec<u64> = slots.clone().flat_map(|slot| &cells[slot * width..][..width]).copied().collect();
        slots.zip(own.chunks(width)).for_each(|(slot, cell)| self.enter(node, slot, cell, cells));
    }

    /// Takes out the cell in that slot, which the antichain's last cell then fills.
    pub fn swap_remove(&mut self, slot: usize, cell: &Cell) {
        let location = self.locations.swap_remove(slot) as usize;
        self.blocks[location / SLOTS].remove(location % SLOTS, cell);
        if let Some(&moved) = self.locations.get(slot) {
            self.blocks[moved as usize / SLOTS].slots[moved as usize % SLOTS] = slot as u32;
        }
    }

    /// The slot of some cell that contains `cell`.
    #[inline]
    pub fn superset(&self, cell: &Cell) -> Option<usize> {
        superset(self, cell, &mut 0)
    }

    /// Whether some cell contains `cell`. Its work goes into the estimate.
    #[inline]
    pub fn has_superset(&mut self, cell: &Cell) -> bool {
        let mut work = 0;
        let found = superset(self, cell, &mut work).is_some();
        self.work = self.work - self.work / 16 + work;
        found
    }

    /// The slots of the cells strictly inside `cell`, which none equals, in rising order.
    pub fn subsets(&mut self, cell: &Cell) -> Vec<usize> {
        let mut work = 0;
        let mut slots = subsets(self, cell, &mut work);
        // The estimate also prices superset queries, so it counts at least a walk down the tree.
        self.work = self.work - self.work / 16 + work.max(16 * self.nodes.len().ilog2() as usize);
        slots.sort_unstable();
        slots
    }

    /// A node's sets, which are as wide as the cell.
    #[inline(always)]
    fn words(&self, node: u32, cell: &Cell) -> &[Word] {
        &self.words[node as usize * cell.len()..][..cell.len()]
    }

    /// Whether the node's bounds leave room for an answer to [`Self::search`], for a cell of that size.
    #[inline(always)]
    fn may_answer(&self, node: u32, cell: &Cell, size: u32, flip: u64) -> bool {
        let words = self.words(node, cell);
        if flip == 0 {
            return !any(words, cell, |word, own| own & !word.in_some);
        }
        let shared = words.iter().zip(cell).map(|(word, own)| (word.in_some & own).count_ones()).sum();
        self.nodes[node as usize].least_size <= u32::min(shared, size - 1)
            && !any(words, cell, |word, own| word.in_all & !own)
    }

    /// Calls `found` with the slot of each cell that contains `cell` (`flip` 0) or lies inside it (`flip` all ones),
    /// until it returns true. The most similar cells come first.
    #[inline(always)]
    fn search(&self, cell: &Cell, flip: u64, work: &mut usize, mut found: impl FnMut(usize) -> bool) {
        let size = if flip == 0 { 0 } else { cell::len(cell) as u32 };
        let (mut next, mut later) = (self.may_answer(0, cell, size, flip).then_some(0), SmallVec::<[u32; 16]>::new());
        while let Some(node) = next.or_else(|| later.pop()) {
            let link = self.nodes[node as usize].link;
            *work += 8 + cell.len();
            if link < LEAF {
                let side = side(self.words(node, cell), cell);
                if self.may_answer(link + 1 - side, cell, size, flip) {
                    later.push(link + 1 - side);
                }
                next = self.may_answer(link + side, cell, size, flip).then_some(link + side);
                continue;
            }
            let block = &self.blocks[(link - LEAF) as usize];
            if let Some(places) = block.filter(cell, flip, work)
                && cell::positions(places.words().as_flattened()).any(|place| found(block.slots[place] as usize))
            {
                return;
            }
            next = None;
        }
    }
}

// Most cells are one word. Passing those as `&[word]` inlines a second copy of the search, which has no inner loops.

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn superset(index: &Index, cell: &Cell, work: &mut usize) -> Option<usize> {
    let mut first = None;
    let found = |slot| first.replace(slot).is_none();
    if let &[word] = cell {
        index.search(&[word], 0, work, found)
    } else {
        index.search(cell, 0, work, found)
    }
    first
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn subsets(index: &Index, cell: &Cell, work: &mut usize) -> Vec<usize> {
    let mut slots = Vec::new();
    let found = |slot| {
        slots.push(slot);
        false
    };
    if let &[word] = cell {
        index.search(&[word], !0, work, found)
    } else {
        index.search(cell, !0, work, found)
    }
    slots
}
