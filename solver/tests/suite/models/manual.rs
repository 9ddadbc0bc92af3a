//! The examples of the manual. A block in the language `gim` is a whole model, and the `console` block after it shows
//! commands on that model, with lines of what they print.

#![cfg(feature = "cli")]

use std::process::Command;

use alpaga::language::Format;

/// Gives the number of commands that were run.
fn check(page: &str) -> usize {
    let (folder, mut model, mut count) = (tempfile::tempdir().unwrap(), "", 0);
    for (language, block) in page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        if language == "gim" {
            assert_eq!(Format::Model.tidy(block).as_deref(), Ok(block));
            assert!(model.is_empty(), "no command uses\n{model}");
            model = block;
        }
        for session in block.split("$ alpaga ").skip(1).filter(|_| language == "console") {
            let (line, shown) = session.split_once('\n').unwrap();
            let words = line
                .split('\'')
                .enumerate()
                .flat_map(|(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
            let arguments: Vec<_> = words.collect();
            if !model.is_empty() {
                let file = arguments.iter().find(|argument| argument.ends_with(".gim")).unwrap();
                std::fs::write(folder.path().join(file), std::mem::take(&mut model)).unwrap();
            }
            let output =
                Command::new(env!("CARGO_BIN_EXE_alpaga")).args(&arguments).current_dir(&folder).output().unwrap();
            let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
            let mut lines = printed.lines();
            for expected in shown.lines().filter(|line| *line != "…") {
                assert!(lines.any(|line| line.trim_end() == expected), "alpaga {line}\nlacks: {expected}\n{printed}");
            }
            assert!(
                ["warning", "error"].iter().all(|word| printed.contains(word) == shown.contains(word)),
                "{printed}"
            );
            count += 1;
        }
    }
    assert!(model.is_empty(), "no command uses\n{model}");
    count
}

#[test]
fn the_tutorial_prints_what_it_shows() {
    assert!(check(include_str!("../../../../docs/tutorial.md")) >= 8);
}

#[test]
fn the_reference_prints_what_it_shows() {
    assert!(check(include_str!("../../../../docs/models.md")) >= 2);
    assert!(check(include_str!("../../../../docs/arrays.md")) >= 2);
    assert!(check(include_str!("../../../../docs/requirements.md")) >= 2);
    assert!(check(include_str!("../../../../docs/values.md")) >= 3);
    assert!(check(include_str!("../../../../docs/shortest.md")) >= 1);
}
