//! What generated code calls.

mod calls;
mod explain;
mod pool;
mod recovery;
mod strategy;

pub use calls::Session;
pub use explain::Explainer;
pub use pool::{Pooled, Spare};
pub use recovery::{Recovers, Recovery, merge};
