//! Goes on after a fault: tries small edits of the tokens on the walk, and takes the one after
//! which the most input fits. In `f(a b)`, it puts in a `,`.

mod adaptive_faults;
mod checkpoints;
mod distant_repairs;
mod edit_ranges;
mod edited_tokens;
mod first_error;
mod indentation;
mod repair;
mod repair_ranking;
mod repairer;
mod replay;
mod reports;
mod skipping;
mod stand_ins;

pub use checkpoints::*;
pub use edit_ranges::*;
pub use edited_tokens::*;
pub use first_error::*;
pub use indentation::*;
pub use repair::*;
pub use repair_ranking::*;
pub use repairer::*;
pub use replay::*;
pub use reports::*;
pub use stand_ins::*;

use super::*;
