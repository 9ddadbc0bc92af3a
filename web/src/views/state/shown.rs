//! The result that the views are given.

use std::cell::OnceCell;
use std::ops::Deref;

use yew::Properties;

use super::memory;
use super::same::Same;
use super::solving::Asked;
use crate::content::download::Download;
use crate::content::overview::Overview;
use crate::files::download_bytes;
use crate::work::Handle;

/// A solved run: its handle, its overview, and the text and the question that it answers.
pub struct Shown {
    pub handle: Handle,
    pub asked: Asked,
    /// Whether it differs from the run that was shown before it only by its shorter strategy.
    pub is_shortened: bool,
    overview: Overview,
    fingerprint: OnceCell<String>,
}

impl Shown {
    pub fn new(handle: Handle, overview: Overview, asked: Asked, is_shortened: bool) -> Self {
        Self { handle, asked, is_shortened, overview, fingerprint: OnceCell::new() }
    }

    /// The same for the same text and options, also after a reload.
    pub fn fingerprint(&self) -> &str {
        self.fingerprint.get_or_init(|| memory::fingerprint(&self.asked.text, &self.asked.settings))
    }

    pub fn download(&self, download: Download) {
        let (name, file) = (download.file_name(), self.handle.download(download));
        wasm_bindgen_futures::spawn_local(
            async move { file.await.iter().for_each(|bytes| download_bytes(name, bytes)) },
        );
    }
}

impl Deref for Shown {
    type Target = Overview;

    fn deref(&self) -> &Overview {
        &self.overview
    }
}

/// For a component that needs nothing else.
#[derive(PartialEq, Properties)]
pub struct ShownProps {
    pub shown: Same<Shown>,
}
