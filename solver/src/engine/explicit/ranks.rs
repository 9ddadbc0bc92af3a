//! Ranks the vertices of a winning strategy, so that it still wins if the play drops to a lower rank than it intended.
//!
//! Both players need this. Her table plays the row of least rank that contains the knowledge, which may belong to
//! another cell, and Player 2 picks the losing cell of least rank.
//!
//! The components of the strategy's graph are ranked in reverse topological order. Within one, the cells whose priority
//! is below all of the opponent's come first, and the rest is ranked recursively. A rank can then rise only from such a
//! cell, and only within its component, so the least priority of any loop is the player's.
//!
//! ```text
//! rank(Part):                                     in the graph of her strategy, after the cells that force TARGET
//!   for each component C of Part, last first:
//!     Top = the cells of C whose priority is below every odd one in C
//!     give Top the next rank; rank(C outside Top)
//! ```

use super::arena::{Arena, Player, Vertex, to};
use super::components::Components;
use super::tangles::Winners;
use crate::support::budget::{Budget, Stop};

/// Ranks the player's winning vertices, and returns them by rising rank.
pub fn rank(
    arena: &Arena<'_>,
    won: &Winners,
    player: Player,
    ranks: &mut [u32],
    budget: &mut Budget<'_>,
) -> Result<Vec<Vertex>, Stop> {
    let edges = |vertex: Vertex| arena.edges_under(vertex, player, &won.strategy);
    // The player's attractor comes first. There the rank is the most rounds that the play can still take.
    let mut order = if player == Player::One { won.target_attractor.clone() } else { won.unsafe_attractor.clone() };
    let ends = if player == Player::One { &arena.inside_target } else { &arena.outside_safe };
    for &vertex in &order {
        let onward = if ends.binary_search(&vertex).is_ok() { &[] } else { edges(vertex) };
        let rounds = onward.iter().map(|edge| ranks[to(edge) as usize]).max().unwrap_or(0);
        ranks[vertex as usize] = (rounds + u32::from((vertex as usize) < arena.cells())).max(1);
        budget.work(24 + 2 * onward.len())?;
    }
    order.sort_by_key(|&vertex| ranks[vertex as usize]);

    let forced = order.len();
    let is_unranked = |&vertex: &Vertex| won.winners[vertex as usize] == player && ranks[vertex as usize] == 0;
    order.extend((0..arena.len() as u32).filter(is_unranked));
    let priority = |vertex: Vertex| arena.priorities.get(vertex as usize).copied();
    let least_opposing = |part: &[Vertex]| {
        part.iter().filter_map(|&vertex| priority(vertex)).filter(|&priority| Player::of(priority) != player).min()
    };
    // Each range of `order` is a part whose ranks are to lie in that range.
    let (mut search, mut parts) = (Components::default(), Vec::new());
    let mut set_rank =
        |part: &[Vertex], place: usize| part.iter().for_each(|&at| ranks[at as usize] = place as u32 + 1);
    parts.push(forced..order.len());
    while let Some(part) = parts.pop() {
        let mut place = part.start;
        budget.work(4 * part.len())?;
        if least_opposing(&order[part.clone()]).is_none() {
            set_rank(&order[part], place);
            continue;
        }
        for component in search.among(&order[part], arena.len(), edges, budget)?.iter() {
            let bound = least_opposing(component).filter(|_| component.len() > 1);
            let is_top = |&vertex: &Vertex| bound.is_none_or(|bound| priority(vertex).is_some_and(|own| own < bound));
            let (start, end) = (place, place + component.len());
            let mut rest = end;
            for vertex in component {
                if is_top(vertex) {
                    (order[place], place) = (*vertex, place + 1);
                } else {
                    (order[rest - 1], rest) = (*vertex, rest - 1);
                }
            }
            assert!(place > start, "a winning strategy has no loop that the opponent wins");
            set_rank(&order[start..place], start);
            parts.extend((place < end).then_some(place..end));
            place = end;
        }
    }
    Ok(order)
}
