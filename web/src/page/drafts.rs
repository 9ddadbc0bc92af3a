//! The drafts in the browser's storage, each under a key of its own.
//!
//! A tab writes only to a draft that it made, and only while nobody else has. In every other case it makes a new one,
//! so neither a second tab nor an opened game can destroy a draft.

use alpaga::Variant;
use gloo::utils::window;
use js_sys::JSON;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use web_sys::Storage;

use crate::host::{random_seed, to_js};
use crate::settings::{self, Settings};

const VERSION: u32 = 2;
const PREFIX: &str = "alpaga.draft.";
/// In the tab's session storage: the key and the time of the draft that it last wrote.
const OWN: &str = "alpaga.own";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    version: u32,
    #[serde(skip)]
    pub key: String,
    /// Milliseconds since 1970.
    pub saved: f64,
    /// Of the file, without its extension.
    pub name: String,
    pub text: String,
    /// The example that the text began as.
    #[serde(default)]
    pub origin: Option<String>,
    /// Those that differ from the defaults, as an address spells them.
    #[serde(default)]
    options: Vec<(String, String)>,
    /// Version 1 has this in place of `options`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    settings: Option<FirstSettings>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct FirstSettings {
    cpre: Variant,
    simplify: Option<bool>,
    totalize: Option<bool>,
    from_init: bool,
    timeout: Option<f64>,
    memory_mib: Option<u32>,
}

impl Draft {
    /// One that is not stored yet.
    pub fn new(name: &str, text: &str, origin: Option<&str>, settings: &Settings) -> Self {
        Self {
            version: VERSION,
            key: format!("{PREFIX}{:x}", random_seed()),
            saved: js_sys::Date::now(),
            name: name.into(),
            text: text.into(),
            origin: origin.map(Into::into),
            options: settings::pairs(settings).into_iter().map(|(name, value)| (name.into(), value)).collect(),
            settings: None,
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        self.name == other.name && self.text == other.text && self.settings() == other.settings()
    }

    pub fn settings(&self) -> Settings {
        let mut settings = settings::defaults();
        if let Some(first) = &self.settings {
            // It stored its default operator too, which says nothing of what the user chose.
            settings.cpre = Some(first.cpre).filter(|&cpre| cpre != Variant::default());
            settings.simplify = first.simplify.unwrap_or(settings.simplify);
            settings.totalize = first.totalize.unwrap_or(settings.totalize);
            settings.from_init = first.from_init;
            settings.timeout = first.timeout.or(settings.timeout);
            settings.memory_mib = first.memory_mib.unwrap_or(settings.memory_mib);
        }
        // A later release may have stored an option that this one lacks.
        self.options.iter().for_each(|(name, value)| _ = settings.set(name, value));
        settings
    }
}

fn local() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

fn session() -> Option<Storage> {
    window().session_storage().ok().flatten()
}

fn read<T: DeserializeOwned>(storage: &Storage, key: &str) -> Option<T> {
    serde_wasm_bindgen::from_value(JSON::parse(&storage.get_item(key).ok()??).ok()?).ok()
}

fn write(storage: &Storage, key: &str, value: &impl Serialize) -> Option<()> {
    storage.set_item(key, &String::from(JSON::stringify(&to_js(value)).ok()?)).ok()
}

pub fn load(key: String) -> Option<Draft> {
    let draft: Draft = read(&local()?, &key)?;
    Some(Draft { key, ..draft })
}

/// The newest first.
pub fn all() -> Vec<Draft> {
    let Some(storage) = local() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let mut drafts: Vec<_> = keys.filter(|key| key.starts_with(PREFIX)).filter_map(load).collect();
    drafts.sort_by(|a, b| b.saved.total_cmp(&a.saved));
    drafts
}

/// The same, with those that are alike in all but their times together. Earlier releases stored such copies.
pub fn grouped() -> Vec<Vec<Draft>> {
    let mut groups: Vec<Vec<Draft>> = Vec::new();
    for draft in all() {
        match groups.iter_mut().find(|group| group[0].is_like(&draft)) {
            Some(group) => group.push(draft),
            None => groups.push(vec![draft]),
        }
    }
    groups
}

/// Leaves the time as it is, so that the tab which writes the draft keeps its claim.
pub fn rename(key: &str, name: &str) -> Option<()> {
    write(&local()?, key, &Draft { name: name.into(), ..load(key.into())? })
}

pub fn delete(key: &str) {
    _ = local().map(|storage| storage.remove_item(key));
}

/// A draft that this tab shows, as it last saw it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Claim {
    pub key: String,
    saved: f64,
    /// Whether it may be written to. In storage this is set only once the page has gone, because a duplicated tab
    /// gets a copy of the session's storage while the original is still at work.
    is_free: bool,
}

impl Claim {
    /// The claim that this tab had before a reload.
    pub fn recall() -> Option<Self> {
        let claim: Self = read(&session()?, OWN)?;
        claim.hold();
        Some(claim)
    }

    /// Takes over a draft that the user has picked or written.
    pub fn of(draft: &Draft) -> Self {
        let claim = Self { key: draft.key.clone(), saved: draft.saved, is_free: true };
        claim.hold();
        claim
    }

    /// Shows a draft that may be another tab's, so that an edit goes to a copy.
    pub fn borrow(draft: &Draft) -> Self {
        Self { is_free: false, ..Self::of(draft) }
    }

    /// Hands the claim on to the next page in this tab.
    pub fn release(&self) {
        self.store(self.is_free);
    }

    /// Keeps a duplicate of this tab from writing the draft.
    pub fn hold(&self) {
        self.store(false);
    }

    fn store(&self, is_free: bool) {
        session().and_then(|storage| write(&storage, OWN, &Self { is_free, ..self.clone() }));
    }

    pub fn draft(&self) -> Option<Draft> {
        load(self.key.clone())
    }
}

/// Writes over the claimed draft if it may, and otherwise stores a new one, unless one just like it is there. The error
/// is a message for the user.
pub fn save(claim: Option<&Claim>, mut draft: Draft) -> Result<Claim, &'static str> {
    const FULL: &str =
        "The draft is not saved: the browser's storage is full. Download the game, or delete old drafts.";
    let storage =
        local().ok_or("The draft is not saved: this browser forbids storage here. Download the game to keep it.")?;
    // No browser stores this much, and finding out would take long.
    if draft.text.len() > 10 << 20 {
        return Err(FULL);
    }
    let is_untouched = |claim: &&Claim| claim.is_free && claim.draft().is_some_and(|own| own.saved == claim.saved);
    if let Some(claim) = claim.filter(is_untouched) {
        draft.key = claim.key.clone();
    } else if let Some(twin) = all().iter().find(|other| other.is_like(&draft)) {
        return Ok(Claim::borrow(twin));
    }
    write(&storage, &draft.key, &draft).ok_or(FULL)?;
    Ok(Claim::of(&draft))
}
