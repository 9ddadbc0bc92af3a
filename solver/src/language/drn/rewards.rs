//! The rewards in square brackets, and the names of their structures.

use rustc_hash::FxHashSet;

use super::header::Header;
use super::lexer::Piece;
use super::values::{Parsed, error, value};
use crate::language::model::explicit::RewardTable;
use crate::language::text::{is_blank, quoted};

/// Reads `[1, 0.5]` onto the end of `values`. `width` is how many such a list has, once one has shown it.
pub fn read(list: Piece<'_>, header: &Header<'_>, width: &mut Option<usize>, values: &mut Vec<f64>) -> Parsed<()> {
    let Some(inside) = list.between('[', ']').map(Piece::trimmed) else {
        return error(list, "these rewards have no closing `]`", "write them as in `[1, 0.5]`");
    };
    if inside.text.is_empty() {
        return Ok(());
    }
    let count = inside.text.split(',').count();
    let wanted = *width.get_or_insert_with(|| count.max(header.reward_models.words().count()));
    if count != wanted {
        let message = format!("expected as many rewards as there are reward models, {wanted}, and found {count}");
        return error(list, message, "commas separate them");
    }
    for part in inside.text.split(',') {
        values.push(value(inside.part(part).trimmed(), &header.placeholders)?);
    }
    Ok(())
}

/// Gives the tables their names, and adds those that have only a name.
pub fn name(tables: &mut Vec<RewardTable>, line: Piece<'_>) -> Parsed<()> {
    let mut names: Vec<_> = line.text.split(is_blank).collect();
    // With fewer names than tables, Storm's blanks tell which is the unnamed one.
    if line.words().count() >= tables.len() {
        names.retain(|name| !name.is_empty());
        tables.resize_with(names.len(), RewardTable::default);
    }
    let mut taken = FxHashSet::default();
    for (at, table) in tables.iter_mut().enumerate() {
        let written = names.get(at).filter(|name| !name.is_empty() || !taken.contains(""));
        table.name = written.map_or_else(|| format!("rew{at}"), |&name| name.to_owned());
        if !taken.insert(table.name.clone()) {
            let message = format!("there are two reward models {}", quoted(&table.name));
            return error(line.trimmed(), message, "rename one of the two");
        }
    }
    match names.iter().skip(tables.len()).any(|name| !name.is_empty()) {
        true => {
            error(line.trimmed(), "it is not clear which rewards have these names", "give each reward model a name")
        }
        false => Ok(()),
    }
}
