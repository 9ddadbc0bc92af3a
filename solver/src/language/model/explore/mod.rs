//! From a [`Program`] to its arena, by a breadth-first search from the initial states.

mod assemble;
mod blame;
mod explain;
mod explorer;
mod initial;
mod labels;
mod lookup;
mod measure;
mod observe;
mod schedule;
mod space;
mod step;
mod store;

use assemble::{Assembly, assemble};
pub use explain::too_many_transitions;
use explain::{Explainer, idle_commands};
use explorer::{Explored, explore};
use measure::{measured, with_rewards};
use schedule::Schedule;
use space::ExplorationError;

use super::built::Model;
use super::layout::Layout;
use super::program::{Aim, Program};
use super::report::{Report, StageError};
use crate::game::State;
use crate::language::model::model_type::ModelType;
use crate::language::text::Diagnostic;
use crate::objective::{Arena, Learning, Problem, ReductionError, Specification, Temporal};
use crate::support::budget::Budget;

pub fn build(
    mut program: Program,
    report: &mut Report<'_>,
    budget: &mut Budget<'_>,
) -> Result<Specification, StageError> {
    let mut goal = program.goal.take().ok_or(StageError::Reported)?;
    let stored = program.explicit.as_ref().map(|model| model.stored_variables());
    let (layout, schedule) = (Layout::of(stored.as_ref().unwrap_or(&program.variables)), Schedule::of(&program));
    let mut explored = explore(&program, &schedule, &layout, &goal.aim, budget);
    if let Some((ExplorationError::HiddenPriority, _)) = explored.failure {
        drop(explored);
        goal = goal.into_temporal();
        explored = explore(&program, &schedule, &layout, &goal.aim, budget);
    }
    let Explored { mut space, moved, mut gaps, failure } = explored;
    let explainer = Explainer { program: &program, goal: &goal, space: &space };
    if let Some((error, state)) = failure {
        return Err(explainer.explain(error, state, report));
    } else if let (0, Some(initial)) = (space.initial, program.initial) {
        report.push(Diagnostic::error(
            initial.span.range(),
            "no state is initial: this holds nowhere in the variables' ranges",
        ));
        return Err(StageError::Reported);
    }
    explainer.warn_of_unreached_goal(report);
    if !space.is_full() {
        explainer.warn_of_idle_commands(&idle_commands(&program, &moved), report);
    }
    let is_uneven = explainer.warn_of_uneven_actions(program.kind != ModelType::Game, report);

    let Assembly { mut game, moves, labels, valuations, order } =
        assemble(&program, &schedule, &mut space, report, budget)?;
    if !is_uneven {
        game.local_actions();
    }
    let deadlocks: Vec<_> = match program.rewards.is_empty() {
        true => Vec::new(),
        false => order.iter().map(|&state| space.choices_of(state).is_empty()).collect(),
    };
    let mut requirements = match &goal.aim {
        Aim::Temporal(requirements, _) => requirements.clone(),
        Aim::Simple(formula) => {
            drop(space);
            game.extras(Model::new(&program, goal.objective, layout, valuations, deadlocks));
            let arena = Arena { graph: moves.into_game(game), labels, gaps: Default::default() };
            let specification = Specification::Formula(arena, formula.numbered().0);
            let Some(asked) = program.measure else { return Ok(specification) };
            let game = specification.into_game(budget)?;
            return measured(game, asked, report, budget).map(Specification::Game);
        }
    };
    let model = Model::new(&program, goal.objective.clone(), layout, valuations, deadlocks);
    game.extras(model.clone());
    requirements.define_parity(&labels);
    let sorted_gaps = order.iter().zip(0..).filter_map(|(state, place)| Some((State(place), gaps.get(state)?.0)));
    let structure = program.measure.as_ref().and_then(|asked| asked.structure);
    let graph = with_rewards(moves.into_game(game), structure, budget)?;
    let arena = Arena { graph, labels, gaps: sorted_gaps.collect() };
    if let Some(classes) = Learning::target_classes(&arena, &requirements).filter(|_| program.measure.is_none()) {
        return Ok(Specification::Game(arena.graph.with_target_classes(classes).with_extra(Learning(requirements))));
    }
    match (Problem { arena: arena.into(), requirements }).into_game(budget) {
        Ok(game) => {
            let temporal = Temporal::of(&game).expect("a problem's game is marked");
            let origins: Vec<_> = game.states().map(|state| temporal.origin(state)).collect();
            let game = game.with_extra(model.over(&origins));
            let Some(asked) = program.measure else { return Ok(Specification::Game(game)) };
            measured(game, asked, report, budget).map(Specification::Game)
        }
        Err(ReductionError::Stopped(stop)) => Err(stop.into()),
        Err(ReductionError::Undefined(state)) => {
            let state = order[state.index()];
            let (_, error) = gaps.remove(&state).expect("each gap has its error");
            Err(Explainer { program: &program, goal: &goal, space: &space }.explain(error, state, report))
        }
    }
}
