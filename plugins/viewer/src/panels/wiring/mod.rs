//! The wiring view: a canvas on which devices and buses are placed, moved, resized and plugged together.

mod diagram;
mod painting;
mod room;
mod tools;

use egui::emath::TSTransform;
use egui::{CursorIcon, Key, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, vec2};
use egui_phosphor::regular as icon;
use labtwin_lab::editing::{Kind, SceneText, Section};

use crate::document::Document;
use crate::session::Session;
use crate::theme::{self, palette};
use crate::widgets::{icon_button, labelled, toolbar};
use diagram::{Cable, DEVICE, THICKNESS};
use painting::Brush;

pub use diagram::Diagram;
pub use tools::follow_edit_keys;

const GRID: f32 = 10.0;
const HANDLE: f32 = 14.0;

fn snapped(length: Vec2) -> Vec2 {
    (length / GRID).round() * GRID
}

#[derive(Default)]
pub struct Wiring {
    diagram: Diagram,
    /// The texts of the document and of the running lab that the diagram shows.
    drawn: [String; 2],
    /// Without one, the whole diagram is fitted in.
    to_panel: Option<TSTransform>,
    /// The box being dragged, as it was.
    grabbed: Option<Rect>,
    /// The device and socket whose cable is in the hand.
    plug: Option<(usize, usize)>,
}

impl Wiring {
    /// The palette, undo and save, which the 3D room has too.
    pub fn show_tools(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        document: &mut Document,
        has_canvas: bool,
    ) {
        if self.drawn != [&*document.buffer.text, &*session.setup.source.text] {
            self.diagram = Diagram::new(&document.scene(), &session.setup);
            (self.drawn, self.plug) =
                ([document.buffer.text.clone(), session.setup.source.text.clone()], None);
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        toolbar(ui, |ui| {
            if let Some(kind) = tools::choose_kind(ui) {
                self.add(kind, session, document);
            }
            if has_canvas && icon_button(ui, icon::CORNERS_OUT, ui_text!("ui-wiring-fit")).clicked() {
                self.to_panel = None;
            }
            tools::history_and_save(ui, session, document);
        });
        tools::notices(ui, document);
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, document: &mut Document) {
        self.show_tools(ui, session, document, true);
        let (area, background) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        ui.set_clip_rect(area.intersect(ui.clip_rect()));
        let to_screen = TSTransform::from_translation(area.min.to_vec2()) * self.steer(ui, area, &background);
        if background.clicked() {
            document.chosen = None;
        }
        let hint = if self.diagram.items.is_empty() {
            ui_text!("ui-wiring-empty")
        } else {
            ui_text!("ui-wiring-hint")
        };
        let (place, align) = match self.diagram.items.is_empty() {
            true => (area.center(), egui::Align2::CENTER_CENTER),
            false => (area.left_bottom() + vec2(10.0, -8.0), egui::Align2::LEFT_BOTTOM),
        };
        ui.painter().text(place, align, hint, theme::small(), palette(ui).subdued);
        (0..self.diagram.items.len())
            .for_each(|place| self.handle_item(ui, place, to_screen, session, document));
        let cables = self.diagram.cables();
        self.paint(&Brush { ui, session, to_screen }, &cables, document);
        cables
            .iter()
            .for_each(|cable| self.handle_socket(&Brush { ui, session, to_screen }, cable, document));
        let is_typing = ui.ctx().egui_wants_keyboard_input();
        if let Some(name) =
            document.chosen.clone().filter(|_| !is_typing && ui.input(|input| input.key_pressed(Key::Delete)))
        {
            self.change(document, |scene| scene.remove(&name));
        }
    }

    fn change(&self, document: &mut Document, change: impl FnOnce(&mut SceneText)) {
        document.change(|scene| {
            self.diagram.pin(scene);
            change(scene);
        });
    }

    fn add(&mut self, kind: &Kind, session: &Session, document: &mut Document) {
        let chosen = document
            .chosen
            .as_deref()
            .and_then(|name| self.diagram.find(name))
            .map(|place| &self.diagram.items[place]);
        let bus = chosen.and_then(|item| {
            if item.is_bus { Some(item) } else { Some(&self.diagram.items[(*item.cables.first()?)?]) }
        });
        let mut name = String::new();
        self.change(document, |scene| {
            name = scene.add(kind, &session.setup, bus.map(|bus| &*bus.name));
            if kind.fields().contains(&"at") {
                scene.set_field(Section::Devices, &name, "at", room::free_place(session).as_deref());
            }
        });
        (document.chosen, self.to_panel) = (Some(name), None);
    }

    /// Dragging the background pans, and the wheel zooms about the pointer.
    fn steer(&mut self, ui: &Ui, area: Rect, background: &Response) -> TSTransform {
        let bounds = self.diagram.bounds();
        let mut to_panel = self.to_panel.unwrap_or_else(|| {
            let bounds = if bounds.is_finite() {
                bounds.expand2(vec2(60.0, 36.0))
            } else {
                Rect::from_min_size(Pos2::ZERO, area.size())
            };
            let zoom = (area.size() / bounds.size()).min_elem().clamp(0.2, 1.0);
            TSTransform::new((area.size() / 2.0 - bounds.center().to_vec2() * zoom).round(), zoom)
        });
        let wheel = ui.input(|input| input.smooth_scroll_delta.y);
        if let Some(pointer) =
            ui.ctx().pointer_hover_pos().filter(|_| wheel != 0.0 && ui.rect_contains_pointer(area))
        {
            let (pointer, zoom) =
                (pointer - area.min, (to_panel.scaling * (wheel / 400.0).exp()).clamp(0.2, 2.5));
            to_panel =
                TSTransform::new(pointer - (pointer - to_panel.translation) * zoom / to_panel.scaling, zoom);
        }
        to_panel.translation += background.drag_delta();
        if ui.rect_contains_pointer(area) && (wheel != 0.0 || ui.input(|input| input.pointer.any_down())) {
            self.to_panel = Some(to_panel);
        }
        to_panel
    }

    fn handle_item(
        &mut self,
        ui: &Ui,
        place: usize,
        to_screen: TSTransform,
        session: &mut Session,
        document: &mut Document,
    ) {
        let item = self.diagram.items[place].clone();
        let (rect, id) = (to_screen * item.rect, ui.id().with(&item.name));
        let body = ui.interact(rect, id, Sense::click_and_drag());
        let corner = ui.interact(
            Rect::from_center_size(rect.max, Vec2::splat(HANDLE)),
            id.with("corner"),
            Sense::DRAG,
        );
        let corner = corner.on_hover_cursor(CursorIcon::ResizeNwSe);
        if body.clicked() || body.secondary_clicked() || body.drag_started() || corner.drag_started() {
            session.find_node(&item.name).into_iter().for_each(|node| session.select(node));
            (document.chosen, self.grabbed) = (Some(item.name.clone()), Some(item.rect));
        }
        let moved = |handle: &Response| handle.total_drag_delta().map(|delta| delta / to_screen.scaling);
        match (self.grabbed, moved(&body), moved(&corner)) {
            (Some(first), Some(delta), _) => {
                self.diagram.items[place].rect =
                    Rect::from_min_size(snapped(first.min.to_vec2() + delta).to_pos2(), first.size());
            }
            (Some(first), _, Some(delta)) => {
                let least = if item.is_bus { Vec2::splat(THICKNESS) } else { DEVICE / 2.0 };
                self.diagram.items[place].rect =
                    Rect::from_min_size(first.min, snapped(first.size() + delta).max(least));
            }
            _ => {}
        }
        if body.drag_stopped() || corner.drag_stopped() {
            self.change(document, |_| {});
        }
        body.context_menu(|ui| {
            if item.is_bus && ui.button(labelled(icon::ARROW_CLOCKWISE, ui_text!("ui-wiring-turn"))).clicked()
            {
                self.diagram.items[place].rect = Rect::from_min_size(item.rect.min, item.rect.size().yx());
                self.change(document, |_| {});
            }
            if item.kind.is_some() && ui.button(labelled(icon::TRASH, ui_text!("ui-delete"))).clicked() {
                self.change(document, |scene| scene.remove(&item.name));
            }
        });
    }

    /// Whether the cable in the hand fits this bus.
    fn takes_plug(&self, bus: usize) -> bool {
        let wanted = self
            .plug
            .and_then(|(device, socket)| Some(self.diagram.items[device].kind?.sockets[socket].bus_kind));
        wanted.is_some() && wanted == self.diagram.items[bus].kind.map(|kind| kind.name)
    }

    fn paint(&self, brush: &Brush<'_>, cables: &[Cable], document: &Document) {
        let (items, chosen) =
            (&self.diagram.items, document.chosen.as_deref().and_then(|name| self.diagram.find(name)));
        let owner = |tag: &str| tag.match_indices('.').find_map(|(dot, _)| self.diagram.find(&tag[..dot]));
        for (from, to) in brush
            .session
            .setup
            .wires()
            .filter_map(|(from, to)| owner(from).zip(owner(to)))
            .filter(|(from, to)| from != to)
        {
            brush.wire(items[from].rect, items[to].rect, chosen == Some(from) || chosen == Some(to));
        }
        for cable in cables.iter().filter(|cable| self.plug != Some((cable.device, cable.socket))) {
            brush.cable(cable, chosen == Some(cable.device));
        }
        for (place, item) in items.iter().enumerate() {
            match item.is_bus {
                true => brush.bus(&self.diagram, place, chosen == Some(place), self.takes_plug(place)),
                false => brush.device(item, chosen == Some(place)),
            }
        }
        if let Some(corner) = chosen.map(|chosen| brush.to_screen * items[chosen].rect.max) {
            brush.ui.painter().rect_filled(
                Rect::from_center_size(corner, Vec2::splat(7.0)),
                1,
                palette(brush.ui).accent,
            );
        }
    }

    /// A cable that is dropped on a bus that fits is plugged in. Anywhere else, it is taken off.
    fn handle_socket(&mut self, brush: &Brush<'_>, cable: &Cable, document: &mut Document) {
        let (ui, item, centre) =
            (brush.ui, &self.diagram.items[cable.device], brush.to_screen * cable.path[0]);
        let Some(socket) = item.kind.map(|kind| kind.sockets[cable.socket]) else {
            return brush.socket(centre, false, false);
        };
        let response = ui.interact(
            Rect::from_center_size(centre, Vec2::splat(HANDLE)),
            ui.id().with((&item.name, cable.socket)),
            Sense::DRAG,
        );
        let bus_kind = Kind::named(socket.bus_kind).map_or_else(String::new, |kind| kind.title().to_string());
        let response = response
            .on_hover_cursor(CursorIcon::Grab)
            .on_hover_text(ui_text!("ui-wiring-socket", kind = bus_kind));
        brush.socket(centre, cable.path.len() == 1, response.hovered());
        let Some(pointer) = response.interact_pointer_pos() else { return };
        self.plug = Some((cable.device, cable.socket));
        ui.painter().line_segment([centre, pointer], Stroke::new(2.0, palette(ui).accent));
        if response.drag_stopped() {
            let items = &self.diagram.items;
            let is_under = |bus: &usize| {
                self.takes_plug(*bus) && (brush.to_screen * items[*bus].rect).expand(10.0).contains(pointer)
            };
            let bus = (0..items.len()).find(is_under).map(|bus| &*items[bus].name);
            if pointer.distance(centre) > HANDLE {
                self.change(document, |scene| scene.plug(&items[cable.device].name, socket.field, bus));
            }
            self.plug = None;
        }
    }
}
