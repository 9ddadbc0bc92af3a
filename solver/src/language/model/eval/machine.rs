//! Evaluates terms in one state at a time. A term is compiled when it is first needed.

use super::code::{Code, Instruction, outcome};
use super::memo::Memo;
use super::operator::{Fault, integer};
use super::term::{Form, Term, Terms};

const NOT_COMPILED: u32 = u32::MAX;
/// The stamp of a variable or a number, whose slot is always right.
const ALWAYS: u32 = u32::MAX;

pub struct Machine<'a> {
    terms: &'a Terms,
    code: Code,
    /// For each term, its last value.
    slots: Vec<f64>,
    /// For each term, the last `round` in which its value was computed by a call.
    stamps: Vec<u32>,
    /// For each term, the address of its code.
    addresses: Vec<u32>,
    /// Counts the states entered, so that a stamp tells whether a value is current.
    round: u32,
    memo: Memo,
    /// The first word of the state's valuation.
    word: u64,
    returns: Vec<u32>,
    /// The instructions run since the owner last took the count.
    pub steps: usize,
}

impl<'a> Machine<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        Self::with_memo(terms, Memo::default())
    }

    /// A machine for many states. It reuses a term's value when the variables that the term reads have had the same
    /// values recently.
    pub fn with_memo(terms: &'a Terms, memo: Memo) -> Self {
        let all = || (0..terms.len() as u32).map(Term);
        let is_leaf = |term| matches!(terms.form(term), Form::Variable | Form::Number(..));
        Self {
            terms,
            code: Code::default(),
            slots: all().map(|term| terms.value(term).unwrap_or(0.0)).collect(),
            stamps: all().map(|term| if is_leaf(term) { ALWAYS } else { 0 }).collect(),
            addresses: vec![NOT_COMPILED; terms.len()],
            round: 1,
            memo,
            word: 0,
            returns: Vec::new(),
            steps: 0,
        }
    }

    /// Moves on to the state whose valuation starts with that word. The caller must set the variables, which are the
    /// first of the returned slots.
    #[inline]
    pub fn enter(&mut self, word: u64) -> &mut [f64] {
        (self.round, self.word) = (self.round + 1, word);
        if self.round == ALWAYS {
            self.round = 1;
            self.stamps.iter_mut().filter(|stamp| **stamp != ALWAYS).for_each(|stamp| *stamp = 0);
        }
        &mut self.slots
    }

    /// The slots of all terms, of which the variables come first.
    #[inline]
    pub fn values(&self) -> &[f64] {
        &self.slots
    }

    #[inline(always)]
    pub fn holds(&mut self, term: Term) -> Result<bool, Fault> {
        Ok(self.value(term)? != 0.0)
    }

    #[inline(always)]
    pub fn value(&mut self, term: Term) -> Result<f64, Fault> {
        if self.stamps[term.index()] < self.round {
            let case = self.memo.case(term, self.word);
            if let Some(value) = case.and_then(|case| self.memo.get(case)) {
                self.steps = self.steps.saturating_add(1);
                return Ok(value);
            }
            self.run(term)?;
            case.into_iter().for_each(|case| self.memo.set(case, self.slots[term.index()]));
        }
        Ok(self.slots[term.index()])
    }

    fn run(&mut self, mut term: Term) -> Result<(), Fault> {
        self.returns.clear();
        loop {
            if self.addresses[term.index()] == NOT_COMPILED {
                self.addresses[term.index()] = self.code.compile(self.terms, term);
            }
            match self.resume(self.addresses[term.index()])? {
                Some(called) => term = called,
                None => return Ok(()),
            }
        }
    }

    /// Runs from an address to the end, or to the call of a term that this state has no value for yet.
    #[inline(always)]
    fn resume(&mut self, mut at: u32) -> Result<Option<Term>, Fault> {
        let (slots, instructions, mut steps) = (&mut self.slots[..], &self.code.instructions[..], 0);
        let called = loop {
            let instruction = &instructions[at as usize];
            (at, steps) = (at + 1, steps + 1);
            match *instruction {
                Instruction::Apply { operator, to, a, b } => {
                    slots[to.index()] = operator.apply(slots[a.index()], slots[b.index()])?;
                }
                Instruction::Compare { outcomes, to, a, b } => {
                    slots[to.index()] = f64::from(outcome(slots[a.index()], slots[b.index()]) & outcomes != 0);
                }
                Instruction::Add { sign, to, a, b } => {
                    slots[to.index()] = integer(slots[a.index()] + f64::from(sign) * slots[b.index()])?;
                }
                Instruction::CompareAndShortCircuit { outcomes, truth, a, b, to, then } => {
                    if outcome(slots[a.index()], slots[b.index()]) & outcomes != 0 {
                        (slots[to.index()], at) = (truth.into(), then);
                    }
                }
                Instruction::Copy { to, from } => slots[to.index()] = slots[from.index()],
                Instruction::ShortCircuit { truth, condition, to, then } => {
                    let value = slots[condition.index()];
                    if (value != 0.0) == truth {
                        (slots[to.index()], at) = (value, then);
                    }
                }
                Instruction::Unless { condition, then } if slots[condition.index()] == 0.0 => at = then,
                Instruction::Unless { .. } => {}
                Instruction::Jump(then) => at = then,
                Instruction::Seek { table, from } => {
                    let (index, addresses) = &self.code.tables[table as usize];
                    at = addresses[index.first(slots, from).map_or(addresses.len() - 1, |case| case as usize)];
                }
                Instruction::Call(term) if self.stamps[term.index()] < self.round => {
                    self.returns.push(at);
                    break Some(term);
                }
                Instruction::Call(_) => {}
                Instruction::Return(term) => {
                    self.stamps[term.index()] = self.round;
                    let Some(back) = self.returns.pop() else { break None };
                    at = back;
                }
                Instruction::Fail(fault) => return Err(fault),
            }
        };
        self.steps = self.steps.saturating_add(steps);
        Ok(called)
    }
}
