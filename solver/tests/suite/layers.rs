//! The shape of the source: each stage imports only those before it, and no modules import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const LAYERS: &str = "support game families objective language sets solution engine policy evidence simulation report driver released unstable";

type Module = Vec<String>;

/// Each module's path, with its code less comments and unit tests.
fn sources(folder: &Path, parent: &[String], found: &mut BTreeMap<Module, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let module: Module = parent.iter().cloned().chain((name != "mod").then_some(name)).collect();
        if module == ["bin"] || module == ["lib"] {
            continue;
        } else if path.is_dir() {
            sources(&path, &module, found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
            found.insert(
                module,
                lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join(" "),
            );
        }
    }
}

fn library() -> BTreeMap<Module, String> {
    let mut all = BTreeMap::new();
    sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut all);
    all
}

/// The modules of those stages whose code has any of the words.
fn mentioning(stages: &str, words: &[&str]) -> Vec<String> {
    let is_meant = |module: &Module| stages.split(' ').any(|stage| stage == module[0]);
    let found =
        library().into_iter().filter(|(module, code)| is_meant(module) && words.iter().any(|word| code.contains(word)));
    found.map(|(module, _)| module.join("::")).collect()
}

/// The paths that a module names from `crate` or `super`, with one level of braces spread.
fn imports(module: &[String], code: &str) -> Vec<Module> {
    let is_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let mut paths = Vec::new();
    for (at, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
        if code[..at].ends_with(is_path) {
            continue;
        }
        let (head, rest) = code[at..].split_at(code[at..].find(|c| !is_path(c)).unwrap());
        let tails = rest.strip_prefix('{').map_or("", |rest| rest.split('}').next().unwrap());
        for tail in tails.split(',') {
            let mut path = module.to_vec();
            for step in format!("{head}{}", tail.trim()).split("::") {
                match step {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    step => path.push(step.to_owned()),
                }
            }
            paths.push(path);
        }
    }
    paths
}

/// Which module imports which of its siblings, or something inside one.
fn dependencies() -> BTreeSet<(Module, Module)> {
    let all = library();
    let mut edges = BTreeSet::new();
    for (module, code) in &all {
        for path in imports(module, code) {
            let shared = module.iter().zip(&path).take_while(|pair| pair.0 == pair.1).count();
            if let (Some(from), Some(to)) = (module.get(..=shared), path.get(..=shared)) {
                assert!(
                    shared > 0 || all.contains_key(to),
                    "{module:?} takes {path:?} from the root, not from its stage"
                );
                edges.extend(all.contains_key(to).then(|| (from.to_vec(), to.to_vec())));
            }
        }
    }
    edges
}

#[test]
fn each_stage_imports_only_those_before_it() {
    let place = |module: &Module| LAYERS.split(' ').position(|layer| layer == module[0]).unwrap();
    let between: Vec<_> = dependencies().into_iter().filter(|edge| edge.0.len() == 1).collect();
    assert!(between.contains(&(vec!["engine".into()], vec!["sets".into()])));
    for (from, to) in between {
        assert!(place(&to) < place(&from), "{from:?} imports {to:?}");
    }
}

#[test]
fn no_modules_import_each_other() {
    let mut edges = dependencies();
    // What leads to a module that imports nothing, or from one that nothing imports, is on no circle.
    while let Some(loose) = edges
        .iter()
        .find(|edge| !edges.iter().any(|other| other.0 == edge.1) || !edges.iter().any(|other| other.1 == edge.0))
    {
        edges.remove(&loose.clone());
    }
    assert_eq!(edges, BTreeSet::new());
}

#[test]
fn what_plays_knows_only_the_policy() {
    assert_eq!(mentioning("simulation", &["Winning", "Solution"]), [""; 0]);
    assert!(!mentioning("driver", &["Winning"]).contains(&"driver::exports".to_owned()));
}

#[test]
fn the_later_stages_know_a_language_only_by_its_vocabulary() {
    assert_eq!(
        mentioning("engine policy evidence simulation report driver", &["language::model", "Model::of"]),
        [""; 0]
    );
}

#[test]
fn no_checker_explores_with_an_engine() {
    let solving = mentioning("evidence", &["crate::engine", "crate::sets"]);
    assert_eq!(
        solving,
        [
            "evidence::explain",
            "evidence::sensors",
            "evidence::shortfall",
            "evidence::temporal::conflict",
            "evidence::valuation",
            "evidence::verdict"
        ]
    );
}

#[test]
fn the_driver_names_no_flag() {
    assert_eq!(mentioning("driver", &["--"]), [""; 0]);
}
