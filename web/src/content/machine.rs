//! How she wins: as a shield, as a word, as a tree, or as a machine.

use std::rc::Rc;

use alpaga::report::tell;
use alpaga::unstable::{Tracker, cases};
use alpaga::write::dot;
use alpaga::{Controller, ControllerState, Game, Observation};
use serde::{Deserialize, Serialize};

use super::page::{Few, Page, Turned};
use super::scene::{Query, Scene};
use super::sets;
use super::tree::tree;

/// The states and edges of a machine that can be taken in at a glance, and of one that is drawn.
const SMALL: usize = 32;
pub const MOST_DRAWN: usize = 60;
/// A step lists this many of the things that she may see.
const MOST_CUES: usize = 12;
/// A word shows this many of its moves.
const MOST_MOVES: usize = 400;
/// The search for two plays that look different goes through about this many states.
const MOST_FOLLOWED: usize = 100_000;

/// Its states and the labels of its edges. In a model, observations that all lead to one state are not listed.
fn size(scene: &Scene, machine: &Controller) -> usize {
    let labels = |edges: &[(Observation, usize)]| match edges {
        [first, ..] if scene.vocabulary().is_some() && edges.iter().all(|edge| edge.1 == first.1) => 1,
        _ if scene.kind.has_memory => cases(&scene.game, edges).iter().map(|case| case.1.len()).sum(),
        _ => edges.len(),
    };
    if machine.states.len() > MOST_DRAWN {
        return machine.states.len();
    }
    labels(&machine.start) + machine.states.iter().map(|state| 1 + labels(&state.next)).sum::<usize>()
}

/// `is_checked` makes it another query once the evidence has come, here and in the other queries that read that.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct HowSheWins {
    pub is_checked: bool,
}

#[derive(Serialize, Deserialize)]
pub struct How {
    pub form: Form,
    /// Whether her plays can look different from each other.
    pub plays_differ: bool,
}

/// The simplest form that her strategy has.
#[derive(Serialize, Deserialize)]
pub enum Form {
    /// With what it allows at the first start.
    Shield {
        allowed: Few<String>,
        has_one_start: bool,
    },
    Word {
        prefix: Few<String>,
        cycle: Few<String>,
        /// Whether she learns something on the way, which only the tree shows.
        has_tree: bool,
    },
    Tree,
    SmallMachine,
    /// With that many states.
    LargeMachine(usize),
    Table,
}

impl Query for HowSheWins {
    type Answer = How;

    fn answer(&self, scene: &Scene) -> How {
        let (game, policy, machine) = (&*scene.game, &*scene.plays.policy, scene.controller());
        // Until the check has made the machine, it is not known whether a word says the same.
        let has_tree = || self.is_checked && tree(scene).is_some();
        let plays_differ = !policy.kind().is_sure() || machine.is_some_and(|machine| !is_blind(game, machine));
        let form = match (machine.and_then(Controller::plan), machine) {
            _ if policy.kind().is_shield => {
                let starts = Tracker::new(game, policy).starts(game.initial());
                let mut allowed = policy.allowed_now(game, &starts[0]);
                allowed.sort_unstable();
                Form::Shield { allowed: sets::actions(game, &allowed), has_one_start: starts.len() == 1 }
            }
            (Some(word), _) => {
                let [prefix, cycle] = [word.prefix, word.cycle].map(|moves| sets::names(game, &moves, MOST_MOVES));
                Form::Word { prefix, cycle, has_tree: plays_differ && has_tree() }
            }
            _ if has_tree() => Form::Tree,
            (_, Some(machine)) if size(scene, machine) <= SMALL => Form::SmallMachine,
            (_, Some(machine)) => Form::LargeMachine(machine.states.len()),
            _ => Form::Table,
        };
        How { form, plays_differ }
    }
}

/// Whether all that she learns is that she has won, so that every play looks the same. The machine alone does not tell,
/// since one of its states may serve several rounds.
fn is_blind(game: &Game, machine: &Controller) -> bool {
    let (mut cells, mut edges, mut followed) = (game.initial_cells(), &machine.start, 0);
    loop {
        cells.retain(|cell| !game.inside_target(cell));
        let [cell] = &cells[..] else { return cells.is_empty() };
        let state = edges.iter().find(|edge| edge.0 == game.observation(cell[0])).map(|edge| &machine.states[edge.1]);
        let Some(ControllerState { action: Some(action), next }) = state.filter(|_| followed < MOST_FOLLOWED) else {
            return true;
        };
        followed += 16 + cell.len();
        (cells, edges) = (game.post(cell, *action), next);
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct MachineOf {
    pub is_checked: bool,
}

#[derive(Serialize, Deserialize)]
pub enum Machine {
    /// With its graph, if that is small enough to draw.
    Checked { states: usize, dot: Option<Rc<str>> },
    /// The check found a play that beats the strategy.
    Beaten,
    /// The evidence has none.
    Absent,
}

impl Query for MachineOf {
    type Answer = Machine;

    fn answer(&self, scene: &Scene) -> Machine {
        match scene.controller() {
            Some(machine) => {
                let dot = (size(scene, machine) <= MOST_DRAWN).then(|| dot::controller(&scene.game, machine).into());
                Machine::Checked { states: machine.states.len(), dot }
            }
            None if scene.evidence.as_ref().is_some_and(|evidence| evidence.beaten.is_some()) => Machine::Beaten,
            None => Machine::Absent,
        }
    }
}

/// The machine as numbered steps.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct RulesOf {
    /// The machine's present state.
    pub lit: Option<usize>,
    pub turned: Option<Turned>,
}

#[derive(Serialize, Deserialize)]
pub struct Rules {
    /// Unless every play starts with the first step.
    pub start: Option<Next>,
    pub page: Page<Rule>,
}

#[derive(Serialize, Deserialize)]
pub struct Rule {
    /// Nothing once she has won.
    pub action: Option<String>,
    pub next: Next,
    pub is_lit: bool,
}

/// Where a step leads: to "step 3", or to "won".
#[derive(Serialize, Deserialize)]
pub enum Next {
    Always(String),
    /// For each thing that she may see.
    On(Few<(String, String)>),
}

impl Query for RulesOf {
    type Answer = Option<Rules>;

    fn answer(&self, scene: &Scene) -> Option<Rules> {
        let (game, machine) = (&*scene.game, scene.controller()?);
        let step = |to: usize| machine.states[to].action.map_or("won".into(), |_| format!("step {}", to + 1));
        let next = |edges: &[(Observation, usize)]| match edges {
            [first, ..] if edges.iter().all(|edge| edge.1 == first.1) => Next::Always(step(first.1)),
            _ if scene.kind.has_memory => {
                let each = |(to, own): (usize, Vec<String>)| own.into_iter().map(move |case| (case, step(to)));
                Next::On(Few::of(Vec::from_iter(cases(game, edges).into_iter().flat_map(each)).into_iter(), MOST_CUES))
            }
            _ => {
                let cues = tell::cues(game, &edges.iter().map(|edge| edge.0).collect::<Vec<_>>(), 3);
                Next::On(Few::of(cues.into_iter().zip(edges).map(|(cue, edge)| (cue, step(edge.1))), MOST_CUES))
            }
        };
        let rule = |index: usize| Rule {
            action: machine.states[index].action.map(|action| game.action_name(action).to_owned()),
            next: next(&machine.states[index].next),
            is_lit: self.lit == Some(index),
        };
        let lit = self.lit.filter(|&lit| lit < machine.states.len());
        let start = machine.start.iter().any(|edge| edge.1 > 0).then(|| next(&machine.start));
        Some(Rules { start, page: Page::of(machine.states.len(), lit, self.turned, rule) })
    }
}
