//! Which panels there are, and where they are docked at first.

use egui::{Color32, Stroke, Ui, Visuals, WidgetText};
use egui_tiles::{
    Behavior, Linear, LinearDir, SimplificationOptions, TabState, TileId, Tiles, Tree, UiResponse,
};
use labtwin_core::Device;
use labtwin_lab::{Protocol, Setup};
use labtwin_runner::Link;

use crate::panels::{canopen, states, tables, tgmotion};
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
    Editor,
    Watch,
    Scope,
    States,
    Dictionary,
    Sender,
    Translator,
    Tables,
    Devices,
    Wiring,
    Properties,
    Database,
    Directory,
    Sequence,
    Class2,
    Faults,
    Sheet,
    Room,
    Tester,
    Loader,
    Timer,
    Graphic,
    Registers,
    /// One of the scene's own panels, by its number and title.
    Tags(usize, labtwin_lab::exercise::Words),
}

impl Pane {
    pub fn title(&self) -> String {
        match self {
            Self::Tree => ui_text!("ui-tab-lab"),
            Self::Task => ui_text!("ui-tab-task"),
            Self::View => ui_text!("ui-tab-view"),
            Self::Inspector => ui_text!("ui-tab-inspector"),
            Self::Controls => ui_text!("ui-tab-controls"),
            Self::Monitor => ui_text!("ui-tab-monitor"),
            Self::Memory => ui_text!("ui-tab-memory"),
            Self::Links => ui_text!("ui-tab-links"),
            Self::Editor => ui_text!("ui-tab-editor"),
            Self::Watch => ui_text!("ui-tab-watch"),
            Self::Scope => ui_text!("ui-tab-scope"),
            Self::States => ui_text!("ui-tab-states"),
            Self::Dictionary => ui_text!("ui-tab-dictionary"),
            Self::Sender => ui_text!("ui-tab-sender"),
            Self::Translator => ui_text!("ui-tab-translator"),
            Self::Tables => ui_text!("ui-tab-tables"),
            Self::Devices => ui_text!("ui-tab-devices"),
            Self::Wiring => ui_text!("ui-tab-wiring"),
            Self::Properties => ui_text!("ui-tab-properties"),
            Self::Database => ui_text!("ui-tab-database"),
            Self::Directory => ui_text!("ui-tab-directory"),
            Self::Sequence => ui_text!("ui-tab-sequence"),
            Self::Class2 => ui_text!("ui-tab-class2"),
            Self::Faults => ui_text!("ui-tab-faults"),
            Self::Sheet => ui_text!("ui-tab-sheet"),
            Self::Room => ui_text!("ui-tab-room"),
            Self::Tester => ui_text!("ui-tab-tester"),
            Self::Loader => ui_text!("ui-tab-loader"),
            Self::Timer => ui_text!("ui-tab-timer"),
            Self::Graphic => ui_text!("ui-tab-graphic"),
            Self::Registers => ui_text!("ui-tab-registers"),
            Self::Tags(_, title) => title.to_string(),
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

/// The arrangements between which the top bar switches.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Desk {
    Machine,
    Program,
    Protocol,
    Observer,
    Build,
}

impl Desk {
    pub const ALL: [Self; 5] = [Self::Machine, Self::Program, Self::Protocol, Self::Observer, Self::Build];

    pub fn is_useful(self, setup: &Setup) -> bool {
        match self {
            Self::Machine => !setup.plan.devices.is_empty(),
            Self::Program => !setup.programs.is_empty() || setup.sheet.is_some(),
            Self::Protocol => !setup.profibuses.is_empty() && !setup.plan.devices.is_empty(),
            Self::Observer => {
                setup.plan.devices.iter().any(|device| tgmotion::is_virtual_plc(&*device.model))
            }
            Self::Build => true,
        }
    }
}

/// Only the panels that the scene has a use for.
pub fn arrange(desk: Desk, setup: &Setup) -> Tree<Pane> {
    use LinearDir::{Horizontal, Vertical};
    let mut docks = Docks::default();
    let has = |fits: fn(&dyn Device) -> bool| setup.plan.devices.iter().any(|device| fits(&*device.model));
    let own = setup.panels.iter().enumerate().map(|(number, panel)| Pane::Tags(number, panel.title.clone()));
    // Only one fits beside the controls.
    let (first_own, other_own) = (own.clone().take(1), own.skip(1));
    let task = (setup.task.is_some() || !setup.checks.is_empty()).then_some(Pane::Task).into_iter();
    let below = [
        (Pane::Monitor, !setup.plan.buses.is_empty() || !setup.programs.is_empty()),
        (Pane::Memory, has(|device| !device.memory().is_empty())),
        (Pane::Scope, true),
        (Pane::States, has(states::has_states)),
        (Pane::Dictionary, has(canopen::is_node)),
        (Pane::Sender, has(canopen::is_tool)),
        (Pane::Tables, has(tables::has_tables) || has(canopen::is_node)),
        (Pane::Faults, true),
        (Pane::Links, !Link::targets(setup).is_empty()),
        (Pane::Translator, setup.protocols.contains(&Protocol::Epsnet)),
    ];
    let root = match desk {
        Desk::Machine => {
            let share = (0.1 + 0.034 * (setup.plan.devices.len() + setup.plan.buses.len()) as f32).min(0.5);
            let left = [
                (docks.tabs([Pane::Tree].into_iter().chain(other_own)), share),
                (docks.tabs(task), 1.0 - share),
            ];
            let mut below: Vec<Pane> =
                below.into_iter().filter_map(|(pane, is_useful)| is_useful.then_some(pane)).collect();
            below.sort_by_key(|pane| *pane != Pane::Scope || setup.scope.is_empty());
            let middle = [(docks.tabs([Pane::View]), 0.61), (docks.tabs(below), 0.39)];
            let right = [
                (docks.tabs([Pane::Inspector, Pane::Watch]), 0.61),
                (docks.tabs(first_own.chain([Pane::Controls])), 0.39),
            ];
            let [left, middle, right] = [left, middle, right].map(|column| docks.split(Vertical, column));
            docks.split(Horizontal, [(left, 0.19), (middle, 0.605), (right, 0.205)])
        }
        Desk::Program => {
            let (left, middle) = (
                docks.tabs(task.chain([Pane::Tree]).chain(other_own)),
                match setup.sheet {
                    Some(_) => {
                        let parts = [
                            (docks.tabs([Pane::Sheet, Pane::Editor]), 0.5),
                            (docks.tabs([Pane::Monitor, Pane::Scope]), 0.5),
                        ];
                        docks.split(Vertical, parts)
                    }
                    None => docks.tabs([Pane::Editor, Pane::Monitor, Pane::Scope]),
                },
            );
            let right = [
                (docks.tabs([Pane::View]), 0.34),
                (docks.tabs([Pane::Watch, Pane::Inspector]), 0.31),
                (docks.tabs(first_own.chain([Pane::Controls])), 0.35),
            ];
            let right = docks.split(Vertical, right);
            docks.split(Horizontal, [(left, 0.22), (middle, 0.55), (right, 0.23)])
        }
        Desk::Protocol => {
            let left = [(docks.tabs([Pane::Devices]), 0.45), (docks.tabs([Pane::Inspector]), 0.55)];
            let middle = [
                (docks.tabs([Pane::Sequence]), 0.63),
                (docks.tabs([Pane::Tables, Pane::Monitor, Pane::States]), 0.37),
            ];
            let ([left, middle], right) =
                ([left, middle].map(|column| docks.split(Vertical, column)), docks.tabs([Pane::Class2]));
            docks.split(Horizontal, [(left, 0.19), (middle, 0.55), (right, 0.26)])
        }
        Desk::Observer => {
            let left = [(docks.tabs([Pane::Loader]), 0.42), (docks.tabs([Pane::Tester]), 0.58)];
            let middle = [
                (docks.tabs([Pane::Scope, Pane::Graphic]), 0.71),
                (docks.tabs([Pane::Timer, Pane::Links]), 0.29),
            ];
            let right = [(docks.tabs([Pane::View]), 0.5), (docks.tabs([Pane::Registers, Pane::Watch]), 0.5)];
            let [left, middle, right] = [left, middle, right].map(|column| docks.split(Vertical, column));
            docks.split(Horizontal, [(left, 0.215), (middle, 0.5), (right, 0.285)])
        }
        Desk::Build => {
            let left = docks.tabs([Pane::Devices]);
            let middle = docks.tabs([Pane::Wiring, Pane::Room, Pane::Directory, Pane::Database]);
            let right = docks.tabs([Pane::Properties, Pane::Inspector]);
            docks.split(Horizontal, [(left, 0.19), (middle, 0.58), (right, 0.23)])
        }
    };
    Tree::new(egui::Id::new(("docks", desk as u8)), root, docks.0)
}

/// The panels of an arrangement, in the order of their making.
pub fn panes(desk: Desk, setup: &Setup) -> Vec<Pane> {
    let tree = arrange(desk, setup);
    let mut tiles: Vec<_> = tree.tiles.iter().collect();
    tiles.sort_by_key(|(id, _)| id.0);
    tiles.into_iter().filter_map(|(id, _)| tree.tiles.get_pane(id).cloned()).collect()
}

pub const SIMPLIFICATION: SimplificationOptions = SimplificationOptions {
    prune_empty_tabs: true,
    prune_empty_containers: true,
    prune_single_child_containers: true,
    join_nested_linear_containers: true,
    all_panes_must_have_tabs: true,
    ..SimplificationOptions::OFF
};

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
        SIMPLIFICATION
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
