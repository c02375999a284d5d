//! The 3D view: the stage's picture, an orbit camera, and picking.

mod gizmo;
mod orbit;
mod overlay;
mod picking;

use std::time::{Duration, Instant};

use bevy::math::{Isometry3d, Ray3d, Vec3};
use egui::{Align2, Color32, CursorIcon, PointerButton, Pos2, Rect, Response, Sense, Ui, pos2, vec2};
use labtwin_core::NodeId;
use labtwin_core::body::{Handle, Trail};
use labtwin_lab::editing::Section;
use labtwin_lab::{Camera, Setup};
use labtwin_text::Text;

use crate::document::Document;
use crate::session::{Selection, Session};
use crate::stage::{Placed, Shot, Stage, bounds};
use crate::theme::OVERLAY;
use orbit::Orbit;
use overlay::{Viewpoint, chip, legend, name_piece, viewpoints};

/// For this long after the last movement, the window goes on looking at full rate.
const LIVELY_FOR: Duration = Duration::from_secs(1);

pub struct View {
    pieces: Vec<Placed>,
    trails: Vec<Trail>,
    hidden_trails: Vec<Text>,
    last_movement: Instant,
    home: Option<Orbit>,
    orbit: Option<Orbit>,
    /// The middle and the half size of all bodies at the start, which the room is built around.
    extent: Option<(Vec3, Vec3)>,
    /// The device that the camera keeps in the middle.
    followed: Option<NodeId>,
    grabbed: Option<(NodeId, Handle)>,
    /// The value that a drag has sent last.
    dragged_to: Option<f64>,
    /// Where the gizmo has taken a device, until the lab starts again with it there.
    carried: Option<(NodeId, Isometry3d)>,
}

impl View {
    pub fn new(setup: &Setup) -> Self {
        let home = setup.camera.map(Orbit::from);
        Self {
            pieces: Vec::new(),
            trails: Vec::new(),
            hidden_trails: Vec::new(),
            last_movement: Instant::now(),
            home,
            orbit: home,
            extent: None,
            followed: None,
            grabbed: None,
            dragged_to: None,
            carried: None,
        }
    }

    /// The scene has been changed, so the room is built around it anew.
    pub fn restart(&mut self, setup: &Setup) {
        let is_first = self.pieces.is_empty() && setup.camera.is_none();
        *self = Self { orbit: self.orbit.filter(|_| !is_first), ..Self::new(setup) };
    }

    pub fn take_in(&mut self, session: &mut Session) {
        let bodies = session.nodes().filter_map(|(id, node)| Some((id, node.place(), node.device()?.body())));
        let pieces: Vec<Placed> = bodies
            .flat_map(|(node, place, body)| {
                body.into_iter().map(move |piece| Placed { node, piece: piece.on(place) })
            })
            .collect();
        let has_moved = |(new, old): (&Placed, &Placed)| new.piece.pose != old.piece.pose;
        if pieces.iter().zip(&self.pieces).any(has_moved) {
            self.last_movement = Instant::now();
        }
        self.pieces = pieces;
        self.trails.clear();
        for (node, device) in session.nodes().filter_map(|(_, node)| Some((node, node.device()?))) {
            let in_room = |trail: Trail| Trail {
                points: trail.points.iter().map(|point| node.place() * *point).collect(),
                ..trail
            };
            self.trails.extend(device.trails().into_iter().map(in_room));
        }
        // The lowest is drawn widest.
        self.trails.sort_by_key(|trail| trail.points.first().map(|point| (point.y * 1e5) as i32));
        session.set_lively(self.last_movement.elapsed() < LIVELY_FOR);
    }

    /// With a `document`, its chosen device can be moved.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        stage: &mut Stage,
        document: Option<&mut Document>,
    ) {
        let (picture, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        let extent @ (middle, half) = *self.extent.get_or_insert_with(|| bounds(&self.pieces));
        let from = middle + Vec3::new(1.4, 1.3, 2.2) * half.length().max(0.6);
        let home = *self.home.get_or_insert(Camera { from, towards: middle }.into());
        let mut orbit = self.orbit.unwrap_or(home);
        if let Some((middle, _)) = self.followed.and_then(|node| self.bounds_of(node)) {
            orbit.look_at(middle);
        }

        let pointer = response.interact_pointer_pos().or(response.hover_pos());
        let ray = pointer.map(|pointer| orbit.ray_through(pointer, picture));
        let hovered =
            ray.and_then(|ray| picking::pick(&self.pieces, ray)).map(|index| self.pieces[index].clone());
        self.work_handles(ui, session, &response, &orbit, hovered.as_ref(), ray);
        self.move_camera(ui, &response, &mut orbit, hovered.as_ref());
        if let Some(Placed { node, piece }) = hovered.as_ref().filter(|_| response.clicked()) {
            session.selection = Selection { node: *node, tag: piece.tag.as_deref().map(str::to_owned) };
        }

        let is_selected = |placed: &Placed| {
            let Selection { node, tag } = &session.selection;
            // A button keeps its own colour.
            let is_button = matches!(placed.piece.handle, Some(Handle::Press(_) | Handle::Toggle(_)));
            !is_button
                && placed.node == *node
                && tag.is_some()
                && placed.piece.tag.as_deref() == tag.as_deref()
        };
        let furniture = session.setup.furniture.iter().map(|piece| (piece.clone(), false));
        let pixels =
            (picture.size() * if stage.is_plain { 0.7 } else { ui.ctx().pixels_per_point() }).round();
        let texture = stage.show(Shot {
            pieces: self
                .pieces
                .iter()
                .map(|placed| (self.as_carried(placed, session), is_selected(placed)))
                .chain(furniture)
                .collect(),
            trails: self
                .trails
                .iter()
                .filter(|trail| !self.hidden_trails.contains(&trail.label))
                .cloned()
                .collect(),
            camera: orbit.pose(),
            distance: orbit.distance(),
            size: [pixels.x as u32, pixels.y as u32].into(),
            extent,
            is_plain: stage.is_plain,
        });
        ui.painter().image(texture, picture, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
        // In the editor, the gizmo marks it.
        if document.is_none() {
            self.name_selection(ui, session, &orbit, picture);
        }
        if let Some((pointer, placed)) = pointer.zip(hovered).filter(|_| !response.dragged()) {
            name_piece(ui, session, &placed, pointer + vec2(14.0, 18.0));
        }
        if let Some(document) = document {
            self.move_chosen(ui, session, document, &orbit, picture);
        }
        legend(ui, picture, &self.trails, &mut self.hidden_trails);
        let selected = session.selection.node;
        match viewpoints(ui, picture, home, &session.setup.stations, session.node(selected).name()) {
            Some(Viewpoint::Fixed(chosen)) => (orbit, self.followed) = (chosen, None),
            Some(Viewpoint::Following) => {
                self.followed = Some(selected);
                orbit.zoom(
                    self.bounds_of(selected)
                        .map_or(1.0, |(_, half)| orbit.distance() / (3.5 * half.length())),
                );
            }
            None => {}
        }
        self.orbit = Some(orbit);
    }

    fn as_carried(&self, Placed { node, piece }: &Placed, session: &Session) -> labtwin_core::body::Piece {
        match self.carried {
            Some((carried, place)) if carried == *node => {
                piece.clone().on(place * session.node(carried).place().inverse())
            }
            _ => piece.clone(),
        }
    }

    fn move_chosen(
        &mut self,
        ui: &Ui,
        session: &Session,
        document: &mut Document,
        orbit: &Orbit,
        picture: Rect,
    ) {
        let (node, carried) = (session.selection.node, self.carried.take());
        let (name, place) = (session.node(node).name(), session.node(node).place());
        if document.scene().entry(Section::Devices, name).is_none() {
            return;
        }
        match gizmo::show(
            ui,
            orbit,
            picture,
            place,
            carried.filter(|(carried, _)| *carried == node).map_or(place, |(_, shown)| shown),
        ) {
            Some(gizmo::Drag::Going(place)) => self.carried = Some((node, place)),
            Some(gizmo::Drag::Ended(at)) => {
                document.chosen = Some(name.to_string());
                document.change(|scene| scene.set_field(Section::Devices, name, "at", Some(&at)));
            }
            None => {}
        }
        if self.carried != carried {
            session.waker.now();
        }
    }

    /// The middle and the half size of a device's body, if it has one.
    fn bounds_of(&self, node: NodeId) -> Option<(Vec3, Vec3)> {
        let own: Vec<Placed> = self.pieces.iter().filter(|placed| placed.node == node).cloned().collect();
        (!own.is_empty()).then(|| bounds(&own))
    }

    fn work_handles(
        &mut self,
        ui: &Ui,
        session: &mut Session,
        response: &Response,
        orbit: &Orbit,
        hovered: Option<&Placed>,
        ray: Option<Ray3d>,
    ) {
        let handle_of = |placed: &Placed| Some((placed.node, placed.piece.handle?));
        if response.contains_pointer() && ui.input(|input| input.pointer.primary_pressed()) {
            // In a slow frame the mouse has moved on since the press.
            let pressed = ui
                .input(|input| input.pointer.press_origin())
                .map(|origin| orbit.ray_through(origin, response.rect));
            let picked = pressed.or(ray).and_then(|ray| picking::pick(&self.pieces, ray));
            (self.grabbed, self.dragged_to) = (picked.and_then(|index| handle_of(&self.pieces[index])), None);
        }
        match self.grabbed.or(hovered.and_then(handle_of)) {
            Some((_, Handle::Press(_) | Handle::Toggle(_))) => {
                ui.ctx().set_cursor_icon(CursorIcon::PointingHand)
            }
            Some(_) => ui.ctx().set_cursor_icon(CursorIcon::Grab),
            None => {}
        }
        match self.grabbed {
            Some((node, Handle::Press(tag))) => session.hold(node, tag),
            Some((node, Handle::Toggle(tag))) if response.clicked() => {
                session
                    .tag(node, tag)
                    .into_iter()
                    .for_each(|tag| session.write(&tag, (!session.read(&tag).is_true()).into()));
            }
            Some((node, handle)) if response.dragged() => {
                let into_device = session.node(node).place().inverse();
                let ray = ray.map(|ray| Ray3d::new(into_device * ray.origin, into_device * ray.direction));
                if let Some((tag, value)) = ray.and_then(|ray| picking::dragged_value(handle, ray))
                    && self.dragged_to.replace(value) != Some(value)
                {
                    session.set(node, tag, value);
                    session.selection = Selection { node, tag: Some(tag.to_owned()) };
                }
            }
            _ => {}
        }
        self.grabbed.take_if(|_| !response.is_pointer_button_down_on());
    }

    fn move_camera(&self, ui: &Ui, response: &Response, orbit: &mut Orbit, hovered: Option<&Placed>) {
        let is_turning =
            response.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.shift);
        match self.grabbed {
            None if is_turning => orbit.turn(response.drag_delta()),
            None => orbit.pan(response.drag_delta(), response.rect),
            Some(_) => {}
        }
        if response.hovered() {
            orbit.zoom(ui.input(|input| (input.smooth_scroll_delta.y * 0.003).exp() * input.zoom_delta()));
        }
        if let Some(Placed { piece, .. }) =
            hovered.filter(|placed| response.double_clicked() && placed.piece.handle.is_none())
        {
            orbit.look_at(piece.pose.translation.into());
        }
    }

    /// The selected device's name floats over its highest piece.
    fn name_selection(&self, ui: &Ui, session: &Session, orbit: &Orbit, picture: Rect) {
        let node = session.selection.node;
        let top = self.bounds_of(node).map(|(middle, half)| middle + Vec3::Y * (half.y + 0.03));
        if let Some(top) = top.and_then(|top| orbit.project(top, picture)) {
            chip(
                ui,
                top.max(picture.min + vec2(30.0, 30.0)),
                Align2::CENTER_BOTTOM,
                session.node(node).name().to_string(),
                OVERLAY.selected,
            );
        }
    }
}
