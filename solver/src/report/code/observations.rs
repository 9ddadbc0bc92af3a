//! What a generated program is told in each round: the fields of its struct, and the values that they can have.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::game::{Game, Observation};
use crate::language::vocabulary;
use crate::language::vocabulary::{Array, Observable, Type, Vocabulary};

/// An observable, or an array that she sees whole.
pub struct Field {
    pub name: String,
    pub kind: Type,
    /// Its place among the enumerations, if it has named values.
    pub enumeration: Option<usize>,
    /// For an array, the least and the greatest index of each dimension.
    pub dimensions: Vec<(i64, i64)>,
    /// Its columns in a row of values. The last index of an array runs fastest.
    pub columns: Vec<usize>,
}

/// Named values, which count from 0.
pub struct Enumeration {
    /// That of the first field that has them.
    pub name: String,
    pub values: Vec<String>,
}

/// The observations that a strategy can meet.
pub struct Observations {
    pub fields: Vec<Field>,
    pub enumerations: Vec<Enumeration>,
    /// The values of each, field by field, in ascending order. A truth is 0 or 1.
    pub rows: Vec<Vec<f64>>,
    numbers: FxHashMap<Observation, usize>,
}

fn number(observable: &Observable, value: &str) -> f64 {
    let named = observable.names.iter().position(|name| name == value).map(|place| place as f64);
    named.or_else(|| value.parse().ok()).unwrap_or(f64::from(value == "true")) + 0.0
}

impl Observations {
    /// Those of the game that are `met`, which may repeat.
    pub fn new(game: &Game, met: &[Observation]) -> Self {
        let (fields, enumerations, rows, numbers) = Default::default();
        let mut all = Self { fields, enumerations, rows, numbers };
        let mut is_met = vec![false; game.observations().len()];
        met.iter().filter(|&&seen| seen != Observation::SINK).for_each(|seen| is_met[seen.index()] = true);
        let met = game.observations().filter(|seen| is_met[seen.index()]);
        let mut rows: Vec<(Vec<f64>, Observation)> = match vocabulary(game) {
            Some(model) => {
                let (order, mut observer) = (all.declare(model), model.observer());
                let row = |seen| {
                    let values = observer(Some(game.members(seen)[0]).filter(|&state| game.is_open(state))?)?;
                    Some((order.iter().map(|&at| number(&model.observables()[at], &values[at])).collect(), seen))
                };
                met.filter_map(row).collect()
            }
            None => {
                // Such a game's observations have no names, so each goes by its first state.
                let values = game.observations().map(|seen| game.name(game.members(seen)[0]).to_owned()).collect();
                let (name, columns) = ("observation".to_owned(), vec![0]);
                all.enumerations.push(Enumeration { name: name.clone(), values });
                all.fields.push(Field { name, kind: Type::Int, enumeration: Some(0), dimensions: Vec::new(), columns });
                met.map(|seen| (vec![seen.index() as f64], seen)).collect()
            }
        };
        rows.sort_unstable_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
        for (row, seen) in rows {
            if all.rows.last() != Some(&row) {
                all.rows.push(row);
            }
            all.numbers.insert(seen, all.rows.len() - 1);
        }
        all
    }

    /// Makes the fields, and gives the observable of each column.
    fn declare(&mut self, model: &dyn Vocabulary) -> Vec<usize> {
        let mut order = Vec::new();
        for (name, mut places) in model.sensors() {
            let observables = model.observables();
            places.sort_unstable_by_key(|&place| observables[place].variable);
            let Observable { kind, names, variable, .. } = &observables[places[0]];
            let array = variable.and_then(|variable| Array::containing(model.arrays(), variable));
            let dimensions = array.filter(|array| array.name == name).map_or(Vec::new(), |own| own.dimensions.clone());
            let enumeration = (!names.is_empty()).then(|| {
                self.enumerations.iter().position(|known| known.values == *names).unwrap_or_else(|| {
                    self.enumerations.push(Enumeration { name: name.to_owned(), values: names.clone() });
                    self.enumerations.len() - 1
                })
            });
            let columns = (order.len()..order.len() + places.len()).collect();
            self.fields.push(Field { name: name.to_owned(), kind: *kind, enumeration, dimensions, columns });
            order.extend(places);
        }
        order
    }

    /// The place of an observation's row. The one after the last stands for the end of the play, where she sees no values.
    pub fn number(&self, seen: Observation) -> usize {
        self.numbers.get(&seen).copied().unwrap_or(self.rows.len())
    }

    /// A row as a language writes it. `names` has the spelling of each enumeration's values.
    pub fn spelt(&self, row: &[f64], names: &[Vec<String>], plain: fn(Type, f64) -> String) -> Vec<String> {
        let value = |field: &Field, value: f64| {
            let named = field.enumeration.and_then(|own| names[own].get(value as usize)).filter(|_| value >= 0.0);
            named.cloned().unwrap_or_else(|| plain(field.kind, value))
        };
        self.fields.iter().flat_map(|field| field.columns.iter().map(move |&at| value(field, row[at]))).collect()
    }
}

impl Field {
    /// How many entries each dimension has.
    pub fn lengths(&self) -> impl DoubleEndedIterator<Item = i64> {
        self.dimensions.iter().map(|(low, high)| high - low + 1)
    }

    /// What a reader must know to fill it in, if it is spelt like this.
    pub fn note(&self, spelt: &str) -> Option<String> {
        let lows: Vec<_> = self.dimensions.iter().map(|range| range.0.to_string()).collect();
        match lows.iter().any(|low| low != "0") {
            true => {
                Some(format!("{spelt}{} is the model's {}[{}]", "[0]".repeat(lows.len()), self.name, lows.join(",")))
            }
            false => (spelt != self.name).then(|| self.name.clone()),
        }
    }
}
