//! Keeping a window that draws in software out of a link's way.

/// Without a GPU, Mesa draws on every core, and a reply would wait milliseconds for its turn.
/// From this call on, the drawing threads get only the time that nobody else wants.
#[cfg(target_os = "linux")]
pub fn let_the_lab_go_first() {
    let describe = |thread: std::fs::DirEntry| {
        let name = std::fs::read_to_string(thread.path().join("comm")).ok()?;
        Some((thread.file_name().to_str()?.parse::<u32>().ok()?, name))
    };
    let threads: Vec<(u32, String)> =
        std::fs::read_dir("/proc/self/task").into_iter().flatten().flatten().filter_map(describe).collect();
    if !threads.iter().any(|(_, name)| name.starts_with("llvmpipe")) {
        return;
    }
    // The main thread stays as it is, because the next lab's thread inherits from it.
    for (id, _) in threads
        .iter()
        .filter(|(id, name)| *id != std::process::id() && !matches!(name.trim(), "lab" | "links"))
    {
        #[allow(unsafe_code, reason = "the standard library has no call for a thread's policy")]
        // SAFETY: zeroes are a valid `sched_param`, and the call only reads it. A refusal leaves the thread as it was.
        unsafe {
            libc::sched_setscheduler(*id as libc::pid_t, libc::SCHED_IDLE, &std::mem::zeroed());
        }
    }
}

/// Only Linux is known to need it.
#[cfg(not(target_os = "linux"))]
pub fn let_the_lab_go_first() {}
