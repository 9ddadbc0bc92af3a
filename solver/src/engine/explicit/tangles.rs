//! Tangle learning (van Dijk, *Attracting Tangles to Solve Parity Games*, CAV 2018), where the least priority decides.
//! An [`Arena`] goes in, and the winner of each vertex comes out with a positional strategy.
//!
//! A tangle is a strongly connected set in which one player has a strategy that wins every loop. The other must leave
//! it by one of its escapes, so an attractor that holds all of those can take in the whole tangle.
//!
//! ```text
//! while some vertex is unsolved:
//!   Free = the unsolved vertices
//!   while Free is not empty:
//!     Heads  = those of least priority in Free, and α = the player whom that priority favours
//!     Region = α's attractor of Heads in Free; it takes in each tangle of α whose escapes α has all attracted
//!     if α can keep the play from going from Heads to the rest of Free:
//!       each component of Region under α's strategy is a new tangle, and one with no escape is a dominion
//!     Free = Free outside Region
//!   give each player the attractor of their dominions
//! ```

use super::arena::{Arena, Player, Vertex, to};
use super::components::Components;
use crate::game::priorities::compressed;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

const NONE: u32 = u32::MAX;

/// Where a vertex stands in the present search.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// Unsolved, and in no region yet.
    Free,
    /// In the region that is being built.
    InRegion,
    /// In an earlier region of that player, which has a smaller priority.
    InEarlierRegion(Player),
    Won(Player),
}

struct Tangle {
    /// How many of its escapes are unsolved.
    escapes: u32,
    /// How many of those its player has yet to attract in the present search.
    open: u32,
}

/// Who wins each vertex, and how.
pub struct Winners {
    pub winners: Vec<Player>,
    /// The move of each vertex whose owner wins it.
    pub strategy: Vec<Vertex>,
    /// The vertices from which Player 1 forces TARGET, nearest first.
    pub target_attractor: Vec<Vertex>,
    /// The others from which Player 2 forces the play out of SAFE, nearest first.
    pub unsafe_attractor: Vec<Vertex>,
}

pub struct Tangles {
    statuses: Vec<Status>,
    strategy: Vec<Vertex>,
    /// The unsolved cells by rising priority, and then the unsolved choices.
    unsolved: Vec<Vertex>,
    /// For each vertex, how many of its successors are unsolved.
    degrees: Vec<u32>,
    /// For each vertex, how many of those no attractor holds yet. [`Self::learn`] also uses it to mark vertices as
    /// seen.
    open: Vec<u32>,
    /// The attractor under way, in the order in which it grew.
    region: Vec<Vertex>,
    tangles: Vec<Tangle>,
    /// For each tangle, its vertices with their moves.
    members: Lists<(Vertex, Vertex)>,
    /// For each vertex, its place in `escaping`, or [`NONE`] if no tangle escapes to it.
    places: Vec<u32>,
    /// The tangles of each player that escape to a vertex.
    escaping: Vec<[Vec<u32>; 2]>,
    /// The number of escapes of all tangles together.
    escapes: usize,
    components: Components,
    target_attractor: Vec<Vertex>,
    unsafe_attractor: Vec<Vertex>,
}

impl Tangles {
    /// Decides the plays that end: first in TARGET, and then outside SAFE.
    pub fn new(arena: &Arena<'_>, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let degrees: Vec<_> = arena.edges.iter().map(|edges| edges.len() as u32).collect();
        let mut this = Self {
            statuses: vec![Status::Free; arena.len()],
            strategy: vec![NONE; arena.len()],
            unsolved: Vec::new(),
            open: degrees.clone(),
            degrees,
            region: Vec::new(),
            tangles: Vec::new(),
            members: Lists::default(),
            places: Vec::new(),
            escaping: Vec::new(),
            escapes: 0,
            components: Components::default(),
            target_attractor: Vec::new(),
            unsafe_attractor: Vec::new(),
        };
        let stuck = |player| {
            let is_stuck =
                move |&at: &Vertex| arena.edges[at as usize].is_empty() && arena.owners[at as usize] == player;
            (0..arena.len() as u32).filter(is_stuck)
        };
        this.win(arena, Player::One, stuck(Player::Two).chain(arena.inside_target.iter().copied()), budget)?;
        this.target_attractor = std::mem::take(&mut this.region);
        this.win(arena, Player::Two, stuck(Player::One).chain(arena.outside_safe.iter().copied()), budget)?;
        this.unsafe_attractor = std::mem::take(&mut this.region);
        this.degrees.clone_from(&this.open);

        let is_free = |&vertex: &Vertex| this.statuses[vertex as usize] == Status::Free;
        let cells: Vec<_> = (0..arena.cells() as u32).filter(is_free).collect();
        let mut levels: Vec<_> = cells.iter().map(|&cell| arena.priorities[cell as usize]).collect();
        if levels.iter().any(|&level| level as usize > cells.len()) {
            levels = compressed(&levels);
        }
        let count = levels.iter().max().map_or(0, |&level| level as usize + 1);
        let by_level = Lists::grouped(count, levels.iter().map(|&level| level as usize).zip(cells.iter().copied()));
        let choices = (arena.cells() as u32..arena.len() as u32).filter(is_free);
        this.unsolved = by_level.items().iter().copied().chain(choices).collect();
        budget.work(16 * arena.len())?;
        Ok(this)
    }

    pub fn is_done(&self) -> bool {
        self.unsolved.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.members.bytes() + self.escaping.len() * 80 + self.escapes * 8 + self.tangles.len() * 8
    }

    pub fn finish(self) -> Winners {
        let winner = |&status: &Status| if status == Status::Won(Player::One) { Player::One } else { Player::Two };
        let Self { statuses, strategy, target_attractor, unsafe_attractor, .. } = self;
        Winners { winners: statuses.iter().map(winner).collect(), strategy, target_attractor, unsafe_attractor }
    }

    /// Splits the unsolved game into regions, least priority first. It learns a tangle or solves a vertex.
    pub fn search(&mut self, arena: &Arena<'_>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let mut dominions = [Vec::new(), Vec::new()];
        // For each player, whether all of their regions so far are closed. Those regions then form a dominion.
        let mut all_closed = [true; 2];
        let (mut next, mut heads) = (0, Vec::new());
        while let Some(player) = self.next_region(arena, &mut next, &mut heads, budget)? {
            let is_closed = heads.iter().all(|&head| self.stays(arena, player, head));
            all_closed[player as usize] &= is_closed;
            if all_closed[player as usize] {
                dominions[player as usize].extend(&self.region);
            } else if is_closed {
                self.learn(arena, player, &mut dominions[player as usize], budget)?;
            }
            self.region.drain(..).for_each(|vertex| self.statuses[vertex as usize] = Status::InEarlierRegion(player));
        }
        for &vertex in &self.unsolved {
            (self.statuses[vertex as usize], self.open[vertex as usize]) =
                (Status::Free, self.degrees[vertex as usize]);
        }
        self.tangles.iter_mut().for_each(|tangle| tangle.open = tangle.escapes);
        if dominions.iter().map(Vec::len).sum::<usize>() == self.unsolved.len() {
            for (dominion, player) in dominions.iter().zip([Player::One, Player::Two]) {
                dominion.iter().for_each(|&vertex| self.statuses[vertex as usize] = Status::Won(player));
            }
            self.unsolved.clear();
        } else if dominions.iter().any(|dominion| !dominion.is_empty()) {
            for (dominion, player) in dominions.into_iter().zip([Player::One, Player::Two]) {
                self.win(arena, player, dominion, budget)?;
                self.region.clear();
            }
            self.unsolved.retain(|&vertex| self.statuses[vertex as usize] == Status::Free);
            self.unsolved.iter().for_each(|&vertex| self.degrees[vertex as usize] = self.open[vertex as usize]);
            self.tangles.iter_mut().for_each(|tangle| tangle.escapes = tangle.open);
        }
        budget.progress.steps += 1;
        budget.work(64 + 2 * self.unsolved.len() + self.tangles.len())
    }

    /// Builds the next region, and returns its player. The region is the attractor of its `heads`, the free cells of
    /// least priority. Priorities with no free one of the other parity between them act as one.
    fn next_region(
        &mut self,
        arena: &Arena<'_>,
        next: &mut usize,
        heads: &mut Vec<Vertex>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Player>, Stop> {
        let mut owner = None;
        heads.clear();
        while let Some(&vertex) = self.unsolved.get(*next) {
            // A choice is never free once all cells are taken.
            if self.statuses[vertex as usize] == Status::Free {
                let player = Player::of(arena.priorities[vertex as usize]);
                if *owner.get_or_insert(player) != player {
                    break;
                }
                heads.push(vertex);
                self.take(vertex, NONE);
                self.attract(arena, player, self.region.len() - 1, budget)?;
            }
            *next += 1;
        }
        Ok(owner)
    }

    #[inline]
    fn take(&mut self, vertex: Vertex, step: Vertex) {
        (self.statuses[vertex as usize], self.strategy[vertex as usize]) = (Status::InRegion, step);
        self.region.push(vertex);
    }

    /// Adds to the region what the player can force into it. It visits the predecessors of `region[next..]`.
    fn attract(
        &mut self,
        arena: &Arena<'_>,
        player: Player,
        mut next: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        // In a large arena, most steps miss the cache.
        let cost_factor = if arena.len() < 1 << 16 { 1 } else { 3 };
        while let Some(&to) = self.region.get(next) {
            next += 1;
            let predecessors = &arena.predecessors[to as usize];
            for &from in predecessors {
                if self.statuses[from as usize] == Status::Free {
                    self.open[from as usize] -= 1;
                    if arena.owners[from as usize] == player || self.open[from as usize] == 0 {
                        self.take(from, to);
                    }
                }
            }
            budget.work(cost_factor * (8 + 2 * predecessors.len()))?;
            if let Some(&place) = self.places.get(to as usize).filter(|&&place| place != NONE) {
                budget.work(self.attract_tangles(player, place as usize))?;
            }
        }
        Ok(())
    }

    /// Counts an escape as attracted, and adds to the region each tangle that has no other escape left. Returns the
    /// work.
    fn attract_tangles(&mut self, player: Player, place: usize) -> usize {
        let escaping = &self.escaping[place][player as usize];
        let mut work = 2 * escaping.len();
        for &index in escaping {
            let tangle = &mut self.tangles[index as usize];
            tangle.open -= 1;
            if tangle.open > 0 {
                continue;
            }
            let members = &self.members[index as usize];
            let status = |member: &(Vertex, Vertex)| self.statuses[member.0 as usize];
            let is_own =
                |status| matches!(status, Status::Free | Status::InRegion) || status == Status::InEarlierRegion(player);
            if members.iter().map(status).any(|status| status == Status::Free) && members.iter().map(status).all(is_own)
            {
                for &(vertex, step) in members {
                    if self.statuses[vertex as usize] == Status::Free {
                        (self.statuses[vertex as usize], self.strategy[vertex as usize]) = (Status::InRegion, step);
                        self.region.push(vertex);
                    }
                }
            }
            work += 8 + 2 * members.len();
        }
        work
    }

    /// Whether the player can keep the play from going from a head to a later region. If the head is theirs, this also
    /// sets its move.
    fn stays(&mut self, arena: &Arena<'_>, player: Player, head: Vertex) -> bool {
        let mut successors = arena.edges[head as usize].iter().map(to);
        if arena.owners[head as usize] != player {
            return successors.all(|to| self.statuses[to as usize] != Status::Free);
        }
        self.strategy[head as usize] =
            successors.find(|&to| self.statuses[to as usize] == Status::InRegion).unwrap_or(NONE);
        self.strategy[head as usize] != NONE
    }

    /// Each component of a closed region under its strategy is a tangle. One with no escape is a dominion.
    fn learn(
        &mut self,
        arena: &Arena<'_>,
        player: Player,
        dominions: &mut Vec<Vertex>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let edges = |vertex: Vertex| arena.edges_under(vertex, player, &self.strategy);
        let components = self.components.among(&self.region, arena.len(), edges, budget)?;
        self.places.resize(arena.len(), NONE);
        for members in components
            .iter()
            .filter(|members| members.len() > 1 || edges(members[0]).iter().any(|edge| to(edge) == members[0]))
        {
            // `NONE - index` in `open` marks this tangle's members and the escapes counted so far, so that each escape
            // counts once.
            let (index, before) = (self.tangles.len() as u32, self.escapes);
            members.iter().for_each(|&vertex| self.open[vertex as usize] = NONE - index);
            for to in members.iter().flat_map(|&vertex| edges(vertex)).map(to) {
                if !matches!(self.statuses[to as usize], Status::Won(_)) && self.open[to as usize] != NONE - index {
                    self.open[to as usize] = NONE - index;
                    if self.places[to as usize] == NONE {
                        self.places[to as usize] = self.escaping.len() as u32;
                        self.escaping.push(Default::default());
                    }
                    self.escaping[self.places[to as usize] as usize][player as usize].push(index);
                    self.escapes += 1;
                }
            }
            let escapes = (self.escapes - before) as u32;
            if escapes == 0 {
                dominions.extend(members);
            }
            self.tangles.push(Tangle { escapes, open: escapes });
            self.members.push(members.iter().map(|&vertex| (vertex, self.strategy[vertex as usize])));
            budget.work(8 * (members.len() + escapes as usize))?;
        }
        Ok(())
    }

    /// Marks the player's attractor of some vertices as won, and leaves it in `region`. Those vertices keep their
    /// moves.
    fn win(
        &mut self,
        arena: &Arena<'_>,
        player: Player,
        vertices: impl IntoIterator<Item = Vertex>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        for vertex in vertices {
            if self.statuses[vertex as usize] == Status::Free {
                self.take(vertex, self.strategy[vertex as usize]);
            }
        }
        self.attract(arena, player, 0, budget)?;
        self.region.iter().for_each(|&vertex| self.statuses[vertex as usize] = Status::Won(player));
        Ok(())
    }
}
