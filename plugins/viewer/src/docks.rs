//! An arrangement of panels as plain data, so that it can be kept.

use egui_tiles::{Container, Linear, LinearDir, Tile, TileId, Tiles, Tree};
use labtwin_lab::Setup;
use serde::{Deserialize, Serialize};

use crate::layout::{self, Desk, Pane};
use crate::settings::Settings;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Dock {
    Panel(String),
    /// With the place of the one in front.
    Tabs(Vec<Dock>, usize),
    /// Each with its share.
    Row(Vec<(Dock, f32)>),
    Column(Vec<(Dock, f32)>),
}

fn name(pane: &Pane) -> String {
    match pane {
        Pane::Tags(number, _) => format!("Tags{number}"),
        other => format!("{other:?}"),
    }
}

/// Scenes with the same panels share an arrangement.
fn key(desk: Desk, panes: &[Pane]) -> String {
    panes.iter().fold(format!("{desk:?}"), |key, pane| format!("{key} {}", name(pane)))
}

impl Dock {
    fn of(tiles: &Tiles<Pane>, tile: TileId) -> Option<Self> {
        let shared = |container: &Container, share: &dyn Fn(TileId) -> f32| {
            container.children().filter_map(|child| Some((Self::of(tiles, *child)?, share(*child)))).collect()
        };
        Some(match tiles.get(tile)? {
            Tile::Pane(pane) => Self::Panel(name(pane)),
            Tile::Container(Container::Tabs(tabs)) => {
                let front = tabs.children.iter().position(|child| Some(*child) == tabs.active);
                Self::Tabs(
                    tabs.children.iter().filter_map(|child| Self::of(tiles, *child)).collect(),
                    front.unwrap_or(0),
                )
            }
            Tile::Container(container @ Container::Linear(linear)) => {
                match (linear.dir, shared(container, &|child| linear.shares[child])) {
                    (LinearDir::Horizontal, parts) => Self::Row(parts),
                    (LinearDir::Vertical, parts) => Self::Column(parts),
                }
            }
            Tile::Container(grid) => Self::Row(shared(grid, &|_| 1.0)),
        })
    }

    /// Takes each of its panels out of `panes`.
    fn build(&self, tiles: &mut Tiles<Pane>, panes: &mut Vec<Pane>) -> Option<TileId> {
        Some(match self {
            Self::Panel(wanted) => {
                tiles.insert_pane(panes.swap_remove(panes.iter().position(|pane| name(pane) == *wanted)?))
            }
            Self::Tabs(docks, front) => {
                let mut tabs = egui_tiles::Tabs::new(
                    docks.iter().map(|dock| dock.build(tiles, panes)).collect::<Option<_>>()?,
                );
                tabs.set_active(*tabs.children.get(*front)?);
                tiles.insert_container(tabs)
            }
            Self::Row(parts) | Self::Column(parts) => {
                let mut linear = Linear::new(
                    if matches!(self, Self::Row(_)) { LinearDir::Horizontal } else { LinearDir::Vertical },
                    Vec::new(),
                );
                for (dock, share) in parts {
                    let child = dock.build(tiles, panes).filter(|_| share.is_finite() && *share > 0.0)?;
                    linear.add_child(child);
                    linear.shares.set_share(child, *share);
                }
                tiles.insert_container(linear)
            }
        })
    }
}

/// The user's own arrangement if it has exactly the scene's panels, or else the usual one.
pub fn recall(desk: Desk, setup: &Setup, settings: &Settings) -> Tree<Pane> {
    let (usual, mut panes, mut tiles) =
        (layout::arrange(desk, setup), layout::panes(desk, setup), Tiles::default());
    match settings.layouts.get(&key(desk, &panes)).and_then(|dock| dock.build(&mut tiles, &mut panes)) {
        Some(root) if panes.is_empty() => Tree::new(usual.id(), root, tiles),
        _ => usual,
    }
}

/// Keeps an arrangement, unless it is the usual one.
pub fn remember(desk: Desk, setup: &Setup, tree: &Tree<Pane>, settings: &mut Settings) {
    let plain = |tree: &Tree<Pane>| {
        let mut tree = tree.clone();
        tree.simplify(&layout::SIMPLIFICATION);
        Dock::of(&tree.tiles, tree.root?)
    };
    let key = key(desk, &layout::panes(desk, setup));
    match plain(tree).filter(|own| Some(own) != plain(&layout::arrange(desk, setup)).as_ref()) {
        Some(own) => settings.layouts.insert(key, own),
        None => settings.layouts.remove(&key),
    };
}
