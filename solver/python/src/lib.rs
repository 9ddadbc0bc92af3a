//! The native part of the Python package. Its docstrings are Python's, and `alpaga/_native.pyi` has its types.

mod answer;
mod environment;
mod errors;
mod functions;
mod options;
mod policy;
mod seen;
mod source;
mod work;

use pyo3::prelude::*;

/// The native part of Alpaga. Import its names from `alpaga`.
#[pymodule]
mod _native {
    #[pymodule_export]
    use super::answer::Answer;
    #[pymodule_export]
    use super::environment::Environment;
    #[pymodule_export]
    use super::functions::{check, compare, exports, options, parse, solve};
    #[pymodule_export]
    use super::policy::Policy;
}
