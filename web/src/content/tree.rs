//! Her strategy as a decision tree, one unfolded node at a time.

use std::iter::successors;
use std::rc::Rc;

use alpaga::State;
use alpaga::report::board::Picture;
use alpaga::unstable::{Branch, Cue, DecisionTree, branches};
use serde::{Deserialize, Serialize};

use super::page::{Page, Turned};
use super::scene::{Query, Scene, SetId};
use super::sets::SetText;

/// The keeper answers nothing else while it makes the tree, so it gives up after about a second.
const MOST_WORK: u64 = 1 << 28;
/// A node shows this many rows at a time, as each has a board.
const ROWS: usize = 20;
/// A board with more squares and marks than this cannot be read in a row.
const MOST_DRAWN: usize = 300;
/// Nor can one that is wider or higher than this, as a row shows it at 180 by 100 pixels at most.
const MOST_ROOM: (f64, f64) = (300.0, 165.0);

/// The tree, if her strategy is one that is soon made.
pub(super) fn tree(scene: &Scene) -> Rc<Option<DecisionTree>> {
    scene.remember((), || scene.plays.tree(MOST_WORK))
}

/// What unfolds under a node, or with `None` the top of the tree: its branches, and those of the run of moves that
/// continues it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct BranchesOf {
    pub node: Option<usize>,
    pub turned: Option<Turned>,
}

/// A branch, and the node that it leads to.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub cue: Cue,
    /// Whether it continues the run, so that its own branches are the next rows.
    pub is_sequel: bool,
    pub node: usize,
    /// Nothing once she has won.
    pub action: Option<String>,
    /// Whether that action has no successor, which wins.
    pub leads_nowhere: bool,
    pub moves_left: usize,
    pub set: SetId,
    /// Her knowledge there as a board.
    pub picture: Option<Picture>,
    /// The same in words, where there is no board, and where it is the answer to a puzzle.
    pub known: Option<SetText>,
}

fn picture(scene: &Scene, states: &[State]) -> Option<Picture> {
    let picture = scene.sheet().map(|sheet| sheet.picture(&scene.game, states, None));
    let fits = |picture: &Picture| picture.width <= MOST_ROOM.0 && picture.height <= MOST_ROOM.1;
    picture.filter(|picture| fits(picture) && picture.tiles.len() + picture.shapes.len() <= MOST_DRAWN)
}

fn words(scene: &Scene, states: &[State]) -> SetText {
    let mut text = SetText::short(scene, states);
    // The branch says what she sees.
    if let SetText::Facts(known) = &mut text
        && !known.hidden.is_empty()
    {
        known.seen.clear();
    }
    text
}

impl Query for BranchesOf {
    type Answer = Option<Page<Row>>;

    fn answer(&self, scene: &Scene) -> Self::Answer {
        let (game, tree) = (&*scene.game, tree(scene));
        let tree = (*tree).as_ref()?;
        // A view may still hold a node of another scene for a moment.
        let first = self.node.map_or(Some(&tree.roots), |node| Some(&tree.nodes.get(node)?.next));
        let forks = successors(first, |siblings| Some(&tree.nodes[tree.sequel(siblings)?].next));
        let places: Vec<_> = forks.flat_map(|siblings| (0..siblings.len()).map(move |at| (siblings, at))).collect();
        // Only the forks on the page are put into words.
        let mut told = Vec::new();
        let row = |index: usize| {
            let (siblings, at) = places[index];
            if at == 0 || told.is_empty() {
                told = branches(game, tree, siblings);
            }
            let Branch { cue, node: index, is_sequel } = told[at].clone();
            let node = &tree.nodes[index];
            let picture = picture(scene, &node.knowledge);
            let has_found_out = node.action.is_none() && !game.is_target(node.knowledge[0]);
            Row {
                cue,
                is_sequel,
                node: index,
                action: node.action.map(|action| game.action_name(action).to_owned()),
                leads_nowhere: node.action.is_some() && node.next.is_empty(),
                moves_left: node.moves_left,
                set: scene.id_of(&node.knowledge),
                known: (picture.is_none() || has_found_out).then(|| words(scene, &node.knowledge)),
                picture,
            }
        };
        Some(Page::sized(ROWS, places.len(), None, self.turned, row))
    }
}
