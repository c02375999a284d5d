//! Which panels there are, and where they are docked at first.

use egui::{Color32, Stroke, Ui, Visuals, WidgetText};
use egui_tiles::{
    Behavior, Linear, LinearDir, SimplificationOptions, TabState, TileId, Tiles, Tree, UiResponse,
};
use labtwin_lab::Setup;

use crate::theme::Palette;

#[derive(Debug, Clone, PartialEq)]
pub enum Pane {
    Tree,
    Task,
    View,
    Inspector,
    Controls,
    Monitor,
    Memory,
    Links,
    /// One of the scene's own panels, by its number and title.
    Tags(usize, String),
}

impl Pane {
    fn title(&self) -> String {
        match self {
            Self::Tree => ui_text!("ui-tab-lab"),
            Self::Task => ui_text!("ui-tab-task"),
            Self::View => ui_text!("ui-tab-view"),
            Self::Inspector => ui_text!("ui-tab-inspector"),
            Self::Controls => ui_text!("ui-tab-controls"),
            Self::Monitor => ui_text!("ui-tab-monitor"),
            Self::Memory => ui_text!("ui-tab-memory"),
            Self::Links => ui_text!("ui-tab-links"),
            Self::Tags(_, title) => title.clone(),
        }
    }
}

/// Builds a tree from the leaves up.
#[derive(Default)]
struct Docks(Tiles<Pane>);

impl Docks {
    fn tabs(&mut self, panes: impl IntoIterator<Item = Pane>) -> TileId {
        let panes = panes.into_iter().map(|pane| self.0.insert_pane(pane)).collect();
        self.0.insert_tab_tile(panes)
    }

    fn split<const PARTS: usize>(&mut self, direction: LinearDir, parts: [(TileId, f32); PARTS]) -> TileId {
        let mut split = Linear::new(direction, parts.map(|(tile, _)| tile).to_vec());
        parts.into_iter().for_each(|(tile, share)| split.shares.set_share(tile, share));
        self.0.insert_container(split)
    }
}

/// The machine in the middle, and only the panels that the scene needs around it.
pub fn machine(setup: &Setup) -> Tree<Pane> {
    let mut docks = Docks::default();
    let has_memory = setup.plan.devices.iter().any(|device| !device.model.memory().is_empty());
    let own = setup.panels.iter().enumerate().map(|(number, panel)| Pane::Tags(number, panel.title.clone()));
    let tree_share = (0.13 + 0.036 * (setup.plan.devices.len() + setup.plan.buses.len()) as f32).min(0.5);

    let left = [docks.tabs([Pane::Tree]), docks.tabs(setup.task.iter().map(|_| Pane::Task))];
    let left = docks.split(LinearDir::Vertical, [(left[0], tree_share), (left[1], 1.0 - tree_share)]);
    let below = [Some(Pane::Monitor), has_memory.then_some(Pane::Memory), Some(Pane::Links)];
    let middle = [docks.tabs([Pane::View]), docks.tabs(below.into_iter().flatten())];
    let middle = docks.split(LinearDir::Vertical, [(middle[0], 0.61), (middle[1], 0.39)]);
    let right = [docks.tabs([Pane::Inspector]), docks.tabs([Pane::Controls].into_iter().chain(own))];
    let right = docks.split(LinearDir::Vertical, [(right[0], 0.61), (right[1], 0.39)]);
    let root = docks.split(LinearDir::Horizontal, [(left, 0.19), (middle, 0.605), (right, 0.205)]);
    Tree::new("machine", root, docks.0)
}

/// Draws the docks, and leaves each panel to `show`.
pub struct Docking<'a> {
    pub palette: &'static Palette,
    pub show: &'a mut dyn FnMut(&mut Ui, &Pane),
}

impl Behavior<Pane> for Docking<'_> {
    fn pane_ui(&mut self, ui: &mut Ui, _: TileId, pane: &mut Pane) -> UiResponse {
        ui.set_clip_rect(ui.clip_rect().intersect(ui.max_rect()));
        (self.show)(ui, pane);
        UiResponse::None
    }

    fn tab_title_for_pane(&mut self, pane: &Pane) -> WidgetText {
        pane.title().into()
    }

    fn simplification_options(&self) -> SimplificationOptions {
        SimplificationOptions { all_panes_must_have_tabs: true, ..SimplificationOptions::default() }
    }

    fn tab_hover_cursor_icon(&self) -> egui::CursorIcon {
        egui::CursorIcon::Default
    }

    fn tab_bar_height(&self, _: &egui::Style) -> f32 {
        26.0
    }

    fn tab_title_spacing(&self, _: &Visuals) -> f32 {
        10.0
    }

    fn tab_bar_color(&self, _: &Visuals) -> Color32 {
        self.palette.bar
    }

    fn tab_outline_stroke(&self, _: &Visuals, _: &Tiles<Pane>, _: TileId, _: &TabState) -> Stroke {
        Stroke::NONE
    }

    fn tab_bar_hline_stroke(&self, _: &Visuals) -> Stroke {
        Stroke::NONE
    }

    fn tab_text_color(&self, _: &Visuals, _: &Tiles<Pane>, _: TileId, state: &TabState) -> Color32 {
        if state.active { self.palette.strong } else { self.palette.subdued }
    }

    fn resize_stroke(&self, _: &egui::Style, state: egui_tiles::ResizeState) -> Stroke {
        let is_idle = matches!(state, egui_tiles::ResizeState::Idle);
        Stroke::new(1.0, if is_idle { self.palette.divider } else { self.palette.accent })
    }
}
