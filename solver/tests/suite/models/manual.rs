//! The examples of the README and of every page under `docs`, which are read when the test runs.
//!
//! A block in one of the [`FILE_LANGUAGES`] is a whole file. It is saved under the name that the next command gives to
//! a file with that ending. A `console` block has commands after `$ `, each with all that it prints, where `…` stands
//! for any number of lines. A shell runs them on a terminal, in a folder that also has the gallery, as `static/games`.

#![cfg(all(feature = "cli", unix))]

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use alpaga::language::Format;

use crate::terminal::in_terminal;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const FILE_LANGUAGES: [&str; 7] = ["gim", "prism", "props", "gii", "pg", "pomdp", "drn"];

fn pages_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = entries.flat_map(|path| if path.is_dir() { pages_under(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "md")).collect()
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let fenced = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    fenced.map(|(info, text)| (info.split(' ').next().unwrap_or_default(), text))
}

/// Each command of a `console` block, with the lines that stand under it.
fn commands(block: &str) -> Vec<(&str, Vec<&str>)> {
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    for line in block.lines() {
        match line.strip_prefix("$ ") {
            Some(command) => commands.push((command, Vec::new())),
            None => commands.last_mut().expect("a console block starts with a command").1.push(line),
        }
    }
    commands
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"…", rest)) => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

#[derive(Default)]
struct Findings {
    commands_run: usize,
    faults: Vec<String>,
}

fn check(page: &Path, findings: &mut Findings) {
    let (text, folder) = (fs::read_to_string(page).unwrap(), tempfile::tempdir().unwrap());
    let folder = folder.path();
    std::os::unix::fs::symlink(Path::new(ROOT).join("static"), folder.join("static")).unwrap();
    let mut fault = |what: String| findings.faults.push(format!("{}: {what}", page.display()));
    let (mut unsaved, mut unused) = (BTreeMap::new(), Vec::new());
    for (language, block) in blocks(&text) {
        if language == "gim" && Format::Model.tidy(block).as_deref() != Ok(block) {
            fault(format!("the formatter would change\n{block}"));
        }
        if FILE_LANGUAGES.contains(&language) {
            unused.extend(unsaved.insert(language, block));
        }
        if language != "console" {
            continue;
        }
        for (command, shown) in commands(block) {
            for word in command.split_whitespace().filter(|word| !word.contains('/')) {
                if let Some(file) = word.rsplit_once('.').and_then(|(_, ending)| unsaved.remove(ending)) {
                    fs::write(folder.join(word), file).unwrap();
                }
            }
            let printed = in_terminal(command, folder);
            let hides = |word: &&str| printed.contains(word) && !shown.iter().any(|line| line.contains(word));
            let lines: Vec<_> = printed.lines().map(str::trim_end).collect();
            if !fits(&shown, &lines) || ["warning", "error"].iter().any(hides) {
                fault(format!("`{command}` prints\n{printed}"));
            }
            findings.commands_run += 1;
        }
    }
    // A file that no command uses must at least be solved without complaint.
    for file in unused.into_iter().chain(unsaved.into_values()) {
        fs::write(folder.join("unused"), file).unwrap();
        let complaint = in_terminal("alpaga unused > /dev/null", folder);
        if !complaint.is_empty() {
            fault(format!("{file}gives\n{complaint}"));
        }
    }
}

#[test]
fn every_example_prints_what_it_shows() {
    let mut findings = Findings::default();
    for page in pages_under(&Path::new(ROOT).join("docs")).into_iter().chain([Path::new(ROOT).join("README.md")]) {
        check(&page, &mut findings);
    }
    assert!(findings.faults.is_empty(), "{}", findings.faults.join("\n"));
    assert!(findings.commands_run >= 30, "only {} commands were found", findings.commands_run);
}

#[test]
fn only_an_ellipsis_stands_for_lines_that_are_not_shown() {
    assert!(fits(&["a", "…", "d"], &["a", "b", "c", "d"]));
    assert!(!fits(&["a", "d"], &["a", "b", "d"]));
    assert!(!fits(&["…", "b"], &["a", "b", "d"]));
}
