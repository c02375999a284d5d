//! A camera that circles a point, and the way between its picture and the room.

use bevy::math::{Dir3, EulerRot, Isometry3d, Quat, Ray3d, Vec3};
use egui::{Pos2, Rect, Vec2};
use labtwin_lab::Camera;

use crate::stage::FIELD_OF_VIEW;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Orbit {
    centre: Vec3,
    yaw: f32,
    pitch: f32,
    distance: f32,
}

impl From<Camera> for Orbit {
    fn from(Camera { from, towards }: Camera) -> Self {
        let offset = from - towards;
        let distance = offset.length().max(0.1);
        Self { centre: towards, yaw: offset.x.atan2(offset.z), pitch: (offset.y / distance).asin(), distance }
    }
}

impl Orbit {
    /// It looks along its own -z.
    pub fn pose(&self) -> Isometry3d {
        let turn = Quat::from_euler(EulerRot::YXZ, self.yaw, -self.pitch, 0.0);
        Isometry3d::new(self.centre + turn * Vec3::Z * self.distance, turn)
    }

    pub fn distance(&self) -> f32 {
        self.distance
    }

    pub fn turn(&mut self, drag: Vec2) {
        self.yaw -= drag.x * 0.008;
        self.pitch = (self.pitch + drag.y * 0.008).clamp(0.0, 1.56);
    }

    pub fn pan(&mut self, drag: Vec2, picture: Rect) {
        let metres_per_point = self.distance / focal_length(picture);
        self.centre += self.pose().rotation * Vec3::new(-drag.x, drag.y, 0.0) * metres_per_point;
        self.centre.y = self.centre.y.max(0.02);
    }

    pub fn zoom(&mut self, factor: f32) {
        self.distance = (self.distance / factor).clamp(0.15, 40.0);
    }

    pub fn look_at(&mut self, point: Vec3) {
        self.centre = point;
    }

    /// The same point, seen from above, from the front or from the side.
    pub fn seen_from(self, yaw_degrees: f32, pitch_degrees: f32) -> Self {
        Self { yaw: yaw_degrees.to_radians(), pitch: pitch_degrees.to_radians(), ..self }
    }

    pub fn ray_through(&self, point: Pos2, picture: Rect) -> Ray3d {
        let (pose, offset) = (self.pose(), point - picture.center());
        let direction = pose.rotation * Vec3::new(offset.x, -offset.y, -focal_length(picture));
        Ray3d::new(pose.translation.into(), Dir3::new(direction).unwrap_or(Dir3::NEG_Z))
    }

    /// Where a point of the room shows, unless it is behind the camera.
    pub fn project(&self, point: Vec3, picture: Rect) -> Option<Pos2> {
        let seen = self.pose().inverse_transform_point(point);
        (seen.z < -0.01)
            .then(|| picture.center() + Vec2::new(seen.x, -seen.y) * focal_length(picture) / -seen.z)
    }
}

fn focal_length(picture: Rect) -> f32 {
    picture.height() / 2.0 / (FIELD_OF_VIEW / 2.0).tan()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_camera_stands_where_the_scene_says_and_a_ray_returns_to_its_pixel() {
        let (from, towards) = (Vec3::new(1.0, 2.0, 3.0), Vec3::Y);
        let (orbit, picture) =
            (Orbit::from(Camera { from, towards }), Rect::from_min_max(Pos2::ZERO, Pos2::new(800.0, 400.0)));
        assert!(from.distance(orbit.pose().translation.into()) < 1e-5);
        assert!(orbit.project(towards, picture).unwrap().distance(picture.center()) < 0.01);
        let pixel = Pos2::new(100.0, 350.0);
        assert!(
            orbit.project(orbit.ray_through(pixel, picture).get_point(2.0), picture).unwrap().distance(pixel)
                < 0.01
        );
    }
}
