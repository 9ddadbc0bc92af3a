//! From an arena and requirements in LTL to a game whose plays end once the requirements are settled.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::automata::Deterministic;
use super::formula::{Formula, ObjectiveKind};
use super::knowledge::{Lettered, lettered};
use super::ltl::Letter;
use super::product::{Pair, Product, Role};
use super::reduction::{Arena, Gap};
use super::requirements::Requirements;
use super::translation::Translation;
use crate::game::{Extra, Game, MOST_STATES, State};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};

/// The work for a monitor that would only end some lost plays sooner.
const MOST_OPTIONAL_WORK: u64 = 1 << 24;

/// An arena with what is required of its plays.
#[derive(Clone, Serialize, Deserialize)]
pub struct Problem {
    pub arena: Arc<Arena>,
    pub requirements: Requirements,
}

/// Why a [`Problem`] gives no game.
pub enum ReductionError {
    Stopped(Stop),
    /// The play needs this state of the arena, which has a gap.
    Undefined(State),
}

impl From<Stop> for ReductionError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// Marks a game whose objective is a formula. Its own TARGET, SAFE and priorities say when a play has ended, and for a
/// play that does not end they ask less than the formula does.
#[derive(Serialize, Deserialize)]
pub struct Temporal {
    pub problem: Problem,
    pub alphabet: Vec<Letter>,
    /// For each state of the game.
    states: Vec<TemporalState>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct TemporalState {
    origin: State,
    letter: u32,
    broken: Option<u32>,
}

impl Extra for Temporal {
    const NAME: &'static str = "temporal 1";
}

impl Temporal {
    pub fn of(game: &Game) -> Option<&Self> {
        game.extras()
    }

    pub fn requirements(&self) -> &Requirements {
        &self.problem.requirements
    }

    /// The arena's state that a state of the game is a copy of.
    pub fn origin(&self, state: State) -> State {
        self.states[state.index()].origin
    }

    /// The place of a state's letter in the alphabet.
    #[inline]
    pub fn letter_index(&self, state: State) -> usize {
        self.states[state.index()].letter as usize
    }

    pub fn letter(&self, state: State) -> &Letter {
        &self.alphabet[self.letter_index(state)]
    }

    /// In an unsafe state, the line of a guarantee that can no longer be met.
    pub fn broken(&self, state: State) -> Option<usize> {
        Some(self.states.get(state.index())?.broken? as usize)
    }
}

/// How a play stands.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Status {
    /// With the state of each monitor.
    Open(Vec<u32>),
    Satisfied,
    /// With the line of the guarantee.
    Violated(u32),
}

/// The monitors of those conjuncts that a finite play can settle.
struct Monitors {
    /// Each tells when a guarantee, whose line it has, can no longer be met.
    of_violation: Vec<(u32, Deterministic)>,
    /// Each tells when a conjunct can no longer fail. `None` if one of them always can.
    of_satisfaction: Option<Vec<Deterministic>>,
}

impl Monitors {
    fn new(translation: &mut Translation, alphabet: &[Letter], budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let Translation { tableau, conjuncts, .. } = translation;
        let mut monitors = Self { of_violation: Vec::new(), of_satisfaction: Some(Vec::new()) };
        for conjunct in conjuncts {
            let quota = if tableau.forms.is_safety(conjunct.holds) { u64::MAX } else { MOST_OPTIONAL_WORK };
            let found =
                budget.attempt(quota, |budget| Deterministic::monitor(conjunct.holds, tableau, alphabet, budget))?;
            monitors
                .of_violation
                .extend(found.filter(Deterministic::can_reject).map(|one| (conjunct.line as u32, one)));
            if let Some(mut all) = monitors.of_satisfaction.take() {
                all.push(Deterministic::monitor(conjunct.fails, tableau, alphabet, budget)?);
                monitors.of_satisfaction = all[all.len() - 1].can_reject().then_some(all);
            }
        }
        Ok(monitors)
    }

    fn all(&self) -> impl Iterator<Item = &Deterministic> {
        self.of_violation.iter().map(|monitor| &monitor.1).chain(self.of_satisfaction.iter().flatten())
    }

    fn after(&self, status: &Status, letter: usize) -> Status {
        let Status::Open(states) = status else { return status.clone() };
        let steps: Vec<_> = self.all().zip(states).map(|(monitor, &state)| monitor.after(state, letter)).collect();
        let (violation, satisfaction) = steps.split_at(self.of_violation.len());
        match violation.iter().position(|step| step.1 == 1) {
            Some(at) => Status::Violated(self.of_violation[at].0),
            None if self.of_satisfaction.is_some() && satisfaction.iter().all(|step| step.1 == 1) => Status::Satisfied,
            None => Status::Open(steps.into_iter().map(|step| step.0).collect()),
        }
    }
}

impl Problem {
    /// The game: the arena in product with the knowledge that the requirements speak of, and with their monitors. She
    /// sees what she sees in the arena, and that the play has ended and how.
    pub fn into_game(self, budget: &mut Budget<'_>) -> Result<Game, ReductionError> {
        let Lettered { graph, alphabet, states } = lettered(&self.arena, &self.requirements.atoms, budget)?;
        let mut translation = Translation::of(&self.requirements);
        let monitors = Monitors::new(&mut translation, &alphabet, budget)?;
        let mut statuses = Numbered::from_iter([Status::Open(monitors.all().map(|_| 0).collect())]);
        let mut known = FxHashMap::default();
        let enter = |before: Option<(u32, _)>, state: State, _: &mut Budget<'_>| {
            let (own, from) = (states[state.index()], before.map_or(0, |before| before.0));
            let memory = *known.entry((from, own.letter)).or_insert_with(|| {
                statuses.insert_full(monitors.after(&statuses[from as usize], own.letter as usize)).0
            });
            let goes_on = matches!(statuses[memory], Status::Open(_));
            match own.gap {
                Some((gap, state)) if goes_on || gap == Gap::Labels => Err(ReductionError::Undefined(state)),
                _ => Ok(Pair { state, memory: memory as u32, goes_on }),
            }
        };
        let product = Product::explore(&graph, MOST_STATES, enter, budget)?;
        let priority = u32::from(translation.is_cosafety() && !translation.is_safety());
        let role = |pair: Pair| {
            let status = &statuses[pair.memory as usize];
            let (is_safe, is_target) = (!matches!(status, Status::Violated(_)), *status == Status::Satisfied);
            let view = if pair.goes_on { Ok(graph.observation(pair.state)) } else { Err(is_target) };
            Role { view, priority, is_safe, is_target }
        };
        let (game, pairs) = product.into_game(role, budget)?;
        let state = |pair: &Pair| {
            let own = states[pair.state.index()];
            let broken = if let Status::Violated(line) = statuses[pair.memory as usize] { Some(line) } else { None };
            TemporalState { origin: own.origin, letter: own.letter, broken }
        };
        let states = pairs.iter().map(state).collect();
        drop(graph);
        Ok(game.with_extra(Temporal { problem: self, alphabet, states }))
    }

    /// The same with only those guarantees that pass a test, by their lines.
    pub fn keeping(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let lines = self.requirements.lines.iter().enumerate().filter(|(at, line)| line.is_assumption || is_kept(*at));
        let lines = lines.map(|(_, line)| line.clone()).collect();
        Self { arena: self.arena.clone(), requirements: Requirements { atoms: self.requirements.atoms.clone(), lines } }
    }

    /// The same for a Player 1 who sees this of each state of the arena.
    pub fn seeing(&self, view: &[u32]) -> Self {
        let Arena { graph, labels, gaps } = &*self.arena;
        let arena =
            Arena { graph: graph.with_view(|state| view[state.index()]), labels: labels.clone(), gaps: gaps.clone() };
        Self { arena: arena.into(), requirements: self.requirements.clone() }
    }

    /// A game with no TARGET as such a problem, in which she need not see the priority.
    pub fn of_parity(game: &Game) -> Self {
        let safe = game.states().map(|state| game.is_safe(state).into()).collect();
        let labels = vec![safe, game.states().map(|state| game.cell_priority(&[state])).collect()];
        let formula = Formula { kind: ObjectiveKind::Parity, safe: Some("safe"), goal: Some("priority") };
        let mut requirements = Requirements::of_simple(formula, 0..0);
        requirements.define_parity(&labels);
        let arena = Arena { graph: game.with_safety_until(|_| false), labels, gaps: FxHashMap::default() };
        Self { arena: arena.into(), requirements }
    }
}
