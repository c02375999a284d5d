//! What the window remembers from one day to the next.

/// The language that the user has chosen in the window, if they have.
pub fn chosen_language() -> Option<labtwin_text::Language> {
    None
}
