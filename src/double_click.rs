//! On Windows, a double click gives labtwin a console of its own, which nobody reads and which goes when it ends.

#![allow(unsafe_code, reason = "the standard library has no calls for consoles and message boxes")]

use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering};

use labtwin_text::Diagnostics;
use windows_sys::Win32::System::Console::{
    FreeConsole, GetConsoleProcessList, STD_ERROR_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};
use windows_sys::w;

static IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// A console that is shared with a shell stays, and so does one whose output a caller has taken.
pub fn close_own_console() {
    use std::io::{IsTerminal, stderr, stdout};

    let mut processes = [0; 2];
    // SAFETY: the list has room for as many ids as the call is told.
    let count = unsafe { GetConsoleProcessList(processes.as_mut_ptr(), processes.len() as u32) };
    if count == 1 && stdout().is_terminal() && stderr().is_terminal() {
        // SAFETY: Rust takes a missing handle for a sink. A stale one could come to name another file.
        unsafe {
            SetStdHandle(STD_OUTPUT_HANDLE, null_mut());
            SetStdHandle(STD_ERROR_HANDLE, null_mut());
            FreeConsole();
        }
        IS_CLOSED.store(true, Ordering::Relaxed);
    }
}

/// Shows why labtwin ends, if there is no console to say it in.
pub fn explain(problems: &Diagnostics) {
    if IS_CLOSED.load(Ordering::Relaxed) && !problems.is_empty() {
        let message: Vec<u16> = problems.to_string().encode_utf16().chain([0]).collect();
        // SAFETY: both texts end in a zero, and outlive the call.
        unsafe { MessageBoxW(null_mut(), message.as_ptr(), w!("labtwin"), MB_ICONERROR) };
    }
}
