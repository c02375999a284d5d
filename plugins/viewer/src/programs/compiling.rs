//! Reading and compiling a program, on a thread of its own.

use std::cell::RefCell;
use std::sync::Arc;

use crossbeam_channel::Receiver;
use labtwin_lab::{Runnable, Toolchain};
use labtwin_runner::ProgramFiles;
use labtwin_text::{Diagnostics, Location, Source};

use crate::wake::Waker;

/// Later ones include the earlier.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Goal {
    /// The problems of the texts as they are being typed.
    Check,
    /// The saved files, to take over from the running program if they differ from it.
    Reload,
    /// Another program, from a cold start.
    Load,
}

pub struct Compiled {
    pub goal: Goal,
    /// Every file that was read, as it is on the disk.
    pub files: Vec<(Location, Arc<Source>)>,
    pub problems: Diagnostics,
    pub program: Option<(Runnable, ProgramFiles)>,
}

/// `edits` take the place of their files.
pub fn start(
    goal: Goal,
    location: Location,
    toolchain: Toolchain,
    edits: Vec<(Location, Arc<Source>)>,
    waker: Waker,
) -> Receiver<Compiled> {
    let (done, compiled) = crossbeam_channel::bounded(1);
    std::thread::spawn(move || {
        let files = RefCell::new(Vec::<(Location, Arc<Source>)>::new());
        let read = |file: &Location| {
            let saved = file.read_source()?;
            if files.borrow().iter().all(|(known, _)| known != file) {
                files.borrow_mut().push((file.clone(), Arc::clone(&saved)));
            }
            let edit = edits
                .iter()
                .find(|(edited, _)| edited == file)
                .inspect(|(_, edit)| file.note_read(edit.text.as_bytes()));
            Ok(edit.map_or(saved, |(_, edit)| Arc::clone(edit)))
        };
        let (program, problems) = match goal {
            Goal::Check => (None, toolchain.check(&location, &read)),
            Goal::Reload | Goal::Load => match Location::noting_reads(|| toolchain.load(&location, &read)) {
                (Ok((program, warnings)), reads) => {
                    (Some((program, ProgramFiles { location, reads })), warnings)
                }
                (Err(problems), _) => (None, problems),
            },
        };
        let _ = done.send(Compiled { goal, files: files.into_inner(), problems, program });
        waker.now();
    });
    compiled
}
