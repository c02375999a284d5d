//! The look of the wiring view.

use egui::emath::TSTransform;
use egui::epaint::CubicBezierShape;
use egui::{Align, Color32, FontId, Pos2, Rect, Stroke, StrokeKind, Ui, Vec2, vec2};
use labtwin_core::describe::Health;

use super::diagram::{Cable, Diagram, Item};
use crate::session::Session;
use crate::theme::{self, RADIUS, palette};
use crate::widgets::{cell, status_words, take_right};

pub struct Brush<'a> {
    pub ui: &'a Ui,
    pub session: &'a Session,
    pub to_screen: TSTransform,
}

impl Brush<'_> {
    fn scaled(&self, font: FontId) -> FontId {
        // Whole sizes keep the font's atlas small while zooming.
        FontId::new((font.size * self.to_screen.scaling).round().max(4.0), font.family)
    }

    pub fn bus(&self, diagram: &Diagram, place: usize, is_chosen: bool, takes_cable: bool) {
        let (item, palette, painter) = (&diagram.items[place], palette(self.ui), self.ui.painter());
        let (bar, status) = (
            self.to_screen * item.rect,
            self.session.find_node(&item.name).map(|id| self.session.node(id).status()),
        );
        let trouble = status.filter(|status| matches!(status.health, Health::Warning | Health::Fault));
        let outline = match &trouble {
            _ if takes_cable => Stroke::new(2.0, palette.on),
            _ if is_chosen => Stroke::new(2.0, palette.accent),
            Some(status) => Stroke::new(1.0, palette.health(status.health)),
            None => Stroke::NONE,
        };
        painter.rect(bar, RADIUS, palette.hover, outline, StrokeKind::Inside);
        for (port, holder) in diagram.ports(place) {
            let port =
                Rect::from_center_size(self.to_screen * port, Vec2::splat(8.0 * self.to_screen.scaling));
            painter.rect_filled(port, 1, if holder.is_some() { palette.text } else { palette.panel });
        }
        let height = 16.0 * self.to_screen.scaling;
        let (corner, align) = match item.is_upright() {
            true => (bar.center_top() - vec2(150.0, height + 2.0), Align::Center),
            false => (bar.left_center() - vec2(308.0, height / 2.0), Align::Max),
        };
        let label = Rect::from_min_size(corner, vec2(300.0, height));
        cell(self.ui, label, align, &item.name, self.scaled(theme::bold(13.0)), palette.strong);
        if let Some(status) = trouble {
            let room = Rect::from_min_size(bar.right_center() + vec2(8.0, -height / 2.0), label.size());
            cell(
                self.ui,
                room,
                Align::Min,
                status_words(&status),
                self.scaled(theme::small()),
                palette.health(status.health),
            );
        }
    }

    pub fn device(&self, item: &Item, is_chosen: bool) {
        let (palette, rect, zoom) = (palette(self.ui), self.to_screen * item.rect, self.to_screen.scaling);
        let outline =
            if is_chosen { Stroke::new(2.0, palette.accent) } else { Stroke::new(1.0, palette.hover) };
        self.ui.painter().rect(rect, RADIUS + 2, palette.bar, outline, StrokeKind::Inside);
        let inside = rect.shrink2(vec2(8.0, 5.0) * zoom);
        let line = |number: f32| {
            Rect::from_min_size(
                inside.min + vec2(0.0, number * 16.5 * zoom),
                vec2(inside.width(), 17.0 * zoom),
            )
        };
        let mut title = line(0.0);
        if let Some(address) = &item.address {
            let used = cell(self.ui, title, Align::Max, address, self.scaled(theme::code()), palette.accent);
            take_right(&mut title, used + 3.0);
        }
        cell(self.ui, title, Align::Min, &item.name, self.scaled(theme::bold(13.0)), palette.strong);
        let node = self.session.find_node(&item.name).map(|id| self.session.node(id));
        let kind = item.kind.map(|kind| kind.title()).or_else(|| node.map(|node| node.kind()));
        let kind = kind.map(|kind| (kind.to_string(), palette.subdued));
        let status = node
            .map(|node| node.status())
            .map(|status| (status_words(&status), palette.health(status.health)));
        for (room, (words, colour)) in
            [line(1.0), line(2.0)].into_iter().zip([kind, status].into_iter().flatten())
        {
            if room.bottom() <= rect.bottom() {
                cell(self.ui, room, Align::Min, words, self.scaled(theme::small()), colour);
            }
        }
    }

    pub fn cable(&self, cable: &Cable, is_lit: bool) {
        let colour = if is_lit { palette(self.ui).accent } else { palette(self.ui).subdued };
        let path = cable.path.iter().map(|point| self.to_screen * *point).collect();
        self.ui.painter().line(path, Stroke::new(1.5, colour));
    }

    pub fn socket(&self, centre: Pos2, is_empty: bool, is_hovered: bool) {
        let palette = palette(self.ui);
        let (fill, edge) =
            if is_empty { (palette.panel, palette.amber) } else { (palette.text, palette.text) };
        self.ui.painter().circle(centre, if is_hovered { 5.5 } else { 3.5 }, fill, Stroke::new(1.5, edge));
    }

    /// A wire from tag to tag. It is faint unless one of its devices is chosen.
    pub fn wire(&self, from: Rect, to: Rect, is_lit: bool) {
        let (from, to, palette) = (self.to_screen * from, self.to_screen * to, palette(self.ui));
        let gap = (to.center() - from.center()).abs() - (from.size() + to.size()) / 2.0;
        let axis = usize::from(gap.y > gap.x);
        let mut way = Vec2::ZERO;
        way[axis] = (to.center() - from.center())[axis].signum();
        let (start, end) = (from.center() + way * from.size() / 2.0, to.center() - way * to.size() / 2.0);
        let (pull, colour) = (
            way * gap[axis].max(20.0) / 2.0,
            palette.code_type.gamma_multiply(if is_lit { 1.0 } else { 0.3 }),
        );
        let curve = [start, start + pull, end - pull, end];
        self.ui.painter().add(CubicBezierShape::from_points_stroke(
            curve,
            false,
            Color32::TRANSPARENT,
            Stroke::new(1.0, colour),
        ));
        self.ui.painter().circle_filled(end, 2.5, colour);
    }
}
