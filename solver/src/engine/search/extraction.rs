//! From the memo of a search to a [`Solution`], whose table has rows only for knowledge that her strategy meets.

use super::arena::{Arena, Objective};
use super::depth_first::{Memo, UNBOUNDED, Win};
use super::quotient::{Cell, Class};
use super::store::{Side, Store};
use crate::game::{Game, State};
use crate::sets::cell::Log;
use crate::sets::compact;
use crate::sets::region::Region;
use crate::sets::sparse::SparseCells;
use crate::solution::coverage::Coverage;
use crate::solution::simplify::{Rules, table};
use crate::solution::spoiler::Spoiler;
use crate::solution::strategy::Label;
use crate::solution::{EngineKind, Options, Question, Solution};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// Those of the cells that are not inside TARGET, as the search takes them.
pub fn open_cells(game: &Game, arena: &Arena, cells: &[Vec<State>]) -> Vec<Cell> {
    cells.iter().filter(|cell| !game.inside_target(cell)).map(|cell| arena.quotient.cell(cell)).collect()
}

/// The quickest way to win a cell that the memo has.
fn best(memo: &mut dyn Memo, cell: &Cell, work: &mut usize) -> Win {
    let mut best = memo.win(cell, UNBOUNDED, work).expect("the parts of a won cell are won");
    while best.moves > 1
        && let Some(better) = memo.win(cell, best.moves - 1, work)
    {
        best = better;
    }
    best
}

/// Knowledge that her strategy meets.
#[derive(Clone, Copy)]
struct Met {
    number: usize,
    /// There is none inside TARGET.
    win: Option<Win>,
}

impl Met {
    fn is_as_quick_as(&self, other: &Self) -> bool {
        self.win.map(|win| win.moves) <= other.win.map(|win| win.moves)
    }
}

fn states(indices: &[u32]) -> Vec<State> {
    indices.iter().copied().map(State).collect()
}

/// Follows her strategy from the starts, but not through a subset of knowledge that is won as quickly. The store's cells
/// are of states, and not of classes.
fn follow(
    (game, arena): (&Game, &Arena),
    starts: &[Vec<State>],
    memo: &mut dyn Memo,
    budget: &mut Budget<'_>,
) -> Result<Store<Met>, Stop> {
    let (mut all, mut arising) = (Store::<Met>::new(Side::Won, game.states().len()), starts.to_vec());
    let held = budget.progress.bytes;
    for next in 0.. {
        for knowledge in arising.drain(..) {
            let (cell, mut work) = (Vec::from_iter(knowledge.iter().map(|state| state.0)), 64 * knowledge.len());
            let win =
                (!game.inside_target(&knowledge)).then(|| best(memo, &arena.quotient.cell(&knowledge), &mut work));
            let met = Met { number: all.values.len(), win };
            if all.find(&cell, |other| other.is_as_quick_as(&met), &mut work).is_none() {
                all.insert(&cell, met);
            }
            budget.work(work)?;
        }
        budget.hold(held.saturating_add(all.bytes().saturating_mul(2)))?;
        let Some(met) = all.values.get(next) else { break };
        arising.extend(met.win.iter().flat_map(|win| game.post(&states(all.cell(next)), win.action)));
    }
    Ok(all)
}

/// Her strategy from the starts if there is a memo in which she wins them all, and otherwise a loss. Either way it knows
/// that the `lost` cells are, and so are the states that she would lose even with full sight.
pub fn solution(
    (game, arena): (&Game, &Arena),
    question: &Question,
    starts: &[Vec<State>],
    (winning, lost): (Option<&mut dyn Memo>, Lists<Class>),
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    let question = Question { options: Options { from_init: true, ..question.options }, ..*question };
    let mut solution = Solution::without_cells(game, question, EngineKind::Search, winning.is_some());
    let all = winning.map(|memo| follow((game, arena), starts, memo, budget)).transpose()?;
    let started = budget.now_ms();
    let (mut maximal, mut rows) = (Vec::new(), Log::default());
    for (all, (cell, met)) in all.iter().flat_map(|all| all.iter().map(move |one| (all, one))) {
        let (knowledge, is_other, mut work) = (states(cell), |other: &Met| other.number != met.number, 0);
        let is_maximal = all.find(cell, is_other, &mut work).is_none();
        // Rule 1.
        let is_needed =
            is_maximal || all.find(cell, |other| is_other(other) && other.is_as_quick_as(met), &mut work).is_none();
        if let Some(Win { action, moves }) = met.win.filter(|_| is_needed) {
            let (observation, cell) = compact::of(game, &knowledge);
            rows.push(Label { observation, rank: moves.max(1), action }, &cell);
        }
        maximal.extend(is_maximal.then_some(knowledge));
        budget.work(work)?;
    }
    budget.progress.rows = rows.len();
    maximal.sort_unstable();
    let mut kept = SparseCells::default();
    for cell in maximal {
        kept.push(&cell);
        solution.cells.push(cell);
    }
    solution.strategy = table(game, &rows, Rules::Second.when(question.options.simplify), budget)?;
    solution.winning = Region::empty(game).with_sparse(kept);
    let attractor = if arena.objective == Objective::Safety { Region::empty(game) } else { solution.winning.clone() };
    solution.spoiler = Spoiler::searched(attractor, arena.quotient.class_of.clone(), arena.exit_times.clone(), lost);
    solution.coverage = Coverage::Subsets;
    solution.times.simplify = budget.now_ms() - started;
    Ok(solution)
}
