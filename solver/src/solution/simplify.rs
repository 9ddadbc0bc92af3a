//! From the solver's rows to a short table: the choice of actions, the paper's Rules 1 and 2, and packing.
//!
//! Knowledge lies in one observation, so ranks matter only among that observation's rows.

use std::cmp::Reverse;

use crate::game::{Action, Game, Observation, State};
use crate::sets::antichain::Antichain;
use crate::sets::cell::{self, Cell, Log};
use crate::sets::compact;
use crate::sets::sparse::SparseCells;
use crate::solution::strategy::{self, Label, Strategy};
use crate::support::budget::{Budget, DEFAULT_MEMORY_MIB, Stop};
use crate::support::lists::Lists;
use crate::support::sort::sort;

#[derive(Clone, Copy)]
struct Row<'a> {
    rank: u32,
    action: Action,
    cell: &'a Cell,
}

/// Rows with the same key become one row of the table.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    rank: u32,
    action: Action,
    /// Keeps apart rows of one observation, whose union would hold knowledge that neither does.
    layer: u32,
}

/// How many rows an action has. The order prefers the count in the present observation.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Votes {
    in_observation: u32,
    in_table: u32,
}

/// Which of the rules to apply. Packing goes with any.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rules {
    None,
    /// Only Rule 2. An engine never makes a row that Rule 1 would drop.
    Second,
    All,
}

impl Rules {
    pub fn when(self, simplify: bool) -> Self {
        if simplify { self } else { Self::None }
    }
}

impl Strategy {
    /// The table after Rules 1 and 2 and packing. With any knowledge it plays only what this one may play.
    ///
    /// # Errors
    /// If the default memory budget does not suffice.
    pub fn simplified(&self, game: &Game) -> Result<Self, Stop> {
        let mut rows = Log::default();
        for strategy::Row { rank, action, cell } in self.rows() {
            for part in game.split(cell.iter().copied()) {
                let (observation, cell) = cell::of(game, &part);
                rows.push(Label { observation, rank, action }, &cell);
            }
        }
        table(game, &rows, Rules::All, &mut Budget::unwatched(DEFAULT_MEMORY_MIB))
    }
}

/// The table of an engine's rows. If some row of an observation is a [`compact`] list, its rows have distinct cells.
pub(crate) fn table(game: &Game, found: &Log<Label>, rules: Rules, budget: &mut Budget<'_>) -> Result<Strategy, Stop> {
    let simplify = rules != Rules::None;
    budget.hold(budget.progress.bytes.saturating_add(found.len().saturating_mul(64)))?;
    let (mut kept, mut states) = (Vec::with_capacity(found.len()), 0usize);
    apply_rules(game, found, rules, budget, |observation, rows| {
        for (same_rank, rank) in rows.chunk_by(|a, b| a.rank == b.rank).zip(1..) {
            for same_action in same_rank.chunk_by(|a, b| a.action == b.action) {
                for (row, layer) in same_action.iter().zip(0..) {
                    let rank = if simplify { rank } else { row.rank };
                    kept.push((Key { rank, action: row.action, layer }, observation, row.cell));
                    states = states.saturating_add(compact::len(row.cell, game.members(observation).len()));
                }
            }
        }
    })?;
    budget.reserve_states(states)?;
    pack(game, kept, simplify, budget)
}

/// The rows that Rule 2 leaves. It drops none that rows of greater ranks would have saved, so a solve may go on with
/// these.
pub(crate) fn thinned(game: &Game, found: &Log<Label>, budget: &mut Budget<'_>) -> Result<Log<Label>, Stop> {
    let mut kept = Log::default();
    apply_rules(game, found, Rules::Second, budget, |observation, rows| {
        rows.iter().for_each(|&Row { rank, action, cell }| kept.push(Label { observation, rank, action }, cell));
    })?;
    Ok(kept)
}

/// Shows `keep` the rows of each observation that the rules leave, by rank.
fn apply_rules<'a>(
    game: &Game,
    found: &'a Log<Label>,
    rules: Rules,
    budget: &mut Budget<'_>,
    mut keep: impl FnMut(Observation, &[Row<'a>]),
) -> Result<(), Stop> {
    let entries = found.since(0).zip(0u32..).map(|((label, _), index)| (label.observation.index(), index));
    let by_observation = Lists::grouped(game.observations().len(), entries);
    let mut votes = vec![Votes::default(); game.actions().len()];
    found.since(0).for_each(|(label, _)| votes[label.action.index()].in_table += 1);

    let mut rows = Vec::new();
    for (observation, indices) in game.observations().zip(by_observation.iter()) {
        let members = game.members(observation);
        rows.clear();
        let labelled = indices.iter().map(|&index| found.get(index as usize));
        rows.extend(labelled.map(|(label, cell)| Row { rank: label.rank, action: label.action, cell }));
        if cell::is_wide(members.len()) && rows.iter().any(|row| compact::is_list(row.cell, members.len())) {
            rows.sort_by_key(|row| (row.rank, row.action.0));
            if rules != Rules::None {
                sparse_rule_2(&mut rows, members, budget)?;
            }
        } else if rows.len() > 1 {
            choose_actions(&mut rows, &mut votes, budget)?;
            if rules != Rules::None && rows.len() > 1 {
                rows.chunk_by_mut(|a, b| a.rank == b.rank)
                    .for_each(|same| same.sort_by_cached_key(|row| Reverse(cell::len(row.cell))));
                if rules == Rules::All {
                    rule_1(&mut rows, members.len(), budget)?;
                }
                rule_2(&mut rows, budget)?;
                rows.sort_by_key(|row| (row.rank, row.action.0));
            }
        }
        keep(observation, &rows);
        budget.work(8 + rows.iter().map(|row| 8 + row.cell.len()).sum::<usize>())?;
    }
    Ok(())
}

/// Of the actions that serve one cell, keeps the one that serves most rows here, and then most in the whole table.
fn choose_actions<'a>(rows: &mut Vec<Row<'a>>, votes: &mut [Votes], budget: &mut Budget<'_>) -> Result<(), Stop> {
    let actions: Vec<_> = rows.iter().map(|row| row.action).collect();
    actions.iter().for_each(|action| votes[action.index()].in_observation += 1);
    let key = |row: &Row<'a>| (row.cell, Reverse(votes[row.action.index()]), row.action);
    let cost = 4 + rows[0].cell.len();
    // An engine finds them almost in this order.
    rows.sort_by_key(|row| row.rank);
    for same_rank in rows.chunk_by_mut(|a, b| a.rank == b.rank) {
        sort(same_rank, cost, |a, b| key(a).cmp(&key(b)), budget)?;
    }
    rows.dedup_by(|a, b| a.rank == b.rank && cell::same(a.cell, b.cell));
    actions.iter().for_each(|action| votes[action.index()].in_observation = 0);
    Ok(())
}

/// Rule 1: a row inside one of no greater rank is never needed. The rows come by rank, and then largest first.
fn rule_1(rows: &mut Vec<Row<'_>>, states: usize, budget: &mut Budget<'_>) -> Result<(), Stop> {
    let mut earlier = Antichain::new(states);
    let mut kept = 0;
    for index in 0..rows.len() {
        if earlier.insert(rows[index].cell) {
            rows[kept] = rows[index];
            kept += 1;
        }
        budget.work(2 * earlier.cost())?;
        budget.fits(earlier.bytes())?;
    }
    rows.truncate(kept);
    Ok(())
}

/// Rule 2: row `i` can go if a later row `j` with its action contains it, and every row `k` that meets it with
/// `rank_i <= rank_k <= rank_j` has that action too. The paper's strict bounds are unsound when ranks tie.
fn rule_2(rows: &mut Vec<Row<'_>>, budget: &mut Budget<'_>) -> Result<(), Stop> {
    // The rows from `kept` on are the survivors of the greater ranks.
    let (mut end, mut kept) = (rows.len(), rows.len());
    let mut survivors = Vec::new();
    while end > 0 {
        let start = rows[..end].iter().rposition(|row| row.rank < rows[end - 1].rank).map_or(0, |last| last + 1);
        for row in &rows[start..end] {
            let mut work = 0;
            let mut clashes = |other: &Row<'_>| {
                work += row.cell.len();
                other.action != row.action && cell::intersects(row.cell, other.cell)
            };
            let mut covering_rank = None;
            for later in &rows[kept..] {
                if covering_rank.is_some_and(|rank| later.rank > rank) {
                    break;
                } else if clashes(later) {
                    covering_rank = None;
                    break;
                } else if later.action == row.action && cell::is_subset(row.cell, later.cell) {
                    covering_rank = Some(later.rank);
                }
            }
            if covering_rank.is_none() || rows[start..end].iter().any(clashes) {
                survivors.push(*row);
            }
            budget.work(8 + work)?;
        }
        kept -= survivors.len();
        rows[kept..][..survivors.len()].copy_from_slice(&survivors);
        survivors.clear();
        end = start;
    }
    rows.drain(..kept);
    Ok(())
}

/// Rule 2 for small cells of a wide observation, which looks only at the rows that share a state. They come by rank.
fn sparse_rule_2(rows: &mut Vec<Row<'_>>, members: &[State], budget: &mut Budget<'_>) -> Result<(), Stop> {
    let (mut cells, mut states) = (SparseCells::default(), Vec::new());
    for row in &*rows {
        states.clear();
        compact::extend(&mut states, row.cell, members);
        cells.push(&states);
        budget.work(16 * states.len())?;
        budget.fits(cells.bytes())?;
    }
    let mut kept = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let (cell, mut work) = (cells.get(index), 0);
        let mut supersets = cells.supersets(cell).map(|other| &rows[other]);
        let is_covered =
            supersets.find(|other| other.rank > row.rank && other.action == row.action).is_some_and(|cover| {
                let meeting = cell.iter().flat_map(|&state| cells.holding(state)).map(|&other| &rows[other as usize]);
                let mut between =
                    meeting.inspect(|_| work += 2).filter(|other| (row.rank..=cover.rank).contains(&other.rank));
                between.all(|other| other.action == row.action)
            });
        kept.extend((!is_covered).then_some(*row));
        budget.work(work + cells.cost(cell))?;
    }
    *rows = kept;
    Ok(())
}

/// Writes out the rows by rank. With `merge`, rows of different observations that share a key become one.
fn pack(
    game: &Game,
    mut rows: Vec<(Key, Observation, &Cell)>,
    merge: bool,
    budget: &mut Budget<'_>,
) -> Result<Strategy, Stop> {
    let place = |&(key, observation, _): &(Key, Observation, &Cell)| {
        [key.rank, key.action.0, key.layer, observation.0].into_iter().fold(0, |all, part| all << 32 | u128::from(part))
    };
    if rows.len() < 1 << 20 {
        // They are in the order of their observations, and a stable sort is quickest on few keys.
        rows.sort_by_key(|row| place(row) >> 32);
    } else {
        sort(&mut rows, 1, |a, b| place(a).cmp(&place(b)), budget)?;
    }
    let (mut strategy, mut states) = (Strategy::default(), Vec::new());
    let (mut rank, mut last) = (0, None);
    for group in rows.chunk_by(|a, b| merge && a.0 == b.0) {
        let key = group[0].0;
        rank += u32::from(last.replace(key.rank) != Some(key.rank));
        states.clear();
        group.iter().for_each(|&(_, observation, cell)| compact::extend(&mut states, cell, game.members(observation)));
        if group.len() > 1 {
            states.sort_unstable();
        }
        strategy.push(rank, key.action, &states);
        budget.work(16 + group[0].2.len() + 2 * states.len())?;
    }
    Ok(strategy)
}
