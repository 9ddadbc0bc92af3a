//! What every view may need to know of a result. It comes with the verdict.

use std::hash::{DefaultHasher, Hash, Hasher};

use alpaga::driver::{EXPORTS, Needs};
use alpaga::report::board::suggested_drawing;
use alpaga::report::tell;
use alpaga::unstable::{
    AnswerKind, Quantity, Statement, formula, has_choices, is_measurable, measured_aim, measured_sides, omission,
    remarks, statements, vocabulary,
};
use alpaga::{EngineKind, Game, Question, Times, Variant, Winning};
use serde::{Deserialize, Serialize};

use super::length::Measured;
use super::page::Few;
use super::requirements::{listed, shortened};
use super::scene::{Scene, SetId};
use super::value::{Valued, even_start};

/// The exports that a menu leaves out where she plays for a reward.
const ABOUT_WINNING: [&str; 3] = ["shield", "knowledge-dot", "hoa"];

#[derive(Serialize, Deserialize)]
pub struct Overview {
    pub kind: AnswerKind,
    pub wins: bool,
    /// In words.
    pub verdict: String,
    /// If the answer is a number. `wins` and `verdict` are then about probability 1 alone.
    pub value: Option<Valued>,
    /// If she wins surely, and every play ends.
    pub measured: Option<Measured>,
    pub question: Question,
    /// As the result object names it.
    pub engine: String,
    /// The variant that the engine used. Only the antichain engine for sure winning has one.
    pub cpre: Option<Variant>,
    pub times: Times,
    /// The same for the same game, whatever its text.
    pub game_hash: u64,
    pub states: usize,
    pub observations: usize,
    pub winning_cells: usize,
    pub initial: SetId,
    /// In a PGSolver game, the vertex that the verdict is about.
    pub start_vertex: Option<String>,
    pub is_max_parity: bool,
    pub is_totalized: bool,
    /// The moves that totalization adds.
    pub missing_moves: u64,
    pub has_chance: bool,
    pub has_opponent: bool,
    /// Whether Player 2 has several answers to some action.
    pub has_choices: bool,
    pub has_several_starts: bool,
    pub has_target: bool,
    /// Whether the probability of her objective can be asked for, and be bounded.
    pub is_measurable: bool,
    /// Whether states are told by their variables, and not by their names.
    pub has_variables: bool,
    pub has_drawing: bool,
    /// Whether the objective is written as `Pmax=? [ … ]`.
    pub asks_pmax: bool,
    /// Her objective, and who is who.
    pub aim: String,
    pub sides: String,
    /// The assumptions and guarantees that `aim` leads up to, and all of them as one formula.
    pub statements: Few<Statement>,
    pub formula: Option<String>,
    /// What the solve warns of.
    pub remarks: Vec<String>,
    /// `draw` lines for a model that has none.
    pub suggested_drawing: Option<String>,
    /// The names of the exports that serve this answer, each with what it leaves out.
    pub exports: Vec<(String, Option<String>)>,
    /// A table of one row in the game's own names, which gives no solution away.
    pub table_template: String,
}

impl Overview {
    /// Whether the answer is a number that no controller backs, as where all strategies are alike.
    pub fn lacks_controller(&self) -> bool {
        self.kind.policy.optimises && self.value.as_ref().is_some_and(|value| value.controller_states == 0)
    }

    /// The moves that her strategy takes at worst. It tells a shorter strategy from the one that it has replaced.
    pub fn worst_case(&self) -> Option<u32> {
        self.measured.as_ref().map(|measured| measured.length.worst_case)
    }

    /// The engine that answered, and its CPre variant if it has one.
    pub fn method(&self) -> String {
        // A "search engine" is something else.
        let engine =
            if self.engine == "search" { "depth-first search".into() } else { format!("{} engine", self.engine) };
        match self.cpre {
            Some(Variant::Enumerative) => engine + " · enumerative CPre",
            Some(Variant::Bdd) => engine + " · BDD CPre",
            None => engine,
        }
    }

    pub fn of(scene: &Scene) -> Self {
        let (game, solution, vocabulary) = (&*scene.game, &scene.solution, scene.vocabulary());
        let mut hasher = DefaultHasher::new();
        postcard::to_allocvec(game).ok().hash(&mut hasher);
        // The editor has its own button for the text.
        let exports = EXPORTS.iter().filter(|export| export.needs != Needs::Text && export.suits(&scene.run));
        let is_reward = scene.measure().is_some_and(|measure| measure.quantity != Quantity::Probability);
        let exports = exports.filter(|export| !is_reward || !ABOUT_WINNING.contains(&export.name));
        let has_cpre = (solution.engine(), solution.question().winning) == (EngineKind::Antichain, Winning::Sure);
        let (aim, sides) = match scene.measure() {
            Some(measure) => (measured_aim(game, measure), measured_sides(game) + &even_start(&scene.run)),
            None => (tell::aim(game).replacen("She must", "Player 1 must", 1), tell::sides(game, solution.question())),
        };
        Self {
            kind: scene.kind,
            wins: solution.initial_winning(),
            verdict: solution.verdict().to_owned(),
            value: Valued::of(scene),
            measured: Measured::of(&scene.run),
            question: *solution.question(),
            engine: serde_json::json!(solution.engine()).as_str().unwrap_or_default().to_owned(),
            cpre: has_cpre.then_some(solution.question().options.cpre),
            times: solution.times,
            game_hash: hasher.finish(),
            states: game.states().len(),
            observations: game.observations().len(),
            winning_cells: scene.starts(),
            initial: scene.id_of(game.initial()),
            start_vertex: game.start_vertex().map(String::from),
            is_max_parity: game.is_max_parity(),
            is_totalized: game.is_totalized(),
            missing_moves: if game.is_totalized() { game.missing_count() } else { 0 },
            has_chance: game.has_chance(),
            has_opponent: !scene.kind.has_value && tell::has_opponent(game),
            has_choices: has_choices(game),
            has_several_starts: game.initial().len() > 1,
            has_target: game.states().any(|state| game.is_target(state)),
            is_measurable: vocabulary.is_some() && is_measurable(game),
            has_variables: vocabulary.is_some(),
            has_drawing: vocabulary.is_some_and(|vocabulary| vocabulary.marker().is_some()),
            asks_pmax: vocabulary.is_some_and(|vocabulary| vocabulary.objective().probability),
            aim,
            sides,
            statements: listed(statements(game)),
            formula: formula(game).as_deref().map(shortened),
            remarks: remarks(&scene.run).iter().map(|remark| shortened(&remark.message)).collect(),
            suggested_drawing: suggested_drawing(game),
            exports: exports.map(|export| (export.name.into(), omission(export, &scene.run).map(Into::into))).collect(),
            table_template: table_template(game),
        }
    }
}

fn table_template(game: &Game) -> String {
    let first = game.initial_cells().into_iter().next().unwrap_or_default();
    let known = vocabulary(game).map(|model| model.knowledge(game, &first)).filter(|known| known.exact);
    let cell =
        match known.map(|known| known.to_string()).filter(|facts| facts.contains(['=', '∈']) && !facts.contains('…'))
        {
            Some(facts) => vec![facts],
            None => first.iter().take(20).map(|&state| tell::state(game, state)).collect(),
        };
    let action = game.actions().next().map(|action| game.action_name(action));
    format!("[\n  {{\"rank\": 1, \"action\": {}, \"cell\": {}}}\n]", serde_json::json!(action), serde_json::json!(cell))
}
