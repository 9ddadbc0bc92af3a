//! The BDD library's operations under a budget.
//!
//! The library can only limit the size of a result. Its table of visited pairs can be as large as the product of the
//! operands, and it cannot be interrupted. But it calls the operator for every pair, so the operator does the metering.
//! After a stop it declares every pair false, which ends the operation at once.

use std::cell::{Cell, RefCell};

use biodivine_lib_bdd::{Bdd, BddNode, BddVariable, op_function};

use crate::support::budget::{Budget, Stop};

/// The memory for each node of a result. An operation also holds two hash tables, which may be in the middle of
/// doubling.
pub const BYTES_PER_NODE: usize = 128;
/// The memory for each call of the operator. A visited pair causes two calls or more.
const BYTES_PER_CALL: usize = 24;
const WORK_PER_CALL: usize = 32;
const CALLS_PER_POLL: usize = 1024;
/// An operation that is linear in one diagram cannot be interrupted, so this limit bounds how late a timeout is
/// noticed.
const MOST_NODES: usize = 1 << 21;
/// The product with a diagram this small is about as large as the other.
const FEW_NODES: usize = 8;
/// An operation with at most this many pairs of nodes runs without a [`Meter`].
const FEW_PAIRS: usize = 1 << 13;

/// A Boolean function as the library takes it: an argument may be unknown, and so is the result unless the other
/// decides it.
pub trait Operator: Fn(Option<bool>, Option<bool>) -> Option<bool> + Copy {}

impl<F: Fn(Option<bool>, Option<bool>) -> Option<bool> + Copy> Operator for F {}

/// Counts the calls of an operator against the budget, and remembers a stop until the operation has ended.
struct Meter<'a, 'm> {
    budget: RefCell<&'a mut Budget<'m>>,
    calls: Cell<usize>,
    stop: RefCell<Option<Stop>>,
}

impl<'a, 'm> Meter<'a, 'm> {
    fn new(budget: &'a mut Budget<'m>, operands: [&Bdd; 2]) -> Result<Self, Stop> {
        // The library's tables start with room for the larger operand.
        charge_nodes(operands[0].size().max(operands[1].size()), 8, budget)?;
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

/// Checks the limits for an operation on that many nodes, and charges `work` for each of them.
fn charge_nodes(nodes: usize, work: usize, budget: &mut Budget<'_>) -> Result<(), Stop> {
    if nodes > MOST_NODES {
        return Err(Stop::Nodes { limit: MOST_NODES });
    }
    budget.fits(nodes * BYTES_PER_NODE)?;
    budget.work(nodes * work)
}

/// Whether an operation has so few pairs to visit that it needs no [`Meter`]. If so, its work is charged here.
fn is_small(left: &Bdd, right: &Bdd, budget: &mut Budget<'_>) -> Result<bool, Stop> {
    let is_small = left.size().saturating_mul(right.size()) <= FEW_PAIRS;
    budget.work(if is_small { (left.size() + right.size()) * 64 } else { 0 }).map(|()| is_small)
}

pub fn apply(left: &Bdd, right: &Bdd, operator: impl Operator, budget: &mut Budget<'_>) -> Result<Bdd, Stop> {
    if is_small(left, right, budget)? {
        return Ok(Bdd::binary_op(left, right, operator));
    }
    let limit = MOST_NODES.min(budget.spare() / BYTES_PER_NODE);
    let meter = Meter::new(budget, [left, right])?;
    let result = Bdd::binary_op_with_limit(limit, left, right, |l, r| meter.ask(operator, l, r));
    meter.finish()?;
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
    if is_small(left, right, budget)? {
        return Ok(Bdd::binary_op_with_for_all(left, right, operator, variables));
    }
    let meter = Meter::new(budget, [left, right])?;
    let (outer, inner) = (|l, r| meter.ask(operator, l, r), |l, r| meter.ask(op_function::and, l, r));
    let result = Bdd::binary_op_nested(left, right, |variable| variables.contains(&variable), outer, inner);
    meter.finish().map(|()| result)
}

/// If `test` then `high` else `low`, where the test comes before both in the order.
pub fn branch(test: &Bdd, high: &Bdd, low: &Bdd, budget: &mut Budget<'_>) -> Result<Bdd, Stop> {
    // The library's `if_then_else` walks the product of both diagrams unmetered, so it is used only if one is tiny.
    // Otherwise three linear operations do the same.
    if high.size().min(low.size()) <= FEW_NODES {
        return charge_nodes(high.size() + low.size(), 128, budget).map(|()| Bdd::if_then_else(test, high, low));
    }
    let (high, low) = (apply(high, test, op_function::and, budget)?, apply(low, test, op_function::and_not, budget)?);
    apply(&high, &low, op_function::or, budget)
}

/// The diagram with the variable false, and with it true.
pub fn cofactors(bdd: &Bdd, variable: BddVariable, budget: &mut Budget<'_>) -> Result<[Bdd; 2], Stop> {
    let mut restricted = |value| charge_nodes(bdd.size(), 64, budget).map(|()| bdd.var_restrict(variable, value));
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
