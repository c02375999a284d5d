//! The first screen: a card for each bundled scene.

use egui::{
    Align, ColorImage, Context, CornerRadius, Frame, Image, Layout, RichText, ScrollArea, Sense,
    TextureHandle, TextureOptions, Ui, vec2,
};
use egui_phosphor::regular as icon;
use labtwin_lab::{Bundled, bundled_scenes};

use crate::settings::Settings;
use crate::theme::{self, palette};
use crate::widgets::{cell, labelled, primary_button, take_left, take_right};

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
    /// The exercises, each with whether the user has a copy.
    course: Vec<(Bundled, bool)>,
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
        let (course, stations): (Vec<_>, Vec<_>) =
            bundled_scenes().into_iter().partition(|scene| scene.number.is_some());
        let is_begun = |scene: &Bundled| crate::document::own_scenes().join(&scene.name).is_dir();
        Self {
            cards: stations.into_iter().map(|scene| (scene.clone(), texture(&scene))).collect(),
            course: course.into_iter().map(|scene| (scene.clone(), is_begun(&scene))).collect(),
        }
    }

    pub fn show(&self, ui: &mut Ui, settings: &Settings) -> Option<Choice> {
        let course = egui::Panel::right("course")
            .exact_size((ui.available_width() * 0.42).min(600.0))
            .resizable(false);
        let started = course
            .frame(Frame::new().fill(palette(ui).bar).inner_margin(egui::Margin::symmetric(20, 0)))
            .show(ui, |ui| self.show_course(ui, settings));
        self.show_stations(ui).or(started.inner)
    }

    fn show_course(&self, ui: &mut Ui, settings: &Settings) -> Option<Choice> {
        let (palette, mut choice) = (palette(ui), None);
        ui.add_space(28.0);
        ui.label(RichText::new(ui_text!("ui-course")).font(theme::bold(20.0)).strong());
        ui.weak(ui_text!("ui-course-lead"));
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (scene, is_begun) in &self.course {
                let (mut row, response) =
                    ui.allocate_exact_size(vec2(ui.available_width() - 8.0, 46.0), Sense::hover());
                let score = settings.progress.get(&scene.name).filter(|_| *is_begun);
                let (mark, colour) = match score {
                    Some((earned, all)) if earned >= all => (icon::CHECK_CIRCLE.to_owned(), palette.on),
                    _ => (scene.number.unwrap_or(0).to_string(), palette.subdued),
                };
                ui.painter().hline(row.x_range(), row.top(), egui::Stroke::new(1.0, palette.divider));
                cell(
                    ui,
                    take_left(&mut row, 28.0),
                    Align::Min,
                    mark,
                    egui::FontId::proportional(15.0),
                    colour,
                );
                let button = if *is_begun {
                    primary_button(ui, ui_text!("ui-course-continue"))
                } else {
                    egui::Button::new(ui_text!("ui-course-start"))
                };
                if ui.place(take_right(&mut row, 88.0).shrink2(vec2(0.0, 10.0)), button).clicked() {
                    choice = Some(Choice::Start(scene.clone()));
                }
                let points = score.map_or_else(String::new, |(earned, all)| format!("{earned}/{all}"));
                cell(
                    ui,
                    take_right(&mut row, if points.is_empty() { 8.0 } else { 56.0 }),
                    Align::Center,
                    points,
                    theme::code(),
                    colour,
                );
                let (top, bottom) = row.shrink2(vec2(0.0, 5.0)).split_top_bottom_at_fraction(0.5);
                cell(ui, top, Align::Min, scene.title.to_string(), theme::bold(14.0), palette.strong);
                cell(ui, bottom, Align::Min, scene.summary.to_string(), theme::small(), palette.subdued);
                response.on_hover_text(scene.summary.to_string());
            }
        });
        choice
    }

    fn show_stations(&self, ui: &mut Ui) -> Option<Choice> {
        let columns = (((ui.available_width() - GAP) / (CARD_WIDTH + GAP)) as usize).clamp(1, 3);
        let width = columns as f32 * (CARD_WIDTH + GAP) - GAP;
        let mut choice = None;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                ui.add_space(((ui.available_width() - width) / 2.0).max(0.0));
                ui.allocate_ui_with_layout(vec2(width, 0.0), Layout::top_down(Align::Min), |ui| {
                    ui.add_space(24.0);
                    ui.label(RichText::new(ui_text!("ui-gallery-title")).font(theme::bold(26.0)).strong());
                    ui.label(RichText::new(ui_text!("ui-gallery-lead")).size(15.0).weak());
                    ui.add_space(6.0);
                    ui.horizontal_wrapped(|ui| {
                        if ui.button(labelled(icon::PLUS, ui_text!("ui-new-scene"))).clicked() {
                            choice = Some(Choice::New);
                        }
                        if ui.button(labelled(icon::FOLDER_OPEN, ui_text!("ui-open-scene"))).clicked() {
                            choice = Some(Choice::Browse);
                        }
                        ui.weak(ui_text!("ui-gallery-drop"));
                    });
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
