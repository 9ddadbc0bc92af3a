//! A place beside the game for what only its language understands, such as vertices or variables.

use std::any::Any;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Data that a language keeps beside its games. It is cloned, compared and serialised with them.
pub trait Extra: Serialize + DeserializeOwned + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    /// Tells it from other languages' data once it is serialised.
    const NAME: &'static str;
}

trait Erased: Any + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn bytes(&self) -> Vec<u8>;
}

impl<T: Extra> Erased for T {
    fn bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(self).expect("extras are plain data")
    }
}

/// Holds the value or its bytes, and makes the other when it is first asked for.
#[derive(Default)]
struct Slot {
    name: String,
    value: OnceLock<Option<Box<dyn Erased>>>,
    bytes: OnceLock<Vec<u8>>,
}

impl Slot {
    fn parts(&self) -> (&str, &[u8]) {
        let encode = || self.value.get().and_then(Option::as_deref).map(Erased::bytes).unwrap_or_default();
        (&self.name, self.bytes.get_or_init(encode))
    }
}

/// At most one slot for each name.
#[derive(Clone, Default)]
pub struct Extras(Vec<Arc<Slot>>);

impl Extras {
    pub fn insert<T: Extra>(&mut self, value: T) {
        let value: Box<dyn Erased> = Box::new(value);
        self.0.retain(|slot| slot.name != T::NAME);
        self.0.push(Arc::new(Slot { name: T::NAME.into(), value: Some(value).into(), ..Slot::default() }));
    }

    pub fn get<T: Extra>(&self) -> Option<&T> {
        let slot = self.0.iter().find(|slot| slot.name == T::NAME)?;
        let decode = || Some(Box::new(postcard::from_bytes::<T>(slot.bytes.get()?).ok()?) as Box<dyn Erased>);
        (slot.value.get_or_init(decode).as_deref()? as &dyn Any).downcast_ref()
    }
}

impl PartialEq for Extras {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&Arc<Slot>, &Arc<Slot>)| Arc::ptr_eq(a, b) || a.parts() == b.parts();
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(is_same)
    }
}

impl Eq for Extras {}

impl fmt::Debug for Extras {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|slot| &slot.name)).finish()
    }
}

impl Serialize for Extras {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|slot| slot.parts()))
    }
}

impl<'de> Deserialize<'de> for Extras {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let slot = |(name, bytes): (String, Vec<u8>)| Arc::new(Slot { name, bytes: bytes.into(), ..Slot::default() });
        Ok(Self(Vec::deserialize(deserializer)?.into_iter().map(slot).collect()))
    }
}
