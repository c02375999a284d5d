//! The lab's thread: pacing, links, outputs and snapshots.
//!
//! [`Run::prepare`] checks a scene against the user's [`Options`], opens its links and creates its
//! files. [`Run::spawn`] then runs it on a thread of its own, for `labtwin run` and the window alike.
//! The [`Remote`] sends it a [`Control`], and gets back [`Report`]s and [`Snapshot`]s. No lock is shared.

mod control;
mod epsnet_client;
mod links;
mod options;
mod outputs;
mod pace;
mod prepare;
mod primitives;
mod probing;
mod recording;
mod runner;
mod sampler;
mod script;
mod stepping;
#[cfg(test)]
mod tests;
pub mod translator;
mod watcher;

pub use control::{Control, Halt, Mark, Outcome, Remote, Report, Snapshot, Step, Timeline};
pub use epsnet_client::EpsnetClient;
pub use links::{Link, LinkView};
pub use options::{Options, Speed, Timed, split_tags};
pub use outputs::{save_frames, save_samples};
pub use prepare::{Failure, Run};
pub use primitives::{Focus, Traced};
pub use recording::{ProgramFiles, RECORDING_ENDING, Recording, Replay, Shown, divergence};
