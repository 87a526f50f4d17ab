//! What generated code calls.

mod calls;
mod explain;
mod pool;
mod recovery;
mod ways;

pub use calls::Session;
pub use explain::Explainer;
pub use pool::{Pooled, borrow, give_back};
pub use recovery::{Recovery, merge};
