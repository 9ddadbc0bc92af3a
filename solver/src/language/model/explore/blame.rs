//! Which variables make the states too many.

use super::space::Space;
use crate::language::model::limits::grouped;
use crate::language::model::program::Program;
use crate::language::text::{Diagnostic, quoted, too_many_states};
use crate::language::vocabulary::Type;

/// How many states are looked at.
const SAMPLE: u64 = 10_000;
/// How many variables of each sort are named.
const MOST_NAMED: usize = 3;

/// How many values a variable has in the sample.
struct Spread {
    variable: usize,
    count: usize,
}

/// The error for an array of which so many entries may start at any value.
pub fn at_limit_of_starts(program: &Program, array: usize, entries: usize) -> Diagnostic {
    let array = &program.arrays[array];
    let why = if program.initial.is_some() { ", since `init … endinit` leaves them open" } else { "" };
    too_many_states(program.starts[array.first].span.range()).help(format!(
        "{} entries of {} may each start at any value{why}",
        grouped(entries),
        quoted(&array.name)
    ))
}

/// The error at the limit of states. The numbers of values multiply, so each variable has its share of their logarithm.
pub fn at_limit_of_states(program: &Program, space: &Space) -> Diagnostic {
    let total = space.states.len() as u64;
    // An even stride could keep in step with a counter.
    let sample: Vec<_> = (0..SAMPLE).map(|at| at * 2_654_435_761 % total).chain([total - 1]).collect();
    let spread = |variable: usize| {
        let field = space.layout.fields[variable];
        let mut values: Vec<_> = sample.iter().map(|&state| field.get(space.states.row(state as u32))).collect();
        values.sort_unstable();
        values.dedup();
        Spread { variable, count: values.len() }
    };
    let mut varied: Vec<_> = (0..program.variables.len()).map(spread).filter(|spread| spread.count > 1).collect();
    varied.sort_by_key(|spread| std::cmp::Reverse(spread.count));
    let Some(widest) = varied.first() else { return too_many_states(0..0) };
    let bits = |spreads: &[Spread]| spreads.iter().map(|spread| (spread.count as f64).log2()).sum::<f64>();
    let name = |spread: &Spread| quoted(&program.variables[spread.variable].name);
    let extent = |spread: &Spread| {
        let values = (0..total as u32).map(|state| space.layout.fields[spread.variable].get(space.states.row(state)));
        let (low, high) = values.fold((i64::MAX, i64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        format!("from {low} to {high}")
    };
    let error = |spread: &Spread| too_many_states(program.starts[spread.variable].span.range());
    if bits(&varied[..1]) >= 2.0 * bits(&varied[1..]) {
        return error(widest).help(format!("{} varies the most, and has gone {}", name(widest), extent(widest)));
    }

    let (counters, flags) = varied.split_at(varied.partition_point(|spread| spread.count > 2));
    let range = |spread: &Spread| format!("{} {}", name(spread), extent(spread));
    let mut parts: Vec<_> = counters.iter().take(MOST_NAMED).map(range).collect();
    if counters.len() > MOST_NAMED {
        parts.push(format!("{} more with several values", grouped(counters.len() - MOST_NAMED)));
    }
    let flags_lead = bits(flags) > bits(counters);
    if !flags.is_empty() {
        let are_truths = flags.iter().all(|flag| program.variables[flag.variable].kind == Type::Bool);
        let names = flags.iter().take(MOST_NAMED).map(name).collect::<Vec<_>>().join(", ");
        let (sort, more) = (if are_truths { "Booleans" } else { "with two values" }, flags.len() > MOST_NAMED);
        let part = match flags {
            [only] => format!("{} with two values", name(only)),
            _ => format!("{} {sort} ({names}{})", grouped(flags.len()), if more { ", …" } else { "" }),
        };
        parts.insert(if flags_lead { 0 } else { parts.len() }, part);
    }
    let help = format!("the values of {} variables multiply: {}", grouped(varied.len()), parts.join(", "));
    error(if flags_lead { &flags[0] } else { widest }).help(help)
}
