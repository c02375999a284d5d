//! The Servo Tester. It works a drive as a program would, through its registers.

use egui::{Button, DragValue, Grid, RichText, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::{NodeId, Value};

use super::observed;
use crate::session::Session;
use crate::tag_row::tag_row;
use crate::theme::palette;
use crate::widgets::{empty_state, labelled, padded, status_words, to_the_right};

pub struct Tester {
    axis: u8,
    speed: f64,
    ramp: f64,
    target: f64,
    /// The axis that is being jogged, and the way.
    jog: Option<(NodeId, u8, f64)>,
    is_jog_held: bool,
}

impl Default for Tester {
    fn default() -> Self {
        Self { axis: 0, speed: 50_000.0, ramp: 1_000_000.0, target: 0.0, jog: None, is_jog_held: false }
    }
}

fn set(session: &Session, plc: NodeId, axis: u8, member: &str, value: impl Into<Value>) {
    session.set(plc, &format!("servo[{axis}].{member}"), value);
}

impl Tester {
    /// Ends a frame. A jog ends with its button, even if the panel has gone.
    pub fn let_go(&mut self, session: &Session) {
        let is_held = std::mem::take(&mut self.is_jog_held);
        if let Some((plc, axis, _)) = self.jog.take_if(|_| !is_held) {
            set(session, plc, axis, "Pg.Speed", 0.0);
        }
    }

    /// With no target, it runs at a speed.
    fn drive(&self, session: &Session, plc: NodeId, speed: f64, target: Option<f64>) {
        let reals =
            [("Pg.Acc", self.ramp), ("Pg.Dec", self.ramp), ("Pg.PosSpeed", self.speed), ("Pg.Speed", speed)];
        reals
            .into_iter()
            .chain(target.map(|target| ("Pg.DPos", target)))
            .for_each(|(member, value)| set(session, plc, self.axis, member, value));
        [("Pg.Mode", i32::from(target.is_some())), ("Mode", 3)]
            .into_iter()
            .for_each(|(member, value)| set(session, plc, self.axis, member, value));
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let Some((node, plc)) = observed(ui, session) else { return };
        let Some(axis) = plc.axes().find(|axis| *axis == self.axis).or(plc.axes().next()) else {
            return empty_state(ui, ui_text!("ui-no-servos"));
        };
        self.axis = axis;
        let tag = |session: &Session, member: &str| session.tag(node, &format!("servo[{axis}].{member}"));
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            padded(ui, |ui| {
                ui.horizontal_wrapped(|ui| {
                    plc.axes().for_each(|axis| {
                        _ = ui.selectable_value(&mut self.axis, axis, format!("SERVO[{axis}]"))
                    });
                    let status = plc.axis_status(axis);
                    to_the_right(ui, |ui| {
                        ui.label(
                            RichText::new(status_words(&status)).color(palette(ui).health(status.health)),
                        )
                    });
                });
                let is_on = tag(session, "Mode").is_some_and(|mode| session.read(&mode).is_true());
                ui.add_enabled_ui(plc.remote_permit() != Some(false), |ui| {
                    self.show_orders(ui, session, node, is_on)
                });
                if plc.account().is_running {
                    ui.label(RichText::new(ui_text!("ui-tester-rival")).small().weak());
                }
            });
            ui.spacing_mut().item_spacing.y = 0.0;
            for member in ["Position", "Speed", "PositionError", "Mode", "Pg.Rdy", "DigitalIn"] {
                tag(session, member).into_iter().for_each(|tag| tag_row(ui, session, &tag, member));
            }
        });
    }

    fn show_orders(&mut self, ui: &mut Ui, session: &Session, plc: NodeId, is_on: bool) {
        ui.horizontal_wrapped(|ui| {
            match ui
                .add(
                    Button::selectable(is_on, labelled(icon::POWER, ui_text!("ui-tester-enable")))
                        .frame_when_inactive(true),
                )
                .clicked()
            {
                true if is_on => set(session, plc, self.axis, "Mode", 0),
                true => self.drive(session, plc, 0.0, None),
                false => {}
            }
            if ui.button(ui_text!("ui-tester-reset")).clicked() {
                set(session, plc, self.axis, "Control", 1);
            }
            for (arrow, way) in [(icon::CARET_LEFT, -1.0), (icon::CARET_RIGHT, 1.0)] {
                let button =
                    ui.add_enabled(is_on, Button::new(arrow)).on_hover_text(ui_text!("ui-tester-jog"));
                if button.is_pointer_button_down_on() {
                    self.is_jog_held = true;
                    if self.jog.replace((plc, self.axis, way)) != self.jog {
                        self.drive(session, plc, way * self.speed, None);
                    }
                }
            }
        });
        Grid::new("move").num_columns(2).spacing([8.0, 4.0]).show(ui, |ui| {
            for (label, value, unit) in [
                (ui_text!("ui-tester-speed"), &mut self.speed, " inc/s"),
                (ui_text!("ui-tester-ramp"), &mut self.ramp, " inc/s²"),
            ] {
                ui.label(label);
                ui.add(DragValue::new(value).range(1.0..=1e9).speed(500.0).suffix(unit).max_decimals(0));
                ui.end_row();
            }
            if ui.add_enabled(is_on, Button::new(ui_text!("ui-tester-move"))).clicked() {
                self.drive(session, plc, 0.0, Some(self.target));
            }
            ui.add(
                DragValue::new(&mut self.target)
                    .range(-1e12..=1e12)
                    .speed(500.0)
                    .suffix(" inc")
                    .max_decimals(0),
            );
            ui.end_row();
        });
    }
}
