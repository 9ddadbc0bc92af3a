//! From the memo of a search to a [`Solution`], whose table has rows only for knowledge that her strategy meets.

use std::cmp::Reverse;

use super::arena::{Arena, Objective};
use super::depth_first::{Memo, UNBOUNDED, Win};
use super::quotient::{Cell, Class};
use crate::game::{Game, State};
use crate::sets::cell::Log;
use crate::sets::compact;
use crate::sets::region::{Region, canonical_cells_with};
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

/// Follows her strategy from the starts. A cell inside TARGET has no [`Win`], and no cell is listed after a superset that
/// is won as quickly.
fn follow(
    (game, arena): (&Game, &Arena),
    starts: &[Vec<State>],
    memo: &mut dyn Memo,
    budget: &mut Budget<'_>,
) -> Result<(SparseCells, Vec<Option<Win>>), Stop> {
    let (mut cells, mut wins, mut next) = (SparseCells::default(), Vec::<Option<Win>>::new(), 0);
    let (mut arising, held) = (starts.to_vec(), budget.progress.bytes);
    loop {
        for knowledge in arising.drain(..) {
            let mut work = 2 * cells.cost(&knowledge);
            let win =
                (!game.inside_target(&knowledge)).then(|| best(memo, &arena.quotient.cell(&knowledge), &mut work));
            let moves = |win: Option<Win>| win.map(|win| win.moves);
            if !cells.supersets(&knowledge).any(|other| moves(wins[other]) <= moves(win)) {
                cells.push(&knowledge);
                wins.push(win);
            }
            budget.work(work)?;
        }
        budget.hold(held.saturating_add(cells.bytes().saturating_mul(3)))?;
        let Some(win) = wins.get(next) else { return Ok((cells, wins)) };
        arising.extend(win.iter().flat_map(|win| game.post(cells.get(next), win.action)));
        next += 1;
    }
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
    let nothing = || Region::new(game.observations().len(), Log::default());
    let (cells, wins) =
        winning.map(|memo| follow((game, arena), starts, memo, budget)).transpose()?.unwrap_or_default();
    let started = budget.now_ms();
    let mut order: Vec<_> = (0..cells.len()).collect();
    order.sort_by_key(|&at| (wins[at].map(|win| win.moves), Reverse(cells.get(at).len())));
    let (mut kept, mut rows) = (SparseCells::default(), Log::default());
    for at in order {
        let knowledge = cells.get(at);
        budget.work(2 * kept.cost(knowledge))?;
        // Rule 1.
        if !kept.covers(knowledge) {
            kept.push(knowledge);
            if let Some(Win { action, moves }) = wins[at] {
                let (observation, cell) = compact::of(game, knowledge);
                rows.push(Label { observation, rank: moves.max(1), action }, &cell);
            }
        }
    }
    budget.progress.rows = rows.len();
    solution.cells = canonical_cells_with(game, &[], &kept, budget)?;
    solution.strategy = table(game, &rows, Rules::Second.when(question.options.simplify), budget)?;
    solution.winning = nothing().with_sparse(kept);
    let attractor = if arena.objective == Objective::Safety { nothing() } else { solution.winning.clone() };
    solution.spoiler = Spoiler::searched(attractor, arena.quotient.class_of.clone(), arena.exit_times.clone(), lost);
    solution.coverage = Coverage::Subsets;
    solution.times.simplify = budget.now_ms() - started;
    Ok(solution)
}
