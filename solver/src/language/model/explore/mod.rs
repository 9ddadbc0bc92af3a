//! From a [`Program`] to its arena, by a breadth-first search from the initial states.

mod assemble;
mod blame;
mod explain;
mod initial;
mod observe;
mod schedule;
mod space;
mod step;
mod store;

use assemble::{Assembly, assemble};
use explain::{Explainer, idle_commands};
use observe::Observer;
use schedule::{Moves, Schedule};
use space::{CommandError, ExplorationError, Space, UNSAFE};
use step::Stepper;

use super::built::Model;
use super::eval::Machine;
use super::layout::Layout;
use super::program::{Goal, Program};
use super::report::{Report, StageError};
use crate::language::model::model_type::ModelType;
use crate::language::text::Diagnostic;
use crate::objective::{Arena, Specification};
use crate::support::budget::Budget;

struct Explorer<'a> {
    program: &'a Program,
    schedule: &'a Schedule,
    machine: Machine<'a>,
    space: Space,
    moves: Moves,
    /// For each command, whether it has been part of a move.
    moved: Vec<bool>,
    state: u32,
}

pub fn build(
    mut program: Program,
    report: &mut Report<'_>,
    budget: &mut Budget<'_>,
) -> Result<Specification, StageError> {
    let goal = program.goal.take().ok_or(StageError::Reported)?;
    let (layout, schedule) = (Layout::of(&program.variables), Schedule::of(&program));
    let (formula, atoms) = goal.formula.numbered();
    let mut explorer = Explorer {
        program: &program,
        schedule: &schedule,
        machine: Machine::with_memo(&program.terms, layout.memo(&program.terms)),
        space: Space::new(layout.clone(), atoms.len()),
        moves: Moves::default(),
        moved: vec![false; program.commands.len()],
        state: 0,
    };
    let explored = explorer.run(&goal, budget);
    let explainer = Explainer { program: &program, goal: &goal, space: &explorer.space };
    explored.map_err(|error| explainer.explain(error, explorer.state, report))?;
    if let (0, Some(initial)) = (explorer.space.initial, program.initial) {
        report.push(Diagnostic::error(
            initial.span.range(),
            "no state is initial: this holds nowhere in the variables' ranges",
        ));
        return Err(StageError::Reported);
    }
    explainer.warn_of_unreached_goal(report);
    explainer.warn_of_idle_commands(&idle_commands(&program, &explorer.moved), report);
    let is_uneven = explainer.warn_of_uneven_actions(program.kind != ModelType::Game, report);

    let Explorer { space, .. } = { explorer };
    let Assembly { mut game, moves, labels, valuations } = assemble(&program, &schedule, space, report, budget)?;
    if !is_uneven {
        game.local_actions();
    }
    game.extras(Model::new(program, goal.objective, layout, valuations));
    Ok(Specification::Formula(Arena { graph: moves.into_game(game), labels }, formula))
}

impl Explorer<'_> {
    /// Explores all reachable states. The functions that it calls for each state are `inline(never)`, because a browser
    /// switches to optimised WebAssembly only at a call.
    fn run(&mut self, goal: &Goal, budget: &mut Budget<'_>) -> Result<(), ExplorationError> {
        let program = self.program;
        let program_bytes = program.terms.len() * 72 + program.commands.len() * 100;
        let started = initial::add(program, &mut self.machine, &mut self.space, budget);
        // The state in which `init … endinit` has no value is the last one found.
        self.state = self.space.states.len().saturating_sub(1) as u32;
        started?;
        let (mut observer, mut stepper) = (Observer::new(program, goal, &self.space.layout), Stepper::new(program));
        let mut unmoved = program.commands.len();
        self.state = 0;
        while (self.state as usize) < self.space.states.len() {
            self.space.layout.enter(self.space.states.row(self.state), &mut self.machine);
            let observation = observer.observe(self.state, &mut self.machine, &mut self.space)?;
            self.space.observed.push(observation);
            // Where the play has ended no command moves, but one that is enabled there should not be reported as never
            // enabled.
            if observation < UNSAFE || unmoved > 0 {
                match self.schedule.find(program, &mut self.machine, &mut self.moves) {
                    Err((command, fault)) if observation < UNSAFE => {
                        return Err(ExplorationError::Command(command, CommandError::Guard(fault)));
                    }
                    _ => {}
                }
                for &command in &self.moves.commands {
                    unmoved -= usize::from(!std::mem::replace(&mut self.moved[command as usize], true));
                }
            }
            if observation < UNSAFE {
                stepper.step((program, &self.moves), self.state, &mut self.machine, &mut self.space, budget)?;
            }
            self.space.ends.push(self.space.choices.len() as u32);
            self.space.other_bytes = program_bytes + observer.bytes();
            budget.hold(self.space.bytes())?;
            budget.work(32 + program.variables.len() + 2 * std::mem::take(&mut self.machine.steps))?;
            self.state += 1;
            budget.progress.steps = self.state.into();
        }
        Ok(())
    }
}
