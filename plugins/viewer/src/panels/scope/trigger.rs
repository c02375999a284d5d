//! The scope's trigger, and the same settings for a Virtual PLC's own oscilloscope.

use egui::{ComboBox, DragValue, Grid, Ui};
use labtwin_core::{NodeId, SimDuration, SimTime};
use labtwin_text::{Text, text};
use labtwin_tgmotion::{MAX_CHANNELS, Register};

use super::samples::Samples;
use crate::session::Session;

/// This share of the picture lies before the trigger.
const LEAD: u64 = 5;

pub struct Trigger {
    /// Without one, the picture rolls.
    pub channel: Option<String>,
    level: f64,
    is_rising: bool,
    /// It fires once, on the first edge after this time.
    pub single_from: Option<SimTime>,
    /// For a PLC's oscilloscope.
    cycles_per_sample: u32,
}

impl Default for Trigger {
    fn default() -> Self {
        Self { channel: None, level: 0.5, is_rising: true, single_from: None, cycles_per_sample: 1 }
    }
}

impl Trigger {
    /// The edge to show, and where its picture starts. Only a picture that is complete counts.
    pub fn find(&self, samples: &Samples, span: SimDuration) -> Option<(SimTime, SimTime)> {
        let channel = samples.channels.iter().find(|channel| Some(&channel.name) == self.channel.as_ref())?;
        let latest = SimTime(samples.times.back()?.0.checked_sub(span.0 - span.0 / LEAD)?);
        let mut edges = samples.crossings(
            channel,
            self.level,
            self.is_rising,
            samples.between(self.single_from.unwrap_or_default(), latest),
        );
        let edge = if self.single_from.is_some() { edges.next() } else { edges.next_back() }
            .filter(|edge| *edge <= latest)?;
        Some((edge, SimTime(edge.0.saturating_sub(span.0 / LEAD))))
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        Grid::new("trigger").num_columns(2).show(ui, |ui| {
            ui.label(ui_text!("ui-trigger-channel"));
            ui.vertical(|ui| {
                ui.radio_value(&mut self.channel, None, ui_text!("ui-trigger-none"));
                session
                    .scoped
                    .iter()
                    .for_each(|name| _ = ui.radio_value(&mut self.channel, Some(name.clone()), name));
            });
            ui.end_row();
            ui.label(ui_text!("ui-trigger-edge"));
            ui.horizontal(|ui| {
                ui.selectable_value(&mut self.is_rising, true, ui_text!("ui-trigger-rising"));
                ui.selectable_value(&mut self.is_rising, false, ui_text!("ui-trigger-falling"));
            });
            ui.end_row();
            ui.label(ui_text!("ui-trigger-level"));
            ui.add(DragValue::new(&mut self.level).speed(0.1));
            ui.end_row();
        });
        let mut is_single = self.single_from.is_some();
        if ui.checkbox(&mut is_single, ui_text!("ui-trigger-single")).changed() {
            self.single_from = is_single.then_some(session.snapshot.now);
        }
    }

    /// The tools of a PLC's own oscilloscope.
    pub fn show_recorder(&mut self, ui: &mut Ui, session: &mut Session, plc: NodeId) {
        let is_busy = session.tag(plc, "osc.Control").is_some_and(|tag| session.read(&tag).is_true());
        let label = if is_busy { ui_text!("ui-capture-stop") } else { ui_text!("ui-capture-start") };
        match ui.button(label).on_hover_text(ui_text!("ui-capture-tooltip")).clicked() {
            true if is_busy => session.set(plc, "osc.Control", 0),
            true => session.complaints.extend(self.start_recording(session, plc).err().map(Into::into)),
            false => {}
        }
        let name = |cycles: u32| ui_text!("ui-capture-every", cycles = cycles);
        ComboBox::from_id_salt("cycles").selected_text(name(self.cycles_per_sample)).show_ui(ui, |ui| {
            [1, 2, 5, 10, 100].into_iter().for_each(|cycles| {
                _ = ui.selectable_value(&mut self.cycles_per_sample, cycles, name(cycles))
            });
        });
    }

    fn start_recording(&self, session: &Session, plc: NodeId) -> Result<(), Text> {
        let source = |name: &String| {
            let register = Register::of_key(session.full_tag(name).filter(|tag| tag.node == plc)?.info.key)?;
            Some([register.place().0.number, register.place().1 as i32, register.number.code()?])
        };
        let channels: Vec<[i32; 3]> =
            session.scoped.iter().filter_map(source).take(MAX_CHANNELS as usize).collect();
        let trigger = self
            .channel
            .as_ref()
            .map(|name| source(name).ok_or_else(|| text!("ui-capture-trigger", tag = name)))
            .transpose()?;
        if channels.is_empty() {
            return Err(text!("ui-capture-no-registers"));
        }
        let set = |name: &str, value: i32| session.set(plc, &format!("osc.{name}"), value);
        set("Control", 0);
        for (index, channel) in channels.iter().enumerate() {
            ["Memory_Type_Value", "Offset_Value", "Type_Value"]
                .iter()
                .zip(channel)
                .for_each(|(name, value)| set(&format!("Channel[{index}].{name}"), *value));
        }
        ["Memory_Type_Trigger", "Offset_Trigger", "Type_Trigger"]
            .iter()
            .zip(trigger.unwrap_or_default())
            .for_each(|(name, value)| set(name, value));
        session.set(plc, "osc.Level_Trigger", self.level);
        let mode = trigger.map_or(0, |_| if self.is_rising { 1 } else { 2 });
        let settings = [
            ("Mode_Trigger", mode),
            ("Number_Channels", channels.len() as i32),
            ("Number_Periods", self.cycles_per_sample as i32),
            ("Status", 0),
            ("Control", 1),
        ];
        settings.into_iter().for_each(|(name, value)| set(name, value));
        Ok(())
    }
}
