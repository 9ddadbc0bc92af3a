//! The steps of the algorithm, and the knowledge game that they avoid building.

use std::rc::Rc;

use alpaga::report::tell;
use alpaga::trace::{self, Change, Trace};
use alpaga::write::{count, dot};
use alpaga::{Action, Failure, Game, Monitor, Run, State};
use serde::{Deserialize, Serialize};

use super::board::Highlight;
use super::page::Few;
use super::scene::{Query, Scene, SetId};
use super::sets::SetText;

const MOST_STEPS: usize = 2000;
/// The knowledge sets that are counted beside a recording.
const MOST_KNOWLEDGE: usize = 20_000;
/// A knowledge game with more positions and moves than this is not drawn.
const MOST_DRAWN: usize = 250;
const MOST_LISTED: usize = 60;

/// What holds for all the steps.
#[derive(Serialize, Deserialize)]
pub struct Recording {
    pub steps: usize,
    /// The size of the knowledge game beside that of the antichains.
    pub comparison: String,
    pub knowledge_dot: Option<Rc<str>>,
}

/// Records the algorithm on a run's game.
pub fn record(mut run: Run, monitor: &mut dyn Monitor) -> Result<(Recording, Trace), Failure> {
    (run.bounds.steps, run.bounds.cells) = (MOST_STEPS, MOST_KNOWLEDGE);
    let (solution, trace, graph) = (run.solve(monitor)?, run.trace(monitor)?, run.knowledge(monitor).ok());
    let positions = match &graph {
        Some(graph) => {
            count(graph.positions.iter().filter(|at| at.knowledge != [State::SINK]).count(), "knowledge set")
        }
        None => format!("over {}", count(MOST_KNOWLEDGE, "knowledge set")),
    };
    let largest = count(trace.steps.iter().map(|step| step.won.len().max(step.arena.len())).max().unwrap_or(0), "cell");
    let covered = if solution.options().from_init { "every subset of them" } else { "every start, not only INIT" };
    let drawn =
        graph.filter(|graph| graph.positions.iter().map(|at| 1 + at.successors().count()).sum::<usize>() <= MOST_DRAWN);
    let recording = Recording {
        steps: trace.steps.len(),
        comparison: format!("It has {positions}. The largest antichain here has {largest}, and covers {covered}."),
        knowledge_dot: drawn.map(|graph| dot::knowledge(&run.game, &graph, &solution, false).into()),
    };
    Ok((recording, trace))
}

/// The step at that index.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StepOf(pub usize);

#[derive(Serialize, Deserialize)]
pub struct Step {
    pub title: String,
    pub reason: String,
    pub depth: usize,
    pub won: Few<CellLine>,
    pub in_play: Few<CellLine>,
    pub highlight: Option<Highlight>,
    /// Whether the recording ends here, though the solve goes on.
    pub is_cut_off: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CellLine {
    pub set: SetId,
    pub text: SetText,
    pub fate: Fate,
    /// The action that this step found for it, and where that leads.
    pub action: Option<(String, String)>,
}

/// What a step did to a cell.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Fate {
    New,
    /// It lies inside a new cell.
    Absorbed,
    Dropped,
    Kept,
}

impl Query for StepOf {
    type Answer = Option<Step>;

    fn answer(&self, scene: &Scene) -> Option<Step> {
        let trace = scene.trace.as_ref()?;
        let step = trace.steps.get(self.0)?;
        let ((title, reason), [won, arena]) = (step.phase.explain(&scene.game), trace.changes(self.0));
        let changed = [&won.came, &won.went, &arena.went, &arena.came].into_iter().find(|cells| !cells.is_empty());
        let mut lit: Vec<State> = changed.into_iter().flatten().flat_map(|cell| cell.iter().copied()).collect();
        lit.extend(step.plays.iter().flat_map(|play| &play.0));
        lit.sort_unstable();
        lit.dedup();
        Some(Step {
            title,
            reason,
            depth: step.depth,
            won: lines(scene, &step.won, &won, Some(step)),
            in_play: lines(scene, &step.arena, &arena, None),
            highlight: (!lit.is_empty())
                .then(|| Highlight::of("The states that this step is about", scene.id_of(&lit))),
            is_cut_off: !trace.complete && self.0 + 1 == trace.steps.len(),
        })
    }
}

/// The cells that came, then those that went, then the rest. With a step, they get its actions.
fn lines(scene: &Scene, cells: &[Vec<State>], change: &Change<'_>, step: Option<&trace::Step>) -> Few<CellLine> {
    let game = &*scene.game;
    let is_absorbed =
        |cell: &[State]| change.came.iter().any(|larger| cell.iter().all(|state| larger.binary_search(state).is_ok()));
    let came = change.came.iter().map(|&cell| (cell, Fate::New));
    let went = change.went.iter().map(|&cell| (cell, if is_absorbed(cell) { Fate::Absorbed } else { Fate::Dropped }));
    let kept = cells.iter().map(Vec::as_slice).filter(|cell| change.came.binary_search(cell).is_err());
    let line = |(cell, fate): (&[State], _)| {
        let action = step.and_then(|step| step.action(cell));
        let action = action.map(|action| (game.action_name(action).to_owned(), successors(game, cell, action)));
        CellLine { set: scene.id_of(cell), text: SetText::short(scene, cell), fate, action }
    };
    let items = came.chain(went).chain(kept.map(|cell| (cell, Fate::Kept))).take(MOST_LISTED).map(line).collect();
    Few { items, total: cells.len() + change.went.len() }
}

fn successors(game: &Game, cell: &[State], action: Action) -> String {
    let next = game.post(cell, action);
    let mut sets: Vec<_> = next.iter().take(4).map(|cell| tell::knowledge(game, cell, 6)).collect();
    sets.extend((next.len() > 4).then(|| count(next.len() - 4, "other")));
    if sets.is_empty() { "nothing".into() } else { sets.join(" or ") }
}
