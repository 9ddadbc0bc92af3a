//! From the explored space to the arena. States are put in the order of their valuations.

use super::explain::too_many_transitions;
use super::schedule::Schedule;
use super::space::Space;
use crate::game::{Action, GameBuilder, Observation, OrderedMoves, State};
use crate::language::model::limits::{MOST_NAME_BYTES, MOST_TRANSITIONS};
use crate::language::model::model_type::ModelType;
use crate::language::model::program::Program;
use crate::language::model::report::{Report, StageError};

use crate::language::text::Diagnostic;
use crate::language::vocabulary::Type;
use crate::support::budget::Budget;

/// The states in which the play has ended get a loop under every action, unless those are more than this. They
/// change no answer, but show a reader that nothing more happens. Past the same number, each deadlock stores one loop
/// for all actions.
const MOST_IDLE_LOOPS: usize = 1 << 16;

/// The parts of an arena, and the valuations of its states.
pub struct Assembly {
    /// Everything but the moves and the extras.
    pub game: GameBuilder,
    pub moves: OrderedMoves,
    pub labels: Vec<Vec<u32>>,
    pub valuations: Vec<u64>,
    /// For each state, its number in the space.
    pub order: Vec<u32>,
}

pub fn assemble(
    program: &Program,
    schedule: &Schedule,
    space: &mut Space,
    report: &mut Report<'_>,
    budget: &mut Budget<'_>,
) -> Result<Assembly, StageError> {
    let mut game = GameBuilder::new();
    let (firsts, actions) = add_actions(program, schedule, space, &mut game);
    let all = 0..space.states.len() as u32;
    let ended = all.clone().filter(|&state| space.has_ended(state)).count();
    let stuck = all.clone().filter(|&state| space.choices_of(state).is_empty()).count() - ended;
    let ends_loop = ended.saturating_mul(actions as usize) <= MOST_IDLE_LOOPS;
    let stuck_loops = if stuck.saturating_mul(actions as usize) <= MOST_IDLE_LOOPS { actions } else { 1 };
    let transitions = (stuck * stuck_loops as usize).saturating_add(space.successors.len());
    if transitions > MOST_TRANSITIONS {
        return Err(report.limit(too_many_transitions()));
    }
    let has_chance = space.successors.len() > space.choices.len();
    budget.hold(space.bytes().saturating_add(space.states.bytes() + transitions * if has_chance { 28 } else { 24 }))?;

    let order = sorted(space);
    let mut places = vec![State(0); order.len()];
    order.iter().zip(0..).for_each(|(&state, place)| places[state as usize] = State(place));
    space.successors.iter_mut().for_each(|successor| successor.0 = places[successor.0 as usize].0);
    // The last entry is for the states in which the play has ended. The objective decides later what she sees there.
    let mut observations: Vec<Option<Observation>> = vec![None; space.priorities.len() + 1];
    let (mut namer, mut valuations) = (Namer::default(), Vec::with_capacity(order.len() * space.layout.width));
    let (mut moves, mut successors) = (OrderedMoves::new(has_chance), Vec::new());
    for &state in order.chunks(128).inspect(|states| space.prefetch(states)).flatten() {
        let seen = (space.observed[state as usize] as usize).min(space.priorities.len());
        let observation = *observations[seen].get_or_insert_with(|| game.observation(0));
        let valuation = space.states.row(state);
        valuations.extend_from_slice(valuation);
        let name = namer.name(program, space.layout.fields.iter().map(|field| field.get(valuation)));
        let from = game.state(name, observation);

        if namer.total > MOST_NAME_BYTES {
            return Err(
                report.limit(Diagnostic::error(0..0, "the names of the states are longer than the limit of 1 GiB"))
            );
        }
        budget.fits(namer.total)?;

        let choices = space.choices_of(state);
        budget.work(64 + namer.name.len() + 16 * choices.len())?;
        if choices.is_empty() && (ends_loop || !space.has_ended(state)) {
            let loops = if space.has_ended(state) { actions } else { stuck_loops };
            (0..loops).for_each(|action| moves.choice(Action(action), &mut [(from, 1.0)]));
            if loops < actions {
                game.idle(from);
            }
        }
        let mut last = (u32::MAX, 0);
        for choice in choices {
            let label = space.choices[choice].action;
            last = (label, if label == last.0 && program.kind != ModelType::Game { last.1 + 1 } else { 0 });
            successors.clear();
            successors.extend(space.successors_of(choice).map(|(to, probability)| (State(to), probability)));
            moves.choice(Action(firsts[label as usize] + last.1), &mut successors);
        }
        moves.end_state();
    }
    let weights = program.explicit.as_ref().and_then(|model| model.weights.as_ref());
    for (at, &state) in places[..space.initial].iter().enumerate() {
        match weights {
            Some(weights) => game.initial_weight(state, weights[at]),
            None => game.initial(state),
        };
    }
    let in_order = |values: &Vec<u32>| order.iter().map(|&state| values[state as usize]).collect();
    let labels = space.labels.iter().map(in_order).collect();
    Ok(Assembly { game, moves, labels, valuations, order })
}

/// Adds `a`, `a.2` and so on for each label. Gives the first action of each, and the number of actions.
fn add_actions(program: &Program, schedule: &Schedule, space: &Space, game: &mut GameBuilder) -> (Vec<u32>, u32) {
    let mut counts: Vec<_> = (0..=program.labels.len()).map(|label| usize::from(schedule.is_possible(label))).collect();
    for state in 0..space.states.len() as u32 {
        for same in space.choices[space.choices_of(state)].chunk_by(|a, b| a.action == b.action) {
            let count = &mut counts[same[0].action as usize];
            *count = if program.kind == ModelType::Game { 1 } else { same.len().max(*count) };
        }
    }
    if counts.iter().all(|&count| count == 0) {
        counts[schedule.tau as usize] = 1;
    }
    let (mut firsts, mut total) = (Vec::new(), 0);
    for (label, &count) in program.labels.iter().map(String::as_str).chain(["tau"]).zip(&counts) {
        firsts.push(total);
        total += count as u32;
        (1..=count).for_each(|number| {
            _ = game.action(&if number == 1 { label.to_owned() } else { format!("{label}.{number}") })
        });
    }
    (firsts, total)
}

fn sorted(space: &Space) -> Vec<u32> {
    let mut keyed: Vec<_> = (0..space.states.len() as u32).map(|state| (space.states.row(state)[0], state)).collect();
    keyed.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| space.states.row(a.1).cmp(space.states.row(b.1))));
    keyed.into_iter().map(|pair| pair.1).collect()
}

/// Writes the names of states. They come in sorted order, so each name reuses the prefix that it shares with the one
/// before.
#[derive(Default)]
struct Namer {
    name: String,
    /// For each variable in `name`, its value and where its part starts.
    parts: Vec<(i64, usize)>,
    total: usize,
}

impl Namer {
    #[inline(never)]
    fn name(&mut self, program: &Program, values: impl Iterator<Item = i64>) -> &str {
        for (at, (variable, value)) in program.variables.iter().zip(values).enumerate() {
            match self.parts.get(at) {
                Some(part) if part.0 == value => continue,
                Some(part) => self.name.truncate(part.1),
                None => {}
            }
            self.parts.truncate(at);
            self.parts.push((value, self.name.len()));
            self.name.extend([if at == 0 { "" } else { "&" }, &variable.name, "="]);
            match variable.names.get(value as usize) {
                Some(name) => self.name += name,
                None if variable.kind == Type::Bool => self.name += if value == 0 { "false" } else { "true" },
                None if (0..10).contains(&value) => self.name.push(char::from(b'0' + value as u8)),
                None => _ = std::fmt::Write::write_fmt(&mut self.name, format_args!("{value}")),
            }
        }
        self.total += self.name.len();
        if self.name.is_empty() { "start" } else { &self.name }
    }
}
