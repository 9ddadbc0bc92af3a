//! Components and reachability, in a graph that is given by its edges.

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
