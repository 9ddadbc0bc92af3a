//! The upper bound: the fast informed bound, and the sawtooth over beliefs whose value is bounded (Hauskrecht, JAIR 2000).
//!
//! The value is convex. So a belief that is a share of a known one and a rest is worth at most that share of the known
//! value, and for the rest the values of its single states, which are the corners.

use serde::{Deserialize, Serialize};

use super::pomdp::{NONE, Pomdp, Weight, dot};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

const PROBES: usize = 4;

/// That the value of a point has fallen.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Entry {
    /// The point's states, modulo 64.
    mask: u64,
    /// How far it lay below the corners. It is 0 once the entry is out of date.
    gain: f64,
    /// Its likeliest states, each with the gain divided by its probability. They rule out most points without a look at
    /// their beliefs.
    probes: [(u32, f32); PROBES],
    point: u32,
    stamp: u32,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Log {
    /// By rising stamp.
    entries: Vec<Entry>,
    outdated: usize,
}

/// A point, and the share of a belief that it makes up.
#[derive(Clone, Copy)]
pub struct Cover {
    pub point: u32,
    pub share: f64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct UpperBound {
    /// For each row, the fast informed bound.
    informed: Vec<f64>,
    /// For each state of each block.
    pub corners: Vec<f64>,
    /// For each point, its belief with the likeliest state first.
    pub beliefs: Lists<Weight>,
    pub values: Vec<f64>,
    /// For each point, the stamp of its entry that is up to date.
    stamps: Vec<u32>,
    /// For each block.
    logs: Vec<Log>,
    clock: u32,
}

pub fn mask_of(belief: &[Weight]) -> u64 {
    belief.iter().fold(0, |mask, weight| mask | 1 << (weight.0 % 64))
}

impl UpperBound {
    /// `corners` bound the values of single states.
    pub fn new(pomdp: &Pomdp, corners: Vec<f64>) -> Self {
        let mut informed = pomdp.rewards.clone();
        for (index, step) in pomdp.moves.iter().enumerate() {
            let first =
                |outcome: u32| pomdp.blocks[pomdp.outcomes_of(index)[outcome as usize].block as usize].states.start;
            for row in step.rows.clone() {
                let next = pomdp.transitions[row].iter();
                let sum: f64 = next.map(|one| one.probability * corners[first(one.outcome) + one.to as usize]).sum();
                informed[row] = barred_if_undefined(informed[row] + sum);
            }
        }
        Self { informed, corners, logs: vec![Log::default(); pomdp.blocks.len()], ..Self::default() }
    }

    pub fn bytes(&self) -> usize {
        self.beliefs.bytes() + 64 * self.values.len() + 8 * self.informed.len() + 32 * self.logs.len()
    }

    /// Lowers the fast informed bound, in which she learns the state one move late, until it changes by less than that.
    pub fn inform(&mut self, pomdp: &Pomdp, tolerance: f64, budget: &mut Budget<'_>) -> Result<(), Stop> {
        loop {
            let mut change: f64 = 0.0;
            for block in pomdp.blocks.iter().rev() {
                let mut work = 0;
                for (place, state) in block.states.clone().enumerate() {
                    let mut best = f64::NEG_INFINITY;
                    for step in block.moves.clone() {
                        let row = pomdp.moves[step].rows.start + place;
                        let new = self.informed[row].min(self.informed_step(pomdp, step, row, &mut work));
                        change = change.max(self.informed[row] - new);
                        (self.informed[row], best) = (new, best.max(new));
                    }
                    self.corners[state] = self.corners[state].min(best);
                }
                budget.work(work)?;
            }
            if change < tolerance {
                return Ok(());
            }
        }
    }

    fn informed_step(&self, pomdp: &Pomdp, step: usize, row: usize, work: &mut usize) -> f64 {
        let mut total = pomdp.rewards[row];
        for same in pomdp.transitions[row].chunk_by(|a, b| a.outcome == b.outcome) {
            let block = &pomdp.blocks[pomdp.outcomes_of(step)[same[0].outcome as usize].block as usize];
            if let [only] = same {
                total += only.probability * self.corners[block.states.start + only.to as usize];
                *work += 12;
                continue;
            }
            let worth =
                |first: usize| same.iter().map(|one| one.probability * self.informed[first + one.to as usize]).sum();
            total += pomdp.moves[block.moves.clone()]
                .iter()
                .map(|next| worth(next.rows.start))
                .fold(f64::NEG_INFINITY, f64::max);
            *work += 12 + (4 + 2 * same.len()) * block.moves.len();
        }
        barred_if_undefined(total)
    }

    /// The fast informed bound on a move.
    #[inline]
    pub fn of_move(&self, pomdp: &Pomdp, step: usize, belief: &[Weight]) -> f64 {
        barred_if_undefined(dot(belief, &self.informed[pomdp.moves[step].rows.clone()]))
    }

    pub fn of_best_move(&self, pomdp: &Pomdp, block: usize, belief: &[Weight]) -> f64 {
        pomdp.blocks[block]
            .moves
            .clone()
            .map(|step| self.of_move(pomdp, step, belief))
            .fold(f64::NEG_INFINITY, f64::max)
    }

    /// Adds a point, which bounds nothing until it gets a value.
    pub fn add_point(&mut self, belief: &[Weight]) -> u32 {
        let first = self.beliefs.items().len();
        self.beliefs.push(belief.iter().copied());
        self.beliefs.items_mut()[first..].sort_by(|a, b| b.1.total_cmp(&a.1));
        self.values.push(f64::INFINITY);
        self.stamps.push(NONE);
        self.values.len() as u32 - 1
    }

    /// Lowers the value of a point. One that other points bound as well is not `useful`, and the sawtooth skips it.
    pub fn lower_point(&mut self, pomdp: &Pomdp, block: usize, point: u32, value: f64, is_useful: bool) {
        let (belief, log) = (&self.beliefs[point as usize], &mut self.logs[block]);
        self.values[point as usize] = value;
        let stamp = std::mem::replace(&mut self.stamps[point as usize], NONE);
        if let Ok(at) = log.entries.binary_search_by_key(&stamp, |entry| entry.stamp) {
            (log.entries[at].gain, log.entries[at].probes) = Default::default();
            log.outdated += 1;
        }
        if 4 * log.outdated > log.entries.len() {
            log.entries.retain(|entry| entry.gain > 0.0);
            log.outdated = 0;
        }
        let corners = &mut self.corners[pomdp.blocks[block].states.clone()];
        let gain = dot(belief, corners) - value;
        if let [(place, _)] = *belief {
            corners[place as usize] = value.min(corners[place as usize]);
        } else if is_useful && gain > 0.0 && gain.is_finite() && self.clock < NONE - 1 {
            self.clock += 1;
            self.stamps[point as usize] = self.clock;
            let probes = std::array::from_fn(|at| {
                let (place, weight) = belief[at % belief.len()];
                (place, ((gain / weight) as f32).next_up().min(f32::MAX))
            });
            log.entries.push(Entry { mask: mask_of(belief), gain, probes, point, stamp: self.clock });
        }
    }

    /// It rises whenever a point of the block falls.
    #[inline]
    pub fn stamp(&self, block: usize) -> u32 {
        self.logs[block].entries.last().map_or(0, |entry| entry.stamp)
    }

    /// The bound that a point, or none, gives with the corners.
    #[inline]
    pub fn through(&self, cover: Option<Cover>, corners: &[f64], by_corners: f64) -> f64 {
        let Some(Cover { point, share }) = cover.filter(|_| by_corners.is_finite()) else { return by_corners };
        by_corners - share * (dot(&self.beliefs[point as usize], corners) - self.values[point as usize])
    }

    /// Among the points that have fallen after a stamp, the one that takes most off the corners' bound, if that is more
    /// than `least`. `dense` has the probability of each state of the block, and `mask` those that are possible.
    pub fn cover(
        &self,
        (block, dense, mask): (usize, &[f64], u64),
        (after, mut least): (u32, f64),
        work: &mut usize,
    ) -> Option<Cover> {
        let entries = &self.logs[block].entries;
        let entries = &entries[entries.partition_point(|entry| entry.stamp <= after)..];
        let (mut best, mut steps) = (None, 0);
        // New entries tend to gain most, and a high bar ends the other comparisons early.
        'entries: for entry in entries.iter().rev() {
            let most = entry.probes.map(|(place, factor)| dense[place as usize] * f64::from(factor));
            // One branch for all tests, since each alone is hard to predict.
            if !most.iter().fold((entry.gain > least) & (entry.mask & !mask == 0), |all, &most| all & (most > least)) {
                continue;
            }
            let (needed, belief) = (least / entry.gain, &self.beliefs[entry.point as usize]);
            steps += 24;
            for &(place, weight) in belief {
                steps += 1;
                if dense[place as usize] <= needed * weight {
                    continue 'entries;
                }
            }
            let share =
                belief.iter().fold(1.0, |share: f64, &(place, weight)| share.min(dense[place as usize] / weight));
            steps += 2 * belief.len();
            (best, least) = (Some(Cover { point: entry.point, share }), share * entry.gain);
        }
        *work += 24 + 4 * entries.len() + 2 * steps;
        best
    }

    /// The bound on any belief.
    pub fn at(&self, pomdp: &Pomdp, block: usize, belief: &[Weight]) -> f64 {
        let corners = &self.corners[pomdp.blocks[block].states.clone()];
        let mut dense = vec![0.0; corners.len()];
        belief.iter().for_each(|&(place, weight)| dense[place as usize] = weight);
        let cover = self.cover((block, &dense, mask_of(belief)), (0, 0.0), &mut 0);
        self.of_best_move(pomdp, block, belief).min(self.through(cover, corners, dot(belief, corners)))
    }
}

/// A sum of both infinities has a move that may not be played.
#[inline]
pub fn barred_if_undefined(sum: f64) -> f64 {
    if sum.is_nan() { f64::NEG_INFINITY } else { sum }
}
