//! The arrays that values refer to.

use rustc_hash::FxHashMap;

use crate::language::model::eval::Term;
use crate::language::model::program::Subscript;
use crate::language::model::syntax::tree::Symbol;

/// The least and the greatest index of each dimension.
pub type Shape = Vec<(i64, i64)>;

/// An array of variables, a table, or the present value of a loop over arrays.
pub struct Entries {
    pub name: Symbol,
    pub shape: Shape,
    /// The last index runs fastest.
    pub terms: Vec<Term>,
    /// Whether a loop gives it other terms as it goes.
    pub varies: bool,
}

pub struct Arrays {
    /// The first has no shape. It stands for every array whose shape is not known.
    pub all: Vec<Entries>,
    /// The entry of an array that does not vary, by indices of which some depend on the state.
    pub selected: FxHashMap<(u32, Vec<Term>), Term>,
    /// The place of each in [`Program::subscripts`](crate::language::model::program::Program::subscripts).
    pub subscripts: FxHashMap<Subscript, u32>,
}

impl Default for Arrays {
    fn default() -> Self {
        let shapeless = Entries { name: 0, shape: Vec::new(), terms: Vec::new(), varies: false };
        Self { all: vec![shapeless], selected: FxHashMap::default(), subscripts: FxHashMap::default() }
    }
}
