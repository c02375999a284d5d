//! The operator's desk and the jog keys.

use labtwin_core::describe::ControlKind::{Button, Lamp, Switch};
use labtwin_core::describe::Tint::{Amber, Green, Plain, Red};
use labtwin_core::describe::{Control, ControlGroup};
use labtwin_text::text;

use super::{Manipulator, input, output};

pub fn groups(arm: &Manipulator) -> Vec<ControlGroup> {
    let desk = |label, tag, kind, tint, on| Control { label, tag, kind, tint, key: None, on };
    let jog = |label, tag, key, signal| Control {
        label,
        tag,
        kind: Button,
        tint: Plain,
        key: Some(key),
        on: arm.jog.get(signal),
    };
    let desk = vec![
        desk(text!("arm-start"), "start", Button, Green, arm.inputs.get(input::START)),
        desk(text!("arm-stop"), "stop", Button, Plain, arm.inputs.get(input::STOP)),
        desk(text!("arm-emergency-stop"), "emergency_stop", Switch, Red, !arm.inputs.get(input::SAFE)),
        desk(text!("arm-lamp-green"), "lamp_green", Lamp, Green, arm.outputs.get(output::GREEN)),
        desk(text!("arm-lamp-amber"), "lamp_amber", Lamp, Amber, arm.outputs.get(output::AMBER)),
        desk(text!("arm-lamp-red"), "lamp_red", Lamp, Red, arm.outputs.get(output::RED)),
    ];
    let jog = vec![
        jog(text!("arm-jog-left"), "jog_left", "ArrowLeft", output::LEFT),
        jog(text!("arm-jog-right"), "jog_right", "ArrowRight", output::RIGHT),
        jog(text!("arm-jog-out"), "jog_out", "PageDown", output::OUT),
        jog(text!("arm-jog-in"), "jog_in", "PageUp", output::IN),
        jog(text!("arm-jog-up"), "jog_up", "ArrowUp", output::UP),
        jog(text!("arm-jog-down"), "jog_down", "ArrowDown", output::DOWN),
        Control { kind: Switch, ..jog(text!("arm-jog-grip"), "jog_grip", "G", output::GRIP) },
    ];
    let desk = arm.has_desk.then(|| ControlGroup { title: text!("arm-desk"), controls: desk });
    desk.into_iter().chain([ControlGroup { title: text!("arm-jog"), controls: jog }]).collect()
}
