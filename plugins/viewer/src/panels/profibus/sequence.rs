//! A service's way through the layers of two devices, each layer's log, and stepping through both.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::{Duration, Instant};

use egui::{ComboBox, DragValue, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use labtwin_core::{Layer, NodeId, Presence};
use labtwin_profibus::dp::DpSlave;
use labtwin_profibus::pa::PaDevice;
use labtwin_runner::{Control, Focus, Snapshot, Step, Traced};

use super::{chart, is_on_profibus};
use crate::session::Session;
use crate::theme::DENSE_ROW;
use crate::widgets::{empty_state, icon_button, labelled, to_the_right, toolbar};

const MOST_KEPT: usize = 10_000;

pub struct Sequence {
    all: VecDeque<Rc<Traced>>,
    changes: VecDeque<Rc<Traced>>,
    resets: u64,
    /// Left and right.
    between: Option<[NodeId; 2]>,
    /// Without one, the chart shows.
    layer: Option<Layer>,
    only_changes: bool,
    /// The rows as they were when the user scrolled up.
    held: Option<Vec<Rc<Traced>>>,
    steps_by_telegram: bool,
    period_ms: u64,
    /// When the timer steps next, while it is on.
    next_step: Option<Instant>,
}

impl Default for Sequence {
    fn default() -> Self {
        let (all, changes, resets, between, layer, held, steps_by_telegram, next_step) = Default::default();
        Self {
            all,
            changes,
            resets,
            between,
            layer,
            only_changes: true,
            held,
            steps_by_telegram,
            period_ms: 700,
            next_step,
        }
    }
}

fn is_slave(session: &Session, station: NodeId) -> bool {
    session.node(station).model::<DpSlave>().is_some() || session.node(station).model::<PaDevice>().is_some()
}

impl Sequence {
    pub fn take_in(&mut self, snapshot: &mut Snapshot) {
        if std::mem::replace(&mut self.resets, snapshot.resets + snapshot.timeline.jumps) != self.resets {
            self.clear();
        }
        for traced in snapshot.primitives.drain(..).map(Rc::new) {
            for list in [&mut self.all].into_iter().chain((!traced.is_repeat).then_some(&mut self.changes)) {
                list.drain(..list.len().saturating_sub(MOST_KEPT - 1));
                list.push_back(Rc::clone(&traced));
            }
        }
    }

    fn clear(&mut self) {
        (self.all, self.changes, self.held) = Default::default();
    }

    fn focus(&self, session: &Session) -> Focus {
        let between = self.between.filter(|_| self.layer.is_none());
        let master = between.into_iter().flatten().find(|station| !is_slave(session, *station));
        let plan = master.and_then(|master| session.setup.plan.devices.get(master.index()));
        let caller =
            plan.into_iter().flat_map(|plan| &plan.attachments).find_map(|cable| match cable.presence {
                Presence::Addressed(address) => Some(address),
                _ => None,
            });
        Focus { between, caller, only_changes: self.only_changes }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let stations: Vec<NodeId> =
            session.nodes().map(|(id, _)| id).filter(|id| is_on_profibus(session, *id)).collect();
        let tool =
            stations.iter().find(|id| session.node(**id).model::<labtwin_profibus::dpv1::Tool>().is_some());
        let first_pair = tool
            .or(stations.first())
            .zip(stations.iter().find(|id| is_slave(session, **id)).or(stations.last()));
        // A link's node goes with a reset.
        self.between.take_if(|pair| pair.iter().any(|station| !stations.contains(station)));
        self.between = self.between.or(first_pair.map(|(left, right)| [*left, *right]));
        let Some([_, right]) = self.between else {
            return empty_state(ui, ui_text!("ui-sequence-no-devices"));
        };
        ui.spacing_mut().item_spacing.y = 0.0;
        let before = (self.focus(session), self.layer);
        toolbar(ui, |ui| self.show_steps(ui, session));
        toolbar(ui, |ui| self.show_choices(ui, session, &stations));
        if before != (self.focus(session), self.layer) {
            self.held = None;
        }
        if self.layer.is_none() {
            chart::head(ui);
        }
        self.show_rows(ui, session, right);
    }

    fn step(&mut self, session: &Session) {
        self.held = None;
        session.send(Control::Step(if self.steps_by_telegram {
            Step::Frame
        } else {
            Step::Primitive(self.focus(session))
        }));
    }

    fn show_steps(&mut self, ui: &mut Ui, session: &Session) {
        let steps = ui.add_enabled_ui(session.snapshot.links.is_empty(), |ui| {
            if ui.button(labelled(icon::STEPS, ui_text!("ui-step"))).clicked() {
                self.step(session);
            }
            ui.selectable_value(&mut self.steps_by_telegram, false, ui_text!("ui-by-primitive"));
            ui.selectable_value(&mut self.steps_by_telegram, true, ui_text!("ui-by-telegram"));
            ui.separator();
            let (mut is_timed, now) = (self.next_step.is_some(), Instant::now());
            ui.checkbox(&mut is_timed, ui_text!("ui-step-every"));
            ui.add(DragValue::new(&mut self.period_ms).range(50..=10_000).speed(10).suffix(" ms"));
            // Run, pressed after the timer's first step, ends the timer.
            let is_due = self.next_step.is_none_or(|due| due <= now);
            is_timed &= !(is_due && self.next_step.is_some() && session.snapshot.is_running);
            if is_timed && is_due {
                self.step(session);
                self.next_step = Some(now + Duration::from_millis(self.period_ms));
            }
            self.next_step = self.next_step.filter(|_| is_timed);
            self.next_step.inspect(|due| ui.ctx().request_repaint_after(due.saturating_duration_since(now)));
        });
        steps.response.on_disabled_hover_text(ui_text!("ui-time-locked"));
        to_the_right(ui, |ui| {
            if icon_button(ui, icon::TRASH, ui_text!("ui-clear")).clicked() {
                self.clear();
            }
            ui.checkbox(&mut self.only_changes, ui_text!("ui-only-changes"))
                .on_hover_text(ui_text!("ui-only-changes-tooltip"));
        });
    }

    fn show_choices(&mut self, ui: &mut Ui, session: &mut Session, stations: &[NodeId]) {
        ui.selectable_value(&mut self.layer, None, ui_text!("ui-chart"));
        for layer in Layer::ALL {
            ui.selectable_value(&mut self.layer, Some(layer), layer.name().to_string())
                .on_hover_text(ui_text!("ui-layer-log"));
        }
        to_the_right(ui, |ui| {
            if self.held.is_some()
                && ui.button(labelled(icon::ARROW_LINE_DOWN, ui_text!("ui-follow"))).clicked()
            {
                self.held = None;
            }
            for (side, shown) in self
                .between
                .iter_mut()
                .flatten()
                .enumerate()
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .filter(|_| self.layer.is_none())
            {
                ComboBox::from_id_salt(side)
                    .width(104.0)
                    .selected_text(&**session.node(*shown).name())
                    .show_ui(ui, |ui| {
                        for station in stations {
                            if ui
                                .selectable_value(shown, *station, &**session.node(*station).name())
                                .clicked()
                            {
                                session.set_logged(*station, true);
                            }
                        }
                    });
                if side == 1 {
                    ui.weak(icon::ARROWS_LEFT_RIGHT);
                }
            }
        });
    }

    fn show_rows(&mut self, ui: &mut Ui, session: &Session, right: NodeId) {
        let (focus, layer) = (self.focus(session), self.layer);
        let is_shown = |traced: &&Rc<Traced>| {
            focus.takes(traced)
                && layer.is_none_or(|layer| {
                    [traced.record.primitive.from, traced.record.primitive.to].contains(&layer)
                })
        };
        let live = || {
            (if self.only_changes { &self.changes } else { &self.all })
                .iter()
                .filter(is_shown)
                .cloned()
                .collect::<Vec<_>>()
        };
        let area = ui.available_rect_before_wrap();
        let is_grabbed = ui.rect_contains_pointer(area)
            && ui.input(|input| input.smooth_scroll_delta.y > 0.0 || input.pointer.primary_down());
        let (is_held, rows) = (self.held.is_some() || is_grabbed, self.held.take().unwrap_or_else(live));
        if rows.is_empty() {
            return empty_state(ui, ui_text!("ui-sequence-empty"));
        }
        let height = if layer.is_some() { DENSE_ROW } else { chart::ARROW_ROW };
        let mut list = ScrollArea::vertical().auto_shrink(false);
        if !is_held {
            list = list.vertical_scroll_offset((rows.len() as f32 * height - area.height()).max(0.0));
        }
        list.show_rows(ui, height, rows.len(), |ui, range| {
            for place in range {
                let is_newest = place + 1 == rows.len() && !session.snapshot.is_running;
                match layer {
                    Some(_) => chart::log_line(ui, session, &rows[place].record, is_newest),
                    None => chart::arrow(ui, session, &rows[place].record, right, is_newest),
                }
            }
        });
        self.held = is_held.then_some(rows);
    }
}
