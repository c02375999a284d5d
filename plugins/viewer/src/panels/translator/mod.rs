//! The EPSNET Translator on this computer's real ports. It runs beside the lab, whatever the scene.

mod gateway;
mod log;
mod router;

use std::time::Duration;

use egui::{ScrollArea, Ui};

use crate::widgets::{padded, toolbar};

const REFRESH: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Translator {
    shows_gateway: bool,
    /// Its file is read when it is first shown.
    router: Option<router::RouterForm>,
    gateway: gateway::GatewayForm,
}

impl Translator {
    pub fn show(&mut self, ui: &mut Ui) {
        let router = self.router.get_or_insert_with(router::RouterForm::load);
        toolbar(ui, |ui| {
            ui.selectable_value(&mut self.shows_gateway, false, ui_text!("ui-router"));
            ui.selectable_value(&mut self.shows_gateway, true, ui_text!("ui-gateway"));
            ui.separator();
            if self.shows_gateway { self.gateway.tools(ui) } else { router.tools(ui) }
        });
        ScrollArea::vertical().id_salt(self.shows_gateway).auto_shrink(false).show(ui, |ui| {
            padded(ui, |ui| if self.shows_gateway { self.gateway.show(ui) } else { router.show(ui) });
        });
        if router.is_running() || self.gateway.is_running() {
            ui.ctx().request_repaint_after(REFRESH);
        }
    }
}
