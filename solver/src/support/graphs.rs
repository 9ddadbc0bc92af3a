//! Components, reachability and distances, in a graph that is given by its edges.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::lists::Lists;

/// For each node, the number of its strongly connected component.
pub fn components(nodes: usize, edges: impl Iterator<Item = (u32, u32)>) -> Vec<u32> {
    let mut graph = DiGraph::<(), ()>::with_capacity(nodes, 0);
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    edges.for_each(|(from, to)| _ = graph.add_edge(NodeIndex::new(from as usize), NodeIndex::new(to as usize), ()));
    let mut numbers = vec![0; nodes];
    for (members, number) in kosaraju_scc(&graph).into_iter().zip(0..) {
        members.into_iter().for_each(|node| numbers[node.index()] = number);
    }
    numbers
}

/// For each node, whether it can reach one of the `marked`.
pub fn reaching(mut marked: Vec<bool>, edges: impl Iterator<Item = (u32, u32)> + Clone) -> Vec<bool> {
    let sources = Lists::grouped(marked.len(), edges.map(|(from, to)| (to as usize, from)));
    let mut todo: Vec<_> = (0..marked.len()).filter(|&node| marked[node]).collect();
    while let Some(node) = todo.pop() {
        let before = sources[node].iter().map(|&from| from as usize);
        todo.extend(before.filter(|&from| !std::mem::replace(&mut marked[from], true)));
    }
    marked
}

/// For each node, the fewest edges to one of the `marked`, or `u32::MAX` if it can reach none.
pub fn distances(marked: &[bool], edges: impl Iterator<Item = (u32, u32)> + Clone) -> Vec<u32> {
    let sources = Lists::grouped(marked.len(), edges.map(|(from, to)| (to as usize, from)));
    let mut distances: Vec<_> = marked.iter().map(|&is_marked| if is_marked { 0 } else { u32::MAX }).collect();
    let mut queue: VecDeque<_> = (0..marked.len()).filter(|&node| marked[node]).collect();
    while let Some(to) = queue.pop_front() {
        for from in sources[to].iter().map(|&from| from as usize) {
            if distances[from] == u32::MAX {
                distances[from] = distances[to] + 1;
                queue.push_back(from);
            }
        }
    }
    distances
}
