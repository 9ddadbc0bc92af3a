//! The values of the objective's conditions in a state, and whether they end the play there.

use rustc_hash::FxHashMap;

use super::space::{ExplorationError, Space};
use crate::language::model::eval::Machine;
use crate::language::model::program::{Aim, LabelKind, SpannedTerm};
use crate::objective::{Formula, Judgement};

pub struct Labeller {
    /// With requirements in LTL there is none, and no state ends the play by itself.
    pub formula: Option<Formula<usize>>,
    pub labels: Vec<(SpannedTerm, LabelKind)>,
    /// A number for each value that a [`LabelKind::Value`] has had, by its bits.
    numbers: FxHashMap<u64, u32>,
}

impl Labeller {
    pub fn new(aim: &Aim) -> Self {
        let (formula, labels) = match aim {
            Aim::Simple(formula) => (Some(formula.numbered().0), Aim::labels_of(formula)),
            Aim::Temporal(_, labels) => (None, labels.clone()),
        };
        Self { formula, labels, numbers: FxHashMap::default() }
    }

    /// Adds the labels of the machine's state to the space.
    #[inline]
    pub fn judge(&mut self, machine: &mut Machine<'_>, space: &mut Space) -> Result<Judgement, ExplorationError> {
        let state = space.observed.len();
        space.labels.iter_mut().for_each(|values| values.push(0));
        let mut value = |&label: &usize| {
            let (SpannedTerm { term, span }, kind) = self.labels[label];
            let number = machine.value(term).map_err(|fault| ExplorationError::Condition(span, fault))?;
            let next = self.numbers.len() as u32;
            space.labels[label][state] = match kind {
                LabelKind::Value => *self.numbers.entry((number + 0.0).to_bits()).or_insert(next),
                _ if number < 0.0 || number > u32::MAX.into() => return Err(ExplorationError::Priority(span, number)),
                _ => number as u32,
            };
            Ok(space.labels[label][state])
        };
        match &self.formula {
            Some(formula) => formula.judge(value),
            None => {
                (0..self.labels.len()).try_for_each(|label| value(&label).map(drop)).map(|()| Judgement::Priority(0))
            }
        }
    }
}
