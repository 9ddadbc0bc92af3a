//! CPre as in section 3 of the paper, over binary decision diagrams.
//!
//! For each action `a` it builds
//!
//! ```text
//! CP_a(x) = ∀b. ∨_k ∧_i x_i → ∀y. (T_a(l_i)(b, y) → S_k(b, y))
//! ```
//!
//! where `x` has a variable for each state of the domain, `b` selects an observation that `a` can lead to, and `y` is
//! the binary code of a state in that observation. The order is `b`, `y`, `x`: each quantifier then works at the top.

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable, BddVariableSet, op_function};
use rustc_hash::FxHashMap;

use super::bounded::{self, BYTES_PER_NODE, apply};
use super::moves::Moves;
use super::query::{Cpre, Found, Query};
use crate::game::Game;
use crate::sets::cell::{self, Cell};
use crate::support::budget::{Budget, Stop};

/// The BDD library panics with more variables than this.
const MOST_VARIABLES: usize = u16::MAX as usize - 2;
/// The caches are emptied when they hold more nodes than this.
const MOST_CACHED_NODES: usize = 1 << 21;

pub struct Symbolic {
    variables: BddVariableSet,
    b: Vec<BddVariable>,
    y: Vec<BddVariable>,
    /// For each block, `∨_i x_i ∧ T_a(l_i)(y)`.
    relations: FxHashMap<usize, Bdd>,
    /// For each length of the code and each cell, `S_k(y)`, which every block into such an observation shares.
    cells: Vec<FxHashMap<Box<Cell>, Bdd>>,
    /// For each block and cell `S_k`, `∧_i x_i → ∀y. (T_a(l_i)(y) → S_k(y))`.
    terms: FxHashMap<usize, FxHashMap<Box<Cell>, Bdd>>,
    cached_nodes: usize,
}

impl Cpre for Symbolic {
    fn cpre(&mut self, query: &Query<'_>, found: &mut Found, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (moves, states) = (query.moves, query.within.states());
        let open = query.within.iter().filter(|cell| !query.known.covers(cell));
        let open = bounded::collect(open, budget, |cell, budget| self.subsets_of(cell, states, budget))?;
        if open.is_empty() {
            return Ok(());
        }
        let within = self.union(open, budget)?;
        let choices: Vec<(usize, &[u32])> = match query.fresh {
            Some(fresh) => fresh.choices(moves).collect(),
            None => moves.choices(query.domain).map(|choice| (choice, &[][..])).collect(),
        };
        let mut enabled = Vec::new();
        for (choice, seeds) in choices {
            moves.enabled(&mut enabled, choice, states);
            let allowed = apply(&within, &self.subsets_of(&enabled, states, budget)?, op_function::and, budget)?;
            let cp = self.cp(query, choice, seeds, &allowed, budget)?;
            for cell in self.maximal(&cp, states, budget)?.chunks(cell::width(states)) {
                if !query.known.covers(cell) {
                    found.add(cell, moves.action(choice));
                }
                budget.work(query.known.cost() + found.cells.cost())?;
                budget.fits(found.bytes())?;
            }
        }
        Ok(())
    }
}

impl Symbolic {
    pub fn new(game: &Game, moves: &Moves, states: usize) -> Result<Self, Stop> {
        let blocks = (0..moves.choice_count()).map(|choice| moves.blocks(choice).len()).max();
        let largest = game.observations().map(|observation| game.members(observation).len()).max();
        let (b, y) = (bits(blocks.unwrap_or(1)), bits(largest.unwrap_or(1)));
        let needed = b + y + states;
        if needed > MOST_VARIABLES {
            return Err(Stop::Variables { needed, available: MOST_VARIABLES });
        }
        Ok(Self {
            variables: BddVariableSet::new_anonymous(needed as u16),
            b: (0..b).map(BddVariable::from_index).collect(),
            y: (b..b + y).map(BddVariable::from_index).collect(),
            relations: FxHashMap::default(),
            cells: vec![FxHashMap::default(); y + 1],
            terms: FxHashMap::default(),
            cached_nodes: 0,
        })
    }

    fn x(&self, position: usize) -> BddVariable {
        BddVariable::from_index(self.b.len() + self.y.len() + position)
    }

    /// `allowed ∧ CP_a`. `seeds` are those blocks of the choice that enter an observation with fresh cells.
    fn cp(
        &mut self,
        query: &Query<'_>,
        choice: usize,
        seeds: &[u32],
        allowed: &Bdd,
        budget: &mut Budget<'_>,
    ) -> Result<Bdd, Stop> {
        let cases = bounded::collect(query.moves.blocks(choice), budget, |block, budget| {
            let entered = query.entered(block);
            let nothing = vec![0; cell::width(entered.states())];
            let cells: Vec<&Cell> = match query.fresh {
                // CP_a distributes over the cells of one observation, so if no other changed, its new cells suffice.
                Some(fresh) if seeds == [block as u32] => fresh.cells(query.moves.block(block).observation).collect(),
                _ if entered.is_empty() => vec![&nothing],
                _ => entered.iter().collect(),
            };
            let terms = bounded::collect(cells, budget, |cell, budget| self.term(query, block, cell, budget))?;
            self.union(terms, budget)
        })?;
        let cases: Vec<_> = cases.into_iter().enumerate().collect();
        let selector = &self.b[self.b.len() - bits(cases.len())..];
        let mut cp = self.select(selector, &cases, &self.variables.mk_true(), budget)?;
        // The library's own quantifier takes no size limit.
        for &b in selector {
            let [low, high] = bounded::cofactors(&cp, b, budget)?;
            cp = apply(&low, &high, op_function::and, budget)?;
        }
        apply(&cp, allowed, op_function::and, budget)
    }

    fn term(&mut self, query: &Query<'_>, block: usize, cell: &Cell, budget: &mut Budget<'_>) -> Result<Bdd, Stop> {
        if let Some(term) = self.terms.get(&block).and_then(|terms| terms.get(cell)) {
            budget.work(term.size())?;
            return Ok(term.clone());
        }
        if self.cached_nodes > MOST_CACHED_NODES.min(budget.spare() / BYTES_PER_NODE) {
            self.relations.clear();
            self.cells.iter_mut().for_each(FxHashMap::clear);
            self.terms.clear();
            self.cached_nodes = 0;
        }
        let y = &self.y[self.y.len() - bits(query.entered(block).states())..];
        if !self.relations.contains_key(&block) {
            let relation = self.relation(query.moves, block, y, budget)?;
            self.cached_nodes += relation.size() + 8;
            self.relations.insert(block, relation);
        }
        if !self.cells[y.len()].contains_key(cell) {
            let members: Vec<_> = cell::positions(cell).map(|position| (position, self.variables.mk_true())).collect();
            let inside = self.select(y, &members, &self.variables.mk_false(), budget)?;
            self.cached_nodes += inside.size() + cell.len() + 8;
            self.cells[y.len()].insert(cell.into(), inside);
        }
        let (relation, inside) = (&self.relations[&block], &self.cells[y.len()][cell]);
        let term = bounded::for_all(relation, inside, op_function::imp, y, budget)?;
        self.cached_nodes += term.size() + cell.len() + 8;
        self.terms.entry(block).or_default().insert(cell.into(), term.clone());
        Ok(term)
    }

    fn relation(&self, moves: &Moves, block: usize, y: &[BddVariable], budget: &mut Budget<'_>) -> Result<Bdd, Stop> {
        let mut edges: Vec<_> = moves.edges(block).collect();
        edges.sort_unstable_by_key(|edge| (edge.to, edge.from));
        let groups = edges.chunk_by(|a, b| a.to == b.to);
        let sources = bounded::collect(groups.clone(), budget, |edges, budget| {
            self.clause(edges.iter().map(|edge| edge.from as usize), true, budget)
        })?;
        let cases: Vec<_> = groups.map(|edges| edges[0].to as usize).zip(sources).collect();
        self.select(y, &cases, &self.variables.mk_false(), budget)
    }

    /// The diagram that equals each case where `code`, high bit first, spells its number. Cases are sorted.
    fn select(
        &self,
        code: &[BddVariable],
        cases: &[(usize, Bdd)],
        otherwise: &Bdd,
        budget: &mut Budget<'_>,
    ) -> Result<Bdd, Stop> {
        let Some((&variable, rest)) = code.split_first().filter(|_| !cases.is_empty()) else {
            return Ok(cases.first().map_or(otherwise, |case| &case.1).clone());
        };
        let (low, high) = cases.split_at(cases.partition_point(|case| case.0 >> rest.len() & 1 == 0));
        let (low, high) = (self.select(rest, low, otherwise, budget)?, self.select(rest, high, otherwise, budget)?);
        if low == high { Ok(low) } else { bounded::branch(&self.variables.mk_var(variable), &high, &low, budget) }
    }

    /// The subsets of a cell, in the linear encoding.
    fn subsets_of(&self, cell: &Cell, states: usize, budget: &mut Budget<'_>) -> Result<Bdd, Stop> {
        budget.work(states)?;
        self.clause((0..states).filter(|&position| !cell::contains(cell, position)), false, budget)
    }

    /// The diagram that is `value` exactly if one of these states, given in rising order, is in the set.
    ///
    /// The library's own clauses take time for every variable, which is quadratic over a large observation.
    fn clause(
        &self,
        positions: impl DoubleEndedIterator<Item = usize>,
        value: bool,
        budget: &mut Budget<'_>,
    ) -> Result<Bdd, Stop> {
        let count = self.variables.num_vars();
        let (mut nodes, mut rest) =
            (vec![BddNode::mk_zero(count), BddNode::mk_one(count)], BddPointer::from_bool(!value));
        for position in positions.rev() {
            nodes.push(BddNode::mk_node(self.x(position), rest, BddPointer::from_bool(value)));
            rest = BddPointer::from_index(nodes.len() - 1);
        }
        budget.work(8 * nodes.len())?;
        nodes.truncate(rest.to_index() + 1);
        Ok(Bdd::from_nodes(&nodes).expect("each node leads to a later variable"))
    }

    /// The union of the terms. It merges them in pairs, since a single growing diagram would be copied for each term.
    fn union(&self, mut terms: Vec<Bdd>, budget: &mut Budget<'_>) -> Result<Bdd, Stop> {
        while terms.len() > 1 {
            let odd = if terms.len() % 2 == 1 { terms.pop() } else { None };
            let pairs = terms.chunks(2).map(|pair| apply(&pair[0], &pair[1], op_function::or, budget));
            terms = pairs.chain(odd.map(Ok)).collect::<Result<_, _>>()?;
            budget.fits(terms.iter().map(Bdd::size).sum::<usize>() * 24)?;
        }
        Ok(terms.pop().unwrap_or_else(|| self.variables.mk_false()))
    }

    /// The maximal sets of a downward-closed diagram, as cells laid end to end.
    ///
    /// A node's maximal sets are those of its high child, and those of its low child to which the node's state cannot
    /// be added.
    fn maximal(&self, sets: &Bdd, states: usize, budget: &mut Budget<'_>) -> Result<Vec<u64>, Stop> {
        let (width, first) = (cell::width(states), self.x(0).to_index());
        let position = |node| sets.var_of(node).to_index() - first;
        let children = |node| [sets.low_link_of(node), sets.high_link_of(node)];
        let mut nodes: Vec<_> = sets.pointers().filter(|node| !node.is_terminal()).collect();
        nodes.sort_by_key(|&node| states - position(node));
        let (mut parents, mut lists) = (vec![0u32; sets.size()], vec![Vec::new(); sets.size()]);
        nodes.iter().flat_map(|&node| children(node)).for_each(|child| parents[child.to_index()] += 1);
        // A state that no node tests is in every maximal set.
        lists.get_mut(BddPointer::one().to_index()).into_iter().for_each(|all| cell::fill(all, states));
        let mut words = width;
        for node in nodes {
            let [mut low, mut list] = children(node).map(|child| {
                let child = child.to_index();
                parents[child] -= 1;
                if parents[child] == 0 {
                    words -= lists[child].len();
                    return std::mem::take(&mut lists[child]);
                }
                lists[child].clone()
            });
            let mut work = list.len() + low.len();
            for cell in low.chunks_mut(width) {
                let mut at = sets.high_link_of(node);
                while !at.is_terminal() {
                    at = children(at)[usize::from(cell::contains(cell, position(at)))];
                    work += 4;
                }
                if at.is_zero() {
                    cell::remove(cell, position(node));
                    list.extend_from_slice(cell);
                }
            }
            words += list.len();
            lists[node.to_index()] = list;
            budget.work(work)?;
            // A list may have room for twice its words, and the next node copies two.
            budget.fits(words.saturating_mul(32))?;
        }
        Ok(lists.swap_remove(sets.root_pointer().to_index()))
    }
}

/// The variables that a binary code for that many things takes.
fn bits(count: usize) -> usize {
    count.next_power_of_two().ilog2() as usize
}
