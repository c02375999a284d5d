//! Choosing a file or a folder.

use std::path::{Path, PathBuf};

use egui::{Align2, Context};
use egui_file_dialog::{FileDialog, FileDialogLabels, Filter};
use labtwin_text::Location;

/// A dialog that remembers what its answer is for.
pub struct Chooser<Purpose> {
    open: Option<(FileDialog, Purpose)>,
}

impl<Purpose> Default for Chooser<Purpose> {
    fn default() -> Self {
        Self { open: None }
    }
}

impl<Purpose> Chooser<Purpose> {
    /// With no `endings`, it asks for a folder.
    pub fn ask(&mut self, purpose: Purpose, title: &str, endings: &'static [&'static str]) {
        let mut dialog =
            FileDialog::new().labels(labels()).title(title).anchor(Align2::CENTER_CENTER, [0.0; 2]);
        if endings.is_empty() {
            dialog.pick_directory();
        } else {
            let name = endings.iter().map(|ending| format!("*.{ending}")).collect::<Vec<String>>().join(" ");
            // Mosaic writes `.ST`.
            let fits = Filter::new(|path: &Path| endings.contains(&Location::disk(path).ending().as_str()));
            dialog = dialog.add_file_filter(&name, fits).default_file_filter(&name);
            dialog.pick_file();
        }
        self.open = Some((dialog, purpose));
    }

    /// Asks where to save, and offers a name.
    pub fn ask_to_save(&mut self, purpose: Purpose, title: &str, name: &str) {
        let dialog = FileDialog::new().labels(labels()).title(title).anchor(Align2::CENTER_CENTER, [0.0; 2]);
        let mut dialog = dialog.default_file_name(name);
        dialog.save_file();
        self.open = Some((dialog, purpose));
    }

    pub fn show(&mut self, context: &Context) -> Option<(Purpose, PathBuf)> {
        let (dialog, _) = self.open.as_mut()?;
        dialog.update(context);
        let path = dialog.take_picked()?;
        self.open.take().map(|(_, purpose)| (purpose, path))
    }
}

fn labels() -> FileDialogLabels {
    FileDialogLabels {
        cancel: ui_text!("ui-cancel"),
        cancel_button: ui_text!("ui-cancel"),
        open_button: ui_text!("ui-open"),
        save_button: ui_text!("ui-save"),
        file_name: ui_text!("ui-dialog-name"),
        overwrite: ui_text!("ui-dialog-overwrite"),
        overwrite_file_modal_text: ui_text!("ui-dialog-overwrite-question"),
        heading_places: ui_text!("ui-dialog-places"),
        heading_devices: ui_text!("ui-dialog-drives"),
        home_dir: ui_text!("ui-dialog-home"),
        desktop_dir: ui_text!("ui-dialog-desktop"),
        documents_dir: ui_text!("ui-dialog-documents"),
        downloads_dir: ui_text!("ui-dialog-downloads"),
        selected_directory: ui_text!("ui-dialog-folder"),
        selected_file: ui_text!("ui-dialog-file"),
        file_filter_all_files: ui_text!("ui-dialog-all-files"),
        reload: ui_text!("ui-dialog-reload"),
        working_directory: ui_text!("ui-dialog-working"),
        show_hidden: ui_text!("ui-dialog-hidden"),
        show_system_files: ui_text!("ui-dialog-system"),
        heading_pinned: ui_text!("ui-dialog-pinned"),
        heading_removable_devices: ui_text!("ui-dialog-removable"),
        audio_dir: ui_text!("ui-dialog-music"),
        pictures_dir: ui_text!("ui-dialog-pictures"),
        videos_dir: ui_text!("ui-dialog-videos"),
        pin_folder: ui_text!("ui-dialog-pin"),
        unpin_folder: ui_text!("ui-dialog-unpin"),
        rename_pinned_folder: ui_text!("ui-dialog-rename"),
        err_empty_folder_name: ui_text!("ui-dialog-no-name"),
        err_directory_exists: ui_text!("ui-dialog-taken"),
        err_empty_file_name: ui_text!("ui-dialog-no-name"),
        err_file_exists: ui_text!("ui-dialog-taken"),
        ..FileDialogLabels::default()
    }
}
