//! Actions that differ only in their arguments, as `go(3,4)` and `go(1,2)` do, where they are too many to list.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::game::{Action, Game};
use crate::support::Numbered;

/// Up to this many actions of one family make a short list.
const MOST_LISTED: usize = 24;
/// These bound what a front end is given. Actions beyond them stay in its list.
const MOST_FAMILIES: usize = 8;
const MOST_ARGUMENTS: usize = 100;
const MOST_VALUES: usize = 100;

/// The values that occur as one argument.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Domain {
    /// Integers in rising order, or else names in the order of the alphabet.
    Listed(Vec<String>),
    /// The least and the greatest of many integers.
    Between(i64, i64),
}

/// The actions with one name and one number of arguments. Not every combination of values need be an action.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ActionFamily {
    /// What stands before the arguments.
    pub name: String,
    /// One for each argument.
    pub domains: Vec<Domain>,
    /// The arguments of an action to start from: one that has the same value throughout, if there is one.
    pub plainest: Vec<String>,
    /// How many actions it has.
    pub size: usize,
}

/// The large families of a game.
pub struct ActionFamilies {
    all: Vec<ActionFamily>,
    /// For each action, the index of its family.
    membership: Vec<Option<u8>>,
}

/// The name and the arguments of an action such as `go(3,4)`.
pub fn split_action(text: &str) -> Option<(&str, impl Iterator<Item = &str> + Clone)> {
    let (name, arguments) = text.strip_suffix(')')?.split_once('(')?;
    (!arguments.contains(['(', ')'])).then(|| (name, arguments.split(',')))
}

impl Domain {
    /// `order` places the names.
    fn of(values: &Numbered<&str>, order: &Numbered<&str>) -> Option<Self> {
        let integer = |text: &&str| text.parse::<i64>().ok().filter(|number| number.to_string() == *text);
        let mut listed: Vec<_> = values.iter().copied().collect();
        if listed.iter().all(|value| integer(value).is_some()) {
            listed.sort_by_cached_key(integer);
            if listed.len() > MOST_VALUES {
                return Some(Self::Between(integer(listed.first()?)?, integer(listed.last()?)?));
            }
        } else {
            listed.sort_by_key(|value| order.get_index_of(value));
        }
        (listed.len() <= MOST_VALUES).then(|| Self::Listed(listed.into_iter().map(String::from).collect()))
    }
}

impl ActionFamily {
    fn of(game: &Game, name: &str, arity: usize, members: &[Action]) -> Option<Self> {
        let mut all = members.iter().filter_map(|&action| Some(split_action(game.action_name(action))?.1));
        let mut values = vec![Numbered::default(); arity];
        for arguments in all.clone() {
            values.iter_mut().zip(arguments).for_each(|(seen, value)| _ = seen.insert(value));
        }
        // A filter changes the order in which later arguments meet their values, so the first one sets it for all.
        let order = values.iter().flatten().copied().collect();
        let uniform =
            all.clone().find(|arguments| arguments.clone().zip(arguments.clone().skip(1)).all(|(a, b)| a == b));
        Some(Self {
            name: name.to_owned(),
            domains: values.iter().map(|seen| Domain::of(seen, &order)).collect::<Option<_>>()?,
            plainest: uniform.or_else(|| all.next())?.map(String::from).collect(),
            size: members.len(),
        })
    }

    /// The name that the action with those arguments has, if there is one.
    pub fn spell(&self, arguments: &[String]) -> String {
        format!("{}({})", self.name, arguments.join(","))
    }
}

impl ActionFamilies {
    /// This goes through all actions.
    pub fn of(game: &Game) -> Self {
        let (mut keys, mut groups) = (Numbered::default(), Vec::<Vec<Action>>::new());
        for action in game.actions() {
            let Some((name, arguments)) = split_action(game.action_name(action)) else { continue };
            let index = keys.insert_full((name, arguments.count())).0;
            groups.resize_with(keys.len(), Vec::new);
            groups[index].push(action);
        }
        let large =
            keys.iter().zip(&groups).filter(|(key, members)| members.len() > MOST_LISTED && key.1 <= MOST_ARGUMENTS);
        let found = large
            .filter_map(|(&(name, arity), members)| Some((ActionFamily::of(game, name, arity, members)?, members)));
        let mut families = Self { all: Vec::new(), membership: vec![None; game.actions().len()] };
        for ((family, members), index) in found.take(MOST_FAMILIES).zip(0..) {
            members.iter().for_each(|action| families.membership[action.index()] = Some(index));
            families.all.push(family);
        }
        families
    }

    /// The families that have too many of those actions for a list, and the other actions.
    pub fn partition(&self, mut actions: Vec<Action>) -> (Vec<&ActionFamily>, Vec<Action>) {
        let family = |action: &Action| self.membership[action.index()].map(usize::from);
        let mut counts = vec![0; self.all.len()];
        actions.iter().filter_map(family).for_each(|index| counts[index] += 1);
        actions.retain(|action| family(action).is_none_or(|index| counts[index] <= MOST_LISTED));
        (self.all.iter().zip(counts).filter(|pair| pair.1 > MOST_LISTED).map(|pair| pair.0).collect(), actions)
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let follows = |pair: &[String]| pair[0].parse::<i64>().is_ok_and(|a| pair[1].parse().ok() == a.checked_add(1));
        match self {
            Self::Between(least, greatest) => write!(out, "{least}..{greatest}"),
            Self::Listed(values) if values.len() > 2 && values.windows(2).all(follows) => {
                write!(out, "{}..{}", values[0], values[values.len() - 1])
            }
            Self::Listed(values) => write!(out, "{}", values.join("|")),
        }
    }
}

/// As in `go(1..9,north|south)`.
impl fmt::Display for ActionFamily {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spell(&Vec::from_iter(self.domains.iter().map(Domain::to_string))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn game(commands: &str) -> Game {
        let text = format!("game module m x : bool; {commands} endmodule objective F x;");
        crate::language::read(&text, &Default::default()).unwrap().game
    }

    fn offered(game: &Game, actions: Vec<Action>) -> Vec<String> {
        let families = ActionFamilies::of(game);
        let (large, listed) = families.partition(actions);
        let listed = listed.into_iter().map(|action| game.action_name(action).to_owned());
        large.into_iter().map(ActionFamily::to_string).chain(listed).collect()
    }

    #[test]
    fn a_large_family_is_told_by_its_arguments_and_the_rest_are_listed() {
        let game = game(
            "[wait] true -> true; for i in 1..2 [go(i)] true -> true;
            for i in -2..10, way in {up, down} [go(i, way)] true -> true; for i in 1..500 [call(2 * i)] true -> true;",
        );
        let all = offered(&game, game.actions().collect());
        assert_eq!(all, ["go(-2..10,up|down)", "call(2..1000)", "wait", "go(1)", "go(2)"]);
    }

    #[test]
    fn a_family_is_listed_where_few_of_it_are_on_offer() {
        let game = game("for i in 1..30 [go(i)] true -> true;");
        assert_eq!(offered(&game, game.actions().take(MOST_LISTED).collect()).len(), MOST_LISTED);
        assert_eq!(offered(&game, game.actions().take(MOST_LISTED + 1).collect()), ["go(1..30)"]);
    }

    #[test]
    fn a_filter_leaves_the_values_in_one_order_and_the_start_an_action() {
        let game = game(
            "for p in array[1..5] of {a, b, c} if count(i in 1..5 : p[i] = a) = count(i in 1..5 : p[i] = c)
            [put(p)] true -> true;",
        );
        let family = &ActionFamilies::of(&game).all[0];
        assert_eq!((&*family.to_string(), family.size), ("put(a|b|c,a|b|c,a|b|c,a|b|c,a|b|c)", 51));
        assert_eq!(family.spell(&family.plainest), "put(b,b,b,b,b)");
    }

    #[test]
    fn too_many_names_for_a_menu_stay_in_the_list() {
        let names = Vec::from_iter((0..=MOST_VALUES).map(|index| format!("n{index}"))).join(", ");
        let game = game(&format!("for name in {{{names}}} [say(name)] true -> true;"));
        assert_eq!(offered(&game, game.actions().collect()).len(), MOST_VALUES + 1);
        assert!(["wait", "f(g(1),2)", "f(1)x"].iter().all(|name| split_action(name).is_none()));
    }
}
