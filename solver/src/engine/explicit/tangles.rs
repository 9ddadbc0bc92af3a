//! Tangle learning (van Dijk, *Attracting Tangles to Solve Parity Games*, CAV 2018), for the least priority.
//!
//! A tangle is a strongly connected set in which one player has a strategy that wins every loop. The other must leave
//! it by one of its escapes, so an attractor that holds all of those can take in the whole tangle.

use super::arena::{Arena, Player, Vertex, to};
use super::components::Components;
use crate::game::priorities::compressed;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Free,
    /// In the region under way.
    Here,
    /// In that player's region of a lesser priority.
    Above(Player),
    Won(Player),
}

struct Tangle {
    /// How many of its escapes are unsolved, and how many of those its player has yet to attract.
    escapes: u32,
    open: u32,
}

/// Who wins each vertex, and how.
pub struct Winners {
    pub winners: Vec<Player>,
    /// The move of each vertex whose owner wins it.
    pub strategy: Vec<Vertex>,
    /// The vertices from which Player 1 forces TARGET, nearest first.
    pub attractor: Vec<Vertex>,
    /// The others from which Player 2 forces the play out of SAFE, nearest first.
    pub doomed: Vec<Vertex>,
}

pub struct Tangles {
    marks: Vec<Mark>,
    strategy: Vec<Vertex>,
    /// The unsolved cells by rising priority, and then the unsolved choices.
    unsolved: Vec<Vertex>,
    /// For each vertex, how many successors are unsolved, and how many of those no attractor holds.
    degrees: Vec<u32>,
    open: Vec<u32>,
    /// The attractor under way, in the order in which it grew.
    region: Vec<Vertex>,
    tangles: Vec<Tangle>,
    /// For each tangle, its vertices with their moves.
    members: Lists<(Vertex, Vertex)>,
    /// For each vertex, the place in `escaping` of the tangles that escape to it, for each player.
    places: Vec<u32>,
    escaping: Vec<[Vec<u32>; 2]>,
    escapes: usize,
    components: Components,
    attractor: Vec<Vertex>,
    doomed: Vec<Vertex>,
}

impl Tangles {
    /// Decides the plays that end: first in TARGET, and then outside SAFE.
    pub fn new(arena: &Arena<'_>, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let degrees: Vec<_> = arena.edges.iter().map(|edges| edges.len() as u32).collect();
        let mut this = Self {
            marks: vec![Mark::Free; arena.len()],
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
            attractor: Vec::new(),
            doomed: Vec::new(),
        };
        let stuck = |player| {
            let is_stuck =
                move |&at: &Vertex| arena.edges[at as usize].is_empty() && arena.owners[at as usize] == player;
            (0..arena.len() as u32).filter(is_stuck)
        };
        this.win(arena, Player::One, stuck(Player::Two).chain(arena.inside_target.iter().copied()), budget)?;
        this.attractor = std::mem::take(&mut this.region);
        this.win(arena, Player::Two, stuck(Player::One).chain(arena.outside_safe.iter().copied()), budget)?;
        this.doomed = std::mem::take(&mut this.region);
        this.degrees.clone_from(&this.open);

        let is_free = |&vertex: &Vertex| this.marks[vertex as usize] == Mark::Free;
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
        let winner = |&mark: &Mark| if mark == Mark::Won(Player::One) { Player::One } else { Player::Two };
        let Self { marks, strategy, attractor, doomed, .. } = self;
        Winners { winners: marks.iter().map(winner).collect(), strategy, attractor, doomed }
    }

    /// Splits the unsolved game into regions, least priority first. It learns a tangle or solves a vertex.
    pub fn search(&mut self, arena: &Arena<'_>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let mut dominions = [Vec::new(), Vec::new()];
        // Whether all of a player's regions so far are won.
        let mut is_clear = [true; 2];
        let (mut next, mut heads) = (0, Vec::new());
        while let Some(player) = self.next_region(arena, &mut next, &mut heads, budget)? {
            let is_closed = heads.iter().all(|&head| self.stays(arena, player, head));
            is_clear[player as usize] &= is_closed;
            if is_clear[player as usize] {
                dominions[player as usize].extend(&self.region);
            } else if is_closed {
                self.learn(arena, player, &mut dominions[player as usize], budget)?;
            }
            self.region.drain(..).for_each(|vertex| self.marks[vertex as usize] = Mark::Above(player));
        }
        for &vertex in &self.unsolved {
            (self.marks[vertex as usize], self.open[vertex as usize]) = (Mark::Free, self.degrees[vertex as usize]);
        }
        self.tangles.iter_mut().for_each(|tangle| tangle.open = tangle.escapes);
        if dominions.iter().map(Vec::len).sum::<usize>() == self.unsolved.len() {
            for (dominion, player) in dominions.iter().zip([Player::One, Player::Two]) {
                dominion.iter().for_each(|&vertex| self.marks[vertex as usize] = Mark::Won(player));
            }
            self.unsolved.clear();
        } else if dominions.iter().any(|dominion| !dominion.is_empty()) {
            for (dominion, player) in dominions.into_iter().zip([Player::One, Player::Two]) {
                self.win(arena, player, dominion, budget)?;
                self.region.clear();
            }
            self.unsolved.retain(|&vertex| self.marks[vertex as usize] == Mark::Free);
            self.unsolved.iter().for_each(|&vertex| self.degrees[vertex as usize] = self.open[vertex as usize]);
            self.tangles.iter_mut().for_each(|tangle| tangle.escapes = tangle.open);
        }
        budget.progress.steps += 1;
        budget.work(64 + 2 * self.unsolved.len() + self.tangles.len())
    }

    /// Attracts to the free cells of least priority, its heads, and says whose region that is. Priorities with no
    /// free one of the other parity between them act as one.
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
            if self.marks[vertex as usize] == Mark::Free {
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
        (self.marks[vertex as usize], self.strategy[vertex as usize]) = (Mark::Here, step);
        self.region.push(vertex);
    }

    /// Adds to the region what the player can force into it, looking back from its vertex at `next` on.
    fn attract(
        &mut self,
        arena: &Arena<'_>,
        player: Player,
        mut next: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        // In a large arena, most steps miss the cache.
        let pace = if arena.len() < 1 << 16 { 1 } else { 3 };
        while let Some(&to) = self.region.get(next) {
            next += 1;
            let predecessors = &arena.predecessors[to as usize];
            for &from in predecessors {
                if self.marks[from as usize] == Mark::Free {
                    self.open[from as usize] -= 1;
                    if arena.owners[from as usize] == player || self.open[from as usize] == 0 {
                        self.take(from, to);
                    }
                }
            }
            budget.work(pace * (8 + 2 * predecessors.len()))?;
            if let Some(&place) = self.places.get(to as usize).filter(|&&place| place != NONE) {
                budget.work(self.attract_tangles(player, place as usize))?;
            }
        }
        Ok(())
    }

    /// Counts an escape as attracted, takes in each tangle whose last it was, and returns the work.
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
            let mark = |member: &(Vertex, Vertex)| self.marks[member.0 as usize];
            let is_own = |mark| matches!(mark, Mark::Free | Mark::Here) || mark == Mark::Above(player);
            if members.iter().map(mark).any(|mark| mark == Mark::Free) && members.iter().map(mark).all(is_own) {
                for &(vertex, step) in members {
                    if self.marks[vertex as usize] == Mark::Free {
                        (self.marks[vertex as usize], self.strategy[vertex as usize]) = (Mark::Here, step);
                        self.region.push(vertex);
                    }
                }
            }
            work += 8 + 2 * members.len();
        }
        work
    }

    /// Whether the player can keep the play from going from a head to a later region. If so, that is its move.
    fn stays(&mut self, arena: &Arena<'_>, player: Player, head: Vertex) -> bool {
        let mut successors = arena.edges[head as usize].iter().map(to);
        if arena.owners[head as usize] != player {
            return successors.all(|to| self.marks[to as usize] != Mark::Free);
        }
        self.strategy[head as usize] = successors.find(|&to| self.marks[to as usize] == Mark::Here).unwrap_or(NONE);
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
            // Neither a member nor an escape that has been counted is another escape.
            let (index, before) = (self.tangles.len() as u32, self.escapes);
            members.iter().for_each(|&vertex| self.open[vertex as usize] = NONE - index);
            for to in members.iter().flat_map(|&vertex| edges(vertex)).map(to) {
                if !matches!(self.marks[to as usize], Mark::Won(_)) && self.open[to as usize] != NONE - index {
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

    /// Solves the player's attractor of some vertices, which keep their moves, and leaves it in `region`.
    fn win(
        &mut self,
        arena: &Arena<'_>,
        player: Player,
        vertices: impl IntoIterator<Item = Vertex>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        for vertex in vertices {
            if self.marks[vertex as usize] == Mark::Free {
                self.take(vertex, self.strategy[vertex as usize]);
            }
        }
        self.attract(arena, player, 0, budget)?;
        self.region.iter().for_each(|&vertex| self.marks[vertex as usize] = Mark::Won(player));
        Ok(())
    }
}
