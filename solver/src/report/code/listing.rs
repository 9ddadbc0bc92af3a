//! A controller or a shield as plain tables.

use super::observations::Observations;
use crate::game::{Action, Game, Observation, State};
use crate::language::vocabulary;
use crate::report::tell::edges::{routes, rule};
use crate::solution::machine::RandomisedController;
use crate::solution::{Solution, strategy};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};

/// What a move costs in memory, with its text.
const MOVE_BYTES: usize = 128;

/// A move to a state of the listing, in which she then sees the observation of that number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Move {
    pub action: Action,
    pub observation: usize,
    pub to: usize,
}

/// A state of a controller, or for a shield a state of the game.
#[derive(Default)]
pub struct Entry {
    /// What it does or is, in the model's words.
    pub note: String,
    /// What a controller plays there.
    pub action: Option<Action>,
    /// The play has ended once all states that she thinks possible have the same number here, and that is not 0.
    pub end: usize,
    /// By action.
    pub moves: Vec<Move>,
}

/// A row of a shield. Of those that hold all her knowledge, the ones of least rank give the allowed actions.
pub struct Row {
    pub rank: u32,
    pub action: Action,
    /// Ascending.
    pub states: Vec<usize>,
}

/// All that a generated program holds.
pub struct Listing {
    /// Sentences on what it achieves.
    pub(super) preamble: Vec<String>,
    pub(super) actions: Vec<String>,
    pub(super) observations: Observations,
    /// The first is the state before the play, whose moves have the first action.
    pub(super) states: Vec<Entry>,
    /// `None` for a controller that never has a choice.
    pub(super) rows: Option<Vec<Row>>,
    /// The most states that she can think possible at once.
    pub(super) widest: usize,
}

/// An entry whose moves are still in the game's own observations.
type Draft = (Entry, Vec<(Action, Observation, usize)>);

impl Listing {
    /// One that draws its actions is listed as a shield whose knowledge is always one state.
    pub fn of_machine(
        game: &Game,
        machine: &RandomisedController,
        mut preamble: Vec<String>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (name, sensors) =
            (|to: usize| (to + 1).to_string(), vocabulary(game).map_or(1, |model| model.observables().len()));
        let edges = |action, edges: &[(Observation, usize)]| {
            Vec::from_iter(edges.iter().map(|edge| (action, edge.0, edge.1 + 1)))
        };
        let note = format!("start, then {}", routes(game, &machine.start, &name));
        let mut drafts = vec![(Entry { note, ..Entry::default() }, edges(Action(0), &machine.start))];
        let mut rows: Vec<_> = game.actions().map(|action| Row { rank: 1, action, states: Vec::new() }).collect();
        for (draws, number) in machine.states.iter().zip(1..) {
            let rules: Vec<_> = draws.iter().map(|draw| rule(game, draw, &name)).collect();
            let note = if draws.is_empty() { "she plays no more".to_owned() } else { rules.join(". Or ") };
            let (action, end) = (draws.first().map(|draw| draw.action), usize::from(draws.is_empty()));
            let moves: Vec<_> = draws.iter().flat_map(|draw| edges(draw.action, &draw.next)).collect();
            draws.iter().for_each(|draw| rows[draw.action.index()].states.push(number));
            budget.work(64 * (1 + moves.len()) * (1 + sensors))?;
            drafts.push((Entry { note, action, end, moves: Vec::new() }, moves));
        }
        let has_choice = machine.states.iter().any(|draws| draws.len() > 1);
        preamble.extend(
            has_choice.then(|| "Where several actions are allowed, she must draw among them uniformly.".into()),
        );
        Self::new(game, preamble, drafts, has_choice.then_some(rows), 1, budget)
    }

    /// The table of a solution that is a shield, with the part of the game that a play can reach under it. Under a
    /// formula that game is the product with its automaton.
    pub fn of_shield(
        model: &Game,
        solution: &Solution,
        mut preamble: Vec<String>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let reduction = solution.reduction();
        let (game, table) = reduction.map_or((model, solution.strategy()), |own| (&own.game, own.solution.strategy()));
        let origin = |state: State| reduction.map_or(state, |own| own.origins[state.index()]);
        let mut permitted = vec![Vec::new(); game.states().len()];
        table.rows().for_each(|row| row.cell.iter().for_each(|state| permitted[state.index()].push(row.action)));

        let (mut reached, mut classes) = (Numbered::<usize>::default(), Numbered::<usize>::default());
        let step = |reached: &mut Numbered<usize>, action, to: State| {
            (action, model.observation(origin(to)), reached.insert_full(to.index()).0 + 1)
        };
        let first = game.initial().iter().map(|&state| step(&mut reached, Action(0), state)).collect();
        let mut drafts = vec![(Entry { note: "start".to_owned(), ..Entry::default() }, first)];
        let mut sizes = vec![0; game.observations().len()];
        while let Some(state) = reached.get_index(drafts.len() - 1).map(|&index| State(index as u32)) {
            // A target that stands for acceptance is no move of the model.
            let is_kept =
                |own: &&(Action, State)| permitted[state.index()].contains(&own.0) && origin(own.1) != State::SINK;
            let moves: Vec<_> =
                game.moves(state).iter().filter(is_kept).map(|own| step(&mut reached, own.0, own.1)).collect();
            let end = game.target_class(state).map_or(0, |class| classes.insert_full(class as usize).0 + 1);
            sizes[game.observation(state).index()] += 1;
            budget.work(64 + game.moves(state).len() * (16 + permitted[state.index()].len()))?;
            drafts.push((Entry { note: model.name(origin(state)).to_owned(), end, ..Entry::default() }, moves));
        }
        let row = |row: strategy::Row<'_>| {
            let mut states: Vec<_> =
                row.cell.iter().filter_map(|state| Some(reached.get_index_of(&state.index())? + 1)).collect();
            states.sort_unstable();
            Row { rank: row.rank, action: row.action, states }
        };
        // Several observations of the product may look alike, where the play has ended.
        let ended = reached.iter().filter(|&&index| game.is_target(State(index as u32))).count();
        let widest = sizes.into_iter().fold(ended.max(1), usize::max);
        preamble.push("Every allowed action keeps that win. To draw among them at random achieves it.".into());
        Self::new(model, preamble, drafts, Some(table.rows().map(row).collect()), widest, budget)
    }

    fn new(
        game: &Game,
        preamble: Vec<String>,
        drafts: Vec<Draft>,
        mut rows: Option<Vec<Row>>,
        widest: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let met: Vec<_> = drafts.iter().flat_map(|draft| &draft.1).map(|step| step.1).collect();
        budget.fits((met.len() + drafts.len()).saturating_mul(MOVE_BYTES))?;
        let observations = Observations::new(game, &met);
        let is_machine = drafts.iter().any(|draft| draft.0.action.is_some());
        let entry = |(entry, steps): Draft| {
            let mut moves: Vec<Move> = Vec::new();
            for (action, seen, to) in steps {
                let new = Move { action, observation: observations.number(seen), to };
                // A machine may tell a play that is won from one that is lost, and its program is told only of the end.
                let is_alike = |old: &Move| old.action == action && old.observation == new.observation;
                if !(is_machine && new.observation == observations.rows.len() && moves.iter().any(is_alike)) {
                    moves.push(new);
                }
            }
            Entry { moves, ..entry }
        };
        let states = drafts.into_iter().map(entry).collect();
        rows.iter_mut().for_each(|rows| rows.retain(|row| !row.states.is_empty()));
        let mut actions: Vec<_> = game.actions().map(|action| game.action_name(action).to_owned()).collect();
        // No language has an empty enumeration.
        actions.extend(actions.is_empty().then(|| "none".to_owned()));
        Ok(Self { preamble, actions, observations, states, rows, widest })
    }
}
