//! Rows of cells under a row of headings, as text, CSV and LaTeX.

use super::csv::field;
use super::latex::typewriter;
use crate::support::escape::visible;

/// In aligned columns.
pub fn text(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| visible(&row[column]).chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: String =
            row.iter().zip(&widths).map(|(cell, width)| format!("{:width$}  ", visible(cell))).collect();
        cells.trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

pub fn csv(rows: &[Vec<String>]) -> String {
    // A negative number is no formula.
    let cell = |cell: &String| if cell.parse::<f64>().is_ok() { cell.clone() } else { field(cell) };
    rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(",") + "\r\n").collect()
}

/// The first `columns` as a `tabular` that needs no package.
pub fn latex(rows: &[Vec<String>], columns: usize) -> String {
    let cell = |cell: &String| {
        if cell.bytes().all(|byte| byte.is_ascii_alphanumeric()) { cell.clone() } else { typewriter(cell) }
    };
    let line = |row: &Vec<String>| row[..columns].iter().map(cell).collect::<Vec<_>>().join(" & ") + " \\\\\n";
    let (head, body) = (line(&rows[0]), rows[1..].iter().map(line).collect::<String>());
    format!("\\begin{{tabular}}{{{}}}\n\\hline\n{head}\\hline\n{body}\\hline\n\\end{{tabular}}\n", "r".repeat(columns))
}
