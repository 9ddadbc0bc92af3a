//! A solved run in its worker, with what has been found out about it since.

use std::any::{Any, TypeId};
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use alpaga::driver::Evidence;
use alpaga::report::board::Sheet;
use alpaga::report::tell;
use alpaga::trace::Trace;
use alpaga::unstable::{self, AnswerKind, Belief, Measure, Plays, Vocabulary};
use alpaga::{Controller, Failure, Game, Run, Solution, State};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// A question that a view asks of a [`Scene`]. Its answer is small, however large the game is.
pub trait Query: Clone + PartialEq + 'static {
    type Answer: Serialize + DeserializeOwned + 'static;

    fn answer(&self, scene: &Scene) -> Self::Answer;
}

/// What a long job has found, for the scene to keep.
#[derive(Serialize, Deserialize)]
pub enum Attachment {
    /// For the verdict.
    Evidence(Evidence),
    /// On a table that the user typed.
    OwnTable(Evidence),
    Trace(Trace),
}

/// Stands for a set of states that a scene has shown, and that it keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SetId {
    scene: u32,
    index: usize,
}

/// Stands for a belief that a scene has shown. It goes with the [`SetId`] of its states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BeliefId(usize);

#[derive(Default)]
struct Sets {
    all: Vec<Rc<[State]>>,
    indices: HashMap<Rc<[State]>, usize>,
}

pub struct Scene {
    pub run: Run,
    pub game: Arc<Game>,
    pub solution: Arc<Solution>,
    pub kind: AnswerKind,
    pub plays: Plays,
    pub evidence: Option<Evidence>,
    pub own_table: Option<Evidence>,
    pub trace: Option<Trace>,
    number: u32,
    priorities_matter: bool,
    sheet: OnceCell<Option<Sheet>>,
    sets: RefCell<Sets>,
    beliefs: RefCell<Vec<Rc<Belief>>>,
    /// For each type of key, the last key and what was made for it.
    remembered: RefCell<HashMap<TypeId, Box<dyn Any>>>,
}

impl Scene {
    /// `number` tells it from other scenes.
    pub fn new(mut run: Run, number: u32) -> Result<Self, Failure> {
        Ok(Self {
            game: run.game.clone(),
            solution: run.solve(&mut ())?,
            plays: Plays::of(&mut run, &mut ())?,
            kind: unstable::kind(&run),
            priorities_matter: tell::priorities_matter(&run.game),
            run,
            evidence: None,
            own_table: None,
            trace: None,
            number,
            sheet: OnceCell::new(),
            sets: RefCell::default(),
            beliefs: RefCell::default(),
            remembered: RefCell::default(),
        })
    }

    pub fn attach(&mut self, attachment: Attachment) {
        match attachment {
            Attachment::Evidence(evidence) => self.evidence = Some(evidence),
            Attachment::OwnTable(evidence) => self.own_table = Some(evidence),
            Attachment::Trace(trace) => self.trace = Some(trace),
        }
    }

    pub fn vocabulary(&self) -> Option<&dyn Vocabulary> {
        unstable::vocabulary(&self.game)
    }

    /// The number that is asked for, if the answer has one.
    pub fn measure(&self) -> Option<&Measure> {
        Measure::of(&self.game).filter(|_| self.kind.has_value)
    }

    pub fn sheet(&self) -> Option<&Sheet> {
        self.sheet.get_or_init(|| Sheet::of(&self.game)).as_ref()
    }

    /// The checked strategy as a machine, if it is one that never draws.
    pub fn controller(&self) -> Option<&Controller> {
        self.evidence.as_ref()?.controller.as_ref()
    }

    /// How many winning cells a play can start from. Under a formula it also matters how she came to her knowledge.
    pub fn starts(&self) -> usize {
        if self.kind.has_memory || self.kind.policy.optimises { 0 } else { self.solution.winning_cells().len() }
    }

    /// The priority of a cell as the file wrote it, where priorities play a part.
    pub fn priority(&self, cell: &[State]) -> Option<String> {
        self.priorities_matter.then(|| format!("priority {}", self.game.written_priority(cell[0])))
    }

    /// The same states always get the same id.
    pub fn id_of(&self, states: &[State]) -> SetId {
        let Sets { all, indices } = &mut *self.sets.borrow_mut();
        let index = indices.get(states).copied().unwrap_or_else(|| {
            all.push(states.into());
            *indices.entry(all[all.len() - 1].clone()).or_insert(all.len() - 1)
        });
        SetId { scene: self.number, index }
    }

    /// `None` for an id of another scene, which a view may still hold for a moment.
    pub fn states(&self, id: SetId) -> Option<Rc<[State]>> {
        self.sets.borrow().all.get(id.index).filter(|_| id.scene == self.number).cloned()
    }

    /// The same belief always gets the same id.
    pub fn id_of_belief(&self, belief: &Belief) -> BeliefId {
        let mut beliefs = self.beliefs.borrow_mut();
        BeliefId(beliefs.iter().rposition(|known| **known == *belief).unwrap_or_else(|| {
            beliefs.push(Rc::new(belief.clone()));
            beliefs.len() - 1
        }))
    }

    pub fn belief(&self, id: BeliefId) -> Option<Rc<Belief>> {
        self.beliefs.borrow().get(id.0).cloned()
    }

    /// What `make` gives. It is made again only if the last key of this type was another.
    pub fn remember<K: PartialEq + 'static, T: 'static>(&self, key: K, make: impl FnOnce() -> T) -> Rc<T> {
        let slot = TypeId::of::<(K, Rc<T>)>();
        let last = self.remembered.borrow_mut().remove(&slot).and_then(|last| last.downcast::<(K, Rc<T>)>().ok());
        let value = last.filter(|last| last.0 == key).map_or_else(|| Rc::new(make()), |last| last.1);
        self.remembered.borrow_mut().insert(slot, Box::new((key, value.clone())));
        value
    }
}
