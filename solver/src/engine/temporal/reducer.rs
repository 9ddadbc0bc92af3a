//! What all reductions of one game share: its formula's automata, and the solve of a reduced game.

use std::ops::Range;

use crate::engine::stochastic;
use crate::game::{Game, State};
use crate::objective::automata::{Buchi, Deterministic, Nondeterministic};
use crate::objective::ltl::Id;
use crate::objective::{Conjunct, Temporal, Translation};
use crate::solution::basis::{Reduction, Strength};
use crate::solution::{EngineKind, Options, Question, Solution, Winning};
use crate::support::budget::{Budget, Stop};

/// A game with the paper's objective, and for each of its states one of the other game that looks the same.
pub type Reduced = (Game, Vec<State>);

pub struct Reducer<'a> {
    pub game: &'a Game,
    pub temporal: &'a Temporal,
    pub question: Question,
    pub translation: Translation,
    /// The conjuncts that a play which never ends can violate. The game's own SAFE holds her to the others.
    pub liveness: Vec<Conjunct>,
}

impl<'a> Reducer<'a> {
    pub fn new(game: &'a Game, temporal: &'a Temporal, question: &Question) -> Self {
        let translation = Translation::of(temporal.requirements());
        let is_live = |conjunct: &Conjunct| !translation.tableau.forms.is_safety(conjunct.holds);
        let liveness = translation.conjuncts.iter().copied().filter(is_live).collect();
        let question = Question { options: Options { from_init: true, ..question.options }, ..*question };
        Self { game, temporal, question, translation, liveness }
    }

    /// The game itself, if its own objective says all that the formula does.
    pub fn as_it_is(&self) -> Option<Reduced> {
        (self.translation.is_safety() || self.translation.is_cosafety())
            .then(|| (self.game.without_extras(), self.game.states().collect()))
    }

    pub fn letters(&self) -> usize {
        self.temporal.alphabet.len()
    }

    pub fn automaton(&mut self, formula: Id, budget: &mut Budget<'_>) -> Result<Nondeterministic, Stop> {
        Nondeterministic::of(
            &Buchi::of(formula, &mut self.translation.tableau, budget)?,
            &self.temporal.alphabet,
            budget,
        )
    }

    /// Accepts the plays that violate one of the [`Self::liveness`] conjuncts at these places.
    pub fn violations(&mut self, places: Range<usize>, budget: &mut Budget<'_>) -> Result<Nondeterministic, Stop> {
        let each = places.map(|at| self.automaton(self.liveness[at].fails, budget));
        Nondeterministic::union(&each.collect::<Result<Vec<_>, _>>()?, self.letters(), budget)
    }

    /// A deterministic Büchi automaton for the conjunction of some formulas, if each has one.
    pub fn buchi(&mut self, formulas: &[Id], budget: &mut Budget<'_>) -> Result<Option<Deterministic>, Stop> {
        let mut all = Vec::new();
        for &formula in formulas {
            let (tableau, alphabet) = (&mut self.translation.tableau, &self.temporal.alphabet);
            let negation = tableau.forms.not(formula);
            let own = if tableau.forms.is_safety(formula) {
                Some(Deterministic::monitor(formula, tableau, alphabet, budget)?)
            } else if tableau.forms.is_safety(negation) {
                Some(Deterministic::monitor(negation, tableau, alphabet, budget)?.swapped())
            } else if let Some(own) = Deterministic::of(&self.automaton(formula, budget)?, self.letters(), budget)? {
                Some(own)
            } else {
                Deterministic::complement_of(&self.automaton(negation, budget)?, self.letters(), budget)?
                    .as_buchi(budget)?
            };
            let Some(own) = own else { return Ok(None) };
            all.push(own);
        }
        Deterministic::all_of(&all, self.letters(), budget).map(Some)
    }

    pub fn solve(
        &self,
        (game, origins): Reduced,
        winning: Winning,
        strength: Strength,
        budget: &mut Budget<'_>,
    ) -> Result<Reduction<Solution>, Stop> {
        // Nobody reads its table, so that need not be short.
        let mut question = Question { winning, ..self.question }.verdict_only();
        if winning == Winning::Sure && game.has_perfect_information() {
            question.engine.get_or_insert(EngineKind::Explicit);
        }
        let solution = budget.part(|budget| {
            budget.hold(game.stored_count().saturating_mul(8).saturating_add(game.states().len() * 32))?;
            budget.part(|budget| stochastic::answer(&game, &question, None, budget))
        })?;
        Ok(Reduction { game: game.into(), solution: solution.into(), origins, strength })
    }
}
