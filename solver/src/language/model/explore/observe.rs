//! Finds a state's observation.

use super::space::{ExplorationError, Space};
use super::store::Store;
use crate::language::model::eval::Machine;
use crate::language::model::layout::Layout;
use crate::language::model::program::{Program, SpannedTerm};

pub struct Observer {
    /// The bits of the variables that she sees.
    mask: Vec<u64>,
    named: Vec<SpannedTerm>,
    sees_all: bool,
    /// An observation is those bits, and then the values of the named observables.
    seen: Store,
    row: Vec<u64>,
}

impl Observer {
    pub fn new(program: &Program, layout: &Layout) -> Self {
        let mut mask = vec![0; layout.width];
        for (field, _) in layout.fields.iter().zip(&program.variables).filter(|pair| pair.1.seen) {
            mask[field.word as usize] |= field.mask << field.shift;
        }
        let named: Vec<_> =
            program.observables.iter().filter(|one| one.0.variable.is_none()).map(|one| one.1).collect();
        let sees_all = program.variables.iter().all(|variable| variable.seen);
        let seen = Store::new(mask.len() + named.len(), layout.bits().filter(|_| named.is_empty()));
        Self { seen, mask, named, sees_all, row: Vec::new() }
    }

    pub fn bytes(&self) -> usize {
        self.seen.bytes()
    }

    /// The observation of the machine's state, which has that priority. If an observable has no value, the error comes
    /// with an observation that no other value gives.
    #[inline(never)]
    pub fn observe(
        &mut self,
        priority: u32,
        machine: &mut Machine<'_>,
        space: &mut Space,
    ) -> (u32, Result<(), ExplorationError>) {
        let mut outcome = Ok(());
        self.row.clear();
        self.row.extend(
            space.states.row(space.observed.len() as u32).iter().zip(&self.mask).map(|(word, mask)| word & mask),
        );
        for observable in &self.named {
            let value = machine.value(observable.term).unwrap_or_else(|fault| {
                if outcome.is_ok() {
                    outcome = Err(ExplorationError::Condition(observable.span, fault));
                }
                f64::NAN
            });
            self.row.push((value + 0.0).to_bits());
        }
        let (observation, is_new) =
            if self.sees_all { (space.priorities.len() as u32, true) } else { self.seen.add(&self.row) };
        if is_new {
            space.priorities.push(priority);
        }
        let is_hidden = space.priorities[observation as usize] != priority;
        (observation, outcome.and(if is_hidden { Err(ExplorationError::HiddenPriority) } else { Ok(()) }))
    }
}
