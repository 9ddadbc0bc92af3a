//! The generalised Büchi automaton of a formula, with acceptance on its edges. Every state accepts some word.

use super::tableau::{Obligations, Tableau, check_edges};
use crate::objective::ltl::{Id, Literal};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};
use crate::support::graphs::{components, reaching};

pub(super) struct Edge {
    pub guard: Vec<Literal>,
    pub promises: Vec<Id>,
    pub to: u32,
}

/// A run accepts if it puts off no promise for ever, and its word has each `fair` literal infinitely often.
pub struct Generalised {
    /// The first is the start. There is none if no word satisfies the formula.
    pub(super) states: Vec<Obligations>,
    pub(super) edges: Vec<Vec<Edge>>,
    /// The `l` of each conjunct `G F l`. As obligations, each would double the edges.
    pub(super) fair: Vec<Literal>,
    pub(super) components: Vec<u32>,
    /// For each component in which a run can accept, the promises that are made inside it.
    pub(super) promised: Vec<Option<Vec<Id>>>,
}

impl Generalised {
    pub fn of(formula: Id, tableau: &mut Tableau, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let forms = &tableau.forms;
        let fairness = |id| forms.literal(forms.under_eventually(forms.under_always(id)?)?);
        let mut start = forms.conjuncts(formula);
        let fair: Vec<_> = start.iter().filter_map(|&id| fairness(id)).collect();
        start.retain(|&id| fairness(id).is_none());

        let (mut states, mut edges) = (Numbered::from_iter([start]), Vec::<Vec<Edge>>::new());
        let (mut count, mut bytes) = (0, 0usize);
        while let Some(obligations) = states.get_index(edges.len()).cloned() {
            let covers = tableau.covers(&obligations, budget)?;
            count += covers.len();
            bytes += covers.iter().map(|cover| 128 + 8 * (cover.guard.len() + cover.next.len())).sum::<usize>();
            check_edges(count).and_then(|()| budget.fits(bytes))?;
            let own = covers.into_iter().map(|cover| {
                let to = states.insert_full(cover.next).0 as u32;
                Edge { guard: cover.guard, promises: cover.promises, to }
            });
            edges.push(own.collect());
        }
        budget.work(64 * count * (1 + fair.len()))?;
        let (components, promised) = Default::default();
        let mut automaton = Self { states: states.into_iter().collect(), edges, fair, components, promised };
        automaton.find_accepting_components();
        automaton.trim();
        Ok(automaton)
    }

    fn arrows(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        self.edges.iter().zip(0..).flat_map(|(own, from)| own.iter().map(move |edge| (from, edge.to)))
    }

    fn find_accepting_components(&mut self) {
        self.components = components(self.states.len(), self.arrows());
        let mut inside = vec![Vec::new(); self.states.len()];
        for (own, &component) in self.edges.iter().zip(&self.components) {
            inside[component as usize].extend(own.iter().filter(|edge| self.components[edge.to as usize] == component));
        }
        let promised = |edges: Vec<&Edge>| {
            let mut promises: Vec<_> = edges.iter().flat_map(|edge| &edge.promises).copied().collect();
            promises.sort_unstable();
            promises.dedup();
            let accepts = !edges.is_empty()
                && promises.iter().all(|promise| edges.iter().any(|edge| !edge.promises.contains(promise)))
                && self.fair.iter().all(|fair| edges.iter().any(|edge| !edge.guard.contains(&fair.negated())));
            accepts.then_some(promises)
        };
        self.promised = inside.into_iter().map(promised).collect();
    }

    /// Drops the states that accept no word.
    fn trim(&mut self) {
        let accepting = self.components.iter().map(|&component| self.promised[component as usize].is_some());
        let is_live = reaching(accepting.collect(), self.arrows());
        let numbers: Vec<_> = is_live
            .iter()
            .scan(0, |next, &is_live| Some(std::mem::replace(next, *next + u32::from(is_live))))
            .collect();
        for own in &mut self.edges {
            own.retain(|edge| is_live[edge.to as usize]);
            own.iter_mut().for_each(|edge| edge.to = numbers[edge.to as usize]);
        }
        keep(&mut self.states, &is_live);
        keep(&mut self.edges, &is_live);
        keep(&mut self.components, &is_live);
    }
}

fn keep<T>(items: &mut Vec<T>, flags: &[bool]) {
    let mut flags = flags.iter();
    items.retain(|_| flags.next() == Some(&true));
}
