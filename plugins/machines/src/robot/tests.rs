//! The robot under ideal drives, which ask for a speed and may use their rated torque.

use labtwin_core::Value;
use std::f64::consts::{FRAC_PI_2, TAU};

use labtwin_core::{Command, DevicePlan, Lab, LabPlan, NodeId};

use super::geometry::{WHEEL_RADIUS, rolling};
use super::*;
use crate::floor::{Features, Obstacle, Patch};

/// One increment of a drive, at the rim.
const INC: f64 = TAU * WHEEL_RADIUS * 3.0 / 640.0;

struct Rig {
    lab: Lab,
    speed: DVec3,
}

impl Rig {
    fn on(layout: Layout) -> Self {
        let devices = vec![DevicePlan::new("robot", Robot::new(&Settings::default(), &layout))];
        let mut rig = Self { lab: Lab::new(&LabPlan { devices, ..LabPlan::default() }), speed: DVec3::ZERO };
        (1..=3).for_each(|wheel| rig.set(&format!("wheel{wheel}_torque"), 2.8));
        rig
    }

    fn with_friction(friction: f64) -> Self {
        let mut rig = Self::on(Layout::default());
        rig.set("floor_friction", friction);
        rig
    }

    fn set(&mut self, tag: &str, value: impl Into<Value>) {
        self.lab.apply(Command::Set(format!("robot.{tag}"), value.into())).unwrap();
    }

    fn get(&self, tag: &str) -> f64 {
        self.lab.value(&format!("robot.{tag}")).unwrap().real()
    }

    /// Asks for a speed that changes evenly.
    fn ramp(&mut self, to: DVec3, ticks: u32) {
        let from = std::mem::replace(&mut self.speed, to);
        for tick in 1..=ticks {
            let speed = from.lerp(to, f64::from(tick) / f64::from(ticks));
            for wheel in 0..3 {
                self.set(&format!("wheel{}_speed", wheel + 1), rolling(wheel).dot(speed) / WHEEL_RADIUS);
            }
            self.lab.run_for(TICK);
        }
    }

    /// Goes this far in 1 s and 1 s of ramps.
    fn go(&mut self, step: DVec3) {
        self.ramp(step, 1000);
        self.ramp(DVec3::ZERO, 1000);
        self.ramp(DVec3::ZERO, 10);
    }

    fn notices(&mut self) -> Vec<&'static str> {
        self.lab.outputs().notices.drain(..).filter_map(|notice| notice.message.message.key()).collect()
    }

    #[track_caller]
    fn assert_near(&self, wanted: &[(&str, f64)], tolerance: f64) {
        for (tag, value) in wanted {
            assert!((self.get(tag) - value).abs() <= tolerance, "{tag} is {}, not {value}", self.get(tag));
        }
    }
}

#[test]
fn on_a_good_floor_it_goes_in_any_direction_and_turns_on_the_spot() {
    let mut rig = Rig::with_friction(0.8);
    rig.go(DVec3::new(0.8, -0.5, 0.0));
    rig.assert_near(
        &[("x", 0.8), ("y", -0.5), ("wheel1_angle", 0.8 / 0.06), ("mount1_x", 0.8), ("mount2_y", -0.5)],
        1e-3,
    );
    rig.go(DVec3::Z * FRAC_PI_2);
    rig.assert_near(&[("heading", 90.0), ("encoder_heading", 90.0)], 0.02);
    rig.go(DVec3::X);
    rig.assert_near(&[("x", 0.8), ("y", 0.5), ("encoder_x", 0.8), ("encoder_y", 0.5)], 1e-3);
    rig.assert_near(
        &[("mount1_x", 1.8), ("mount1_y", -0.5), ("mount2_y", -0.5 + 0.16 * FRAC_PI_2), ("speed", 0.0)],
        1e-3,
    );
    assert_eq!(rig.notices(), [""; 0]);
}

#[test]
fn starting_at_1000_inc_slips_below_friction_0_36() {
    for (friction, slips) in [(0.37, false), (0.35, true)] {
        let mut rig = Rig::with_friction(friction);
        rig.ramp(DVec3::X * 500.0 * INC, 500);
        assert_eq!(rig.notices() == ["robot-slip"], slips, "{friction}");
    }
}

#[test]
fn braking_at_400_inc_slips_below_friction_0_14() {
    for (friction, slips) in [(0.15, false), (0.135, true)] {
        let mut rig = Rig::with_friction(friction);
        rig.ramp(DVec3::X * 500.0 * INC, 2000);
        rig.ramp(DVec3::ZERO, 1250);
        assert_eq!(rig.notices() == ["robot-slip"], slips, "{friction}");
    }
}

#[test]
fn on_a_slick_patch_the_encoders_count_on_and_the_mice_see_the_truth() {
    let under_wheel_1 =
        Patch { centre_m: (BoundedReal(0.0), BoundedReal(-0.25)), glass: true, ..Patch::default() };
    let mut rig = Rig::on(Layout { patches: Features([under_wheel_1].into()), ..Layout::default() });
    rig.go(DVec3::X);
    rig.assert_near(
        &[("encoder_x", 1.0), ("encoder_y", 0.0), ("encoder_heading", 0.0), ("mount1_glass", 0.0)],
        0.02,
    );
    assert!(rig.get("heading") < -5.0 && rig.get("y") < -0.05, "{}", rig.get("heading"));
    rig.assert_near(&[("heading", ((rig.get("mount2_y") - rig.get("mount1_y")) / 0.16).to_degrees())], 0.02);
}

#[test]
fn an_obstacle_stops_the_chassis_while_the_wheels_spin() {
    let wall = Obstacle { size_m: (BoundedReal(0.4), BoundedReal(4.0)), ..Obstacle::default() };
    let mut rig = Rig::on(Layout { obstacles: Features([wall].into()), ..Layout::default() });
    rig.set("floor_friction", 0.5);
    rig.go(DVec3::X);
    assert!((0.5..0.65).contains(&rig.get("x")), "{}", rig.get("x"));
    rig.assert_near(&[("encoder_x", 1.0)], 0.02);
    assert_eq!(rig.notices(), ["robot-obstacle", "robot-slip"]);
    rig.set("floor_obstacles", false);
    rig.go(DVec3::X * 0.6);
    assert!(rig.get("x") > 0.8 && rig.get("touching") == 0.0);
}

#[test]
fn an_obstacle_that_is_put_down_on_it_pushes_it_out() {
    let mut rig = Rig::on(Layout { obstacles: Features([Obstacle::default()].into()), ..Layout::default() });
    rig.set("floor_obstacles", false);
    rig.go(DVec3::X * 0.7);
    rig.set("floor_obstacles", true);
    rig.ramp(DVec3::ZERO, 3000);
    assert!((0.4..0.65).contains(&rig.get("x")) && rig.get("speed") < 0.001, "{}", rig.get("x"));
}

#[test]
fn a_long_spin_ends_at_the_heading_that_the_wheels_say() {
    let mut rig = Rig::with_friction(0.8);
    rig.ramp(DVec3::new(0.3, 0.0, 3.0), 1000);
    rig.lab.run_for(labtwin_core::SimDuration::from_secs(200));
    rig.assert_near(&[("heading", rig.get("encoder_heading"))], 0.02);
    rig.assert_near(&[("speed", 0.3), ("x", rig.get("encoder_x"))], 0.002);
}

#[test]
fn a_jammed_roller_drags_only_across_its_wheel() {
    let mut rig = Rig::with_friction(0.8);
    rig.set("jammed_wheel", 1u8);
    rig.go(DVec3::X * 2.0 * TAU * WHEEL_RADIUS);
    assert_eq!(rig.notices(), [""; 0]);
    rig.set("load", 30.0);
    rig.go(DVec3::Y * 0.5);
    // The roller holds with 131 N, and two drives pull with 81 N.
    rig.assert_near(&[("y", 0.0)], 0.002);
    assert_eq!(rig.notices(), ["robot-jammed"]);
    rig.set("load", 0.0);
    rig.go(DVec3::Y * 0.5);
    rig.assert_near(&[("y", 0.5)], 0.002);
}

#[test]
fn a_full_load_leaves_the_drives_a_third_of_a_metre_per_second_squared() {
    let mut rig = Rig::with_friction(0.8);
    rig.set("load", 180.0);
    rig.ramp(DVec3::Y, 1);
    rig.ramp(DVec3::Y, 999);
    // Two drives push with 46.7 N at 30°, against 200 kg and their own rotors.
    rig.assert_near(&[("speed", 0.4), ("wheel3_load", 2.8), ("slipping", 0.0)], 0.002);
    rig.assert_near(&[("accel_y", 0.4), ("accel_x", 0.0)], 0.08);
    rig.assert_near(&[("accel_y_volts", 1.65 + 0.8 * 0.4 / 9.81)], 0.007);
    assert!((7.0..8.0).contains(&rig.get("current")), "{}", rig.get("current"));
}

#[test]
fn the_battery_runs_down_warns_and_gives_way_to_the_mains() {
    let mut rig = Rig::with_friction(0.8);
    rig.set("battery", 10.01);
    rig.lab.run_for(labtwin_core::SimDuration::from_secs(36));
    // 0.35 A for a hundredth of an hour, out of 14 Ah.
    rig.assert_near(&[("battery", 9.985), ("voltage", 23.174)], 0.001);
    assert_eq!(rig.notices(), ["robot-battery-low"]);
    rig.set("mains", true);
    rig.assert_near(&[("voltage", 24.0)], 0.0);
    rig.set("power", false);
    rig.lab.run_for(TICK);
    rig.assert_near(&[("voltage", 0.0)], 0.0);
}

#[test]
fn a_checkpoint_taken_in_a_collision_goes_on_alike() {
    let mut rig = Rig::on(Layout { obstacles: Features([Obstacle::default()].into()), ..Layout::default() });
    rig.ramp(DVec3::X * 0.8, 1500);
    assert_eq!(rig.notices()[0], "robot-obstacle");
    let checkpoint = rig.lab.checkpoint();
    let mut go_on = || {
        rig.lab.run_for(TICK * 500);
        let hash = rig.lab.state_hash();
        rig.lab.restore(&checkpoint);
        hash
    };
    assert_eq!(go_on(), go_on());
}

#[test]
fn the_body_and_the_trails_follow_the_robot() {
    let mut rig = Rig::with_friction(0.8);
    rig.set("goal_y", 1.0);
    rig.go(DVec3::Y);
    let robot = rig.lab.node(NodeId(0)).device().unwrap();
    let middle = bevy_math::Vec3::NEG_Z;
    assert!(robot.body().iter().all(|piece| middle.distance(piece.pose.translation.into()) < 0.31));
    assert!(robot.trails().iter().all(|trail| trail.points.last().unwrap().distance(middle) < 0.02));
}
