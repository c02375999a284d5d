//! The handles by which a device is moved and turned in the 3D view.

use bevy::math::{EulerRot, Isometry3d, Quat, Vec3};
use egui::{CursorIcon, Pos2, Rect, Sense, Stroke, Ui, Vec2};

use super::orbit::Orbit;
use super::overlay::chip;
use crate::theme::{OVERLAY, rgb};

/// Places snap to a centimetre, and turns to five degrees.
const STEP: f32 = 0.01;
const TURN_STEP: f32 = 5.0;
const ARMS: [(Vec3, u32, &str); 3] =
    [(Vec3::X, 0xE5483C, "x"), (Vec3::Y, 0x3FD06A, "y"), (Vec3::Z, 0x4D94FF, "z")];

pub enum Drag {
    Going(Isometry3d),
    /// With the place as a scene writes it.
    Ended(String),
}

fn degrees(place: Isometry3d) -> f32 {
    place.rotation.to_euler(EulerRot::YXZ).0.to_degrees()
}

fn written(place: Isometry3d) -> String {
    let [x, y, z] =
        place.translation.to_array().map(|metres| (metres.clamp(-100.0, 100.0) * 1000.0).round() / 1000.0);
    let fields = [("x", x), ("y", y), ("z", z), ("turn", degrees(place).round())]
        .into_iter()
        .filter(|(_, value)| *value != 0.0);
    format!("({})", fields.map(|(name, value)| format!("{name}: {value}")).collect::<Vec<_>>().join(", "))
}

/// `place` is where the scene has the device, and `shown` where a drag has taken it.
pub fn show(ui: &Ui, orbit: &Orbit, picture: Rect, place: Isometry3d, shown: Isometry3d) -> Option<Drag> {
    let (length, origin) = (orbit.distance() * 0.11, Vec3::from(place.translation));
    let at = |from: Isometry3d, offset: Vec3| {
        orbit.project(Vec3::from(from.translation) + offset * length, picture)
    };
    let (centre, mut drag) = (at(shown, Vec3::ZERO)?, None);
    let mut handle = |name: &str, tip: Pos2, colour, moved: &dyn Fn(Vec2, Pos2) -> Option<Isometry3d>| {
        let response = ui
            .interact(
                Rect::from_center_size(tip, Vec2::splat(18.0)),
                ui.id().with(("gizmo", name)),
                Sense::DRAG,
            )
            .on_hover_cursor(CursorIcon::Grab);
        ui.painter().circle(
            tip,
            if response.hovered() || response.dragged() { 9.0 } else { 7.5 },
            colour,
            Stroke::new(1.0, OVERLAY.panel),
        );
        ui.painter().text(tip, egui::Align2::CENTER_CENTER, name, crate::theme::small(), OVERLAY.panel);
        if response.drag_stopped() {
            drag = Some(Drag::Ended(written(shown)));
        } else if let Some(to) = response
            .total_drag_delta()
            .zip(response.interact_pointer_pos())
            .and_then(|(delta, pointer)| moved(delta, pointer))
        {
            chip(ui, tip + Vec2::splat(14.0), egui::Align2::LEFT_TOP, written(to), OVERLAY.bar);
            drag = Some(Drag::Going(to));
        }
    };
    let on_ring = |degrees: f32| Quat::from_rotation_y(degrees.to_radians()) * Vec3::X * 0.7;
    ui.painter().line(
        (0..=48).filter_map(|step| at(shown, on_ring(step as f32 * 7.5))).collect(),
        Stroke::new(1.5, OVERLAY.amber),
    );
    for (axis, colour, name) in ARMS {
        let (tip, along) = (at(shown, axis)?, at(place, axis)? - at(place, Vec3::ZERO)?);
        ui.painter().line_segment([centre, tip], Stroke::new(2.5, rgb(colour)));
        handle(name, tip, rgb(colour), &|delta, _| {
            let way = delta.dot(along) / along.length_sq().max(25.0) * length;
            Some(Isometry3d::new(origin + axis * (way / STEP).round() * STEP, place.rotation))
        });
    }
    // The knob starts between two arms, where neither hides it.
    handle(
        egui_phosphor::regular::ARROW_CLOCKWISE,
        at(shown, on_ring(degrees(shown) + 225.0))?,
        OVERLAY.amber,
        &|_, pointer| {
            let ray = orbit.ray_through(pointer, picture);
            let point = ray.get_point(
                ray.intersect_plane(origin, bevy::math::primitives::InfinitePlane3d::new(Vec3::Y))?,
            ) - origin;
            let turn = (((-point.z).atan2(point.x).to_degrees() - 225.0) / TURN_STEP).round() * TURN_STEP;
            Some(Isometry3d::new(origin, Quat::from_rotation_y(turn.to_radians())))
        },
    );
    drag
}
