//! The game's graph: all of it, or the part round some states.

use std::rc::Rc;

use alpaga::write::dot;
use alpaga::{Game, State};
use serde::{Deserialize, Serialize};

use super::scene::{Query, Scene, SetId};

/// The states and merged edges that are drawn whole, on request, and round the knowledge otherwise.
const WHOLE: (usize, usize) = (48, 260);
const ON_REQUEST: (usize, usize) = (300, 1500);
const NEARBY: (usize, usize) = (20, 60);
/// The same for a model, whose labels are longer.
const MODEL_WHOLE: (usize, usize) = (24, 80);
const MODEL_NEARBY: (usize, usize) = (12, 30);

fn fits(game: &Game, (states, edges): (usize, usize)) -> bool {
    let merged = |state| {
        let mut successors: Vec<_> = game.moves(state).iter().map(|step| step.1).collect();
        successors.sort_unstable();
        successors.dedup();
        successors.len()
    };
    game.states().len() <= states && game.states().map(merged).sum::<usize>() <= edges
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct GraphOf {
    /// What a large game is drawn round; INIT if nothing. It gives way to what is lit, if that is not in the drawing.
    pub centre: Option<SetId>,
    pub lit: Option<SetId>,
    pub wants_all: bool,
    pub wants_sink: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Graph {
    pub dot: Rc<str>,
    /// The numbers of the nodes to light, and of the initial ones.
    pub lit: Vec<usize>,
    pub home: Vec<usize>,
    pub shows_sink: bool,
    /// Whether the whole game is drawn only if that is asked for.
    pub offers_all: bool,
    /// Unless the whole game is drawn.
    pub part: Option<Part>,
}

#[derive(Serialize, Deserialize)]
pub struct Part {
    pub states: usize,
    pub centre: Option<SetId>,
    /// Whether the centre gave way to what is lit.
    pub has_moved: bool,
}

impl Query for GraphOf {
    type Answer = Graph;

    fn answer(&self, scene: &Scene) -> Graph {
        let game = &*scene.game;
        let (whole, nearby) = if scene.vocabulary().is_some() { (MODEL_WHOLE, MODEL_NEARBY) } else { (WHOLE, NEARBY) };
        let (is_small, can_draw_all) = (fits(game, whole), fits(game, ON_REQUEST));
        let lit = self.lit.and_then(|lit| scene.states(lit)).unwrap_or_default();
        let near = |centre: Option<SetId>| {
            let centre = centre.and_then(|centre| scene.states(centre)).filter(|centre| **centre != [State::SINK]);
            dot::neighbourhood(game, centre.as_deref().unwrap_or(game.initial()), nearby.0, nearby.1)
        };
        let is_among = |state: &State, states: &[State]| *state == State::SINK || states.binary_search(state).is_ok();
        let (states, part) = if is_small || can_draw_all && self.wants_all {
            (game.states().collect(), None)
        } else {
            let before = near(self.centre);
            let has_moved = !lit.iter().take(nearby.0).all(|state| is_among(state, &before));
            let (states, centre) = if has_moved { (near(self.lit), self.lit) } else { (before, self.centre) };
            let part = Part { states: states.len(), centre, has_moved };
            (states, Some(part))
        };
        let nodes = |some: &[State]| {
            some.iter().filter(|state| is_among(state, &states)).map(|&state| dot::node(game, state)).collect()
        };
        let shows_sink = self.wants_sink || *lit == [State::SINK];
        let dot = scene.remember((states.clone(), shows_sink), || dot::plain_game(game, &states, shows_sink));
        let offers_all = can_draw_all && !is_small;
        Graph { dot: dot.as_str().into(), lit: nodes(&lit), home: nodes(game.initial()), shows_sink, offers_all, part }
    }
}
