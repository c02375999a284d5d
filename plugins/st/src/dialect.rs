//! The three dialects. Every difference between them is a field of [`Rules`].

use std::fmt;
use std::str::FromStr;

use labtwin_text::{Text, text};

use crate::counters::TYPED_COUNTERS;
use crate::scalar::Scalar;

/// Whose Structured Text a program is written in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// IEC 61131-3, edition 3.
    #[default]
    Iec,
    /// Tecomat's Mosaic.
    Mosaic,
    /// B&R's Automation Studio.
    Br,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: [Self; 3] = [Self::Iec, Self::Mosaic, Self::Br];

    pub(crate) fn rules(self) -> &'static Rules {
        match self {
            Self::Iec => &IEC,
            Self::Mosaic => &MOSAIC,
            Self::Br => &BR,
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.rules().name)
    }
}

impl FromStr for Dialect {
    type Err = Text;

    fn from_str(name: &str) -> Result<Self, Text> {
        let known = Self::ALL.into_iter().find(|dialect| dialect.rules().name.eq_ignore_ascii_case(name));
        known.ok_or_else(|| text!("st-dialect-unknown", name = name))
    }
}

/// What a dialect makes of something that not every dialect takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tolerance {
    Accept,
    Warn,
    Refuse,
}

pub(crate) struct Rules {
    pub name: &'static str,
    pub case_sensitive: bool,
    pub nested_comments: bool,
    /// Names that no variable may have.
    pub reserved: &'static [&'static str],
    /// `NOT x = 1` is `NOT (x = 1)`.
    pub not_takes_comparison: bool,
    /// `END_IF` and the like with no `;`.
    pub bare_end: Tolerance,
    /// `block;` for `block();`.
    pub bare_call: Tolerance,
    /// A number of a smaller type where a larger one is wanted.
    pub widening: Tolerance,
    /// Numbers convert upwards by rank even where values are lost, as from INT to UINT.
    pub converts_by_rank: bool,
    /// Sums and products of 8 and 16 bits keep 32 until they are stored.
    pub wide_intermediates: bool,
    /// AND, OR, XOR, NOT and shifts on integers.
    pub logic_on_integers: Tolerance,
    pub enumeration_as_integer: Tolerance,
    pub enumeration_base: Scalar,
    /// Otherwise halves are rounded away from zero.
    pub ties_to_even: bool,
    /// What TRUNC gives, if that does not depend on where the result goes.
    pub trunc_result: Option<Scalar>,
    /// A FOR loop up to its type's last value never ends.
    pub counter_wraps: bool,
    pub changed_counter: Tolerance,
    /// Writing a block's outputs and inner variables from outside.
    pub foreign_write: Tolerance,
    /// A VAR_IN_OUT that a block's call leaves out.
    pub omitted_in_out: Tolerance,
    /// Structures have no padding, and adjacent BOOLs share a byte.
    pub packed: bool,
    /// `%X`, `%Y`, `%S` and `%R`, numbered in bytes.
    pub tecomat_addresses: bool,
    pub default_string_length: u16,
    pub longest_string_result: u16,
    /// TIME_TO_STRING gives `T#0:01:30.000`, not `T#1m30s`.
    pub clock_style_durations: bool,
    /// How DATE_AND_TIME is stored.
    pub date_and_time: Scalar,
    /// EDGEPOS, brsmemcpy and their kin.
    pub br_functions: bool,
    /// The standard blocks and the vendor's functions, in Structured Text.
    pub library: &'static [&'static str],
}

impl Rules {
    /// The form under which a name is looked up.
    pub fn key(&self, name: &str) -> String {
        if self.case_sensitive { name.to_owned() } else { name.to_ascii_uppercase() }
    }

    /// The elementary type of this name.
    pub fn scalar(&self, name: &str) -> Option<Scalar> {
        Scalar::named(name).map(|scalar| if scalar == Scalar::Dt { self.date_and_time } else { scalar })
    }
}

const CALENDAR: &str = include_str!("library/calendar.st");
const BISTABLES: &str = include_str!("library/bistables.st");
const TIMERS: &str = include_str!("library/timers.st");

const IEC: Rules = Rules {
    name: "iec",
    case_sensitive: false,
    nested_comments: true,
    reserved: &[],
    not_takes_comparison: false,
    bare_end: Tolerance::Warn,
    bare_call: Tolerance::Refuse,
    widening: Tolerance::Accept,
    converts_by_rank: false,
    wide_intermediates: false,
    logic_on_integers: Tolerance::Warn,
    enumeration_as_integer: Tolerance::Warn,
    enumeration_base: Scalar::Int,
    ties_to_even: true,
    trunc_result: None,
    counter_wraps: false,
    changed_counter: Tolerance::Refuse,
    foreign_write: Tolerance::Refuse,
    omitted_in_out: Tolerance::Refuse,
    packed: false,
    tecomat_addresses: false,
    default_string_length: 126,
    longest_string_result: u16::MAX,
    clock_style_durations: false,
    date_and_time: Scalar::Dt,
    br_functions: false,
    library: &[CALENDAR, BISTABLES, TIMERS, TYPED_COUNTERS, include_str!("library/iec.st")],
};

const MOSAIC: Rules = Rules {
    name: "mosaic",
    nested_comments: false,
    not_takes_comparison: true,
    widening: Tolerance::Warn,
    enumeration_base: Scalar::Usint,
    ties_to_even: false,
    counter_wraps: true,
    changed_counter: Tolerance::Warn,
    packed: true,
    tecomat_addresses: true,
    default_string_length: 80,
    longest_string_result: 255,
    clock_style_durations: true,
    date_and_time: Scalar::DtReal,
    library: &[CALENDAR, BISTABLES, TYPED_COUNTERS, include_str!("library/mosaic.st")],
    ..IEC
};

const BR: Rules = Rules {
    name: "br",
    case_sensitive: true,
    nested_comments: false,
    reserved: &["EDGE", "EDGEPOS", "EDGENEG"],
    bare_end: Tolerance::Accept,
    bare_call: Tolerance::Accept,
    converts_by_rank: true,
    wide_intermediates: true,
    logic_on_integers: Tolerance::Accept,
    enumeration_as_integer: Tolerance::Accept,
    enumeration_base: Scalar::Dint,
    ties_to_even: false,
    trunc_result: Some(Scalar::Int),
    counter_wraps: true,
    changed_counter: Tolerance::Warn,
    foreign_write: Tolerance::Accept,
    omitted_in_out: Tolerance::Accept,
    default_string_length: 80,
    longest_string_result: 255,
    br_functions: true,
    library: &[CALENDAR, TIMERS, TYPED_COUNTERS, include_str!("library/br.st")],
    ..IEC
};
