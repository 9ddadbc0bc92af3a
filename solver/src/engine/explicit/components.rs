//! The strongly connected components of a part of the arena: Tarjan's algorithm, with its stack on the heap.

use super::arena::{Edge, Vertex, to};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

/// Keeps its table between searches, so that a search costs time only for the vertices of its part.
#[derive(Default)]
pub struct Components {
    /// The least height on the path that a vertex is known to reach.
    low: Vec<u32>,
}

impl Components {
    /// The components among `part`, in reverse topological order. `edges` may lead out of the part.
    pub fn among<'a>(
        &mut self,
        part: &[Vertex],
        vertices: usize,
        edges: impl Fn(Vertex) -> &'a [Edge],
        budget: &mut Budget<'_>,
    ) -> Result<Lists<Vertex>, Stop> {
        self.low.resize(vertices, DONE);
        let low = &mut self.low[..];
        part.iter().for_each(|&vertex| low[vertex as usize] = UNSEEN);
        let (mut components, mut path, mut calls) = (Lists::default(), Vec::new(), Vec::new());
        for &root in part {
            let mut entered = Some(root).filter(|&root| low[root as usize] == UNSEEN);
            loop {
                if let Some(vertex) = entered.take() {
                    path.push(vertex);
                    low[vertex as usize] = path.len() as u32;
                    let edges = edges(vertex);
                    calls.push((path.len(), edges));
                    budget.work(32 + 4 * edges.len())?;
                }
                let Some((height, rest)) = calls.last_mut() else { break };
                let here = path[*height - 1] as usize;
                let mut least = low[here];
                while let Some((edge, later)) = rest.split_first() {
                    let next = to(edge);
                    if low[next as usize] == UNSEEN {
                        entered = Some(next);
                        break;
                    }
                    (least, *rest) = (least.min(low[next as usize]), later);
                }
                low[here] = least;
                if entered.is_none() {
                    if least as usize == *height {
                        components.push(path.drain(*height - 1..).inspect(|&member| low[member as usize] = DONE));
                    }
                    calls.pop();
                }
            }
        }
        Ok(components)
    }
}
