//! The strongly connected components of the graph of observations.

use crate::engine::antichain::cpre::Moves;
use crate::game::Observation;
use crate::support::lists::Lists;

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

/// The components among `open`, in reverse topological order. This is Tarjan's algorithm, with its stack on the heap.
pub fn components(moves: &Moves, observations: usize, open: &[Observation]) -> Lists<Observation> {
    // The least height on `path` that an observation is known to reach.
    let mut low = vec![DONE; observations];
    open.iter().for_each(|observation| low[observation.index()] = UNSEEN);
    let (mut components, mut path, mut calls) = (Lists::default(), Vec::new(), Vec::new());
    for &root in open {
        let mut entered = Some(root).filter(|root| low[root.index()] == UNSEEN);
        loop {
            if let Some(observation) = entered.take() {
                path.push(observation);
                low[observation.index()] = path.len() as u32;
                calls.push((observation.index(), path.len(), moves.leaving(observation.index())));
            }
            let Some((here, height, blocks)) = calls.last_mut() else { break };
            if blocks.start < blocks.end {
                let next = moves.block(blocks.start).observation;
                if low[next.index()] == UNSEEN {
                    entered = Some(next);
                } else {
                    low[*here] = low[*here].min(low[next.index()]);
                    blocks.start += 1;
                }
                continue;
            }
            if low[*here] as usize == *height {
                components.push(path.drain(*height - 1..).inspect(|member| low[member.index()] = DONE));
            }
            calls.pop();
        }
    }
    components
}
