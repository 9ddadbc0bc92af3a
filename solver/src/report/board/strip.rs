//! A play as a row of pictures, for slides.

use unicode_width::UnicodeWidthStr;

use super::picture::{Picture, Shape, shortened};
use super::sheet::{ADVANCE, Area, LOW, PADDING, Sheet, WORD_SIZE};
use crate::evidence::play::Turn;
use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::language::vocabulary::{Fact, Row};
use crate::report::phrases::{count, put};
use crate::report::tell;
use crate::support::escape::markup;

/// A row of pictures is broken before this width.
const WIDEST: f64 = 1400.0;
const GAP: f64 = 20.0;
/// Without a board, a round lists this many facts or states, each this many letters long.
const MOST_LINES: usize = 16;
const MOST_LETTERS: usize = 40;
const FONT: &str = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";

fn letters(text: &str) -> f64 {
    text.width() as f64 * WORD_SIZE * ADVANCE
}

/// A fact, or a line for each row of a grid, each with whether it is sure.
fn fact_lines(fact: &Fact) -> Vec<(String, bool)> {
    let Some(grid) = fact.grid.as_ref().filter(|grid| grid.rows.len() > 1) else {
        return vec![(fact.to_string(), fact.count == 1)];
    };
    let line = |row: &Row| {
        let entries: Vec<_> = row.entries.iter().map(|entry| &*entry.text).collect();
        (
            format!("{}[{},…] = [{}]", fact.name, row.indices, entries.join(", ")),
            row.entries.iter().all(|entry| entry.is_certain),
        )
    };
    grid.rows.iter().map(line).collect()
}

/// Knowledge as a list: a model's facts, or else the states.
fn listing(game: &Game, knowledge: &[State], truth: Option<State>) -> Picture {
    let is_sure = knowledge.len() == 1;
    let mut lines: Vec<_> = match vocabulary(game).filter(|_| knowledge != [State::SINK]) {
        Some(model) => {
            let known = model.knowledge(game, knowledge);
            known
                .seen
                .iter()
                .chain(&known.hidden)
                .flat_map(fact_lines)
                .map(|(text, is_sure)| (text, is_sure, false))
                .collect()
        }
        None => knowledge.iter().map(|&s| (game.name(s).to_owned(), is_sure, !is_sure && truth == Some(s))).collect(),
    };
    if lines.len() > MOST_LINES {
        let rest = lines.split_off(MOST_LINES - 1).len();
        lines.push((format!("… {rest} more"), true, false));
    }
    let shape = |(row, (text, solid, is_true)): (usize, (String, bool, bool))| {
        let text = shortened(&text, MOST_LETTERS);
        let area = Area { x: 0.0, y: row as f64 * LOW, width: letters(&text) + PADDING, height: LOW };
        Shape { text, area, size: WORD_SIZE, is_word: true, solid, is_true, is_scenery: false, percent: None }
    };
    let shapes: Vec<_> = lines.into_iter().enumerate().map(shape).collect();
    Picture {
        width: shapes.iter().map(|shape| shape.area.width).fold(0.0, f64::max),
        height: shapes.len() as f64 * LOW,
        tiles: Vec::new(),
        shapes,
        left_out: 0,
        description: tell::knowledge(game, knowledge, MOST_LINES),
    }
}

fn rectangle(out: &mut String, Area { x, y, width, height }: Area, inset: f64, style: &str) {
    let (x, y, width, height) = (x + inset, y + inset, width - 2.0 * inset, height - 2.0 * inset);
    put!(*out, r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="4" {style}/>"#);
}

/// Uses attributes alone, since programs for slides ignore style sheets.
fn draw(out: &mut String, picture: &Picture) {
    picture.tiles.iter().for_each(|&tile| rectangle(out, tile, 1.0, r##"fill="#f1f0ea""##));
    for shape in &picture.shapes {
        if shape.is_true {
            rectangle(out, shape.area, 2.0, r##"fill="none" stroke="#22609c" stroke-width="3""##);
        } else if !shape.solid {
            rectangle(out, shape.area, 2.0, r##"fill="none" stroke="#5c6470" stroke-dasharray="3 3""##);
        }
        let ((x, y), size, text) = (shape.anchor(), shape.size, markup(&shape.text));
        let anchor = if shape.is_word { "start" } else { "middle" };
        let opacity = if shape.solid { "" } else { r#" opacity="0.5""# };
        let y = y + size * 0.35;
        put!(
            *out,
            r#"<text x="{x:.1}" y="{y:.1}" font-size="{size:.1}" text-anchor="{anchor}"{opacity}>{text}</text>"#
        );
    }
}

/// The turns of a play as one SVG, each with its number and her action. They are numbered from `first`.
pub fn strip(game: &Game, turns: &[Turn], first: usize, shows_truth: bool) -> String {
    let sheet = Sheet::of(game);
    let frame = |(turn, number): (&Turn, usize)| {
        let (knowledge, truth) = (&turn.knowledge[..], shows_truth.then_some(turn.state));
        let sheet = sheet.as_ref().filter(|_| knowledge != [State::SINK]);
        let picture =
            sheet.map_or_else(|| listing(game, knowledge, truth), |sheet| sheet.picture(game, knowledge, truth));
        let then = match turn.action {
            Some(action) => game.action_name(action),
            None if game.inside_target(knowledge) => "won",
            None if !game.inside_safe(knowledge) => "unsafe",
            None => "",
        };
        (picture, shortened(format!("{number}. {then}").trim_end(), MOST_LETTERS))
    };
    let frames: Vec<_> = turns.iter().zip(first..).map(frame).collect();
    let wide = frames.iter().map(|(picture, title)| picture.width.max(letters(title))).fold(0.0, f64::max) + GAP;
    let high = frames.iter().map(|frame| frame.0.height).fold(0.0, f64::max) + LOW + GAP;
    let rows = frames.len().div_ceil(((WIDEST / wide) as usize).max(1)).max(1);
    let across = frames.len().div_ceil(rows).max(1);
    let key = format!("solid: sure · dashed: possible{}", if shows_truth { " · ring: true" } else { "" });
    let (width, height) = ((across as f64 * wide).max(letters(&key) + GAP) + GAP, rows as f64 * high + GAP + LOW);

    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} \
         {height:.0}\" font-family=\"{FONT}\" font-size=\"{WORD_SIZE}\" fill=\"#20242b\" xml:space=\"preserve\">\n\
         <title>A play of {}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
        count(frames.len(), "round")
    );
    for (index, (picture, title)) in frames.iter().enumerate() {
        let (x, y) = (GAP + (index % across) as f64 * wide, GAP + LOW + (index / across) as f64 * high);
        put!(out, r#"<g transform="translate({x:.1} {y:.1})"><desc>{}</desc>"#, markup(&picture.description));
        put!(out, r##"<text y="-9" font-weight="bold" fill="#7a3ba3">{}</text>"##, markup(title));
        draw(&mut out, picture);
        out.push_str("</g>\n");
    }
    put!(out, "<text x=\"{GAP}\" y=\"{:.0}\" fill=\"#5c6470\">{key}</text>\n</svg>\n", height - GAP);
    out
}
