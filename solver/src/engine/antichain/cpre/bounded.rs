//! The BDD library's operations under a budget.
//!
//! The library limits at most the size of a result. Its table of visited pairs can be as large as the product of the
//! operands, and it cannot be interrupted. But it asks the operator about every pair: so the operator does the
//! metering, and after a stop declares every pair false, which ends the operation at once.

use std::cell::{Cell, RefCell};

use biodivine_lib_bdd::{Bdd, BddNode, BddVariable, op_function};

use crate::support::budget::{Budget, Stop};

/// An operation holds its result and two hash tables, which may be doubling.
pub const BYTES_PER_NODE: usize = 128;
/// The same for each question to the operator. A visited pair causes two or more.
const BYTES_PER_CALL: usize = 24;
const WORK_PER_CALL: usize = 32;
const CALLS_PER_POLL: usize = 1024;
/// What is linear in one diagram is not interrupted, so this bounds how late a time limit is noticed.
const MOST_NODES: usize = 1 << 21;
/// The product with a diagram this small is about as large as the other.
const FEW_NODES: usize = 8;
const FEW_PAIRS: usize = 1 << 13;

/// A Boolean function that also says when one argument settles it.
pub trait Operator: Fn(Option<bool>, Option<bool>) -> Option<bool> + Copy {}

impl<F: Fn(Option<bool>, Option<bool>) -> Option<bool> + Copy> Operator for F {}

struct Watch<'a, 'm> {
    budget: RefCell<&'a mut Budget<'m>>,
    calls: Cell<usize>,
    stop: RefCell<Option<Stop>>,
}

impl<'a, 'm> Watch<'a, 'm> {
    fn new(budget: &'a mut Budget<'m>, operands: [&Bdd; 2]) -> Result<Self, Stop> {
        // The library's tables start with room for the larger operand.
        admit(operands[0].size().max(operands[1].size()), 8, budget)?;
        Ok(Self { budget: budget.into(), calls: 0.into(), stop: None.into() })
    }

    #[inline]
    fn ask(&self, operator: impl Operator, left: Option<bool>, right: Option<bool>) -> Option<bool> {
        if (self.calls.get() + 1).is_multiple_of(CALLS_PER_POLL) && self.has_stopped() {
            return Some(false);
        }
        self.calls.update(|calls| calls + 1);
        operator(left, right)
    }

    #[cold]
    fn has_stopped(&self) -> bool {
        let (mut budget, mut stop) = (self.budget.borrow_mut(), self.stop.borrow_mut());
        if stop.is_none() {
            let fits = budget.fits(self.calls.get().saturating_mul(BYTES_PER_CALL));
            *stop = fits.and_then(|()| budget.work(CALLS_PER_POLL * WORK_PER_CALL)).err();
        }
        stop.is_some()
    }

    fn finish(self) -> Result<(), Stop> {
        let work = (8 + self.calls.get() % CALLS_PER_POLL) * WORK_PER_CALL;
        self.stop.into_inner().map_or_else(|| self.budget.into_inner().work(work), Err)
    }
}

/// Makes way for an operation that takes this much work for each of that many nodes.
fn admit(nodes: usize, work: usize, budget: &mut Budget<'_>) -> Result<(), Stop> {
    if nodes > MOST_NODES {
        return Err(Stop::Nodes { limit: MOST_NODES });
    }
    budget.fits(nodes * BYTES_PER_NODE)?;
    budget.work(nodes * work)
}

/// Whether an operation has so few pairs to visit that it needs no watch. If so, it is counted now.
fn is_brief(left: &Bdd, right: &Bdd, budget: &mut Budget<'_>) -> Result<bool, Stop> {
    let is_brief = left.size().saturating_mul(right.size()) <= FEW_PAIRS;
    budget.work(if is_brief { (left.size() + right.size()) * 64 } else { 0 }).map(|()| is_brief)
}

pub fn apply(left: &Bdd, right: &Bdd, operator: impl Operator, budget: &mut Budget<'_>) -> Result<Bdd, Stop> {
    if is_brief(left, right, budget)? {
        return Ok(Bdd::binary_op(left, right, operator));
    }
    let limit = MOST_NODES.min(budget.spare() / BYTES_PER_NODE);
    let watch = Watch::new(budget, [left, right])?;
    let result = Bdd::binary_op_with_limit(limit, left, right, |l, r| watch.ask(operator, l, r));
    watch.finish()?;
    result.ok_or_else(|| if limit == MOST_NODES { Stop::Nodes { limit } } else { budget.out_of_memory() })
}

/// `∀variables. left operator right`.
pub fn for_all(
    left: &Bdd,
    right: &Bdd,
    operator: impl Operator,
    variables: &[BddVariable],
    budget: &mut Budget<'_>,
) -> Result<Bdd, Stop> {
    if is_brief(left, right, budget)? {
        return Ok(Bdd::binary_op_with_for_all(left, right, operator, variables));
    }
    let watch = Watch::new(budget, [left, right])?;
    let (outer, inner) = (|l, r| watch.ask(operator, l, r), |l, r| watch.ask(op_function::and, l, r));
    let result = Bdd::binary_op_nested(left, right, |variable| variables.contains(&variable), outer, inner);
    watch.finish().map(|()| result)
}

/// If `test` then `high` else `low`, where the test comes before both in the order.
pub fn branch(test: &Bdd, high: &Bdd, low: &Bdd, budget: &mut Budget<'_>) -> Result<Bdd, Stop> {
    // The library's own walks the product of the two, out of the budget's sight. These three steps are linear.
    if high.size().min(low.size()) <= FEW_NODES {
        return admit(high.size() + low.size(), 128, budget).map(|()| Bdd::if_then_else(test, high, low));
    }
    let (high, low) = (apply(high, test, op_function::and, budget)?, apply(low, test, op_function::and_not, budget)?);
    apply(&high, &low, op_function::or, budget)
}

/// The diagram with the variable false, and with it true.
pub fn cofactors(bdd: &Bdd, variable: BddVariable, budget: &mut Budget<'_>) -> Result<[Bdd; 2], Stop> {
    let mut restricted = |value| admit(bdd.size(), 64, budget).map(|()| bdd.var_restrict(variable, value));
    Ok([restricted(false)?, restricted(true)?])
}

/// A diagram for each item, while they fit in the budget together.
pub fn collect<T>(
    items: impl IntoIterator<Item = T>,
    budget: &mut Budget<'_>,
    mut make: impl FnMut(T, &mut Budget<'_>) -> Result<Bdd, Stop>,
) -> Result<Vec<Bdd>, Stop> {
    let (mut diagrams, mut bytes) = (Vec::new(), 0);
    for item in items {
        let diagram = make(item, budget)?;
        bytes += (2 * diagram.size() + 4) * size_of::<BddNode>();
        budget.fits(bytes)?;
        diagrams.push(diagram);
    }
    Ok(diagrams)
}
