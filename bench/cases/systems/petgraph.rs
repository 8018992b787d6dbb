//! petgraph's `StableGraph` against two maps. In 0.8.2, `reverse` also reverses the links of its free lists, which
//! only a debug assertion notices.

use std::collections::BTreeMap;

/// A graph that never uses an index twice.
#[derive(Clone, Default)]
pub struct Maps {
    nodes: BTreeMap<usize, i32>,
    edges: BTreeMap<usize, Link>,
    last_index: usize,
}

#[derive(Clone)]
struct Link {
    source: usize,
    target: usize,
    weight: i32,
}

impl Maps {
    fn new_index(&mut self) -> usize {
        self.last_index += 1;
        self.last_index
    }
}

pub mod mica {
    use petgraph::stable_graph::{EdgeIndex, NodeIndex, StableDiGraph};

    use super::Link;

    pub type Expr = GraphExpr;
    pub type Model = super::Maps;
    pub type Subject = StableDiGraph<i32, i32>;

    /// The index of what was removed may be used again, so each method requires a live one.
    #[mica_fuzz::signature]
    pub trait Graph: Clone + Default {
        type Node: Copy;
        type Edge: Copy;
        fn add_node(&mut self, weight: i32) -> Self::Node;
        #[mica(requires = self.node_weight(a).is_some() && self.node_weight(b).is_some())]
        fn add_edge(&mut self, a: Self::Node, b: Self::Node, weight: i32) -> Self::Edge;
        #[mica(requires = self.node_weight(a).is_some())]
        fn remove_node(&mut self, a: Self::Node) -> Option<i32>;
        #[mica(requires = self.edge_weight(e).is_some())]
        fn remove_edge(&mut self, e: Self::Edge) -> Option<i32>;
        #[mica(requires = self.node_weight(a).is_some())]
        fn node_weight(&self, a: Self::Node) -> Option<&i32>;
        #[mica(requires = self.edge_weight(e).is_some())]
        fn edge_weight(&self, e: Self::Edge) -> Option<&i32>;
        #[mica(unordered, requires = self.node_weight(a).is_some())]
        fn neighbors(&self, a: Self::Node) -> impl Iterator<Item = Self::Node>;
        fn retain_nodes(&mut self, keep: impl Fn(&i32) -> bool);
        fn reverse(&mut self);
        fn clear_edges(&mut self);
        fn node_count(&self) -> usize;
        fn edge_count(&self) -> usize;
    }

    impl Graph for Model {
        type Node = usize;
        type Edge = usize;
        fn add_node(&mut self, weight: i32) -> usize {
            let node = self.new_index();
            self.nodes.insert(node, weight);
            node
        }
        fn add_edge(&mut self, source: usize, target: usize, weight: i32) -> usize {
            let edge = self.new_index();
            self.edges.insert(edge, Link { source, target, weight });
            edge
        }
        fn remove_node(&mut self, a: usize) -> Option<i32> {
            self.edges.retain(|_, link| link.source != a && link.target != a);
            self.nodes.remove(&a)
        }
        fn remove_edge(&mut self, e: usize) -> Option<i32> {
            Some(self.edges.remove(&e)?.weight)
        }
        fn node_weight(&self, a: usize) -> Option<&i32> {
            self.nodes.get(&a)
        }
        fn edge_weight(&self, e: usize) -> Option<&i32> {
            Some(&self.edges.get(&e)?.weight)
        }
        fn neighbors(&self, a: usize) -> impl Iterator<Item = usize> {
            self.edges.values().filter(move |link| link.source == a).map(|link| link.target)
        }
        fn retain_nodes(&mut self, keep: impl Fn(&i32) -> bool) {
            self.nodes.retain(|_, weight| keep(weight));
            let is_kept = |node| self.nodes.contains_key(&node);
            self.edges.retain(|_, link| is_kept(link.source) && is_kept(link.target));
        }
        fn reverse(&mut self) {
            for link in self.edges.values_mut() {
                std::mem::swap(&mut link.source, &mut link.target);
            }
        }
        fn clear_edges(&mut self) {
            self.edges.clear();
        }
        fn node_count(&self) -> usize {
            self.nodes.len()
        }
        fn edge_count(&self) -> usize {
            self.edges.len()
        }
    }

    #[mica_fuzz::forward]
    impl Graph for Subject {
        type Node = NodeIndex;
        type Edge = EdgeIndex;
        fn retain_nodes(&mut self, keep: impl Fn(&i32) -> bool) {
            self.retain_nodes(|graph, node| keep(&graph[node]));
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Graph, Model, Subject};

    fn run<S: Graph>() -> usize {
        let mut graph = S::default();
        for node in [graph.add_node(0), graph.add_node(1)] {
            graph.remove_node(node);
        }
        graph.reverse();
        graph.retain_nodes(|_| true);
        graph.node_count()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 0);
}
