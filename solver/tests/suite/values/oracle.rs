//! Random POMDPs, and their values by the definitions, in rational numbers.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

pub type Number = BigRational;

pub fn ratio(above: i64, below: i64) -> Number {
    Number::new(above.into(), below.into())
}

pub fn float(number: &Number) -> f64 {
    number.to_f64().unwrap()
}

#[derive(Clone, Debug)]
pub struct Move {
    pub reward: i64,
    /// Each successor with its weight.
    pub next: Vec<(usize, i64)>,
}

impl Move {
    fn chances(&self) -> impl Iterator<Item = (usize, Number)> {
        let total = self.next.iter().map(|next| next.1).sum();
        self.next.iter().map(move |&(to, weight)| (to, ratio(weight, total)))
    }
}

/// The last state is the goal, and the one before is bad.
#[derive(Clone, Debug)]
pub struct Pomdp {
    /// For each state and action.
    pub moves: Vec<Vec<Option<Move>>>,
    pub seen: Vec<usize>,
    /// The first so many states are initial.
    pub initial: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Aim {
    /// Of `!"bad" U "goal"`. A play that is still open after the last move counts as that number.
    Probability { open: i64 },
    /// With the discount in percent.
    Reward { discount: i64 },
}

impl Pomdp {
    /// Many rewards are 0 and many moves are loops, so that end components are common. In one model in four some moves
    /// are missing.
    pub fn random(seed: u64, least_reward: i64) -> Self {
        let mut dice = fastrand::Rng::with_seed(seed);
        let mut draw = |below: usize| dice.u32(..below as u32) as usize;
        let (states, actions, views, has_gaps) = (4 + draw(3), 2 + draw(2), 1 + draw(3), draw(4) == 0);
        let mut moves = vec![Vec::new(); states];
        for (state, own) in moves.iter_mut().enumerate() {
            let kept = draw(actions);
            for action in 0..actions {
                let count = draw(4);
                let next = (0..count).map(|_| (draw(states), 1 + draw(4) as i64)).collect();
                let reward = if draw(2) == 0 { 0 } else { least_reward + draw(6) as i64 };
                let step = Move { reward, next: if count == 0 { vec![(state, 1)] } else { next } };
                own.push((!has_gaps || action == kept || draw(4) > 0).then_some(step));
            }
        }
        Self { moves, seen: (0..states).map(|_| draw(views)).collect(), initial: 1 + draw(2) }
    }

    pub fn goal(&self) -> usize {
        self.moves.len() - 1
    }

    pub fn with_full_sight(&self) -> Self {
        Self { seen: (0..self.moves.len()).collect(), ..self.clone() }
    }

    pub fn text(&self) -> String {
        let (mut commands, mut rewards) = (String::new(), String::new());
        for (state, own) in self.moves.iter().enumerate() {
            for (action, step) in own.iter().enumerate().filter_map(|(action, step)| Some((action, step.as_ref()?))) {
                let branches: Vec<_> = step.chances().map(|(to, chance)| format!("{chance} : (s' = {to})")).collect();
                commands += &format!("[a{action}] s = {state} -> {};\n", branches.join(" + "));
                rewards += &format!("[a{action}] s = {state} : {};\n", step.reward);
            }
        }
        let seen: String =
            self.seen.iter().enumerate().map(|(state, seen)| format!("s = {state} ? {seen} : ")).collect();
        let (goal, initial) = (self.goal(), self.initial);
        format!(
            "pomdp\nobservable \"o\" = {seen}0;\nmodule m\ns : [0..{goal}];\n{commands}endmodule\n\
             init s < {initial} endinit\nlabel \"goal\" = s = {goal};\nlabel \"bad\" = s = {goal} - 1;\n\
             rewards\n{rewards}endrewards\n"
        )
    }

    /// The best over so many moves, by the tree of all beliefs. `None` if she cannot keep to the enabled moves.
    pub fn tree(&self, aim: Aim, maximises: bool, moves: usize) -> Option<Number> {
        let weight = |state| if state < self.initial { ratio(1, self.initial as i64) } else { Number::zero() };
        self.observe((0..self.moves.len()).map(weight).collect(), aim, maximises, moves)
    }

    /// Beliefs are not scaled to 1, so their values add up.
    fn observe(&self, mut weights: Vec<Number>, aim: Aim, maximises: bool, moves: usize) -> Option<Number> {
        let mut total = Number::zero();
        if let Aim::Probability { .. } = aim {
            total = std::mem::take(&mut weights[self.goal()]);
            weights[self.goal() - 1] = Number::zero();
        }
        for view in 0..self.moves.len() {
            let part = |(weight, &seen): (&Number, _)| if seen == view { weight.clone() } else { Number::zero() };
            let belief: Vec<_> = weights.iter().zip(&self.seen).map(part).collect();
            if belief.iter().any(|weight| !weight.is_zero()) {
                total += self.act(&belief, aim, maximises, moves)?;
            }
        }
        Some(total)
    }

    fn act(&self, belief: &[Number], aim: Aim, maximises: bool, moves: usize) -> Option<Number> {
        if moves == 0 {
            let open = if let Aim::Probability { open } = aim { open } else { 0 };
            return Some(belief.iter().sum::<Number>() * ratio(open, 1));
        }
        let worth = |action: usize| {
            let (mut next, mut now) = (vec![Number::zero(); belief.len()], Number::zero());
            for (weight, own) in belief.iter().zip(&self.moves).filter(|pair| !pair.0.is_zero()) {
                match (&own[action], aim) {
                    (None, Aim::Reward { .. }) => return None,
                    (None, _) => now += weight * ratio((!maximises).into(), 1),
                    (Some(step), _) => {
                        step.chances().for_each(|(to, chance)| next[to] += weight * chance);
                        now += weight * ratio(if let Aim::Reward { .. } = aim { step.reward } else { 0 }, 1);
                    }
                }
            }
            let discount = ratio(if let Aim::Reward { discount } = aim { discount } else { 100 }, 100);
            Some(now + discount * self.observe(next, aim, maximises, moves - 1)?)
        };
        let all = (0..self.moves[0].len()).filter_map(worth);
        if maximises { all.max() } else { all.min() }
    }

    /// For each strategy that sees the state and has no memory, the probability of `F "goal"` and the expected reward
    /// until then.
    pub fn memoryless(&self) -> Vec<(Number, Number)> {
        let (actions, goal) = (self.moves[0].len(), self.goal());
        let strategy = |number: usize| {
            let step = |state: usize| self.moves[state][number / actions.pow(state as u32) % actions].as_ref();
            (0..goal).map(step).collect::<Option<Vec<_>>>()
        };
        (0..actions.pow(goal as u32)).filter_map(strategy).map(|steps| self.evaluate(&steps)).collect()
    }

    fn evaluate(&self, steps: &[&Move]) -> (Number, Number) {
        let goal = self.goal();
        let mut reaches: Vec<_> = (0..=goal).map(|state| state == goal).collect();
        for state in (0..goal).cycle().take(goal * goal) {
            reaches[state] = steps[state].next.iter().any(|next| reaches[next.0]);
        }
        // A row has a column for each state, and then the two right-hand sides.
        let mut rows = vec![vec![Number::zero(); goal + 2]; goal];
        for (state, row) in rows.iter_mut().enumerate() {
            row[state] = Number::one();
            if reaches[state] {
                steps[state].chances().for_each(|(to, chance)| row[to] += if to == goal { chance } else { -chance });
                row[goal + 1] = ratio(steps[state].reward, 1);
            }
        }
        for pivot in 0..goal {
            let own: Vec<_> = rows[pivot].iter().map(|entry| entry / &rows[pivot][pivot]).collect();
            for row in &mut rows {
                let factor = row[pivot].clone();
                row.iter_mut().zip(&own).for_each(|(entry, own)| *entry -= &factor * own);
            }
            rows[pivot] = own;
        }
        let mean = |column: usize| {
            rows[..self.initial].iter().map(|row| &row[column]).sum::<Number>() / ratio(self.initial as i64, 1)
        };
        (mean(goal), mean(goal + 1))
    }
}
