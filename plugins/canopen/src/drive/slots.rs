//! Where the drive finds its objects. What a vendor's dictionary lacks gets a harmless private value.

use crate::dictionary::{Address, Dictionary, Slot};

#[derive(Debug, Clone, Copy, Hash)]
pub struct Slots {
    pub position_to_assume: Slot,
    pub jog_speed: Slot,
    pub temperature: Slot,
    pub error_code: Slot,
    pub controlword: Slot,
    pub statusword: Slot,
    pub quick_stop_option: Slot,
    pub mode: Slot,
    pub mode_display: Slot,
    pub demand: Slot,
    pub position: Slot,
    pub following_window: Slot,
    pub following_time: Slot,
    pub position_window: Slot,
    pub speed: Slot,
    pub torque_limit: Slot,
    pub supply: Slot,
    pub target: Slot,
    pub home_offset: Slot,
    pub range: [Slot; 2],
    pub fastest: Slot,
    pub profile_speed: Slot,
    pub acceleration: Slot,
    pub deceleration: Slot,
    pub quick_deceleration: Slot,
    pub homing_method: Slot,
    pub steepest_acceleration: Slot,
    pub steepest_deceleration: Slot,
    pub following_error: Slot,
    pub target_speed: Slot,
}

impl Slots {
    /// In a vendor's dictionary the indexes below 6000h mean something else.
    pub fn new(dictionary: &mut Dictionary, is_vendors: bool) -> Self {
        let range = [1, 2].map(|sub_index| dictionary.slot_or_private(Address::new(0x607D, sub_index), 0));
        let mut slot = |index: u16, private| {
            let index = if is_vendors && index < 0x6000 { u16::MAX } else { index };
            dictionary.slot_or_private(Address::new(index, 0), private)
        };
        Self {
            position_to_assume: slot(0x200B, 0),
            jog_speed: slot(0x2010, 100),
            temperature: slot(0x2011, 0),
            error_code: slot(0x603F, 0),
            controlword: slot(0x6040, 0),
            statusword: slot(0x6041, 0),
            quick_stop_option: slot(0x605A, 2),
            mode: slot(0x6060, 1),
            mode_display: slot(0x6061, 0),
            demand: slot(0x6062, 0),
            position: slot(0x6064, 0),
            following_window: slot(0x6065, 0),
            following_time: slot(0x6066, 0),
            position_window: slot(0x6067, 0),
            speed: slot(0x606C, 0),
            torque_limit: slot(0x6072, 1000),
            supply: slot(0x6079, 0),
            target: slot(0x607A, 0),
            home_offset: slot(0x607C, 0),
            range,
            fastest: slot(0x607F, 0),
            profile_speed: slot(0x6081, 1000),
            acceleration: slot(0x6083, 0),
            deceleration: slot(0x6084, 0),
            quick_deceleration: slot(0x6085, 0),
            homing_method: slot(0x6098, 35),
            steepest_acceleration: slot(0x60C5, 0),
            steepest_deceleration: slot(0x60C6, 0),
            following_error: slot(0x60F4, 0),
            target_speed: slot(0x60FF, 0),
        }
    }
}
