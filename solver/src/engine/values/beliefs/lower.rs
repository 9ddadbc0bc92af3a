//! The lower bound: α-vectors, each with the plan whose values it lists.

use multiversion::multiversion;
use serde::{Deserialize, Serialize};

use super::pomdp::{NONE, Pomdp, Weight};
use crate::support::lists::Lists;

/// So many vectors are interleaved, so that one pass over a belief serves them all in the vector units.
const LANES: usize = 8;

/// The nodes of a controller. A plan draws among some moves of its block, and has a next plan for each outcome.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Plans {
    /// For each of a plan's moves, its number and then those next plans.
    words: Lists<u32>,
    blocks: Vec<u32>,
}

impl Plans {
    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    pub fn push(&mut self, block: usize, words: impl IntoIterator<Item = u32>) -> u32 {
        self.words.push(words);
        self.blocks.push(block as u32);
        self.len() as u32 - 1
    }

    pub fn block(&self, plan: u32) -> usize {
        self.blocks[plan as usize] as usize
    }

    /// Each move with its next plans.
    pub fn draws<'a>(&'a self, pomdp: &'a Pomdp, plan: u32) -> impl Iterator<Item = (usize, &'a [u32])> + Clone {
        let mut words = &self.words[plan as usize];
        std::iter::from_fn(move || {
            let (&step, rest) = words.split_first()?;
            let next;
            (next, words) = rest.split_at(pomdp.moves[step as usize].outcomes.len());
            Some((step as usize, next))
        })
    }
}

/// The vectors of one block.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Vectors {
    /// For each [`LANES`] vectors, an entry for each state. Unused lanes hold −∞.
    tiles: Vec<[f64; LANES]>,
    /// The plan of each vector, ascending.
    plans: Vec<u32>,
    /// The plan for an outcome that the belief at hand rules out.
    fallback: u32,
    /// How many of that plan's values are finite, and their sum.
    merit: (usize, f64),
    /// How many vectors the last pruning left.
    kept: usize,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct LowerBound {
    pub plans: Plans,
    blocks: Vec<Vectors>,
    /// The plans below this number are never pruned, since the search might not find them again.
    pub seeds: u32,
    entries: usize,
}

/// The first vector that beats `least` by the most, with its value.
#[multiversion(targets("x86_64+avx2"))]
fn best_lane(tiles: &[[f64; LANES]], states: usize, belief: &[Weight], mut least: f64) -> Option<(usize, f64)> {
    let mut best = None;
    for (tile, first) in tiles.chunks_exact(states).zip((0..).step_by(LANES)) {
        let mut sums = [0.0; LANES];
        for &(place, weight) in belief {
            let values = &tile[place as usize];
            for lane in 0..LANES {
                sums[lane] += weight * values[lane];
            }
        }
        if sums.iter().fold(false, |any, &sum| any | (sum > least)) {
            for (lane, &sum) in sums.iter().enumerate() {
                if sum > least {
                    (best, least) = (Some(first + lane), sum);
                }
            }
        }
    }
    best.map(|best| (best, least))
}

impl LowerBound {
    pub fn new(pomdp: &Pomdp) -> Self {
        Self { blocks: vec![Vectors { fallback: NONE, ..Vectors::default() }; pomdp.blocks.len()], ..Self::default() }
    }

    pub fn bytes(&self) -> usize {
        8 * self.entries + self.plans.words.bytes() + 96 * self.blocks.len()
    }

    /// Adds the vector of a plan, which must be newer than any that has one in its block.
    pub fn insert(&mut self, plan: u32, values: &[f64]) {
        let own = &mut self.blocks[self.plans.block(plan)];
        let lane = own.plans.len() % LANES;
        if lane == 0 {
            own.tiles.resize(own.tiles.len() + values.len(), [f64::NEG_INFINITY; LANES]);
            self.entries += LANES * values.len();
        }
        let first = own.tiles.len() - values.len();
        own.tiles[first..].iter_mut().zip(values).for_each(|(entry, &value)| entry[lane] = value);
        own.plans.push(plan);
        let finite = values.iter().filter(|value| value.is_finite());
        let merit = (finite.clone().count(), finite.sum());
        if own.fallback == NONE || merit > own.merit {
            (own.fallback, own.merit) = (plan, merit);
        }
    }

    pub fn fallback(&self, block: usize) -> u32 {
        self.blocks[block].fallback
    }

    /// The newest plan of a block that has a vector.
    #[inline]
    pub fn newest(&self, block: usize) -> u32 {
        self.blocks[block].plans.last().copied().unwrap_or(0)
    }

    /// Reads the vector of a plan, unless that has been pruned.
    #[inline]
    pub fn vector(&self, pomdp: &Pomdp, plan: u32) -> Option<Vector<'_>> {
        let block = self.plans.block(plan);
        let (own, states) = (&self.blocks[block], pomdp.blocks[block].states.len());
        let at = own.plans.binary_search(&plan).ok()?;
        Some(Vector { tile: &own.tiles[at / LANES * states..][..states], lane: at % LANES })
    }

    /// The best plan for a belief and its value, among the plans from `first` on that beat `least`.
    #[inline]
    pub fn best(
        &self,
        pomdp: &Pomdp,
        (block, belief): (usize, &[Weight]),
        (first, least): (u32, f64),
        work: &mut usize,
    ) -> Option<(u32, f64)> {
        let (own, states) = (&self.blocks[block], pomdp.blocks[block].states.len());
        let skipped = own.plans.partition_point(|&plan| plan < first) / LANES;
        *work += 24 + (own.plans.len().div_ceil(LANES) - skipped) * (4 + 3 * belief.len());
        let (at, value) = best_lane(&own.tiles[skipped * states..], states, belief, least)?;
        Some((own.plans[skipped * LANES + at], value))
    }

    /// Whether a block's vectors have doubled since they were last pruned.
    pub fn is_crowded(&self, block: usize) -> bool {
        self.blocks[block].plans.len() >= 2 * self.blocks[block].kept.max(2 * LANES)
    }

    /// Keeps the vectors of these plans, and no other that the block can do without. Their plans stay, as others may
    /// lead to them.
    pub fn prune(&mut self, pomdp: &Pomdp, block: usize, mut wanted: Vec<u32>) {
        wanted.sort_unstable();
        let (own, states) = (&mut self.blocks[block], pomdp.blocks[block].states.len());
        let mut kept = 0;
        for at in 0..own.plans.len() {
            let plan = own.plans[at];
            if plan < self.seeds || plan == own.fallback || wanted.binary_search(&plan).is_ok() {
                for place in 0..states {
                    own.tiles[kept / LANES * states + place][kept % LANES] =
                        own.tiles[at / LANES * states + place][at % LANES];
                }
                own.plans[kept] = plan;
                kept += 1;
            }
        }
        let size = kept.div_ceil(LANES) * states;
        self.entries -= LANES * (own.tiles.len() - size);
        own.tiles.truncate(size);
        own.tiles[kept / LANES * states..].iter_mut().for_each(|entry| entry[kept % LANES..].fill(f64::NEG_INFINITY));
        own.plans.truncate(kept);
        own.kept = kept;
    }
}

/// One lane of a tile.
#[derive(Clone, Copy)]
pub struct Vector<'a> {
    tile: &'a [[f64; LANES]],
    lane: usize,
}

impl Vector<'_> {
    #[inline]
    pub fn at(self, place: u32) -> f64 {
        self.tile[place as usize][self.lane % LANES]
    }
}
