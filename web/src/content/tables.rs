//! The winning cells and the strategy table, a page at a time.

use std::rc::Rc;

use alpaga::unstable::{Tracker, next_memory};
use alpaga::write::{self, list, set};
use alpaga::{State, Verdict};
use serde::{Deserialize, Serialize};

use super::page::{Page, Turned};
use super::requirements::shortened;
use super::scene::{Query, Scene};
use super::sets::StateSet;
use super::typed::{filtered, typed_knowledge};

/// Whether a set has a state that the filter names.
fn passing(scene: &Scene, filter: &str) -> impl Fn(&[State]) -> bool + use<> {
    let named: Rc<Option<Vec<bool>>> = scene.remember(filter.to_owned(), || filtered(&scene.game, filter));
    move |cell| (*named).as_ref().is_none_or(|named| cell.iter().any(|state| named[state.index()]))
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct CellsOf {
    pub filter: String,
    pub turned: Option<Turned>,
}

#[derive(Serialize, Deserialize)]
pub struct WinningCell {
    /// Among all winning cells.
    pub index: usize,
    pub set: StateSet,
    pub priority: Option<String>,
    /// Whether it is the first of its observation.
    pub opens_group: bool,
    /// If its observation has more states: how many, and their names.
    pub among: Option<(usize, String)>,
    /// Whether it is one of a model's ways to end in the target.
    pub is_end: bool,
}

impl Query for CellsOf {
    type Answer = Page<WinningCell>;

    fn answer(&self, scene: &Scene) -> Self::Answer {
        let (game, cells, has_variables) = (&*scene.game, scene.solution.winning_cells(), scene.vocabulary().is_some());
        let is_end = |index: usize| has_variables && game.inside_target(&cells[index]);
        let observation = |index: usize| game.observation(cells[index][0]);
        let order = scene.remember(self.filter.clone(), || {
            let passes = passing(scene, &self.filter);
            let mut order: Vec<_> = (0..cells.len()).filter(|&index| passes(&cells[index])).collect();
            // The ways to end say least, so they come last.
            order.sort_by_key(|&index| (is_end(index), observation(index)));
            order
        });
        let mut last = None;
        Page::of(order.len(), None, self.turned, |place| {
            let (index, members) = (order[place], game.members(observation(order[place])));
            WinningCell {
                index,
                set: StateSet::of(scene, &cells[index]),
                priority: scene.priority(&cells[index]),
                opens_group: last.replace(observation(index)) != Some(observation(index)),
                among: (members.len() > cells[index].len()).then(|| (members.len(), set(game, members, 40))),
                is_end: is_end(index),
            }
        })
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct RowsOf {
    pub filter: String,
    /// Knowledge whose row is to be marked.
    pub typed: String,
    pub turned: Option<Turned>,
}

#[derive(Serialize, Deserialize)]
pub struct Rows {
    pub page: Page<Row>,
    pub is_empty: bool,
    pub is_won_at_once: bool,
    /// The memory at the start, if the table has one.
    pub first_memory: Option<String>,
    /// Knowledge that could be typed.
    pub example: Option<String>,
    /// What the table does with the typed knowledge.
    pub finding: String,
}

#[derive(Serialize, Deserialize)]
pub struct Row {
    pub index: usize,
    pub rank: u32,
    /// The memory in which it fires, from 1, and the next.
    pub memory: Option<(usize, String)>,
    pub action: String,
    pub set: StateSet,
    pub fires: bool,
}

impl Query for RowsOf {
    type Answer = Rows;

    fn answer(&self, scene: &Scene) -> Rows {
        let (game, table, passes) = (&*scene.game, scene.solution.strategy(), passing(scene, &self.filter));
        let (firing, finding) = if scene.kind.has_memory { Default::default() } else { probe(scene, &self.typed) };
        let is_listed = |&index: &usize| Some(index) == firing || passes(table.row(index).cell);
        let rows = scene.remember((self.filter.clone(), firing), || Vec::from_iter((0..table.len()).filter(is_listed)));
        let next = |edges: &[_]| shortened(&next_memory(game, edges));
        let page =
            Page::of(rows.len(), firing.and_then(|index| rows.binary_search(&index).ok()), self.turned, |place| {
                let (index, row) = (rows[place], table.row(rows[place]));
                let action = game.action_name(row.action).to_owned();
                let memory = table.memory(index).map(|(memory, draw)| (memory + 1, next(&draw.next)));
                let (set, fires) = (StateSet::of(scene, row.cell), Some(index) == firing);
                Row { index, rank: row.rank, memory, action, set, fires }
            });
        let first_memory = table.controller().map(|machine| next(&machine.start));
        Rows {
            page,
            is_empty: table.is_empty(),
            is_won_at_once: game.inside_target(game.initial()),
            first_memory,
            example: example(scene),
            finding,
        }
    }
}

/// The row that fires for the typed knowledge, and a sentence about it.
fn probe(scene: &Scene, text: &str) -> (Option<usize>, String) {
    let (game, table, policy) = (&*scene.game, scene.solution.strategy(), &*scene.plays.policy);
    let at = match typed_knowledge(game, text) {
        Ok(knowledge) => Tracker::new(game, policy).enter(None, knowledge),
        Err(cause) => return (None, cause),
    };
    match table.firing(&at.knowledge).map(|index| (index, table.row(index))) {
        _ if game.inside_target(&at.knowledge) => {
            (None, "That lies inside TARGET: she has won, and needs no row.".into())
        }
        Some((index, _)) if scene.kind.policy.is_shield => {
            let mut allowed = policy.allowed_now(game, &at);
            allowed.sort_unstable();
            (Some(index), format!("The shield allows {}. The first of those rows is marked.", list(game, &allowed, 12)))
        }
        Some((index, row)) => (
            Some(index),
            format!("The marked row fires, with rank {}: she plays {}.", row.rank, game.action_name(row.action)),
        ),
        None if policy.verdict(game, &at) == Verdict::Lost => (None, "No row contains that: it is not winning.".into()),
        None => (None, "No row contains that. It was not solved, as only knowledge that arises from INIT was.".into()),
    }
}

fn example(scene: &Scene) -> Option<String> {
    let (game, starts) = (&*scene.game, scene.game.initial_cells());
    let cell = starts.first()?;
    Some(match scene.vocabulary() {
        Some(vocabulary) => {
            let known = vocabulary.knowledge(game, cell);
            let entries: usize = vocabulary.arrays().iter().map(|array| array.variables().len() - 1).sum();
            let variables = known.seen.iter().take(vocabulary.variables().len() - entries - known.hidden.len());
            variables.chain(&known.hidden).map(ToString::to_string).collect::<Vec<_>>().join(", ").replace('∈', "=")
        }
        None => set(game, &cell[..cell.len().min(4)], 4),
    })
}

/// The moves that totalization added, a line for each of the first states.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct MissingMoves;

impl Query for MissingMoves {
    type Answer = String;

    fn answer(&self, scene: &Scene) -> String {
        write::added_moves(&scene.game, 500).join("\n")
    }
}
