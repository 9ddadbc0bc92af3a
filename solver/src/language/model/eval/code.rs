//! Flat code for terms. Each term has its own slot for its value, so an instruction names terms and needs no stack.

use super::index::Index;
use super::operator::{Fault, Operator};
use super::term::{Form, Term, Terms};

/// A shared term larger than this is worked out once in a state, and not at each use.
const INLINE: u16 = 6;
/// From this many cases on, an index picks those to try.
const INDEXED: usize = 24;

#[derive(Clone, Copy)]
pub enum Instruction {
    Apply {
        operator: Operator,
        to: Term,
        a: Term,
        b: Term,
    },
    /// Sets `to` to whether the [`outcome`] of comparing `a` with `b` is among `outcomes`. The commonest operators have
    /// their own instructions, which saves a second dispatch.
    Compare {
        outcomes: u8,
        to: Term,
        a: Term,
        b: Term,
    },
    /// `a + sign * b`, for integers.
    Add {
        sign: i8,
        to: Term,
        a: Term,
        b: Term,
    },
    /// A `Compare` and a `ShortCircuit` in one: on these outcomes, `to` gets the value `truth` and the code goes on at
    /// `then`.
    CompareAndShortCircuit {
        outcomes: u8,
        truth: bool,
        a: Term,
        b: Term,
        to: Term,
        then: u32,
    },
    Copy {
        to: Term,
        from: Term,
    },
    /// If `condition` has the value `truth`, so has `to`, and the code goes on at `then`.
    ShortCircuit {
        truth: bool,
        condition: Term,
        to: Term,
        then: u32,
    },
    Unless {
        condition: Term,
        then: u32,
    },
    Jump(u32),
    /// Jumps to the first case, from number `from` on, that the table's index cannot rule out. With none, it jumps to
    /// the table's last address.
    Seek {
        table: u32,
        from: u32,
    },
    Call(Term),
    Return(Term),
    Fail(Fault),
}

/// How two numbers compare, as one of four bits: unordered, less, equal or greater.
#[inline(always)]
pub fn outcome(a: f64, b: f64) -> u8 {
    1 << (u8::from(a < b) + 2 * u8::from(a == b) + 3 * u8::from(a > b))
}

/// The outcomes on which an operator holds, if it is a comparison.
fn outcomes(operator: Operator) -> Option<u8> {
    match operator {
        Operator::Less => Some(0b0010),
        Operator::AtMost => Some(0b0110),
        Operator::Equal => Some(0b0100),
        Operator::Unequal => Some(0b1011),
        _ => None,
    }
}

/// What is left to do. Until the code is whole, an instruction has a label in place of an address.
enum Task {
    Term(Term),
    Emit(Instruction),
    Label(u32),
}

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// For each long chain of cases: an index of their conditions, and the address of each case followed by that of the
    /// default.
    pub tables: Vec<(Index, Vec<u32>)>,
}

impl Code {
    /// Appends the code for a term, and gives its address.
    pub fn compile(&mut self, terms: &Terms, root: Term) -> u32 {
        let (start, first_table) = (self.instructions.len(), self.tables.len());
        let (mut tasks, mut labels) = (vec![Task::Emit(Instruction::Return(root)), Task::Term(root)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Emit(instruction) => self.instructions.push(instruction),
                Task::Label(label) => labels[label as usize] = self.instructions.len() as u32,
                Task::Term(term) if term != root && terms.is_shared(term, INLINE) => {
                    self.instructions.push(Instruction::Call(term));
                }
                Task::Term(term) => {
                    let before = tasks.len();
                    self.plan(terms, term, &mut tasks, &mut labels);
                    tasks[before..].reverse();
                }
            }
        }
        for instruction in &mut self.instructions[start..] {
            if let Instruction::ShortCircuit { then, .. }
            | Instruction::CompareAndShortCircuit { then, .. }
            | Instruction::Unless { then, .. }
            | Instruction::Jump(then) = instruction
            {
                *then = labels[*then as usize];
            }
        }
        for address in self.tables[first_table..].iter_mut().flat_map(|table| &mut table.1) {
            *address = labels[*address as usize];
        }
        start as u32
    }

    /// Adds the tasks for a term, in the order in which they are to be done.
    fn plan(&mut self, terms: &Terms, to: Term, tasks: &mut Vec<Task>, labels: &mut Vec<u32>) {
        // A chain of `&`, of `|` or of `? :` is a list of cases, and a last term for when none applies.
        let (truth, cases, last) = match terms.form(to) {
            Form::Variable | Form::Number(..) => return,
            Form::Fault(fault) => return tasks.push(Task::Emit(Instruction::Fail(fault))),
            Form::Apply(operator, a, b) => {
                tasks.push(Task::Term(a));
                tasks.extend((a != b).then_some(Task::Term(b)));
                return tasks.push(Task::Emit(match (operator, outcomes(operator)) {
                    (_, Some(outcomes)) => Instruction::Compare { outcomes, to, a, b },
                    (Operator::Add, _) => Instruction::Add { sign: 1, to, a, b },
                    (Operator::Subtract, _) => Instruction::Add { sign: -1, to, a, b },
                    _ => Instruction::Apply { operator, to, a, b },
                }));
            }
            Form::Junction(is_or, ..) => {
                let operands = terms.chain(to, is_or, INLINE);
                let (&last, cases) = operands.split_last().expect("a junction has operands");
                (is_or, cases.iter().map(|&case| (case, None)).collect(), last)
            }
            Form::If(..) => {
                let (mut cases, mut last) = (Vec::new(), to);
                while let Form::If(condition, then, otherwise) = terms.form(last)
                    && (last == to || !terms.is_shared(last, INLINE))
                {
                    cases.push((condition, Some(then)));
                    last = otherwise;
                }
                (true, cases, last)
            }
        };
        let (first, count) = (labels.len() as u32, cases.len() as u32);
        let end = first + count + 1;
        labels.resize(end as usize + 1, 0);
        let table = (cases.len() >= INDEXED).then(|| {
            let index = Index::new(terms, &mut (0..).zip(&cases).map(|(number, case)| (number, case.0, truth)));
            self.tables.push((index, (first..end).collect()));
            self.tables.len() as u32 - 1
        });
        let seek = |from| table.map(|table| Task::Emit(Instruction::Seek { table, from }));
        for (number, &(condition, value)) in (0..).zip(&cases) {
            tasks.extend(seek(number));
            tasks.push(Task::Label(first + number));
            if let (Form::Apply(operator, a, b), None) = (terms.form(condition), value)
                && let Some(outcomes) = outcomes(operator).filter(|_| a != b && !terms.is_shared(condition, INLINE))
            {
                let outcomes = if truth { outcomes } else { !outcomes };
                let short_circuit = Instruction::CompareAndShortCircuit { outcomes, truth, a, b, to, then: end };
                tasks.extend([Task::Term(a), Task::Term(b), Task::Emit(short_circuit)]);
                continue;
            }
            tasks.push(Task::Term(condition));
            let Some(from) = value else {
                tasks.push(Task::Emit(Instruction::ShortCircuit { truth, condition, to, then: end }));
                continue;
            };
            labels.push(0);
            let next = labels.len() as u32 - 1;
            tasks.extend([Task::Emit(Instruction::Unless { condition, then: next }), Task::Term(from)]);
            tasks.extend([
                Task::Emit(Instruction::Copy { to, from }),
                Task::Emit(Instruction::Jump(end)),
                Task::Label(next),
            ]);
        }
        tasks.extend([Task::Label(first + count), Task::Term(last)]);
        tasks.extend([Task::Emit(Instruction::Copy { to, from: last }), Task::Label(end)]);
    }
}
