//! Evaluates the objective in a state, and finds the state's observation.

use super::space::{ExplorationError, ObservationInfo, Space, TARGET, UNSAFE};
use super::store::Store;
use crate::language::model::eval::Machine;
use crate::language::model::layout::Layout;
use crate::language::model::program::{Goal, Program, SpannedTerm};
use crate::objective::{Formula, Judgement};

pub struct Observer {
    formula: Formula<usize>,
    /// What each of its labels stands for.
    atoms: Vec<SpannedTerm>,
    /// The bits of the variables that she sees.
    mask: Vec<u64>,
    named: Vec<SpannedTerm>,
    sees_all: bool,
    /// An observation is those bits, and then the values of the named observables.
    seen: Store,
    row: Vec<u64>,
}

impl Observer {
    pub fn new(program: &Program, goal: &Goal, layout: &Layout) -> Self {
        let mut mask = vec![0; layout.width];
        for (field, _) in layout.fields.iter().zip(&program.variables).filter(|pair| pair.1.seen) {
            mask[field.word as usize] |= field.mask << field.shift;
        }
        let named: Vec<_> =
            program.observables.iter().filter(|one| one.0.variable.is_none()).map(|one| one.1).collect();
        let sees_all = program.variables.iter().all(|variable| variable.seen);
        let (formula, atoms) = goal.formula.numbered();
        Self {
            formula,
            atoms,
            seen: Store::new(mask.len() + named.len(), layout.bits().filter(|_| named.is_empty())),
            mask,
            named,
            sees_all,
            row: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.seen.bytes()
    }

    /// The observation of the machine's state.
    #[inline(never)]
    pub fn observe(
        &mut self,
        state: u32,
        machine: &mut Machine<'_>,
        space: &mut Space,
    ) -> Result<u32, ExplorationError> {
        let mut value = |spanned: SpannedTerm| {
            machine.value(spanned.term).map_err(|fault| ExplorationError::Condition(spanned.span, fault))
        };
        space.labels.iter_mut().for_each(|values| values.push(0));
        let judgement = self.formula.judge(|&label| {
            let number = value(self.atoms[label])?;
            if number < 0.0 || number > u32::MAX.into() {
                return Err(ExplorationError::Priority(number));
            }
            space.labels[label][state as usize] = number as u32;
            Ok(number as u32)
        });
        let priority = match judgement? {
            Judgement::Target => return Ok(TARGET),
            Judgement::Unsafe => return Ok(UNSAFE),
            Judgement::Priority(priority) => priority,
        };
        self.row.clear();
        self.row.extend(space.states.row(state).iter().zip(&self.mask).map(|(word, mask)| word & mask));
        for &observable in &self.named {
            self.row.push((value(observable)? + 0.0).to_bits());
        }
        let (observation, is_new) =
            if self.sees_all { (space.observations.len() as u32, true) } else { self.seen.add(&self.row) };
        if is_new {
            space.observations.push(ObservationInfo { priority, first_state: state });
        }
        match space.observations[observation as usize] {
            ObservationInfo { priority: other, first_state: first } if other != priority => {
                Err(ExplorationError::HiddenPriority(first, priority))
            }
            _ => Ok(observation),
        }
    }
}
