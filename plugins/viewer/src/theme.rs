//! Colours, type and sizes. The rest of the window names only their roles.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Stroke, Style,
    TextStyle, Theme, Ui, vec2,
};
use labtwin_core::describe::{Health, Tint};

pub const ROW: f32 = 22.0;
pub const DENSE_ROW: f32 = 20.0;
pub const PADDING: i8 = 10;
pub const RADIUS: u8 = 4;

pub struct Palette {
    pub panel: Color32,
    /// Bars, and tabs that are not in front.
    pub bar: Color32,
    /// Fields, buttons and cards.
    pub raised: Color32,
    pub hover: Color32,
    pub divider: Color32,
    pub subdued: Color32,
    pub text: Color32,
    pub strong: Color32,
    pub selected: Color32,
    pub on_selected: Color32,
    pub accent: Color32,
    pub on: Color32,
    /// Forced, or waiting for something.
    pub amber: Color32,
    pub fault: Color32,
    /// Kept for real hardware.
    pub real: Color32,
    pub code_type: Color32,
    pub code_call: Color32,
    pub code_literal: Color32,
}

pub const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const DARK: Palette = Palette {
    panel: rgb(0x131417),
    bar: rgb(0x1C1E22),
    raised: rgb(0x272A30),
    hover: rgb(0x33373E),
    divider: rgb(0x2E3137),
    subdued: rgb(0x9499A2),
    text: rgb(0xD2D5DA),
    strong: rgb(0xFFFFFF),
    selected: rgb(0x1B62C9),
    on_selected: rgb(0xFFFFFF),
    accent: rgb(0x6CB0FF),
    on: rgb(0x43D17A),
    amber: rgb(0xF5B13D),
    fault: rgb(0xFF6B63),
    real: rgb(0xD08BFF),
    code_type: rgb(0x5FD0C5),
    code_call: rgb(0xE2D48C),
    code_literal: rgb(0xE9A07C),
};

const LIGHT: Palette = Palette {
    panel: rgb(0xFFFFFF),
    bar: rgb(0xF0F1F4),
    raised: rgb(0xE4E6EA),
    hover: rgb(0xD6D9DF),
    divider: rgb(0xD5D8DD),
    subdued: rgb(0x626873),
    text: rgb(0x24272C),
    strong: rgb(0x000000),
    selected: rgb(0x1B62C9),
    on_selected: rgb(0xFFFFFF),
    accent: rgb(0x1558BC),
    on: rgb(0x12803F),
    amber: rgb(0xA86400),
    fault: rgb(0xC8271E),
    real: rgb(0x8630C9),
    code_type: rgb(0x0B7870),
    code_call: rgb(0x76600A),
    code_literal: rgb(0xA8431A),
};

pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

/// For what lies over the 3D view, in either theme.
pub const OVERLAY: &Palette = &DARK;

impl Palette {
    pub fn health(&self, health: Health) -> Color32 {
        match health {
            Health::Normal => self.subdued,
            Health::On => self.on,
            Health::Warning => self.amber,
            Health::Fault => self.fault,
            Health::Real => self.real,
        }
    }

    pub fn tint(&self, tint: Tint) -> Color32 {
        match tint {
            Tint::Plain => self.accent,
            Tint::Green => self.on,
            Tint::Amber => self.amber,
            Tint::Red => self.fault,
        }
    }

    /// A colour as a quiet background.
    pub fn wash(&self, colour: Color32) -> Color32 {
        self.panel.lerp_to_gamma(colour, 0.2)
    }
}

pub fn body() -> FontId {
    FontId::proportional(13.0)
}

pub fn small() -> FontId {
    FontId::proportional(11.5)
}

pub fn code() -> FontId {
    FontId::monospace(12.5)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub fn install(context: &Context) {
    let mut fonts = FontDefinitions::default();
    let mut add = |name: &str, bytes: &'static [u8], family: FontFamily| {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
        let fallback = fonts.families[&FontFamily::Proportional].clone();
        fonts.families.entry(family).or_insert(fallback).insert(0, name.to_owned());
    };
    add("icons", egui_phosphor::Variant::Regular.font_bytes(), FontFamily::Proportional);
    add("text", include_bytes!("../../../assets/fonts/Inter-Medium.otf"), FontFamily::Proportional);
    add("bold", include_bytes!("../../../assets/fonts/Inter-SemiBold.otf"), bold(0.0).family);
    add("code", include_bytes!("../../../assets/fonts/JetBrainsMono-Regular.ttf"), FontFamily::Monospace);
    context.set_fonts(fonts);
    context.style_mut_of(Theme::Dark, |style| dress(style, &DARK));
    context.style_mut_of(Theme::Light, |style| dress(style, &LIGHT));
    context.set_theme(Theme::Dark);
}

fn dress(style: &mut Style, palette: &Palette) {
    style.text_styles = [
        (TextStyle::Small, small()),
        (TextStyle::Body, body()),
        (TextStyle::Button, body()),
        (TextStyle::Monospace, code()),
        (TextStyle::Heading, bold(17.0)),
    ]
    .into();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.35;
    let spacing = &mut style.spacing;
    (spacing.item_spacing, spacing.button_padding) = (vec2(6.0, 6.0), vec2(8.0, 3.0));
    (spacing.interact_size.y, spacing.window_margin, spacing.tooltip_width) =
        (ROW, Margin::same(PADDING), 360.0);
    spacing.scroll =
        egui::style::ScrollStyle { dormant_handle_opacity: 0.4, ..egui::style::ScrollStyle::floating() };

    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill) = (palette.panel, palette.bar);
    (visuals.extreme_bg_color, visuals.faint_bg_color, visuals.code_bg_color) =
        (palette.raised, palette.bar, palette.raised);
    (visuals.warn_fg_color, visuals.error_fg_color, visuals.hyperlink_color) =
        (palette.amber, palette.fault, palette.accent);
    // Bevy blends in linear light, where dark text needs the heavier edges that egui gives light text.
    visuals.text_options = egui::Visuals::dark().text_options;
    visuals.weak_text_color = Some(palette.subdued);
    visuals.window_stroke = Stroke::new(1.0, palette.divider);
    visuals.selection =
        egui::style::Selection { bg_fill: palette.selected, stroke: Stroke::new(1.0, palette.on_selected) };
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke.color = palette.accent;
    let widgets = &mut visuals.widgets;
    for (widget, fill, text) in [
        (&mut widgets.noninteractive, palette.panel, palette.text),
        (&mut widgets.inactive, palette.raised, palette.text),
        (&mut widgets.hovered, palette.hover, palette.strong),
        (&mut widgets.active, palette.hover, palette.strong),
        (&mut widgets.open, palette.hover, palette.strong),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.fg_stroke.color) = (fill, fill, text);
        (widget.bg_stroke, widget.expansion, widget.corner_radius) =
            (Stroke::NONE, 0.0, CornerRadius::same(RADIUS));
    }
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, palette.divider);
}
