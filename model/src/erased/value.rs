//! A request, a configuration or a move of any problem.

use std::any::Any;
use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// What [`Problem`](crate::Problem) asks of a request and of a configuration.
pub trait Plain: Any + Clone + Debug + Eq + Hash + Send + Sync {}

impl<T: Any + Clone + Debug + Eq + Hash + Send + Sync> Plain for T {}

trait Value: Any + Debug + Send + Sync {
    fn equals(&self, other: &dyn Any) -> bool;
    fn hash_into(&self, hasher: &mut dyn Hasher);
}

impl<T: Plain> Value for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn hash_into(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }
}

const OWN_TYPE: &str = "a value is used only with the problem that it came from";

/// A request or a configuration. Copies share it until one is changed.
#[derive(Clone)]
pub struct AnyValue(Arc<dyn Value>);

impl AnyValue {
    /// Holds `value`.
    pub fn new(value: impl Plain) -> AnyValue {
        AnyValue(Arc::new(value))
    }

    /// What it holds, which must be a `T`.
    pub fn typed<T: Any>(&self) -> &T {
        (&*self.0 as &dyn Any).downcast_ref().expect(OWN_TYPE)
    }

    pub(super) fn typed_mut<T: Plain>(&mut self) -> &mut T {
        if Arc::strong_count(&self.0) > 1 {
            *self = AnyValue::new(self.typed::<T>().clone());
        }
        Arc::get_mut(&mut self.0).and_then(|value| (value as &mut dyn Any).downcast_mut()).expect(OWN_TYPE)
    }
}

pub(super) fn erase_all<T: Plain>(values: &[T]) -> Vec<AnyValue> {
    values.iter().map(|value| AnyValue::new(value.clone())).collect()
}

pub(super) fn typed_all<T: Plain>(values: &[AnyValue]) -> Vec<T> {
    values.iter().map(|value| value.typed::<T>().clone()).collect()
}

impl PartialEq for AnyValue {
    fn eq(&self, other: &AnyValue) -> bool {
        self.0.equals(&*other.0)
    }
}

impl Eq for AnyValue {}

impl Hash for AnyValue {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash_into(hasher);
    }
}

impl Debug for AnyValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

trait Move: Any + Debug + Send + Sync {}

impl<T: Any + Debug + Send + Sync> Move for T {}

/// A move.
#[derive(Clone)]
pub struct AnyMove(Arc<dyn Move>);

impl AnyMove {
    pub(super) fn new(action: impl Any + Debug + Send + Sync) -> AnyMove {
        AnyMove(Arc::new(action))
    }

    /// What it holds, which must be a `T`.
    pub fn typed<T: Any>(&self) -> &T {
        (&*self.0 as &dyn Any).downcast_ref().expect(OWN_TYPE)
    }
}

impl Debug for AnyMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
