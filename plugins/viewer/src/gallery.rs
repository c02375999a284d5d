//! The first screen: a card for each bundled scene.

use egui::{
    Align, ColorImage, Context, CornerRadius, Frame, Image, Layout, RichText, ScrollArea, Sense,
    TextureHandle, TextureOptions, Ui, vec2,
};
use egui_phosphor::regular as icon;
use labtwin_lab::{Bundled, bundled_scenes};

use crate::theme::{self, palette};
use crate::widgets::{labelled, primary_button};

const CARD_WIDTH: f32 = 340.0;
const PICTURE_HEIGHT: f32 = 204.0;
const GAP: f32 = 20.0;

pub enum Choice {
    Open(Bundled),
    /// Copy the scene with its starter, and open the copy.
    Start(Bundled),
    New,
    Browse,
}

pub struct Gallery {
    cards: Vec<(Bundled, Option<TextureHandle>)>,
}

impl Gallery {
    pub fn new(context: &Context) -> Self {
        let texture = |scene: &Bundled| {
            let picture = image::load_from_memory(&scene.picture()?).ok()?.to_rgb8();
            let size = [picture.width(), picture.height()].map(|pixels| pixels as usize);
            Some(context.load_texture(
                &scene.name,
                ColorImage::from_rgb(size, &picture),
                TextureOptions::LINEAR,
            ))
        };
        Self { cards: bundled_scenes().into_iter().map(|scene| (scene.clone(), texture(&scene))).collect() }
    }

    pub fn show(&self, ui: &mut Ui) -> Option<Choice> {
        let columns = (((ui.available_width() - GAP) / (CARD_WIDTH + GAP)) as usize).clamp(1, 3);
        let width = columns as f32 * (CARD_WIDTH + GAP) - GAP;
        let mut choice = None;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                ui.add_space(((ui.available_width() - width) / 2.0).max(0.0));
                ui.allocate_ui_with_layout(vec2(width, 0.0), Layout::top_down(Align::Min), |ui| {
                    ui.add_space(56.0);
                    ui.label(RichText::new(ui_text!("ui-gallery-title")).font(theme::bold(26.0)).strong());
                    ui.label(RichText::new(ui_text!("ui-gallery-lead")).size(15.0).weak());
                    for row in self.cards.chunks(columns) {
                        ui.add_space(GAP);
                        ui.horizontal_top(|ui| {
                            ui.spacing_mut().item_spacing.x = GAP;
                            for (scene, picture) in row {
                                choice = card(ui, scene, picture.as_ref()).or(choice.take());
                            }
                        });
                    }
                    ui.add_space(GAP);
                    ui.horizontal(|ui| {
                        if ui.button(labelled(icon::PLUS, ui_text!("ui-new-scene"))).clicked() {
                            choice = Some(Choice::New);
                        }
                        if ui.button(labelled(icon::FOLDER_OPEN, ui_text!("ui-open-scene"))).clicked() {
                            choice = Some(Choice::Browse);
                        }
                        ui.weak(ui_text!("ui-gallery-drop"));
                    });
                });
            });
        });
        choice
    }
}

fn card(ui: &mut Ui, scene: &Bundled, picture: Option<&TextureHandle>) -> Option<Choice> {
    let mut choice = None;
    Frame::new().fill(palette(ui).bar).corner_radius(8).show(ui, |ui| {
        ui.allocate_ui_with_layout(vec2(CARD_WIDTH, 0.0), Layout::top_down(Align::Min), |ui| {
            let (rect, response) = ui.allocate_exact_size(vec2(CARD_WIDTH, PICTURE_HEIGHT), Sense::CLICK);
            if let Some(picture) = picture {
                Image::new(picture)
                    .corner_radius(CornerRadius { nw: 8, ne: 8, sw: 0, se: 0 })
                    .paint_at(ui, rect);
            }
            let mut is_opened = response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked();
            Frame::new().inner_margin(14).show(ui, |ui| {
                ui.spacing_mut().item_spacing = vec2(8.0, 6.0);
                ui.label(RichText::new(scene.title.to_string()).font(theme::bold(16.0)).strong());
                ui.allocate_ui(vec2(ui.available_width(), 52.0), |ui| {
                    ui.set_min_height(52.0);
                    ui.weak(scene.summary.to_string());
                });
                ui.spacing_mut().button_padding = vec2(12.0, 6.0);
                ui.horizontal(|ui| {
                    is_opened |= ui
                        .add(primary_button(ui, labelled(icon::PLAY, ui_text!("ui-gallery-watch"))))
                        .clicked();
                    let start = ui.button(labelled(icon::PENCIL_SIMPLE, ui_text!("ui-gallery-start")));
                    if start.on_hover_text(ui_text!("ui-gallery-start-tooltip")).clicked() {
                        choice = Some(Choice::Start(scene.clone()));
                    }
                });
            });
            choice = choice.take().or(is_opened.then(|| Choice::Open(scene.clone())));
        });
    });
    choice
}
